"""A run that can be moved forward and backward. It has no user interface of its own.

Going back replays the run from a checkpoint. Continuing, in either direction, can take long, so
it is begun by `resume` or `reverse` and carried on in slices by `work`.
"""

import math
from contextlib import suppress
from dataclasses import replace
from time import perf_counter

from .breakpoints import Breakpoint, Breakpoints
from .collector import collector_paused
from .conditions import Condition
from .ending import Ending
from .history import History, OutOfTime, allowance, replay
from .machine import Machine
from .run import Job, Run
from .runner import Runner, Terminal
from .stop_search import Search, Stretch, find_stop
from .stops import LimitReached, Place, Stop

_FIRST_STEPS = 1_000  # taken on opening, so that the slider has a range from the start
_FIRST_SECONDS = 0.05
_SLICE_SECONDS = 0.02  # of running, between two looks for a breakpoint
_NEAR = 500  # after a long replay, a checkpoint this far back makes the next steps back quick


class Debugger:
    """A breakpoint stops a cursor just before the cursor runs the breakpoint's cell."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.machine = job.start()
        self.breakpoints = Breakpoints()
        self.stopped: list[int] = []  # the cursors at a breakpoint, as indexes of machine.cursors
        self.ending: Ending | None = None  # why the machine stopped where it is
        self.furthest = 0
        self._history = History(self.machine)
        self._output = ""  # all that was printed up to the furthest step, and maybe more
        self._search: Search[None] | None = None
        self._seconds_left = math.inf
        self._arrive(self.machine)  # a program with no cells has halted already
        self._take_first_steps()
        self.go_to(0)

    @collector_paused()
    def _take_first_steps(self) -> None:
        poll = allowance(_FIRST_SECONDS)
        with suppress(OutOfTime):
            while self.furthest < _FIRST_STEPS and not self.ending:
                self.step()
                poll()

    @property
    def at_breakpoint(self) -> bool:
        return bool(self.stopped)

    @property
    def running(self) -> bool:
        return self._search is not None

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
    def output(self) -> str:
        return self._output[: self.machine.console.printed]

    def as_run(self) -> Run | None:
        if self.ending is None:
            return None
        return Run(self.job, self.machine, self._history, self.ending, self.output)

    def set_breakpoints(self, breakpoints: Breakpoints) -> None:
        self.pause()
        self.breakpoints = breakpoints
        if not self.ending:
            self.go_to(self.machine.steps)

    def toggle_breakpoint(self, place: Place) -> None:
        if place in self.breakpoints.places or self.machine.cell(*place) is not None:
            self.set_breakpoints(self.breakpoints.toggled(place))

    def give_input(self, line: str | None) -> None:
        """Give the program a line of input, or with None, end its input."""
        self.job.input.answer(line)
        if self.waiting:
            self.ending = None

    def step(self) -> None:
        self.pause()
        if self.finished:
            return
        machine, ending = self.machine, None
        printed, most = machine.console.printed, self.job.limits.steps
        before = self.breakpoints.met_by(machine)
        try:
            if most is not None and machine.steps >= most:
                raise LimitReached("steps", f"{most:,}")
            machine.step()
        except Stop as stop:
            ending = Ending.of(stop, machine.grid)
        self._keep_output(printed, machine.console.take_output())
        if ending is None and machine.steps % _NEAR == 0:
            self._history.save(machine)
        self._arrive(machine, ending, before)

    def step_back(self) -> None:
        self.go_to(self.machine.steps - 1)

    def go_to(self, step: int) -> None:
        """Go to this step, or to the furthest step reached so far if that comes first."""
        self.pause()
        self._go_to(max(0, min(step, self.furthest)))

    def run_to(self, step: int) -> None:
        """Like `go_to`, but start continuing to a step not yet reached, ignoring breakpoints."""
        self.go_to(step)
        if step > self.furthest and not self.finished:
            arrival = Breakpoint(frozenset(), (Condition("step", "==", step),))
            self._begin(self._forward(Breakpoints([arrival])), self.job.limits.seconds)

    def resume(self) -> None:
        """Start continuing forward, to a breakpoint or else to the end."""
        if not self.finished:
            self._begin(self._forward(self.breakpoints), self.job.limits.seconds)

    def reverse(self) -> None:
        """Start continuing backward, to a breakpoint or else to the start."""
        self._begin(self._backward(), None)

    def work(self, seconds: float) -> None:
        """Carry on continuing for about this long. Only this time counts toward the time limit."""
        if self._search is None:
            return
        began = perf_counter()
        for machine in self._search:
            if machine:
                self._arrive(machine)
            if perf_counter() - began > seconds:
                break
        else:
            self._search = None
        self._seconds_left -= perf_counter() - began
        if self._search and self._seconds_left < 0:
            self.pause()
            stop = LimitReached("seconds", f"{self.job.limits.seconds:g} s")
            self.ending = Ending.of(stop, self.machine.grid)

    def pause(self) -> None:
        if self._search:
            # The runner has set hooks on this machine, and a copy is free of them.
            self._search, self.machine = None, self.machine.copy()

    def _begin(self, search: Search[None], seconds: float | None) -> None:
        self.pause()
        self._search, self._seconds_left = search, math.inf if seconds is None else seconds

    def _forward(self, breakpoints: Breakpoints) -> Search[None]:
        """Run a slice at full speed, and replay it only if a breakpoint may lie within it."""
        machine = self.machine.copy()
        printed = machine.console.printed
        limits = replace(self.job.limits, seconds=None)
        detect_loops = not breakpoints.count_steps_beyond(machine.steps)
        runner = Runner(machine, self._history, limits, Terminal(), detect_loops)
        while True:
            since, stretch = machine.steps, Stretch(breakpoints, machine)
            ending = runner.work(_SLICE_SECONDS)
            self._keep_output(printed, "".join(runner.unsent))
            if breakpoints and (ending or stretch.chances_to_stop(machine)):
                start = self._history.at(since)
                yield start
                if step := (yield from find_stop(breakpoints, start, runner.machine.steps)):
                    self._go_to(step)
                    return
            if ending:
                self._arrive(runner.machine.copy(), ending)
                return
            yield machine

    def _backward(self) -> Search[None]:
        until, step = self.machine.steps - 1, None
        while self.breakpoints and until > 0 and not step:
            start = self._history.before(until - 1)
            step = yield from find_stop(self.breakpoints, start, until, backward=True)
            until = start.steps
        self._go_to(step or 0)

    def _go_to(self, step: int) -> None:
        machine = self._machine_at(max(0, step - 1))
        before = self.breakpoints.met_by(machine)
        self._arrive(replay(machine, step), before=before)

    def _machine_at(self, step: int) -> Machine:
        machine = self._history.before(step)
        if step - machine.steps > 2 * _NEAR:
            self._history.save(replay(machine, step - _NEAR))
        return replay(machine, step)

    def _arrive(
        self, machine: Machine, ending: Ending | None = None, before: list[list[int]] | None = None
    ) -> None:
        """`before` is `Breakpoints.met_by` one step earlier. Without it, this is no stop."""
        self.furthest = max(self.furthest, machine.steps)
        if machine.exit_code is not None and (ending is None or ending.status == "halted"):
            printed, ending = machine.console.printed, Ending("halted")
            with suppress(LimitReached):
                machine.console.close()
            self._keep_output(printed, machine.console.take_output())
        self.machine, self.ending, self.stopped = machine, ending, []
        if self.waiting:
            # Other cursors may have moved before the one that reads, so undo the whole step.
            self.machine = self._machine_at(machine.steps)
        elif before and not ending:
            self.stopped = self.breakpoints.stopped(before, self.breakpoints.met_by(machine))

    def _keep_output(self, offset: int, text: str) -> None:
        self._output += text[len(self._output) - offset :]
