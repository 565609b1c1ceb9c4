"""Drives a machine to its end: limits, checkpoints, loop proof, streaming and interrupts.

The machine works in slices of a few milliseconds, and all else happens between two slices:

    search  advance  advance  ...  checkpoint  advance  ...  look ahead, send output  advance

A looping run ends with its first lap, however late that is proven. So output is held back for a
moment, and a copy of the machine looks ahead for a loop before any is sent, and at a limit.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from time import perf_counter
from typing import NamedTuple

from .collector import collector_paused
from .ending import Ending
from .history import History, OutOfTime, Poll, allowance
from .interrupts import Interrupts
from .limits import Limits
from .loops import LoopSearch, first_return, next_lap, period_ahead
from .machine import ENDLESS, Machine
from .stops import Interrupted, LimitReached, Stop

_SEARCH_SHARE = 0.08  # of the running time, spent watching for a loop
_BRIEF_SECONDS = 1.0  # that share of a shorter time limit is too little for even a small loop
_FIRST_STRIDES = 2_100  # enough for a byte to count round, at three strides a lap
_CHECKPOINT_SECONDS = 0.03
_POLL_SECONDS = 0.01
_FIRST_REPORT_SECONDS = 0.15
_REPORT_SECONDS = 0.05
_REWIND_SECONDS = 1.0


class _Look(NamedTuple):
    """How far to look ahead for a loop."""

    strides: int
    seconds: float


_BEFORE_FIRST_OUTPUT = _Look(_FIRST_STRIDES, 0.1)
_BEFORE_MORE_OUTPUT = _Look(130, 0.003)
_AT_A_LIMIT = _Look(40_000, 0.25)


class Terminal(NamedTuple):
    """Whoever watches a run. `ask` adds to the input or ends it, and may raise InputNeeded."""

    write: Callable[[str], None] | None = None
    ask: Callable[[], None] | None = None
    progress: Callable[[Machine, float], None] | None = None


class Runner:
    def __init__(
        self,
        machine: Machine,
        history: History,
        limits: Limits,
        terminal: Terminal,
        detect_loops: bool = True,
    ) -> None:
        self.machine = machine
        self.unsent: list[str] = []  # output that the terminal has not been given
        self._history = history
        self._limits = limits
        self._terminal = terminal
        is_brief = limits.seconds is not None and limits.seconds < _BRIEF_SECONDS
        self._search = LoopSearch(_FIRST_STRIDES if is_brief else 0) if detect_loops else None
        self._interrupts = Interrupts()
        self._first_step = machine.steps
        self._until = ENDLESS if limits.steps is None else limits.steps
        self._sent = machine.console.printed
        self._began = perf_counter()
        self._searched = 0.0
        self._checkpoint_due = _CHECKPOINT_SECONDS
        self._poll_due = _POLL_SECONDS
        self._progress_due = self._output_due = _FIRST_REPORT_SECONDS
        self._before_output = _BEFORE_FIRST_OUTPUT
        machine.console.poll = self._poll
        machine.console.wait_for_input = self._wait_for_input if terminal.ask else None

    def finish(self) -> Ending:
        with self._interrupts.held():
            ending = None
            while ending is None:
                ending = self.work(float("inf"))
            try:
                self.machine.console.close()
            except LimitReached as stop:
                if ending.status == "halted":
                    ending = Ending.of(stop, self.machine.grid)
            self._collect()
            self._send()
        return Ending("interrupted") if self._interrupts.pending else ending

    def work(self, seconds: float) -> Ending | None:
        """Run for about this long. None means that there is more to do."""
        try:
            try:
                return self._work(self._elapsed + seconds)
            except LimitReached as stop:
                if stop.limit in ("steps", "output") and (looping := self._last_look()):
                    return looping
                raise
        except Stop as stop:
            return Ending.of(stop, self.machine.grid)
        finally:
            self._collect()

    @property
    def _elapsed(self) -> float:
        return perf_counter() - self._began

    def _work(self, pause: float) -> Ending | None:
        machine, search, now = self.machine, self._search, self._elapsed
        while machine.exit_code is None:
            if machine.steps >= self._until:
                raise LimitReached("steps", f"{self._until:,}")
            if now > pause:
                return None
            if search and (search.watching or self._searched <= now * _SEARCH_SHARE):
                span = search.run_block(machine, self._until)
                if span:
                    return self._proven(search, span)
                before, now = now, self._elapsed
                self._searched += now - before
            else:
                machine.run_time_slice(self._until)
                now = self._elapsed
            if now > self._checkpoint_due and machine.exit_code is None:
                self._history.save(machine)
                cost = self._elapsed - now
                self._checkpoint_due = now + max(_CHECKPOINT_SECONDS, 5 * cost)
            if now > self._poll_due and machine.exit_code is None:
                self._poll()
                if now > self._output_due and (looping := self._stream()):
                    return looping
                now = self._elapsed
                self._poll_due = now + _POLL_SECONDS
        return Ending("halted")

    def _poll(self) -> None:
        self._check_time()
        now = self._elapsed
        if now > self._progress_due and self._terminal.progress:
            self._progress_due = now + _REPORT_SECONDS
            self._terminal.progress(self.machine, now)

    def _stream(self) -> Ending | None:
        """Send the output so far, unless the run turns out to be looping."""
        self._collect()
        if self._terminal.write and self.unsent:
            if looping := self._look_ahead(self._before_output, lambda _: self.machine.copy()):
                return looping
            self._before_output = _BEFORE_MORE_OUTPUT
            self._send()
        self._output_due = self._elapsed + _REPORT_SECONDS
        return None

    def _check_interrupt(self) -> None:
        if self._interrupts.pending:
            raise Interrupted

    def _check_time(self) -> None:
        self._check_interrupt()
        seconds = self._limits.seconds
        if seconds is not None and self._elapsed > seconds:
            raise LimitReached("seconds", f"{seconds:g} s")

    def _allowance(self, seconds: float) -> Poll:
        return allowance(min(seconds, self._limits.seconds or seconds), self._check_interrupt)

    def _collect(self) -> None:
        if text := self.machine.console.take_output():
            self.unsent.append(text)

    def _send(self) -> None:
        if self._terminal.write and any(self.unsent):
            text, self.unsent = "".join(self.unsent), []
            self._sent += len(text)
            self._terminal.write(text)

    def _wait_for_input(self) -> None:
        assert self._terminal.ask
        self._collect()
        self._send()
        began = perf_counter()
        try:
            with self._interrupts.allowed():
                self._terminal.ask()
        except KeyboardInterrupt:
            raise Interrupted from None
        finally:
            self._began += perf_counter() - began

    def _proven(self, search: LoopSearch, span: int) -> Ending:
        period = search.shortest_period(self.machine, span, self._check_time)
        first = None
        with suppress(OutOfTime):
            first = self._first_return(period)
        return self._looping(first or self.machine, period)

    @collector_paused()
    def _first_return(self, period: int) -> Machine | None:
        """The machine at the end of its first lap, if the run got that far."""
        steps = range(self._first_step, self.machine.steps + 1)
        return first_return(self._history, period, steps, self._allowance(_REWIND_SECONDS))

    def _looping(self, first: Machine, period: int) -> Ending:
        """End with the first lap, so that the result does not depend on when it was proven."""
        loop = next_lap(first, period, self._check_time)
        if first.console.printed >= self._sent:  # what was sent cannot be taken back
            self._collect()
            self.unsent = ["".join(self.unsent)[: first.console.printed - self._sent]]
            self.machine = first
        return Ending("looping", loop=loop)

    def _last_look(self) -> Ending | None:
        """At a limit, find a loop that closed before it while the machine was unwatched."""
        steps = self.machine.steps
        look = _AT_A_LIMIT._replace(strides=min(5 * steps + 64, _AT_A_LIMIT.strides))
        # The output limit stops a machine in the middle of a step, so it cannot just be copied.
        return self._look_ahead(look, partial(self._history.at, steps))

    @collector_paused()
    def _look_ahead(self, look: _Look, copy_machine: Callable[[Poll], Machine]) -> Ending | None:
        """The run's ending, if a copy finds a loop whose first lap is over already."""
        if self._search is None:
            return None
        poll = self._allowance(look.seconds)
        try:
            period = period_ahead(copy_machine(poll), look.strides, poll)
            if period and (first := self._first_return(period)):
                return self._looping(first, period)
        except (Stop, OutOfTime):
            self._check_interrupt()
        return None
