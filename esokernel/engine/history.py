"""Any earlier step of a run, by replay from a bounded set of checkpoints."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from operator import attrgetter
from time import perf_counter

from .machine import Machine

Poll = Callable[[], None]

_MAX_CHECKPOINTS = 64
_MAX_BYTES = 100_000_000
_steps = attrgetter("steps")


def _carry_on() -> None:
    """The poll of a replay that nothing can stop."""


class OutOfTime(Exception):
    """An optional piece of work has used its allowance."""


def allowance(seconds: float, also: Poll = _carry_on) -> Poll:
    """A poll that raises OutOfTime once this long has passed."""
    deadline = perf_counter() + seconds

    def poll() -> None:
        also()
        if perf_counter() > deadline:
            raise OutOfTime

    return poll


class History:
    def __init__(self, start: Machine) -> None:
        self._saved = [start.copy()]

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
        """Checkpoints thin out with distance, since people look near where they are."""
        steps = [saved.steps for saved in self._saved]
        return min(
            range(1, len(steps) - 1),
            key=lambda i: (steps[i + 1] - steps[i - 1]) / (abs(steps[i] - now) + 1),
        )

    def before(self, step: int) -> Machine:
        """A machine of its own at the latest checkpoint up to this step."""
        return self._saved[bisect_right(self._saved, step, key=_steps) - 1].copy()

    def at(self, step: int, poll: Poll = _carry_on) -> Machine:
        """A machine of its own at a step that the run has reached."""
        return replay(self.before(step), step, poll)


def replay(machine: Machine, until: int, poll: Poll = _carry_on) -> Machine:
    """Run this machine to a step, or until it halts, and drop its output."""
    console = machine.console
    # A single round of a large herd can be long, so the machine polls too.
    own_poll, console.poll = console.poll, console.poll or poll
    try:
        while machine.steps < until and machine.exit_code is None:
            machine.advance(until)
            console.take_output()
            poll()
    finally:
        console.poll = own_poll
    return machine


def first_moment(
    machines: Sequence[Machine], most: int, holds: Callable[..., bool], poll: Poll = _carry_on
) -> Sequence[Machine] | None:
    """The machines, run in step until `holds` is first true of them, within `most` steps.

    Once true it must stay true, which lets the search gallop and then bisect.
    """
    if holds(*machines):
        return machines
    found, leap = None, 1
    while most > 0:
        leap = (most + 1) // 2 if found else min(leap * 4, most)
        ahead = [replay(machine.copy(), machine.steps + leap, poll) for machine in machines]
        if holds(*ahead):
            found, most = ahead, leap - 1
        else:
            machines, most = ahead, most - leap
    return found
