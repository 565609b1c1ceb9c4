"""Any earlier step of a run, by replay from a bounded set of checkpoints.

A copy of a machine reads the same input and draws the same random numbers, so it repeats the run.
With checkpoints at steps 0, 9,000 and 9,800, step 9,500 is a copy of the second, run for 500 steps.
"""

from bisect import bisect_right
from collections.abc import Callable
from operator import attrgetter
from time import perf_counter, process_time

from .machine import Machine

Poll = Callable[[], None]

_MAX_CHECKPOINTS = 64
_MAX_BYTES = 100_000_000
_MOST_SLOWDOWN = 10  # how many times longer work may take on a busy computer
_steps = attrgetter("steps")


def _carry_on() -> None:
    """The poll of a replay that nothing can stop."""


class OutOfTime(Exception):
    """An optional piece of work has used up its time."""


def allowance(seconds: float, also: Poll = _carry_on) -> Poll:
    """A poll that raises OutOfTime after this much CPU time. It calls `also` first."""
    began, cpu_began = perf_counter(), process_time()

    def poll() -> None:
        also()
        waited = perf_counter() - began
        # Reading the CPU's clock is slow, and in a browser that clock may stand still.
        if waited > seconds and max(process_time() - cpu_began, waited / _MOST_SLOWDOWN) > seconds:
            raise OutOfTime

    return poll


class History:
    def __init__(self, start: Machine) -> None:
        self._saved = [start.copy()]

    @property
    def checkpoints(self) -> list[int]:
        """The step of each checkpoint, in order."""
        return list(map(_steps, self._saved))

    def save(self, machine: Machine) -> None:
        index = bisect_right(self._saved, machine.steps, key=_steps)
        if self._saved[index - 1].steps == machine.steps:
            return
        self._saved.insert(index, machine.copy())
        while len(self._saved) > 3 and (
            len(self._saved) > _MAX_CHECKPOINTS
            or sum(saved.size for saved in self._saved[1:]) > _MAX_BYTES
        ):
            del self._saved[self._least_missed(machine.steps)]

    def _least_missed(self, now: int) -> int:
        """The index of the checkpoint to drop. Far ones go first, since users step near `now`."""
        steps = self.checkpoints
        return min(
            range(1, len(steps) - 1),
            key=lambda i: (steps[i + 1] - steps[i - 1]) / (abs(steps[i] - now) + 1),
        )

    def checkpoint_before(self, step: int) -> int:
        """The step of the latest checkpoint up to this step."""
        return self._latest(step).steps

    def _latest(self, step: int) -> Machine:
        return self._saved[bisect_right(self._saved, step, key=_steps) - 1]

    def before(self, step: int) -> Machine:
        """A new machine at the latest checkpoint up to this step."""
        return self._latest(step).copy()

    def at(self, step: int, poll: Poll = _carry_on) -> Machine:
        """A new machine at a step that the run has reached."""
        return replay(self.before(step), step, poll)


class Playhead:
    """Replays from the last step asked for, so that seeking forward never starts over."""

    def __init__(self, history: History) -> None:
        self._history = history
        self._machine: Machine | None = None
        # The machine of a paused `trace`, whose step is often the next one asked for.
        self.borrowed: Machine | None = None

    def seek(self, step: int) -> Machine:
        """The machine at a step that the run has reached. Read it at once, and never change it."""
        if self.borrowed and self.borrowed.steps == step:
            return self.borrowed
        # An interrupt can leave the machine in the middle of a step, and then it must be dropped.
        machine, self._machine = self._machine, None
        if not (machine and self._history.checkpoint_before(step) <= machine.steps <= step):
            machine = self._history.before(step)
        self._machine = machine = replay(machine, step)
        return machine


def replay(machine: Machine, until: int, poll: Poll = _carry_on) -> Machine:
    """Run this machine to a step, or until it halts, and drop its output."""
    console = machine.console
    # A single round of many cursors can be long, so the machine polls within a step too.
    own_poll, console.poll = console.poll, console.poll or poll
    try:
        while machine.steps < until and machine.exit_code is None:
            machine.run_time_slice(until)
            console.take_output()
            poll()
    finally:
        console.poll = own_poll
    return machine
