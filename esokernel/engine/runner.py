"""Drives a machine to its end.

The machine works in slices of a few milliseconds. Between two slices the runner does whichever of
its chores is due: it saves a checkpoint, checks the clock, reports progress or sends output.
"""

from collections.abc import Callable
from typing import NamedTuple

from .clock import RunClock
from .ending import Ending
from .history import History
from .limits import Limits
from .machine import ENDLESS, Machine
from .prover import LoopProver, Proof
from .stops import LimitReached, Stop

_FIRST_CHECKPOINT_SECONDS = 0.002
_CHECKPOINT_SECONDS = 0.03
_FIRST_REPORT_SECONDS = 0.15  # a shorter run shows no progress, and sends its output at the end
_REPORT_SECONDS = 0.05
_POLL_SECONDS = 0.01


class Terminal(NamedTuple):
    """A run's callbacks. `ask` adds to the input or ends it, and may raise InputNeeded."""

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
        self._terminal = terminal
        self._clock = RunClock(limits.seconds)
        self._prover = LoopProver(history, self._clock, machine.steps) if detect_loops else None
        self._until = ENDLESS if limits.steps is None else limits.steps
        self._sent = machine.console.printed
        self._checkpoint_due = _FIRST_CHECKPOINT_SECONDS
        self._poll_due = _POLL_SECONDS
        self._progress_due = self._output_due = _FIRST_REPORT_SECONDS
        machine.console.poll = self._poll
        machine.console.wait_for_input = self._wait_for_input if terminal.ask else None

    def finish(self) -> Ending:
        with self._clock.interrupts.held():
            ending = None
            while ending is None:
                ending = self.work(float("inf"))
            try:
                self.machine.console.close()
            except LimitReached as stop:
                if ending.status == "halted":
                    ending = Ending.of(stop, self.machine.grid)
            self._send()
        return Ending("interrupted") if self._clock.interrupts.pending else ending

    def work(self, seconds: float) -> Ending | None:
        """Run for about this long. None means that there is more to do."""
        try:
            try:
                return self._work(self._clock.now() + seconds)
            except LimitReached as stop:
                prover = self._prover if stop.limit in ("steps", "output") else None
                if prover and (proof := prover.at_limit(self.machine.steps)):
                    return self._end_looping(proof)
                raise
        except Stop as stop:
            return Ending.of(stop, self.machine.grid)
        finally:
            self._collect()

    def _work(self, pause: float) -> Ending | None:
        machine, prover = self.machine, self._prover
        while machine.exit_code is None:
            if machine.steps >= self._until:
                raise LimitReached("steps", f"{self._until:,}")
            now = self._clock.now()
            if now > pause:
                return None
            if now > self._checkpoint_due:
                now = self._save_checkpoint(now)
            if now > self._poll_due:
                self._poll()
                if now > self._output_due and (proof := self._stream()):
                    return self._end_looping(proof)
                now = self._clock.now()
                self._poll_due = now + _POLL_SECONDS
            if not (prover and prover.wants_to_watch(now)):
                machine.run_time_slice(self._until)
            elif proof := prover.watch_block(machine, self._until, now):
                return self._end_looping(proof)
        return Ending("halted")

    def _save_checkpoint(self, began: float) -> float:
        """Save a checkpoint and return the time. Early ones are closer, to help short runs."""
        self._history.save(self.machine)
        now = self._clock.now()
        self._checkpoint_due = now + max(min(_CHECKPOINT_SECONDS, now / 2), 10 * (now - began))
        return now

    def _poll(self) -> None:
        self._clock.check()
        now = self._clock.now()
        if now > self._progress_due and self._terminal.progress:
            self._progress_due = now + _REPORT_SECONDS
            self._terminal.progress(self.machine, now)

    def _stream(self) -> Proof | None:
        """Send the output so far, unless the run turns out to be looping."""
        self._collect()
        if self._terminal.write and self.unsent:
            if self._prover and (proof := self._prover.before_output(self.machine)):
                return proof
            self._send()
        self._output_due = self._clock.now() + _REPORT_SECONDS
        return None

    def _collect(self) -> None:
        if text := self.machine.console.take_output():
            self.unsent.append(text)

    def _send(self) -> None:
        self._collect()
        if self._terminal.write and any(self.unsent):
            text, self.unsent = "".join(self.unsent), []
            self._sent += len(text)
            self._terminal.write(text)

    def _wait_for_input(self) -> None:
        assert self._terminal.ask
        self._send()
        with self._clock.waiting():
            self._terminal.ask()

    def _end_looping(self, proof: Proof) -> Ending:
        """Rewind to the first lap's end, so that the result does not depend on timing."""
        still_to_send = proof.machine.console.printed - self._sent
        if still_to_send >= 0:  # what was sent cannot be taken back
            self._collect()
            self.unsent = ["".join(self.unsent)[:still_to_send]]
            self.machine = proof.machine
        return Ending("looping", loop=proof.loop)
