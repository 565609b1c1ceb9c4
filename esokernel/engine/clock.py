"""The time that a run has taken, and the two things that can cut it short: its limit and Ctrl-C."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter

from .history import Poll, allowance
from .interrupts import Interrupts
from .stops import Interrupted, LimitReached


class RunClock:
    def __init__(self, limit: float | None) -> None:
        self.limit = limit
        self.interrupts = Interrupts()
        self._began = perf_counter()

    def now(self) -> float:
        """Seconds since the run began, not counting its waits."""
        return perf_counter() - self._began

    def check_interrupt(self) -> None:
        if self.interrupts.pending:
            raise Interrupted

    def check(self) -> None:
        """Raise a Stop if the run must end now."""
        self.check_interrupt()
        if self.limit is not None and self.now() > self.limit:
            raise LimitReached("seconds", f"{self.limit:g} s")

    def budget(self, seconds: float) -> Poll:
        """A poll for optional work, which is given no more than the run's own time limit."""
        return allowance(min(seconds, self.limit or seconds), self.check_interrupt)

    @contextmanager
    def waiting(self) -> Iterator[None]:
        """Stop the clock, and let Ctrl-C through."""
        began = perf_counter()
        try:
            with self.interrupts.allowed():
                yield
        except KeyboardInterrupt:
            raise Interrupted from None
        finally:
            self._began += perf_counter() - began
