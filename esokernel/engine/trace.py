"""A finished run as data: its steps, and how often each cell ran.

A run keeps none of its steps. They are taken again from a checkpoint, one at a time as they are
asked for, so a trace of any length takes constant memory.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from .heat import Segment
from .history import Playhead
from .limits import MAX_COUNTED_MOVES
from .machine import Machine
from .memory import Value, literal
from .places import BadPlace, WrittenPlace, find_places
from .run import Run
from .steps import Step
from .stops import LimitReached, Place
from .visit_search import visits_to


class TracedStep(NamedTuple):
    """One cursor ran one cell. The last three fields are the values after the step."""

    step: int
    cursor: int  # from 1, as the picture numbers them
    line: int
    column: int
    command: str
    read: str
    printed: str
    accumulator: Value | None  # or the top of the stack
    pointer: int | None
    height: int | None  # of the stack

    def __repr__(self) -> str:
        fields = (f"{name}={literal(value)}" for name, value in self._asdict().items())
        return f"TracedStep({', '.join(fields)})"


def trace(
    run: Run, playhead: Playhead, steps: range, at: WrittenPlace | None
) -> Iterator[TracedStep]:
    """The steps in this range that the run took. Raises BadPlace at once if `at` has no command."""
    places = None if at is None else _places(run, at)
    traced = _trace(run, playhead, steps.start, min(steps[-1], run.machine.steps), places)
    # A cell that the program rewrites does not always hold the character that was asked for.
    return (each for each in traced if each.command == at) if isinstance(at, str) else traced


def visit_counts(run: Run) -> dict[tuple[int, int], int]:
    """How often each cell ran, by its line and column, in reading order."""
    locate = run.machine.grid.locate
    return {locate(place): count for place, count in sorted(_visits_by_place(run).items())}


def _trace(
    run: Run, playhead: Playhead, first: int, last: int, places: frozenset[Place] | None
) -> Iterator[TracedStep]:
    if first > last:
        return
    start, locate = run.history.at(first - 1), run.machine.grid.locate
    reports = _every_step(start, last) if places is None else visits_to(places, start, last)
    for machine, steps in reports:
        if steps and machine.steps == run.machine.steps:
            steps[-1] = steps[-1]._replace(printed=steps[-1].printed + _last_bytes(machine))
        for step in steps:
            accumulator, pointer, height = step.after
            if not (accumulator is None or isinstance(accumulator, int | float)):
                accumulator = tuple(accumulator)
            playhead.borrowed = machine
            yield TracedStep(
                machine.steps,
                step.cursor.number + 1,
                *locate(step.cursor.place),
                step.character,
                step.read,
                step.printed,
                accumulator,
                pointer,
                height,
            )
        playhead.borrowed = None
        if machine.steps % 64 == 0 or places:
            machine.forget_heat()  # heat would grow, and slow the search for the next visit


def _every_step(machine: Machine, last: int) -> Iterator[tuple[Machine, list[Step]]]:
    while machine.steps < last:
        steps = [step for step in machine.report_step() if not step.cursor.asleep]
        machine.console.take_output()
        yield machine, steps
        if not steps:
            _pass_sleep(machine, last)


def _pass_sleep(machine: Machine, last: int) -> None:
    """Skip the steps in which every cursor sleeps. There can be 2**62 of them."""
    while machine.steps < last and all(
        cursor.asleep for cursor in machine.cursors(machine.cursor_count)
    ):
        machine.run_block(last)


def _last_bytes(machine: Machine) -> str:
    """The bytes of an unfinished character, which are printed when the run ends."""
    with suppress(LimitReached):
        machine.console.close()
    return machine.console.take_output()


def _places(run: Run, at: WrittenPlace) -> frozenset[Place]:
    """The cells that `at` may mean. Padding and written cells count if they ran."""
    grid, written = run.machine.grid, run.machine.written_cells()
    if isinstance(at, str) and (written or at == " "):
        ran = _visits_by_place(run)
        if found := [place for place in ran if place in written or grid.cell(*place) in (at, None)]:
            return frozenset(found)
    try:
        return find_places(at, run.job.dialect, grid)
    except BadPlace:
        if isinstance(at, str):
            raise
        if found := [place for place in _visits_by_place(run) if grid.locate(place) == at]:
            return frozenset(found)
        raise


def _visits_by_place(run: Run) -> Counter[Place]:
    counts: Counter[Place] = Counter()
    for ((row, column), (_, right), length, *_), count in _whole_heat(run):
        for ahead in range(length if count else 0):
            counts[row, column + right * ahead] += count
    return counts


def _whole_heat(run: Run) -> Iterable[tuple[Segment, int]]:
    last = run.machine.steps
    # A step that failed does not count, though some of its cursors may have run.
    machine = run.machine if run.ending.status == "halted" else run.history.at(last)
    heat = list(machine.heat())
    return heat if len(heat) < MAX_COUNTED_MOVES else _heat_in_slices(run.history.before(0), last)


def _heat_in_slices(machine: Machine, last: int) -> Iterator[tuple[Segment, int]]:
    """Count a long path a part at a time, as a machine counts at most MAX_COUNTED_MOVES."""
    while machine.steps < last:
        machine.run_time_slice(last)
        machine.console.take_output()
        yield from machine.heat()
        machine.forget_heat()
