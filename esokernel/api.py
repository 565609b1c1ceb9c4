"""The Python interface: `run` and its `Result`."""

import os
from collections.abc import Iterable, Iterator
from functools import cached_property
from operator import index
from typing import TYPE_CHECKING, Any

from .advice import advise
from .engine.console import Input
from .engine.ending import ProgramError
from .engine.history import Playhead
from .engine.limits import Limits
from .engine.memory import Memory, literal
from .engine.run import Job, Run, execute, refuse
from .engine.size import program_size
from .engine.source import Source
from .engine.stops import SourceTooLarge
from .languages.registry import find_dialect
from .recipe import Recipe

if TYPE_CHECKING:
    from .engine.trace import TracedStep

__all__ = ["Memory", "Result", "run"]

_PLAIN_FIELDS = "source lang size output status steps exit_code period seed limit"


class Result:
    """What a run did. In a notebook it shows as the picture.

    Its methods import what they need, so that a script that only runs programs starts quickly.
    """

    _recipe: Recipe  # an unpickled result has this, and repeats its run when that is needed

    def __init__(self, run: Run, source: str | None = None) -> None:
        ending = run.ending
        self._run = run
        self.source: str = run.job.source.text if source is None else source
        self.lang: str = run.job.dialect.name
        self.size: int = program_size(run.job.source)
        self.output: str = run.output
        self.status: str = ending.status
        self.steps: int = run.machine.steps
        self.exit_code: int | None = run.machine.exit_code if ending.status == "halted" else None
        self.period: int | None = ending.loop.period if ending.loop else None
        self.seed: int | None = run.seed
        self.error: ProgramError | None = ending.error
        self.limit: str | None = ending.limit

    @cached_property
    def _run(self) -> Run:
        return self._recipe.repeat(self.output)

    @cached_property
    def _playhead(self) -> Playhead:
        return Playhead(self._run.history)

    @cached_property
    def memory(self) -> Memory:
        return self._run.machine.memory()

    @cached_property
    def advice(self) -> list[str]:
        """The likely cause and the fix of what looks like a beginner's mistake."""
        return advise(self._run)

    @cached_property
    def visits(self) -> dict[tuple[int, int], int]:
        """How often each cell ran, by its line and column. Cells that never ran are absent."""
        from .engine.trace import visit_counts

        return visit_counts(self._run)

    def trace(
        self, start: int = 1, stop: int | None = None, *, at: tuple[int, int] | str | None = None
    ) -> Iterator["TracedStep"]:
        """The steps from `start` to `stop`, both included, as named tuples. The first step is 1.

        `at`, a (line, column) or a character, keeps only the visits to that place.
        """
        from .engine.places import BadPlace
        from .engine.trace import trace

        steps = _step_range(start, stop, self.steps, ("start", "stop"))
        place = None if at is None else _place(at)
        try:
            return trace(self._run, self._playhead, steps, place)
        except BadPlace as error:
            raise ValueError(f"at={place!r}: {error}") from None

    def memory_at(self, step: int) -> Memory:
        """The memory after this many steps. It is quickest to ask for steps in rising order."""
        step = _whole_number("step", step)
        if not 0 <= step <= self.steps:
            raise ValueError(f"step must be from 0 to {self.steps:,}, not {literal(step):.60}")
        return self._playhead.seek(step).memory()

    def to_dict(self) -> dict[str, Any]:
        """The fields as plain data, as `esokernel run --json` prints them."""
        fields = {name: getattr(self, name) for name in _PLAIN_FIELDS.split()}
        parts = "accumulator", "tape", "pointer", "stack"
        fields["advice"] = list(self.advice)
        fields["memory"] = {name: _with_lists(getattr(self.memory, name)) for name in parts}
        fields["error"] = self.error and dict(vars(self.error))
        return fields

    def save(self, path: str | os.PathLike[str], steps: tuple[int, int] | None = None) -> None:
        """Write the picture as .svg, .png, .gif or .html.

        `steps` is the first and the last step to show, as in `%trace`. Raises ValueError for
        another extension, ImportError if the extra `images` is needed and missing, and OSError if
        the file cannot be written.
        """
        from .views.images.saving import save

        shown = None
        if steps is not None:
            first, last = _pair("steps", steps, "a pair (FROM, TO)")
            shown = _step_range(first, last, self.steps, ("FROM in steps", "TO in steps"))
        save(self._run, os.fsdecode(path), self.advice, shown)

    def __getstate__(self) -> dict[str, Any]:
        state = {**vars(self), "memory": self.memory, "advice": self.advice}
        state.pop("_playhead", None)
        if "_run" in state:
            state["_recipe"] = Recipe.of(state.pop("_run"))
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        # An older release stored these three only in the recipe.
        if "source" not in state:
            source = state["_recipe"].given["source"]
            blank_lines = source.numbers[0] - 1 if source.lines else 0
            self.source = "\n" * blank_lines + source.text
            self.lang, self.size = state["_recipe"].lang, program_size(source)
        for name, value in state.items():
            setattr(self, name, value)

    def __repr__(self) -> str:
        output = self.output if len(self.output) <= 60 else self.output[:59] + "…"
        details = {"period": self.period, "limit": self.limit, "error": self.error}
        extras = "".join(f", {name}={value!r}" for name, value in details.items() if value)
        return f"Result(status={self.status!r}, output={output!r}, steps={self.steps}{extras})"

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> dict[str, str]:
        from .views.picture import picture

        return picture(self._run, with_output=True, advice=self.advice)


def run(
    source: str,
    lang: str,
    *,
    input: str = "",
    args: Iterable[str | int] = (),
    seed: int | None = None,
    memory: Memory | None = None,
    max_steps: int | None = None,
    timeout: float | None = 10,
    max_output: int | None = 100_000,
    detect_loops: bool = True,
) -> Result:
    """Run a program. Its faults are results; only a wrong call raises ValueError or TypeError.

    `memory` is an earlier result's. None lifts `max_steps`, `timeout` (in seconds) or
    `max_output` (in characters).
    """
    for name, text in ("source", source), ("lang", lang), ("input", input):
        _require(name, text, str)
    if isinstance(args, str):
        raise TypeError("args must be a list of arguments, not one string")
    if seed is not None:
        _require("seed", seed, int)
    if memory is not None:
        _require("memory", memory, Memory)
    limits = Limits(
        steps=_limit("max_steps", max_steps, whole=True),
        seconds=_limit("timeout", timeout, whole=False),
        output=_limit("max_output", max_output, whole=True),
    )
    dialect = find_dialect(lang)
    try:
        program = Source.from_text(source)
    except SourceTooLarge as stop:
        return Result(refuse(Job(dialect, Source.from_text("")), stop))
    arguments = [str(argument) for argument in args]
    memory = memory or Memory()
    outcome = execute(
        Job(dialect, program, Input(input), arguments, seed, memory, limits, detect_loops)
    )
    if outcome.ending.status == "interrupted":
        raise KeyboardInterrupt
    return Result(outcome, source)


def _require(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be {kind.__name__}, not {type(value).__name__}")


def _limit(name: str, value: float | None, whole: bool) -> Any:
    if value is None or value == float("inf"):
        return None
    if not value >= 0 or (whole and value != int(value)):
        kind = "whole number" if whole else "number"
        raise ValueError(f"{name} must be a {kind} from 0 up, or None")
    return int(value) if whole else value


def _whole_number(name: str, value: Any) -> int:
    """NumPy's integers count, since a step often comes out of a DataFrame."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be a whole number, not {literal(value):.60}")
    return index(value)


def _pair(name: str, value: object, wanted: str) -> tuple[Any, Any]:
    if not isinstance(value, tuple | list):
        raise TypeError(f"{name} must be {wanted}, not {literal(value):.60}")
    if len(value) != 2:
        raise ValueError(f"{name} must be {wanted}, not {literal(tuple(value)):.60}")
    return value[0], value[1]


def _step_range(first: Any, last: Any, taken: int, names: tuple[str, str]) -> range:
    """The steps from `first` to `last`, or to the end of a run that has taken so many."""
    first = _whole_number(names[0], first)
    if first < 1:
        raise ValueError(f"{names[0]} must be 1 or more, since the first step is 1")
    end = max(first, taken)
    last = end if last is None else _whole_number(names[1], last)
    if last < first:
        raise ValueError(f"{names[1]} cannot come before {names[0]}")
    return range(first, min(last, end) + 1)


def _place(at: object) -> tuple[int, int] | str:
    wanted = "a (line, column) or one character"
    if not isinstance(at, str):
        line, column = _pair("at", at, wanted)
        return _whole_number("the line", line), _whole_number("the column", column)
    if len(at) != 1:
        raise ValueError(f"at must be {wanted}, not {at!r:.60}")
    return at


def _with_lists(value: object) -> object:
    if not isinstance(value, tuple):
        return value
    return [list(item) if isinstance(item, tuple) else item for item in value]
