"""The values on the path: what each cell made, tested, read or printed, the first times it ran.

They stand in a column under the cell, so a row of cells reads like a table, with a line for each
lap. The more cells have values, the fewer each gets.
"""

from collections import defaultdict
from collections.abc import Container, Sequence
from math import dist
from typing import NamedTuple

from ...engine.stops import Place
from ..recording import Frame, Recording
from ..text import clipped, with_spaces_shown
from ..visits import Visit
from .path import Path
from .viewport import Viewport

_SILENT = "steer", "nothing", "asleep", "quoted"
_WIDEST = 11  # characters
_CELLS_WITH_STACKS = 30
_FEW_CELLS = 40
_SOME_CELLS = 300
_MANY_CELLS = 600


class Note(NamedTuple):
    kind: str  # "value", "literal", "tested", "printed" or "read"
    text: str
    beneath: str = ""  # what lies under it on the stack


def values_on_path(
    recordings: Sequence[Recording], viewport: Viewport, path: Path
) -> dict[Place, list[Note]]:
    """A second recording is of the run's end."""
    first = _notes(recordings[0].frames) if recordings else {}
    last = _notes(recordings[1].frames) if len(recordings) > 1 else {}
    notes = {at: each for at, each in (last | first).items() if at in path.counts}
    if len(notes) > _FEW_CELLS:
        repeats = _repeats(viewport, path, notes)
        notes = {at: each for at, each in notes.items() if at not in repeats or _acts(each)}
    if len(notes) > _SOME_CELLS:
        notes = {at: each for at, each in notes.items() if _acts(each)}
    if len(notes) > _MANY_CELLS:
        return {}
    if len(notes) > _CELLS_WITH_STACKS:
        first, last = _tops_alone(first), _tops_alone(last)
    lines = _lines(rows=len({viewport.spots[at] // viewport.width for at in notes}))
    return {
        at: _column(first.get(at, []), last.get(at, []), path.counts[at], lines) for at in notes
    }


def _notes(frames: Sequence[Frame]) -> dict[Place, list[Note]]:
    notes: dict[Place, list[Note]] = defaultdict(list)
    last_digits: dict[int, Place] = {}  # by cursor
    for frame in frames:
        for visit in frame.visits:
            if visit.number and visit.cursor.number in last_digits:
                notes[last_digits[visit.cursor.number]].append(Note("literal", visit.number))
            if visit.category == "literal":
                last_digits[visit.cursor.number] = visit.cursor.place
            if visit.category not in _SILENT and (note := _note(visit)):
                notes[visit.cursor.place].append(note)
    return notes


def _tops_alone(notes: dict[Place, list[Note]]) -> dict[Place, list[Note]]:
    return {
        at: [note._replace(beneath="") if note.beneath else note for note in each]
        for at, each in notes.items()
    }


def _repeats(viewport: Viewport, path: Path, among: Container[Place]) -> set[Place]:
    """All but the last cell of each stretch such as `+++++`. A pair is no stretch."""
    spots, written = viewport.spots, viewport.written
    same = {
        place: then
        for place, _, then in path.moves
        if place in among
        and then in spots
        and written[spots[place]] == written[spots[then]]
        and dist(divmod(spots[place], viewport.width), divmod(spots[then], viewport.width)) == 1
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
    if visit.category == "branch" and visit.given:
        return Note("tested", clipped(visit.given, _WIDEST))
    if visit.category == "literal" and visit.changed:  # the end of a string
        return Note("literal", clipped(visit.result, _WIDEST))
    if visit.category in ("compute", "memory") or visit.changed:
        beneath = visit.beneath if len(visit.beneath + visit.result) <= _WIDEST else ""
        return Note("value", clipped(visit.result, _WIDEST) or "empty", beneath)
    return None


def _short(text: str) -> str:
    return with_spaces_shown(clipped(text, _WIDEST))


def _acts(notes: list[Note]) -> bool:
    """Whether the cell does more than change a value."""
    return notes[0].kind not in ("value", "literal")


def _lines(rows: int) -> int:
    """How many values a cell gets, when so many rows of the grid have some."""
    if rows <= 4:
        return 6
    return 4 if rows <= 12 else 2


def _column(first: list[Note], last: list[Note], count: int, lines: int) -> list[Note]:
    """The first values, and then the last if it is known. One that never varies stands once."""
    known = first + last
    complete, kind = len(known) >= count, known[0].kind
    if len(set(known)) == 1 and (complete or kind == "literal"):
        return [known[0], Note("times", f"×{count:,}")] if count > 1 and _acts(known) else known[:1]
    if complete and len(known) <= lines:
        return known
    ending = known[-1].text if complete or last else ""
    return [*(known if complete else first)[: lines - 1], Note(kind, f"…{ending}")]
