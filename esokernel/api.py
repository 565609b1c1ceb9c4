"""The Python interface: `run` and its `Result`."""

import os
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from .advice import advise
from .engine.console import Input
from .engine.ending import ProgramError
from .engine.limits import Limits
from .engine.memory import Memory
from .engine.run import Job, Run, execute, refuse
from .engine.source import Source
from .engine.stops import SourceTooLarge
from .languages.registry import find_dialect
from .recipe import Recipe

__all__ = ["Memory", "Result", "run"]


class Result:
    """What a run did. In a notebook it shows as the picture."""

    _recipe: Recipe  # which stands in for the run in a result that was unpickled

    def __init__(self, run: Run) -> None:
        ending = run.ending
        self._run = run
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
    def memory(self) -> Memory:
        return self._run.machine.memory()

    @cached_property
    def advice(self) -> list[str]:
        """The likely cause and the fix of what looks like a beginner's mistake."""
        return advise(self._run)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the picture as .svg, .png, .gif or .html.

        Raises ValueError for another extension, ImportError if the extra `images` is needed and
        missing, and OSError if the file cannot be written.
        """
        from .views.images.saving import save

        save(self._run, os.fsdecode(path), self.advice)

    def __getstate__(self) -> dict[str, Any]:
        state = {**vars(self), "memory": self.memory, "advice": self.advice}
        if "_run" in state:
            state["_recipe"] = Recipe.of(state.pop("_run"))
        return state

    def __repr__(self) -> str:
        output = self.output if len(self.output) <= 60 else self.output[:59] + "…"
        details = {"period": self.period, "limit": self.limit, "error": self.error}
        extras = "".join(f", {name}={value!r}" for name, value in details.items() if value)
        return f"Result(status={self.status!r}, output={output!r}, steps={self.steps}{extras})"

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> dict[str, str]:
        # Imported here so that a script that never draws does not load the templates.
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
    return Result(outcome)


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
