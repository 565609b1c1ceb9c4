"""One case of a check, and the ways in which it can fail."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from ...engine.console import Input
from ...engine.dialect import Dialect
from ...engine.limits import Limits
from ...engine.memory import Memory, Value
from ...engine.run import Job, Run
from ..state import Program

MOST_STEPS = 1_000_000


@dataclass(frozen=True)
class Case:
    """A line's options, with the `--for` values filled in. None is an option that is absent."""

    label: str = ""  # the --for values, as in "a=1, b=2"
    input: str | None = None
    args: Sequence[str] = ()
    seed: int = 0
    start_tape: tuple[int, ...] = ()
    lang: Dialect[Any] | None = None
    output: str | None = None
    like: str | None = None
    trim: bool = False
    accumulator: Value | None = None
    tape: tuple[int, ...] | None = None
    stack: tuple[Value, ...] | None = None
    without: str = ""
    status: str = "halted"
    max_steps: int = MOST_STEPS
    max_size: int | None = None
    hint: str = ""

    def job(self, program: Program, seed: int, limits: Limits) -> Job:
        input = Input("" if self.input is None else self.input + "\n")
        return Job(*program, input, self.args, seed, self._memory, limits)

    @cached_property
    def _memory(self) -> Memory:
        return Memory(tape=self.start_tape)


class Mismatch(NamedTuple):
    subject: str
    expected: str
    actual: str
    is_text: bool = False  # both sides are outputs, to be compared character by character


class CaseFailed(Exception):
    """The program failed a case. There is no run if the program could not be run."""

    def __init__(self, mismatches: Sequence[Mismatch], run: Run | None = None) -> None:
        self.mismatches = mismatches
        self.run = run


class FaultyCheck(Exception):
    """The check itself is wrong, so it says nothing about the program."""


class TimeRanOut(Exception):
    """A cell's checks have used all of their time."""
