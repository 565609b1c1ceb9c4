"""The memory after the first and the last visits to a watched place, found by replaying the run."""

from bisect import bisect_left
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from ..engine.heat import visits
from ..engine.history import OutOfTime, Poll, replay
from ..engine.limits import MAX_COUNTED_MOVES
from ..engine.machine import Machine, MemoryRow
from ..engine.run import Run
from ..engine.steps import Cursor, Number, Shown
from ..engine.stops import Place
from ..engine.visit_search import before_last_visits, visits_to

FIRST_VISITS, LAST_VISITS = 20, 5
_MOST_READ_BYTES = 2_000_000  # of a larger machine, only its window on the memory is read
_REACH = 4096  # how many values are kept on each side of the pointer, or below the top
_MOST_WRITTEN_CELLS = 4096
_ROWS_PER_CURSOR = 4


class Sample(NamedTuple):
    """One cursor's memory, just after it ran the watched place."""

    visit: int  # from 1
    step: int
    cursor: Cursor
    memory: MemoryRow | None  # None if the cursor has ended, and left no memory
    others: Mapping[str, Shown]  # single values beside it, such as a register, by their labels
    grid: Mapping[Place, Number] | None  # the written cells, or None if there are too many


class Samples(NamedTuple):
    total: int | None  # how often the place ran, or None if time ran out while counting
    found: list[Sample]


def sample_visits(run: Run, places: frozenset[Place], poll: Poll) -> Samples:
    """If `poll` raises OutOfTime, the result holds what was found until then."""
    total, found = None, list[Sample]()
    with suppress(OutOfTime):
        total, after, until = _locate_visits(run, places, poll)
        first = _samples(places, run.history.before(after), until, poll)
        for visit, sample in enumerate(islice(first, min(total, FIRST_VISITS)), 1):
            found.append(sample._replace(visit=visit))
        if count := min(total - len(found), LAST_VISITS):
            machine = before_last_visits(places, run.history, until, count, poll)
            last = deque(_samples(places, machine, until, poll), count)
            found += (each._replace(visit=at) for at, each in enumerate(last, total - count + 1))
    return Samples(total, found)


def _locate_visits(run: Run, places: frozenset[Place], poll: Poll) -> tuple[int, int, int]:
    """How often the places ran, a step before the first time, and one at or after the last time."""
    history, end = run.history, run.machine.steps
    # A step that failed may have moved some cursors, so its visits are left out.
    is_whole = run.ending.status in ("halted", "looping") or run.machine.cursor_count == 1
    heat = list((run.machine if is_whole else history.at(end, poll)).heat())
    if len(heat) >= MAX_COUNTED_MOVES:  # heat is full, and has missed some moves
        machine = history.before(0)
        machine.watched = places
        return replay(machine, end, poll).watched_visits(), 0, end

    def visits_by(checkpoint: int) -> int:
        return visits(history.before(checkpoint).heat(), places)

    total, steps = visits(heat, places), [step for step in history.checkpoints if step < end]
    first, last = (bisect_left(steps, count, key=visits_by) for count in (1, total))
    return total, [0, *steps][first], [*steps, end][last]


def _samples(places: frozenset[Place], start: Machine, until: int, poll: Poll) -> Iterator[Sample]:
    for machine, steps in visits_to(places, start, until, poll):
        rows = machine.memory_rows(_ROWS_PER_CURSOR * max(1, machine.cursor_count))
        written = machine.written_cells()
        grid = dict(written) if len(written) <= _MOST_WRITTEN_CELLS else None
        owned: dict[int | None, list[MemoryRow]] = {}
        owner = None
        for row in rows:  # a row with no owner, such as a register, belongs with the one before it
            owner = row.owner.number if row.owner else owner
            owned.setdefault(owner, []).append(row)
        for step in steps:
            own = owned.get(step.cursor.number) or owned.get(None, [])
            memory = next(iter(own), None)
            if memory is rows[0] and machine.size <= _MOST_READ_BYTES:
                memory = _widened(rows[0], machine)
            others = {row.label or row.kind: row.values[0] for row in own[1:] if _is_single(row)}
            yield Sample(0, machine.steps, step.cursor, memory, others, grid)


def _is_single(row: MemoryRow) -> bool:
    return row.kind not in ("tape", "stack") and len(row.values) == 1


def _widened(row: MemoryRow, machine: Machine) -> MemoryRow:
    """A machine's window follows the pointer, but a table's columns stay where they are."""
    if not (row.first or row.continues or row.kind == "tape"):
        return row
    memory = machine.memory()
    values = memory.tape if row.kind == "tape" else memory.stack
    if len(values) <= row.focus:  # the dialect's tape is not the one that a Memory holds
        return row
    first, stop = max(0, row.focus - _REACH), row.focus + _REACH
    return row._replace(values=values[first:stop], first=first, continues=len(values) > stop)
