"""Commands with their meanings, from a dialect's table."""

from collections.abc import Container, Iterable, Iterator
from typing import Any

from ..engine.dialect import Dialect
from ..engine.machine import Machine
from .grid.path import Path
from .grid.viewport import Viewport
from .recording import Frame
from .text import glyph, visible


def command_key(dialect: Dialect[Any], characters: Container[str]) -> list[tuple[str, str]]:
    """In the table's order. Commands that mean the same share a row."""
    by_meaning: dict[str, list[str]] = {}
    for character, command in dialect.commands.items():
        if character in characters:
            name = "space" if character == " " else glyph(character)
            by_meaning.setdefault(command.help, []).append(name)
    return [(" ".join(names), visible(meaning)) for meaning, names in by_meaning.items()]


def halts_in(dialect: Dialect[Any], viewport: Viewport) -> set[str]:
    present = dialect.commands.keys() & viewport.written
    return {each for each in present if dialect.commands[each].operation.category == "halt"}


def characters_run(
    machine: Machine, viewport: Viewport, path: Path, frames: Iterable[Frame]
) -> set[str]:
    """Those that ran as commands. Only the frames know what a rewritten cell held when it ran."""
    ran = {visit.character for frame in frames for visit in frame.visits if visit.runs_command}
    for place, character in path.characters.items():
        if place not in path.quoted and character == (
            viewport.written[viewport.spots[place]] or " "
        ):
            ran.add(character)
    if viewport.note:
        ran.update(_run_outside(machine, viewport))
    return ran


def _run_outside(machine: Machine, viewport: Viewport) -> Iterator[str]:
    rows = machine.grid.rows
    for segment, count in machine.heat():
        inside = segment.start in viewport.spots and segment.last in viewport.spots
        if count and not inside and segment.start[0] < len(rows):
            (row, first), (_, last) = sorted((segment.start, segment.last))
            yield from set(rows[row][first : last + 1])
