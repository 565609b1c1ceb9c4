"""A step in words, for the player and the debugger: a command's help, and what came of it."""

from typing import Any

from ..engine.characters import describe
from ..engine.dialect import Dialect
from ..engine.grid import Grid
from ..engine.steps import Step
from .grid_cells import cell_name
from .recording import Frame
from .report import sentence
from .text import SPACE, clipped, glyph, visible
from .value_text import describe_value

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


def outcome(step: Step, grid: Grid) -> str:
    """What came of a command, such as "It is 2: straight on." Empty if its help says it all."""
    taken = " and ".join(map(describe_value, step.taken))
    taken = taken and f"It {'is' if len(step.taken) == 1 else 'takes'} {taken}"
    if step.read:
        return f'It reads "{visible(clipped(step.read, 40))}". {_result(step)}'
    if step.printed:
        printing = f'prints "{visible(clipped(step.printed, 40))}".'
        return f"{taken}: {printing}" if taken else f"It {printing}"
    if step.fork:
        return f"It goes {_way(step, grid)}, and a child goes {HEADINGS[step.fork]}."
    if step.category == "branch" and taken:
        return f"{taken}: {_way(step, grid)}."
    if step.category == "branch" and not step.given:
        return f"It goes {_way(step, grid)}."
    if step.grid_cell and step.stored is not None:
        return f"It stores {describe_value(step.stored)} at {cell_name(grid, step.grid_cell)}."
    if step.grid_cell and step.given:
        return f"It finds {describe_value(step.given[-1])} at {cell_name(grid, step.grid_cell)}."
    return _result(step) if changes_memory(step) else ""


def changes_memory(step: Step) -> bool:
    """Whether a step left a new value in the accumulator or on top of the stack."""
    if step.category in ("compute", "memory") or step.given:
        return True
    return step.before != step.after and step.finished_number is None and step.then is not None


def _result(step: Step) -> str:
    accumulator, pointer, height = step.after
    value = describe_value(accumulator)
    if height is not None:
        return f"The top becomes {value}." if height else "The stack becomes empty."
    if pointer != step.before.pointer:
        return f"The pointer is now at cell {pointer}, which holds {value}."
    return f"The accumulator becomes {value}."


def _way(step: Step, grid: Grid) -> str:
    (row, column), (down, right) = step.cursor.place, step.heading
    if step.heading != step.cursor.direction:
        return HEADINGS[step.heading]
    if step.then is None:
        return "to the end"
    if step.then == (row + down, column + right):
        return "straight on"
    if step.then == (row + 2 * down, column + 2 * right):
        return "over the next cell"
    if min(step.then) < 0:
        return "off the grid"
    return "on to line {}, column {}".format(*grid.locate(step.then))


def step_line(dialect: Dialect[Any], step: Step, grid: Grid, *, named: bool = False) -> str:
    """With `named`, it begins by saying which cursor took the step."""
    who = f"{sentence(dialect.cursor_name)} {step.cursor.number + 1}: " if named else ""
    command = command_line(dialect, step.character, step.category)
    return f"{who}{command} {outcome(step, grid)}".rstrip()


def step_lines(dialect: Dialect[Any], frame: Frame, grid: Grid) -> list[str]:
    """A line for each of the first cursors."""
    named = len(frame.visits) > 1
    return [step_line(dialect, each, grid, named=named) for each in frame.visits[:MOST_NARRATED]]
