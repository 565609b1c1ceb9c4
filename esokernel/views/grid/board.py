"""The grid of a picture or a debugger: its characters, their hover text, its drawing and key."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from ...engine.characters import describe
from ...engine.dialect import Dialect
from ...engine.heat import Heat, moves_within
from ...engine.machine import Machine
from ...engine.stops import Place
from ..text import clipped, counted, glyph, visible
from .drawing import CELL, MARGIN, draw, key_image
from .viewport import Viewport

_MARK_NAMES = {
    "start": "start",
    "last": "last cell",
    "loop": "the loop",
    "cut": "cut off",
    "error": "error",
    "breakpoint": "breakpoint",
}


class CellView(NamedTuple):
    glyph: str = ""
    title: str = ""
    look: str = "blank"  # or "ran" or "idle"
    rewritten: bool = False


@dataclass(frozen=True)
class Board:
    window: Viewport
    cells: list[CellView]
    image: str
    key: list[tuple[str, str]]  # images, and what they mean

    @property
    def pitch(self) -> int:
        """Pixels from one cell to the next. Wide grids are drawn smaller."""
        return max(18, min(28, _USUAL_PIXELS // max(1, self.window.width)))

    @property
    def margin(self) -> float:
        return round(MARGIN * self.pitch / CELL, 2)


_USUAL_PIXELS = 720  # what a notebook has room for on a small laptop


def build_board(
    dialect: Dialect[Any],
    machine: Machine,
    window: Viewport,
    heat: Heat,
    marks: Mapping[str, Iterable[Place]],
    lap_heat: Heat = (),
    quoted: Collection[Place] = (),
) -> Board:
    """`quoted` are the cells known to have run only as part of a string."""
    spots = window.spots
    moves = moves_within(heat, window.rows, window.columns)
    lap = moves_within(lap_heat, window.rows, window.columns)
    counts: Counter[int] = Counter()
    for move, count in moves.items():
        counts[spots[move.place]] += count
    characters = [place and machine.cell(*place) for place in window.places]
    cut = [
        at for at, spot in spots.items() if not characters[spot] and window.written[spot].strip()
    ]
    marks = {"start": [(0, 0)], "cut": cut, "loop": {move.place for move in lap}, **marks}
    marked = {
        kind: sorted(spots[place] for place in marks.get(kind, ()) if place in spots)
        for kind in _MARK_NAMES
    }
    remarks: dict[int, str] = {}
    for kind, members in marked.items():
        for spot in members:
            remarks[spot] = f"{remarks.get(spot, '')} · {_MARK_NAMES[kind]}"
    cells = [
        _cell(dialect, character, written, counts.get(spot, 0), remarks.get(spot, ""), at in quoted)
        for spot, (at, character, written) in enumerate(
            zip(window.places, characters, window.written, strict=True)
        )
    ]
    image = draw(window, machine.grid, characters, counts, moves, lap, marked)
    key = [(kind, _MARK_NAMES[kind]) for kind, members in marked.items() if members]
    if moves:
        key.insert(1, ("path", "path"))
        most = max(counts.values())
        key.append(("heat", f"ran 1 to {most:,} times") if most > 1 else ("once", "ran once"))
    return Board(window, cells, image, [(key_image(kind), name) for kind, name in key])


@lru_cache(maxsize=1024)
def _cell(
    dialect: Dialect[Any],
    character: str | None,
    written: str,
    count: int,
    remarks: str,
    quoted: bool,
) -> CellView:
    if (character or " ") == " " and not (count or remarks or written.strip()):
        return CellView()
    if character is None:
        title = "Cut off before the run" if remarks else "Ignored"
        return CellView(glyph(written or " "), title, "idle")
    ran = f"Ran {counted(count, 'time')}" if count else "Never ran"
    rewritten = character != (written or " ")
    if rewritten:
        ran += f" · was {visible(describe(written)) if written else 'no cell'}"
    title = f"{_meaning(dialect, character, quoted, count)}\n{ran}{remarks}"
    return CellView(glyph(character), title, "ran" if count or remarks else "idle", rewritten)


def _meaning(dialect: Dialect[Any], character: str, quoted: bool, count: int) -> str:
    command = dialect.commands.get(character)
    if quoted or (count and not command):
        return "Part of a string"
    if command:
        return visible(clipped(command.help, 120))
    return f"Not a command: {visible(clipped(describe(character), 60))}"
