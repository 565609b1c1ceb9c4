"""The values on the path: what each cell made, tested, read or printed, the first times it ran.

They stand in a column under the cell, so a row of cells reads like a table, with a line for each
lap. A heading names the tape cell that a column's values belong to. If the pointer drifts, so that
they belong to different cells, each value names its own:

      }    ,    _
    ───t[1]───
      0    1   t[1] 4
      1    2   t[2] 4

The more cells have values, the fewer each gets.
"""

from collections import defaultdict
from collections.abc import Sequence
from math import dist
from typing import NamedTuple

from ...engine.grid import Grid
from ...engine.steps import Registers, Step
from ...engine.stops import Place
from ..grid_cells import cell_name
from ..memory import MemoryView
from ..narration import changes_memory
from ..recording import Frame, Recording
from ..text import clipped, with_spaces_shown
from ..value_text import brief
from .path import Path
from .viewport import Viewport

_SILENT = frozenset({"steer", "nothing", "asleep"})
_WIDEST = 11  # characters
_CELLS_WITH_STACKS = 30
_FEW_CELLS = 40
_SOME_CELLS = 300
_MANY_CELLS = 600

_Visit = tuple[Step, list[MemoryView]]  # a step that has a value to show, and the memory after it


class Note(NamedTuple):
    kind: str  # "value", "literal", "tested", "printed", "read", "times" or "heading"
    text: str
    beneath: str = ""  # the values under this one on the stack
    cell: str = ""  # the cell of the tape or the grid that the value belongs to


def values_on_path(
    recordings: Sequence[Recording], grid: Grid, viewport: Viewport, path: Path
) -> dict[Place, list[Note]]:
    """The notes under each cell. A second recording, if there is one, is of the run's end."""
    first = _visits(recordings[0].frames) if recordings else {}
    last = _visits(recordings[1].frames) if len(recordings) > 1 else {}
    shown = {
        at: each[0][0]
        for at, each in (last | first).items()
        if at in path.counts and not all(_pushes_itself(step) for step, _ in each)
    }
    if len(shown) > _FEW_CELLS:
        repeats = _repeats(viewport, shown)
        shown = {at: step for at, step in shown.items() if at not in repeats or _acts(step)}
    if len(shown) > _SOME_CELLS:
        shown = {at: step for at, step in shown.items() if _acts(step)}
    if len(shown) > _MANY_CELLS:
        return {}
    rows = {at: viewport.spots[at] // viewport.width for at in shown}
    moves_pointer = any(
        step.before.pointer != step.after.pointer
        for visits in (*first.values(), *last.values())
        for step, _ in visits
    ) or any(step.after.pointer for step in shown.values())
    writer = _NoteWriter(
        grid, _lines(len(set(rows.values()))), moves_pointer, len(shown) <= _CELLS_WITH_STACKS
    )
    columns = {
        at: writer.column(first.get(at, []), last.get(at, []), path.counts[at]) for at in shown
    }
    # An empty heading keeps a column's lines level with those of its neighbours.
    headed = {rows[at] for at, column in columns.items() if column[0].kind == "heading"}
    for at, column in columns.items():
        if rows[at] in headed and column[0].kind != "heading":
            column.insert(0, Note("heading", ""))
    return columns


def _visits(frames: Sequence[Frame]) -> dict[Place, list[_Visit]]:
    visits: dict[Place, list[_Visit]] = defaultdict(list)
    last_digits: dict[int, Step] = {}  # by cursor
    for frame in frames:
        for step in frame.visits:
            number = step.finished_number
            if number is not None and (digit := last_digits.get(step.cursor.number)):
                pushed = digit._replace(given=(number,), after=Registers(number))
                visits[digit.cursor.place].append((pushed, []))
            if step.category in _SILENT and not step.given:
                continue
            if step.category == "literal":
                last_digits[step.cursor.number] = step
            if step.given or changes_memory(step) or _acts(step):
                visits[step.cursor.place].append((step, frame.memory))
    return visits


def _pushes_itself(step: Step) -> bool:
    """Whether a step pushed the very digit that its cell shows."""
    return (
        step.category == "literal"
        and step.character.isdecimal()
        and step.given == (int(step.character),)
    )


def _acts(step: Step) -> bool:
    """Whether a step tests, reads, prints or touches the grid."""
    is_test = step.category == "branch" and step.taken
    return bool(step.printed or step.read or step.grid_cell or is_test)


def _repeats(viewport: Viewport, first_steps: dict[Place, Step]) -> set[Place]:
    """All but the last cell of each stretch such as `+++++`. A stretch has three cells or more."""
    spots, written = viewport.spots, viewport.written
    same = {
        place: then
        for place, step in first_steps.items()
        if (then := step.then)
        and then in spots
        and written[spots[place]] == written[spots[then]]
        and dist(divmod(spots[place], viewport.width), divmod(spots[then], viewport.width)) == 1
    }
    followers = set(same.values())
    return {place for place, then in same.items() if then in same or place in followers}


def _lines(rows: int) -> int:
    """How many values a cell gets, when `rows` rows of the grid have values."""
    if rows <= 4:
        return 6
    return 4 if rows <= 12 else 2


class _NoteWriter(NamedTuple):
    grid: Grid
    lines: int  # the most values in a column
    names_tape_cells: bool
    shows_beneath: bool

    def column(self, first: list[_Visit], last: list[_Visit], count: int) -> list[Note]:
        cell = self._cell(first[0][0] if first else last[0][0])
        varies = any(self._cell(step) != cell for step, _ in (first + last)[1:])
        notes = self._values(first, last, count, varies)
        return [Note("heading", cell), *notes] if cell and not varies else notes

    def _values(
        self, first: list[_Visit], last: list[_Visit], count: int, with_cells: bool
    ) -> list[Note]:
        """The first values, and then the last if it is known. A constant is shown once."""
        known = first + last
        complete, opening = len(known) >= count, self._note(*known[0], with_cells)
        if (complete or opening.kind == "literal") and all(
            self._note(*visit, with_cells) == opening for visit in known[1:]
        ):
            is_counted = count > 1 and _acts(known[0][0])
            return [opening, Note("times", f"×{count:,}")] if is_counted else [opening]
        if complete and len(known) <= self.lines:
            return [self._note(*visit, with_cells) for visit in known]
        notes = [
            self._note(*visit, with_cells)
            for visit in (known if complete else first)[: self.lines - 1]
        ]
        final = self._note(*known[-1], with_cells) if complete or last else Note(opening.kind, "")
        return [*notes, Note(final.kind, f"…{final.text}", cell=final.cell)]

    def _cell(self, step: Step) -> str:
        if step.grid_cell:
            return cell_name(self.grid, step.grid_cell)
        if not self.names_tape_cells:
            return ""
        return f"t[{step.after.pointer if step.tape_cell is None else step.tape_cell}]"

    def _note(self, step: Step, memory: list[MemoryView], with_cell: bool) -> Note:
        cell, top = self._cell(step) if with_cell else "", step.after.accumulator
        result = "empty" if top is None else brief(top, _WIDEST)
        if step.read:
            text = _short(step.read.removesuffix("\n") or "\n")
            is_plain = result.strip('"') == text
            return Note("read", text if is_plain else f"{text}→{_short(result)}", "", cell)
        if step.printed:
            text, taken = _short(step.printed), _taken(step)
            if taken.isdigit() and taken != step.printed.strip() and text != f"‹{taken}›":
                text = f"{taken}→{text}"
            return Note("printed", text, "", cell)
        if step.category == "branch" and step.taken:
            return Note("tested", clipped(_taken(step), _WIDEST), "", cell)
        if step.stored is not None:
            return Note("stored", brief(step.stored, _WIDEST), "", cell)
        if step.category in ("literal", "quoted"):
            return Note("literal", result, "", cell)
        beneath = _beneath(step, memory) if self.shows_beneath and step.after.height else ""
        return Note("value", result, beneath if len(beneath + result) <= _WIDEST else "", cell)


def _taken(step: Step) -> str:
    return " ".join([brief(value, _WIDEST) for value in step.taken])


def _beneath(step: Step, memory: list[MemoryView]) -> str:
    for view in memory:
        if view.owner == step.cursor.number and view.kind == "stack":
            return " ".join([box.value for box in view.boxes[: view.focus][-2:]])
    return ""


def _short(text: str) -> str:
    return with_spaces_shown(clipped(text, _WIDEST))
