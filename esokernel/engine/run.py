"""One run of a program, from what was asked for to what happened."""

import io
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .console import Console, Input
from .dialect import COMPILE_AFTER, Dialect
from .ending import Ending
from .history import History
from .limits import Limits
from .machine import Machine
from .memory import Memory
from .runner import Runner, Terminal
from .source import Source
from .stops import Stop

_KEPT_START = 10_000  # characters


@dataclass(frozen=True)
class Job:
    """Everything that decides how a run goes."""

    dialect: Dialect[Any]
    source: Source
    input: Input = field(default_factory=Input)
    args: Sequence[str] = ()
    seed: int | None = None
    memory: Memory = field(default_factory=Memory)
    limits: Limits = field(default_factory=Limits)
    detect_loops: bool = True
    compile_after: int | None = COMPILE_AFTER

    def start(self) -> Machine:
        """The machine at step 0. Raises a Stop if the arguments are refused."""
        seed = int.from_bytes(os.urandom(8), "big") % 10**6 if self.seed is None else self.seed
        console = Console(self.input, seed, self.limits.output)
        return self.dialect.start(self.source, console, self.memory, self.args, self.compile_after)


class Run(NamedTuple):
    job: Job
    machine: Machine  # as the run left it
    history: History
    ending: Ending
    output: str  # only its start, if it was streamed and not kept

    @property
    def seed(self) -> int | None:
        """The seed that repeats this run, if one was given or needed."""
        console = self.machine.console
        return console.seed if console.draws else self.job.seed


def execute(job: Job, terminal: Terminal | None = None, keep_output: bool = True) -> Run:
    try:
        machine = job.start()
    except Stop as stop:
        return refuse(job, stop)
    terminal = terminal or Terminal()
    write, sent = terminal.write, io.StringIO(newline="")

    def write_and_keep(text: str) -> None:
        sent.write(text if keep_output else text[: _KEPT_START - sent.tell()])
        if write:
            write(text)

    if write:
        terminal = Terminal(write_and_keep, terminal.ask, terminal.progress)
    history = History(machine)
    runner = Runner(machine, history, job.limits, terminal, job.detect_loops)
    ending = runner.finish()
    # These hooks make a reference cycle with the runner, which would delay freeing a large memory.
    machine.console.poll = machine.console.wait_for_input = None
    return Run(job, runner.machine, history, ending, sent.getvalue() + "".join(runner.unsent))


def refuse(job: Job, stop: Stop) -> Run:
    """A run that ended before its first step."""
    machine = job.dialect.start(job.source, Console(Input(), 0, None), job.memory)
    machine.exit_code = None
    return Run(job, machine, History(machine), Ending.of(stop, machine.grid), "")
