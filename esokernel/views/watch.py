"""The table of `%watch`: the memory after each visit to a place, as one would trace it by hand.

    visit  step   0     1     2
        1     4  [3]    0     0
        2    14   3    [1]*   0
        3    24   3     1    [1]*
    The pointer moves 1 cell right with each visit.

A column is one tape cell or one height of the stack, so a pointer that drifts draws a staircase.
The table is built once, and HTML, plain text and images each write out the same entries.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..engine.history import allowance
from ..engine.machine import MemoryRow
from ..engine.run import Run
from ..engine.steps import Shown
from ..engine.stops import Place
from .grid_cells import cell_name
from .text import clipped, columns_taken, counted, visible
from .value_text import brief
from .watch_samples import FIRST_VISITS, LAST_VISITS, Sample, sample_visits

MOST_WATCHES = 20
_MOST_COLUMNS, _ALL_COLUMNS = 32, 160  # of memory, in one table and in all of them together
_MOST_GRID_COLUMNS = 6
_LONGEST_VALUE = 22
_FEWEST_FOR_A_PATTERN = 3  # rows
_SECONDS, _HURRIED_SECONDS = 20, 0.03  # for all tables; whoever interrupts a run is waiting
_LEFT_OUT, _ROWS_LEFT_OUT = "…", "⋮"

# What a column holds in one row. None is nothing, as above the top of a stack.
_Value = Shown | str | None


class Watch(NamedTuple):
    """A place at whose every visit the picture tabulates the memory."""

    label: str  # the place as the user wrote it, such as "3:5" or "}"
    places: frozenset[Place]  # the cells of the grid that it stands for


class WatchEntry(NamedTuple):
    text: str = ""
    changed: bool = False  # since the row above
    pointed: bool = False  # it is under the pointer, or on top of the stack


class WatchColumn(NamedTuple):
    heading: str
    entries: list[WatchEntry]
    trend: str = ""  # "same", or a change such as "+3", if that holds for every row
    is_memory: bool = True


class WatchTable(NamedTuple):
    place: str
    caption: str
    columns: Sequence[WatchColumn] = ()
    finding: str = ""  # a sentence on how the pointer or the stack's height moves
    pointed: str = ""  # what a pointed entry is, if there are any

    @property
    def rows(self) -> list[tuple[WatchEntry, ...]]:
        return list(zip(*(column.entries for column in self.columns), strict=True))

    @property
    def has_trends(self) -> bool:
        return any(column.trend for column in self.columns if column.is_memory)

    def plain_lines(self) -> list[str]:
        lines = [f"%watch {self.place}  {self.caption}"]
        if self.columns:
            columns = [_plain_column(column, self.has_trends) for column in self.columns]
            lines += (" ".join(row).rstrip() for row in zip(*columns, strict=True))
            signs = f"[ ] is {self.pointed}, and " if self.pointed else ""
            lines.append(f"{signs}* is a change since the row above.")
        return [*lines, self.finding] if self.finding else lines


def _plain_column(column: WatchColumn, with_trend: bool) -> list[str]:
    """The values line up at their right ends, with the marks in a margin after them."""
    margin = "  " if column.is_memory else " "
    texts = [column.heading + margin]
    for text, changed, pointed in column.entries:
        marks = ("]" * pointed + "*" * changed).ljust(len(margin))
        texts.append("[" * pointed + text + marks)
    if with_trend:
        texts.append(column.trend + margin)
    width = max(map(columns_taken, texts))
    return [" " * (width - columns_taken(text)) + text for text in texts]


def watch_tables(run: Run, watches: Sequence[Watch]) -> list[WatchTable]:
    is_hurried = run.ending.status == "interrupted"
    tables = []
    for label, places in watches:
        poll = allowance((_HURRIED_SECONDS if is_hurried else _SECONDS) / len(watches))
        total, samples = sample_visits(run, places, poll)
        table = WatchTable(visible(label), _caption(total, samples))
        if samples:
            most_columns = min(_MOST_COLUMNS, _ALL_COLUMNS // len(watches))
            table = _filled(table, run, samples, most_columns)
        tables.append(table)
    return tables


def _caption(total: int | None, samples: Sequence[Sample]) -> str:
    if total is None:
        return "There was no time to find its visits."
    if total == 0:
        return "It never ran."
    ran = "It ran once." if total == 1 else f"It ran {total:,} times."
    if len(samples) < min(total, FIRST_VISITS + LAST_VISITS):
        ran += f" There was time to find only {len(samples)} of the visits."
    kind = next((each.memory.kind for each in samples if each.memory), "")
    columns = {"tape": ", by cell", "stack": ", by height"}.get(kind, "")
    return f"{ran} The {kind} after each visit{columns}:" if kind else ran


def _filled(
    table: WatchTable, run: Run, samples: Sequence[Sample], most_columns: int
) -> WatchTable:
    memories = [each.memory for each in samples if each.memory]
    kind = "tape" if any(each.kind == "tape" for each in memories) else ""
    kind = kind or (memories[0].kind if memories else "")
    columns = [
        _label_column("visit", [f"{each.visit:,}" for each in samples], "each"),
        _label_column("step", [f"{each.step:,}" for each in samples], "visit"),
        *_memory_columns(samples, kind, most_columns),
        *_other_columns(run, samples),
        *_who_and_where(run, samples),
    ]
    if len(samples) > FIRST_VISITS and samples[FIRST_VISITS].visit > FIRST_VISITS + 1:
        for column in columns:
            column.entries.insert(FIRST_VISITS, WatchEntry(_ROWS_LEFT_OUT * (column is columns[0])))
    pointed = {"tape": "the pointer", "stack": "the top"}.get(kind, "")
    return table._replace(columns=columns, finding=_finding(samples, kind), pointed=pointed)


def _label_column(heading: str, texts: Sequence[str], trend: str = "") -> WatchColumn:
    return WatchColumn(heading, list(map(WatchEntry, texts)), trend, is_memory=False)


def _who_and_where(run: Run, samples: Sequence[Sample]) -> Iterator[WatchColumn]:
    cursors = [each.cursor for each in samples]
    if any(cursor.number for cursor in cursors):
        name = visible(clipped(run.job.dialect.cursor_name, _LONGEST_VALUE))
        yield _label_column(name, [str(cursor.number + 1) for cursor in cursors])
    if len({cursor.place for cursor in cursors}) > 1:
        yield _label_column(
            "place", [cell_name(run.machine.grid, cursor.place) for cursor in cursors]
        )


def _memory_columns(samples: Sequence[Sample], kind: str, most: int) -> Iterator[WatchColumn]:
    rows = [each.memory for each in samples]
    if kind not in ("tape", "stack"):
        if kind:
            yield _column(kind, samples, [_value_at(row, 0) for row in rows], wraps=True)
        return
    changes = [set(), *(_changed(above, below) for above, below in pairwise(rows))]
    extent = max(1, *(row.first + len(row.values) for row in rows if row))
    shown = _chosen_indexes(rows, changes, extent, most)
    for before, index in pairwise([-1, *shown, extent]):
        if index > before + 1:
            hidden = (any(before < at < index for at in each) for each in changes)
            yield WatchColumn(_LEFT_OUT, [WatchEntry(_LEFT_OUT, changed) for changed in hidden])
        if index < extent:
            heading = f"{index + (kind == 'stack'):,}"
            values = [_value_at(row, index) for row in rows]
            column = _column(heading, samples, values, wraps=kind == "tape")
            for at, row in enumerate(rows):
                if row and row.focus == index:
                    column.entries[at] = column.entries[at]._replace(pointed=True)
            yield column


def _value_at(row: MemoryRow | None, index: int) -> _Value:
    if row is None:
        return _LEFT_OUT
    if index < row.first:
        return _LEFT_OUT
    if index < row.first + len(row.values):
        return row.values[index - row.first]
    return _LEFT_OUT if row.continues else None if row.kind == "stack" else 0


def _differ(above: _Value, below: _Value) -> bool:
    return above != below and _LEFT_OUT not in (above, below)


def _changed(above: MemoryRow | None, below: MemoryRow | None) -> set[int]:
    if not (above and below):
        return set()
    held = (at for row in (above, below) for at in range(row.first, row.first + len(row.values)))
    return {at for at in held if _differ(_value_at(above, at), _value_at(below, at))}


def _chosen_indexes(
    rows: Sequence[MemoryRow | None], changes: Sequence[set[int]], extent: int, most: int
) -> list[int]:
    """All of a short memory. Else its start, the pointed and changed cells, and those beside."""
    if extent <= most:
        return list(range(extent))
    pointed = [row.focus for row in rows if row and row.focus >= 0]
    changed = [at for each in changes for at in sorted(each)[:most]]
    wanted = [0, *pointed[-LAST_VISITS:], *pointed, *changed]
    neighbours = (at + side for at in wanted for side in (-1, 1) if 0 <= at + side < extent)
    return sorted([*dict.fromkeys([*wanted, *neighbours])][:most])


def _other_columns(run: Run, samples: Sequence[Sample]) -> Iterator[WatchColumn]:
    """A register, and the cells of the grid that the program uses as variables."""
    for label in dict.fromkeys(label for each in samples for label in each.others):
        values = [each.others.get(label) for each in samples]
        yield _column(visible(clipped(label, _LONGEST_VALUE)), samples, values)
    grids = [each.grid for each in samples if each.grid is not None]
    if len(grids) == len(samples):
        cells = {
            place: [grid.get(place) for grid in grids] for grid in grids[-1:] for place in grid
        }
        busiest = sorted(cells, key=lambda place: -len(set(cells[place])))[:_MOST_GRID_COLUMNS]
        for place in sorted(busiest):
            yield _column(f"cell {cell_name(run.machine.grid, place)}", samples, cells[place])


def _column(
    heading: str, samples: Sequence[Sample], values: Sequence[_Value], *, wraps: bool = False
) -> WatchColumn:
    entries = []
    for above, value in pairwise([values[0], *values]):
        changed = _differ(above, value)
        if value is None:
            entries.append(WatchEntry("gone" * changed, changed))
        else:
            text = value if isinstance(value, str) else brief(value, _LONGEST_VALUE)
            entries.append(WatchEntry(text, changed))
    return WatchColumn(heading, entries, _trend(samples, values, wraps))


def _trend(samples: Sequence[Sample], values: Sequence[_Value], wraps: bool) -> str:
    if len(values) < _FEWEST_FOR_A_PATTERN or None in values or _LEFT_OUT in values:
        return ""
    if all(value == values[0] for value in values):
        return "same"
    change = _steady_change(samples, values, wraps)
    if not change:
        return ""
    return "+" * (change > 0) + brief(change, _LONGEST_VALUE)


def _steady_change(samples: Sequence[Sample], values: Sequence[_Value], wraps: bool) -> int | None:
    """What each visit adds, if that explains every row. With `wraps`, bytes wrap round."""
    numbers = [value for value in values if isinstance(value, int)]
    if len(numbers) < len(values):
        return None
    change = numbers[1] - numbers[0]
    wraps = wraps and max(numbers) < 256
    for sample, number in zip(samples, numbers, strict=True):
        error = number - numbers[0] - change * (sample.visit - 1)
        if error % 256 if wraps else error:
            return None
    return (change + 127) % 256 - 127 if wraps else change


def _finding(samples: Sequence[Sample], kind: str) -> str:
    """A pointer that drifts, or a stack that grows or shrinks, in words."""
    focuses = [each.memory.focus for each in samples if each.memory]
    has_one_cursor = len({each.cursor.number for each in samples}) == 1
    if not (has_one_cursor and len(samples) == len(focuses) >= _FEWEST_FOR_A_PATTERN):
        return ""
    first, last = focuses[0], focuses[-1]
    if len(set(focuses)) < _FEWEST_FOR_A_PATTERN or focuses != sorted(
        focuses, reverse=last < first
    ):
        return ""
    change = abs(_steady_change(samples, focuses, wraps=False) or 0)
    if kind == "tape":
        way = "right" if last > first else "left"
        if change:
            return f"The pointer moves {counted(change, 'cell')} {way} with each visit."
        return f"The pointer drifts {way}, from cell {first:,} to cell {last:,}."
    way = "grows" if last > first else "shrinks"
    if change:
        return f"The stack {way} by {counted(change, 'value')} with each visit."
    return f"The stack {way}, from {counted(first + 1, 'value')} to {last + 1:,}."
