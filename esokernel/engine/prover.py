"""Decides when, and for how long, a run looks for a loop. loops.py has the proof itself.

Comparing states slows a machine, so the prover watches the run for only a share of its time. It can
therefore find a loop late. But a looping run must end with its first lap, and sent output cannot be
taken back. So a copy of the machine also looks ahead, before any output is sent and at a limit.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from math import inf
from typing import NamedTuple

from .clock import RunClock
from .collector import collector_paused
from .history import History, OutOfTime, Poll
from .loops import Loop, LoopSearch, first_return, next_lap, period_ahead
from .machine import Machine
from .stops import Stop

_SEARCH_SHARE = 0.08  # of the running time
# Most runs that halt do so early, and a short loop needs little searching. So the search has a
# smaller share for the first tenth of the time limit, and then catches up.
_EARLY_SHARE, _MOST_EARLY_SECONDS = 0.03, 1.0
_BRIEF_SECONDS = 1.0  # under this time limit, _SEARCH_SHARE is too little to find a small loop
_FIRST_BLOCKS = 2_100  # enough for a byte to count through 256 values, at three blocks a lap
_REWIND_SECONDS = 1.0  # for finding the end of the first lap


class _Lookahead(NamedTuple):
    """How far a copy may look ahead."""

    blocks: int
    seconds: float


_BEFORE_FIRST_OUTPUT = _Lookahead(_FIRST_BLOCKS, 0.1)
_BEFORE_MORE_OUTPUT = _Lookahead(130, 0.003)
_AT_A_LIMIT = _Lookahead(40_000, 0.25)


class Proof(NamedTuple):
    loop: Loop
    machine: Machine  # at the end of the first lap, or later if there was no time to find that


class LoopProver:
    def __init__(self, history: History, clock: RunClock, first_step: int) -> None:
        self._history = history
        self._clock = clock
        self._first_step = first_step
        is_brief = clock.limit is not None and clock.limit < _BRIEF_SECONDS
        self._search = LoopSearch(_FIRST_BLOCKS if is_brief else 0)
        self._early_seconds = min((clock.limit or inf) / 10, _MOST_EARLY_SECONDS)
        self._seconds_spent = 0.0
        self._for_output = _BEFORE_FIRST_OUTPUT

    def wants_to_watch(self, now: float) -> bool:
        share = _EARLY_SHARE if now < self._early_seconds else _SEARCH_SHARE
        return self._search.watching or self._seconds_spent <= now * share

    def watch_block(self, machine: Machine, until: int, now: float) -> Proof | None:
        """Run one block, and see whether that closes a loop."""
        span = self._search.run_block(machine, until)
        self._seconds_spent += self._clock.now() - now
        if not span:
            return None
        period, first = self._search.shortest_period(machine, span, self._clock.check), None
        with suppress(OutOfTime):
            first = self._end_of_first_lap(period, machine.steps)
        return self._proof(first or machine, period)

    def before_output(self, machine: Machine) -> Proof | None:
        ahead, self._for_output = self._for_output, _BEFORE_MORE_OUTPUT
        return self._look_ahead(machine.steps, ahead, lambda poll: machine.copy())

    def at_limit(self, steps: int) -> Proof | None:
        ahead = _AT_A_LIMIT._replace(blocks=min(5 * steps + 64, _AT_A_LIMIT.blocks))
        # The output limit stops a machine in the middle of a step, so the copy is a replay.
        return self._look_ahead(steps, ahead, partial(self._history.at, steps))

    @collector_paused()
    def _look_ahead(
        self, steps: int, ahead: _Lookahead, copy_machine: Callable[[Poll], Machine]
    ) -> Proof | None:
        """Find a loop whose first lap ended within the steps that the run has taken."""
        poll = self._clock.budget(ahead.seconds)
        try:
            period = period_ahead(copy_machine(poll), ahead.blocks, poll)
            if period and (first := self._end_of_first_lap(period, steps)):
                return self._proof(first, period)
        except (Stop, OutOfTime):
            self._clock.check_interrupt()
        return None

    @collector_paused()
    def _end_of_first_lap(self, period: int, steps: int) -> Machine | None:
        taken = range(self._first_step, steps + 1)
        return first_return(self._history, period, taken, self._clock.budget(_REWIND_SECONDS))

    def _proof(self, machine: Machine, period: int) -> Proof:
        return Proof(next_lap(machine, period, self._clock.check), machine)
