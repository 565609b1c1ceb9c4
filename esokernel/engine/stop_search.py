"""Finds the step at which a breakpoint stops a run, without looking at every step.

Compiled code knows nothing of breakpoints, but a machine counts its visits to the watched cells.
So a stretch of the run is replayed at full speed, and dismissed if the count stood still. Any
other stretch is halved until it is short enough to step through. For a stop at step 2,700:

    0..4000      the count rose: halve it
    0..2000      it stood still: dismissed
    2000..4000   it rose: halve it
    2000..3000   short: step through it, and stop at 2,700

Going backward, the later half comes first. A condition on memory with no place can turn true at
any step, so it dismisses nothing.
"""

from collections.abc import Generator, Iterator
from typing import TypeVar

from .breakpoints import Breakpoints
from .machine import Machine

_MOST_STEPPED = 1_000  # moves, of all the cursors together

_Result = TypeVar("_Result")
# It yields every few milliseconds: the machine up to which it has found no stop, or else None.
Search = Generator[Machine | None, None, _Result]


def find_stop(
    breakpoints: Breakpoints, start: Machine, until: int, *, backward: bool = False
) -> Search[int | None]:
    """The first stop after `start` and up to step `until`, or with `backward` the last."""

    def between(first: Machine, last: Machine) -> Search[int | None]:
        if breakpoints.may_stop(first.steps, first.watched_visits(), last):
            length = last.steps - first.steps
            if length > 1 and length * max(first.cursor_count, last.cursor_count) > _MOST_STEPPED:
                middle = yield from _replayed(first, first.steps + length // 2)
                halves = [(first, middle), (middle, last)]
                sooner, later = reversed(halves) if backward else halves
                return (yield from between(*sooner)) or (yield from between(*later))
            stops = _stops(breakpoints, first.copy(), last.steps)
            if found := max(stops, default=None) if backward else next(stops, None):
                return found
        yield first if backward else last
        return None

    start.watched = breakpoints.places
    end = yield from _replayed(start, until)
    return (yield from between(start, end))


def _replayed(start: Machine, until: int) -> Search[Machine]:
    machine = start.copy()
    while machine.steps < until:
        machine.run_time_slice(until)
        machine.console.take_output()
        yield None
    return machine


def _stops(breakpoints: Breakpoints, machine: Machine, until: int) -> Iterator[int]:
    before = breakpoints.holding(machine)
    while machine.steps < until:
        machine.step()
        after = breakpoints.holding(machine)
        if any(after) and breakpoints.stop(before, after):
            yield machine.steps
        before = after
