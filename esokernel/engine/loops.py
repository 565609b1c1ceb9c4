"""Proof that a program never halts: its whole state has come back.

The state includes the place in the input and the count of random draws, so a program that
still consumes either is never called looping. A proof has three parts:

    LoopSearch           finds a state that comes back: say that of step 700, at step 1,468
    shortest_period      divides the span of 768 down to the period: 256
    first_return         finds where the first lap ends: step 259, after 3 steps of lead-in

Only the first part depends on timing, and the user is told only the results of the other two.
"""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from .heat import Segment
from .history import History, Poll, replay
from .machine import ENDLESS, Machine

_MAX_LAP_OUTPUT = 100_000


class Loop(NamedTuple):
    period: int
    lap_output: str
    lap_heat: list[tuple[Segment, int]]


class LoopSearch:
    """Brent's method: mark a state, watch for it over a window of blocks, double the window."""

    def __init__(self, unbroken_blocks: int = 0) -> None:
        """For the first `unbroken_blocks` blocks, the search watches without a pause."""
        self._unbroken_blocks = unbroken_blocks
        self._window = 4
        self._blocks = 0
        self._mark: Machine | None = None

    @property
    def watching(self) -> bool:
        """Whether the next block must be watched. Between windows a run can go at full speed."""
        return self._blocks > 0 or 2 * self._window <= self._unbroken_blocks

    def run_block(self, machine: Machine, until: int) -> int | None:
        """Run a block. If that closes a loop, return some multiple of its period."""
        machine.run_block(until)
        self._blocks += 1
        if self._mark is not None and machine.same_state(self._mark):
            return machine.steps - self._mark.steps
        # A window may open in the middle of a block, so the mark is set some blocks later.
        if self._blocks == self._window // 4:
            self._mark = machine.copy()
        elif self._blocks > self._window:
            self._window, self._blocks, self._mark = self._window * 2, 0, None
        return None

    def shortest_period(self, machine: Machine, span: int, poll: Poll) -> int:
        """The period of a machine whose state comes back after `span` steps."""
        period = span
        # Each lap took a block or more, so the span holds at most a window of laps. A larger prime
        # factor must therefore belong to the period.
        for prime in _prime_factors(span, up_to=max(self._window, 1024)):
            if _comes_back(machine, period // prime, poll):
                period //= prime
        return period


def period_ahead(probe: Machine, blocks: int, poll: Poll) -> int | None:
    """Run a spare copy, past any limit, to see if it loops within `blocks` blocks."""
    search = LoopSearch()
    probe.console.max_output, probe.console.poll = None, poll
    for _ in range(blocks):
        if probe.exit_code is not None:
            break
        if span := search.run_block(probe, ENDLESS):
            return search.shortest_period(probe, span, poll)
        probe.console.take_output()
        poll()
    return None


def next_lap(machine: Machine, period: int, poll: Poll) -> Loop:
    machine = machine.copy()
    machine.console.max_output, machine.console.poll = None, poll
    machine.forget_heat()
    end, output = machine.steps + period, ""
    while machine.steps < end:
        machine.run_time_slice(end)
        output += machine.console.take_output()[: _MAX_LAP_OUTPUT - len(output)]
        poll()
    return Loop(period, output, list(machine.heat()))


def first_return(history: History, period: int, steps: range, poll: Poll) -> Machine | None:
    """The machine as its first lap ends, if that lap lies within these steps."""
    starts = [steps.start, *(step for step in history.checkpoints if step in steps[1:])]
    on_loop = bisect_left(
        starts, True, lo=1, key=lambda step: _comes_back(history.before(step), period, poll)
    )
    behind = history.at(starts[on_loop - 1], poll)
    if behind.steps + period not in steps:
        return None
    ahead = _later(behind, period, poll)
    return _first_meeting(behind, ahead, steps[-1] - ahead.steps, poll)


def _first_meeting(behind: Machine, ahead: Machine, most: int, poll: Poll) -> Machine | None:
    """Run both machines in step, and return the leading one when their states are first equal.

    Once equal they stay equal, so the search can take growing leaps and then bisect.
    """
    if behind.same_state(ahead):
        return ahead
    found, leap = None, 1
    while most > 0:
        leap = (most + 1) // 2 if found else min(leap * 4, most)
        later = _later(behind, leap, poll), _later(ahead, leap, poll)
        if later[0].same_state(later[1]):
            found, most = later[1], leap - 1
        else:
            (behind, ahead), most = later, most - leap
    return found


def _later(machine: Machine, steps: int, poll: Poll) -> Machine:
    return replay(machine.copy(), machine.steps + steps, poll)


def _comes_back(machine: Machine, steps: int, poll: Poll) -> bool:
    later = machine.copy()
    later.console.max_output = None
    return replay(later, machine.steps + steps, poll).same_state(machine)


def _prime_factors(number: int, up_to: int) -> Iterator[int]:
    for factor in range(2, min(number, up_to) + 1):
        while number % factor == 0:
            yield factor
            number //= factor
