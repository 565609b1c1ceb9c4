"""Proof that a program never halts: its whole state has come back.

The state includes the place in the input and the count of random draws, so a program that
still consumes either is never called looping.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from .heat import Segment
from .history import Poll, first_moment, replay
from .machine import Machine

_MAX_LAP_OUTPUT = 100_000


@dataclass(frozen=True)
class Loop:
    period: int
    lap_output: str
    lap_heat: list[tuple[Segment, int]]


class LoopSearch:
    """Brent's method: mark a state, watch for it over a window of strides, double the window."""

    def __init__(self) -> None:
        self._window = 4
        self._strides = 0
        self._mark: Machine | None = None

    @property
    def watching(self) -> bool:
        """Between windows the machine may run unwatched, at full speed."""
        return self._strides > 0

    def stride(self, machine: Machine, until: int) -> int | None:
        """Take a stride. If that closes a loop, return some multiple of its period."""
        machine.stride(until)
        self._strides += 1
        if self._mark is not None and machine.same_state(self._mark):
            return machine.steps - self._mark.steps
        # A window may open in the middle of a path; the mark waits for strides that recur.
        if self._strides == self._window // 4:
            self._mark = machine.copy()
        elif self._strides > self._window:
            self._window, self._strides, self._mark = self._window * 2, 0, None
        return None

    def shortest_period(self, machine: Machine, span: int, poll: Poll) -> int:
        """The period of a machine whose state comes back after `span` steps."""
        machine = machine.copy()
        machine.console.max_output = None
        period = span
        # Each lap within the span took a stride or more, so larger factors are the period's own.
        for prime in _prime_factors(span, up_to=max(self._window, 1024)):
            later = replay(machine.copy(), machine.steps + period // prime, poll)
            if later.same_state(machine):
                period //= prime
        return period


def next_lap(machine: Machine, period: int, poll: Poll) -> Loop:
    machine = machine.copy()
    machine.console.max_output, machine.console.poll = None, poll
    machine.forget_heat()
    end, output = machine.steps + period, ""
    while machine.steps < end:
        machine.advance(end)
        output += machine.console.take_output()[: _MAX_LAP_OUTPUT - len(output)]
        poll()
    return Loop(period, output, list(machine.heat()))


def first_return(start: Machine, period: int, until: int, poll: Poll) -> Machine | None:
    """The machine as its first lap ends, if that is by step `until`."""
    if start.steps + period > until:
        return None
    ahead = replay(start.copy(), start.steps + period, poll)
    pair = first_moment([start, ahead], until - ahead.steps, type(start).same_state, poll)
    return pair[1] if pair else None


def _prime_factors(number: int, up_to: int) -> Iterator[int]:
    for factor in range(2, min(number, up_to) + 1):
        while number % factor == 0:
            yield factor
            number //= factor
