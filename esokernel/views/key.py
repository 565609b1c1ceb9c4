"""Commands with their meanings, from a dialect's table."""

from collections.abc import Container, Iterable, Iterator
from typing import Any

from ..engine.dialect import Dialect
from ..engine.grid import Direction, moved
from ..engine.machine import Machine
from ..engine.run import Run
from ..engine.stops import Place
from .grid.arrows import ANGLES
from .grid.drawing import Drawing
from .grid.path import Path, characters_of
from .grid.viewport import Viewport
from .recording import Frame
from .text import glyph, visible


def command_key(dialect: Dialect[Any], characters: Container[str]) -> list[tuple[str, str]]:
    """Commands with their help, in the table's order. Those with the same help share a row."""
    by_meaning: dict[str, list[str]] = {}
    for character, command in dialect.commands.items():
        if character in characters:
            name = "space" if character == " " else glyph(character)
            by_meaning.setdefault(command.help, []).append(name)
    return [(" ".join(names), visible(meaning)) for meaning, names in by_meaning.items()]


def key_commands(run: Run, drawing: Drawing, frames: Iterable[Frame]) -> tuple[set[str], set[str]]:
    """The characters that ran as commands, and the others on the branches that were not taken."""
    dialect, machine, ending = run.job.dialect, run.machine, run.ending
    viewport, path = drawing.viewport, drawing.path
    ran = {path.characters[place] for place in path.counts.keys() - path.quoted - path.rewritten}
    # Only the frames know what a cell held when it ran, if it was rewritten or also in a string.
    if path.rewritten or path.quoted:
        ran |= {step.character for frame in frames for step in frame.visits if step.runs_command}
    if viewport.note:
        ran.update(_run_outside(machine, viewport))
    untaken = set(_on_untaken_branches(dialect, drawing))
    if ending.place:
        ran.add(machine.cell(*ending.place) or "")
    elif ending.status != "halted":  # a reader will look for the halt that the run missed
        untaken |= characters_of(dialect, "halt").intersection(viewport.written)
    return ran, untaken - ran - {" "}


def _on_untaken_branches(dialect: Dialect[Any], drawing: Drawing) -> Iterator[str]:
    """Walks on from each branch, in the directions in which no cursor came or went.

    A walk ends where it joins the path, and at a halt, a comment or the edge of the viewport.
    """
    path, spots = drawing.path, drawing.viewport.spots
    branches, halts = characters_of(dialect, "branch"), characters_of(dialect, "halt")
    waiting = [
        (moved(place, heading), heading, "")
        for place in path.branches
        for heading in ANGLES
        if path.characters.get(moved(place, heading), " ") == " "
    ]
    seen = set()
    while waiting:
        state = place, heading, quote = waiting.pop()
        character = drawing.characters[spots[place]] if place in spots else None
        if state in seen or character is None:
            continue
        seen.add(state)
        if place in path.counts and not quote and not _crosses_path(dialect, path, place, heading):
            continue
        if quote:
            waiting.append((moved(place, heading), heading, "" if character == quote else quote))
        elif character in dialect.commands and spots[place] not in drawing.comments:
            yield character
            quote = character if character in dialect.quotes else ""
            if character in branches:
                waiting += [(moved(place, way), way, "") for way in ANGLES]
            elif character not in halts:
                then = moved(place, dialect.step_after(character, heading))
                waiting.append((then, dialect.heading_after(character, heading), quote))


def _crosses_path(dialect: Dialect[Any], path: Path, place: Place, heading: Direction) -> bool:
    """Whether a cursor would go straight through a cell that ran, and not along the path."""
    if place in path.branches or dialect.heading_after(path.characters[place], heading) != heading:
        return False
    return not any(path.moves.goes_on(place, way) for way in (heading, (-heading[0], -heading[1])))


def _run_outside(machine: Machine, viewport: Viewport) -> Iterator[str]:
    rows = machine.grid.rows
    for segment, count in machine.heat():
        inside = segment.start in viewport.spots and segment.last in viewport.spots
        if count and not (inside or segment.quoted) and segment.start[0] < len(rows):
            (row, first), (_, last) = sorted((segment.start, segment.last))
            yield from set(rows[row][first : last + 1])
