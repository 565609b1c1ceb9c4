"""The values on the path: what each cell made, tested, read or printed, the first times it ran.

They stand in a column under the cell, so a row of cells reads like a table, with a line for each
lap. The more cells have values, the fewer each gets.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...engine.stops import Place
from ..recording import Frame, Visit
from ..text import clipped, with_spaces_shown
from .path import Path
from .viewport import Viewport

_WIDEST = 12  # characters
_FEW_CELLS = 24
_SOME_CELLS = 300
_MANY_CELLS = 600


class Note(NamedTuple):
    kind: str  # "value", "tested", "printed" or "read"
    text: str


def values_on_path(
    frames: Sequence[Frame], viewport: Viewport, path: Path
) -> dict[Place, list[Note]]:
    notes = {at: each for at, each in _notes(frames).items() if at in path.counts}
    if len(notes) > _FEW_CELLS:
        repeats = _repeats(viewport, path)
        notes = {at: each for at, each in notes.items() if at not in repeats or _acts(each)}
    if len(notes) > _SOME_CELLS:
        notes = {at: each for at, each in notes.items() if _acts(each)}
    if len(notes) > _MANY_CELLS:
        return {}
    lines = _lines(rows=len({viewport.spots[at] // viewport.width for at in notes}))
    return {at: list(_column(each, path.counts[at], lines)) for at, each in notes.items()}


def _notes(frames: Sequence[Frame]) -> dict[Place, list[Note]]:
    notes: dict[Place, list[Note]] = defaultdict(list)
    latest: dict[int, Visit] = {}
    for frame in frames:
        for visit in frame.visits:
            cursor = visit.cursor
            before, latest[cursor.number] = latest.get(cursor.number), visit
            if visit.number and before and before.then == cursor.place:
                notes[before.cursor.place].append(Note("value", visit.number))
            if note := _note(visit):
                notes[cursor.place].append(note)
    return notes


def _repeats(viewport: Viewport, path: Path) -> set[Place]:
    """All but the last cell of each stretch such as `+++++`. A pair is no stretch."""
    spots, written = viewport.spots, viewport.written
    same = {
        place: then
        for place, _, then in path.moves
        if then in spots
        and written[spots[place]] == written[spots[then]]
        and abs(spots[then] - spots[place]) in (1, viewport.width)
    }
    followers = set(same.values())
    return {place for place, then in same.items() if then in same or place in followers}


def _note(visit: Visit) -> Note | None:
    if visit.read:
        text, value = _short(visit.read.removesuffix("\n") or "\n"), visit.result
        return Note("read", text if value.strip('"') == text else f"{text}→{_short(value)}")
    if visit.printed:
        text, value = _short(visit.printed), visit.given
        is_plain = not value.isdigit() or value == visit.printed.strip() or text == f"‹{value}›"
        return Note("printed", text if is_plain else f"{value}→{text}")
    if visit.category == "branch":
        return Note("tested", clipped(visit.given, _WIDEST)) if visit.given else None
    is_string = visit.category == "literal" and visit.changed
    if is_string or visit.category in ("compute", "memory", "io"):
        return Note("value", clipped(visit.result, _WIDEST) or "empty")
    return None


def _short(text: str) -> str:
    return with_spaces_shown(clipped(text, _WIDEST))


def _acts(notes: list[Note]) -> bool:
    """Whether the cell does more than change a value."""
    return notes[0].kind != "value"


def _lines(rows: int) -> int:
    """How many values a cell gets, when so many rows of the grid have some."""
    if rows <= 4:
        return 6
    return 4 if rows <= 12 else 2


def _column(notes: list[Note], count: int, lines: int) -> Iterator[Note]:
    """The first values, and then the last if it is known. One that never varies stands once."""
    kind, complete = notes[0].kind, len(notes) >= count
    if len(set(notes)) == 1:
        yield notes[0]
        if not complete:
            yield Note(kind, "…")
        elif len(notes) > 1 and kind != "value":
            yield Note("times", f"×{len(notes):,}")
    elif complete and len(notes) <= lines:
        yield from notes
    else:
        yield from notes[: lines - 1]
        yield Note(kind, f"…{notes[-1].text}" if complete else "…")
