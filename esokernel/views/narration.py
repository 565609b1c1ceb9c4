"""A step in words, for the player and the debugger: a command's help, and what came of it."""

from typing import Any

from ..engine.characters import describe
from ..engine.dialect import Dialect
from ..engine.grid import Grid
from ..engine.machine import Machine
from ..engine.stops import Stop
from .recording import Frame, take_steps
from .text import SPACE, clipped, glyph, visible
from .visits import Visit

HEADINGS = {(0, 1): "right", (1, 0): "down", (0, -1): "left", (-1, 0): "up"}
MOST_NARRATED = 3  # cursors in one step


def meaning(dialect: Dialect[Any], character: str, *, quoted: bool = False) -> str:
    if quoted:
        return "Part of a string"
    if command := dialect.commands.get(character):
        return visible(clipped(command.help, 160))
    return f"Not a command: {visible(clipped(describe(character), 60))}"


def command_line(dialect: Dialect[Any], character: str, category: str = "") -> str:
    if category == "asleep":
        return "Asleep."
    sign = SPACE if character == " " else glyph(character)
    return f"{sign}  {meaning(dialect, character, quoted=category == 'quoted').rstrip('.')}."


def outcome(visit: Visit, grid: Grid, memory_kind: str) -> str:
    """What came of a command, such as "It is 2: straight on." Empty if its help says it all."""
    if visit.read:
        return f'It reads "{visible(clipped(visit.read, 40))}". {_result(visit, memory_kind)}'
    if visit.printed:
        printing = f'prints "{visible(clipped(visit.printed, 40))}".'
        return f"It is {visit.given}: {printing}" if visit.given else f"It {printing}"
    if visit.fork:
        return f"It goes {_way(visit, grid)}, and a child goes {HEADINGS[visit.fork]}."
    if visit.category == "branch" and visit.given:
        return f"It is {visit.given}: {_way(visit, grid)}."
    if visit.category == "branch" and not visit.changed:
        return f"It goes {_way(visit, grid)}."
    if visit.category in ("compute", "memory") or (visit.changed and visit.runs_command):
        return _result(visit, memory_kind)
    return ""


def _result(visit: Visit, memory_kind: str) -> str:
    if memory_kind != "stack":
        return f"The accumulator becomes {visit.result}."
    return f"The top becomes {visit.result}." if visit.result else "The stack becomes empty."


def _way(visit: Visit, grid: Grid) -> str:
    (row, column), (down, right) = visit.cursor.place, visit.heading
    if visit.heading != visit.cursor.direction:
        return HEADINGS[visit.heading]
    if visit.then is None:
        return "to the end"
    if visit.then == (row + down, column + right):
        return "straight on"
    if visit.then == (row + 2 * down, column + 2 * right):
        return "over the next cell"
    if min(visit.then) < 0:
        return "off the grid"
    return "on to line {}, column {}".format(*grid.locate(visit.then))


def step_lines(dialect: Dialect[Any], frame: Frame, grid: Grid) -> list[str]:
    """A line for each of the first cursors."""
    lines = []
    for visit in frame.visits[:MOST_NARRATED]:
        who = f"Minotaur {visit.cursor.number + 1}: " if len(frame.visits) > 1 else ""
        command = command_line(dialect, visit.character, visit.category)
        lines.append(f"{who}{command} {outcome(visit, grid, frame.memory[0].kind)}".rstrip())
    return lines


def next_step(dialect: Dialect[Any], machine: Machine) -> list[str]:
    """The lines about the step that a running machine is about to take."""
    try:
        return step_lines(dialect, next(take_steps(dialect, machine.copy())), machine.grid)
    except Stop:  # it will fail, or wait for input, so there is only the help
        characters = (machine.cell(*cursor.place) for cursor in machine.cursors(MOST_NARRATED))
        return [command_line(dialect, each) if each else "Off the grid." for each in characters]
