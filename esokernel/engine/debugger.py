"""A run that can be moved forward and backward. It has no user interface of its own."""

from collections.abc import Callable
from contextlib import suppress
from time import perf_counter

from .ending import Ending
from .heat import visits
from .history import History, first_moment, replay
from .machine import Machine
from .run import Job, Run
from .runner import Runner, Terminal
from .stops import LimitReached, Place, Stop

_SCOUTED_STEPS = 1_000  # run at once, so that the slider has a range from the start
_SCOUTING_SECONDS = 0.05
_NEAR = 500  # after a long replay, a checkpoint this far back makes the next steps back quick


class Debugger:
    """A cursor stands on the cell that it runs next, and a breakpoint stops it there."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.machine = job.start()
        self.breakpoints: set[Place] = set()
        self.ending: Ending | None = None  # why the machine stopped where it is
        self.furthest = 0
        self._history = History(self.machine)
        self._output = ""  # up to the furthest step
        self._runner: Runner | None = None
        self._printed_before_runner = 0
        self._arrive(self.machine)  # a program with no cells has halted already
        deadline = perf_counter() + _SCOUTING_SECONDS
        while self.furthest < _SCOUTED_STEPS and not self.ending and perf_counter() < deadline:
            self.step()
        self.go_to(0)

    @property
    def running(self) -> bool:
        return self._runner is not None

    @property
    def finished(self) -> bool:
        """Whether no step can follow this one."""
        ending = self.ending
        if ending is None or ending.limit == "seconds":
            return False
        return ending.status in ("halted", "error", "limit")

    @property
    def waiting(self) -> bool:
        return self.ending is not None and self.ending.status == "waiting"

    @property
    def at_breakpoint(self) -> bool:
        cursors = self.machine.cursors(self.machine.cursor_count) if self.breakpoints else []
        return any(cursor.place in self.breakpoints and not cursor.asleep for cursor in cursors)

    @property
    def output(self) -> str:
        return self._output[: self.machine.console.printed]

    def as_run(self) -> Run | None:
        if self.ending is None:
            return None
        return Run(self.job, self.machine, self._history, self.ending, self.output)

    def toggle_breakpoint(self, place: Place) -> None:
        if place in self.breakpoints or self.machine.cell(*place) is not None:
            self.breakpoints ^= {place}

    def give_input(self, line: str | None) -> None:
        """None ends the input."""
        self.job.input.answer(line)
        if self.waiting:
            self.ending = None

    def step(self) -> None:
        self.pause()
        if self.finished:
            return
        machine, ending = self.machine, None
        printed, most = machine.console.printed, self.job.limits.steps
        try:
            if most is not None and machine.steps >= most:
                raise LimitReached("steps", f"{most:,}")
            machine.step()
        except Stop as stop:
            ending = Ending.of(stop, machine.grid)
        self._keep_output(printed, machine.console.take_output())
        if ending is None and machine.steps % _NEAR == 0:
            self._history.save(machine)
        self._arrive(machine, ending)

    def step_back(self) -> None:
        self.go_to(self.machine.steps - 1)

    def go_to(self, step: int) -> None:
        """Any step up to the furthest that was reached."""
        self.pause()
        self._arrive(self._machine_at(max(0, min(step, self.furthest))))

    def resume(self) -> None:
        """Begin to continue. `work` carries it on."""
        self.step()
        if not self.ending and not self.at_breakpoint:
            self._printed_before_runner = self.machine.console.printed
            self._runner = Runner(self.machine, self._history, self.job.limits, Terminal())

    def work(self, seconds: float) -> None:
        runner = self._runner
        if runner is None:
            return
        start = self.machine.copy() if self.breakpoints else None
        ending = runner.work(seconds)
        self.machine = runner.machine
        self.furthest = max(self.furthest, self.machine.steps)
        self._keep_output(self._printed_before_runner, "".join(runner.unsent))
        if start and (hit := self._first_visit(start, self.machine.steps, self._visits(start) + 1)):
            self.go_to(hit - 1)
        elif ending:
            self.pause()
            self._arrive(self.machine, ending)
            if self.waiting and self.at_breakpoint:
                self.ending = None  # the breakpoint comes before the read

    def pause(self) -> None:
        if self._runner:
            # A copy has none of the runner's hooks, and so none of its time limit.
            self._runner, self.machine = None, self.machine.copy()

    def reverse(self) -> None:
        """Continue backward, to the latest breakpoint or else to the start."""
        self.pause()
        now = self.machine.steps
        total = self._visits(self._machine_at(now))
        if not total:
            self.go_to(0)
            return
        start, until = self._history.before(now), now
        while self._visits(start) >= total:
            start, until = self._history.before(start.steps - 1), start.steps
        self.go_to(self._search(start, until, lambda each: self._visits(each) >= total) - 1)

    def _visits(self, machine: Machine) -> int:
        return visits(machine.heat(), self.breakpoints)

    def _first_visit(self, start: Machine, until: int, total: int) -> int:
        """The step that brings the visits to this total, or 0 if none has."""
        if self._visits(self.machine) < total:
            return 0
        return self._search(start, until, lambda each: self._visits(each) >= total)

    def _search(self, start: Machine, until: int, holds: Callable[[Machine], bool]) -> int:
        found = first_moment([start], until - start.steps, holds)
        # If no whole step did it, a round did that then failed.
        return found[0].steps if found else until + 1

    def _machine_at(self, step: int) -> Machine:
        machine = self._history.before(step)
        if step - machine.steps > 2 * _NEAR:
            self._history.save(replay(machine, step - _NEAR))
        return replay(machine, step)

    def _arrive(self, machine: Machine, ending: Ending | None = None) -> None:
        self.furthest = max(self.furthest, machine.steps)
        if machine.exit_code is not None and (ending is None or ending.status == "halted"):
            printed, ending = machine.console.printed, Ending("halted")
            with suppress(LimitReached):
                machine.console.close()
            self._keep_output(printed, machine.console.take_output())
        self.machine, self.ending = machine, ending
        if ending and (self.waiting or ending.limit == "seconds"):
            # These can come in the middle of a round, which must then be played again whole.
            self.machine = self._machine_at(machine.steps)

    def _keep_output(self, offset: int, text: str) -> None:
        self._output += text[len(self._output) - offset :]
