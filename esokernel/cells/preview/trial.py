"""Runs a cell for a moment, as it would run if its notebook ran from the top. Changes nothing."""

import sys
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache, reduce
from time import process_time
from typing import Any

from ...engine.collector import collector_paused
from ...engine.memory import Memory
from ...engine.run import Job, Run, execute
from ...languages.registry import dialect_of_file
from ...views.report import headline
from ...views.text import clipped, visible
from ..errors import CellError
from ..magics import MAGICS
from ..reader import parse_request
from ..request import Request
from ..running import advice_for
from ..state import Settings
from .path import path_of

_SECONDS = 0.05
_SECOND_TRY_SECONDS = 0.2
_SHOWN_OUTPUT = 50


def preview(text: str, above: Iterable[str], first: Settings) -> dict[str, Any]:
    """`above` has the cells before this one, or only their magics. `first` is before them all."""
    request = parse_request(text, reduce(_settings_after, above, first))
    dialect = request.settings.dialect
    for line in request.cell.magics:
        if line.name in MAGICS and MAGICS[line.name].takes_body:
            dialect = dialect_of_file(line.argument.strip("\"'"))
    return {"dialect": dialect and dialect.name, **_outcome(request)}


@lru_cache(maxsize=1024)
def _settings_after(settings: Settings, text: str) -> Settings:
    return parse_request(text, settings).lasting


def _outcome(request: Request) -> dict[str, Any]:
    if request.problem:
        return _refused(request.problem)
    try:
        if request.program is None:
            return {"advice": [visible(each) for each in request.advice]}
    except CellError as no_dialect:
        return _refused(no_dialect)
    run = _run_briefly(request.job(Memory()))
    error, keeps = run.ending.error, request.settings.state == "keep"
    unfinished = run.ending.status in ("waiting", "interrupted") or run.ending.limit == "seconds"
    advice = [] if keeps else request.advice if unfinished else advice_for(run, request)
    return {
        "output": clipped(visible(run.output[: _SHOWN_OUTPUT + 1]), _SHOWN_OUTPUT),
        "ending": _ending(run) + (" (from fresh memory)" if keeps else ""),
        "error": error and {"line": error.line, "column": error.column - 1},
        "fails": error is not None,
        "advice": [visible(each) for each in advice],
        **path_of(run),
    }


def _refused(problem: CellError) -> dict[str, Any]:
    return {"ending": str(problem).partition("\n")[0], "fails": True}


@collector_paused()
def _run_briefly(job: Job) -> Run:
    """A run gets a second try if its time went to other processes, or to loading the compiler."""
    for seconds in _SECONDS, _SECOND_TRY_SECONDS:
        began, modules = process_time(), len(sys.modules)
        run = execute(replace(job, seed=job.seed or 0, limits=replace(job.limits, seconds=seconds)))
        had_its_time = process_time() - began > seconds / 2 and len(sys.modules) == modules
        # At the output limit, it is the last look for a loop that may have run out of time.
        if had_its_time or run.ending.limit not in ("seconds", "output"):
            break
    return run


def _ending(run: Run) -> str:
    if error := run.ending.error:
        return visible(f"line {error.line}, column {error.column}: {error.message}")
    if run.ending.limit == "seconds":
        return f"still running after {run.machine.steps:,} steps"
    if loop := run.ending.loop:
        return f"looping with period {loop.period:,}"
    if run.ending.status == "waiting":
        return "waits for input. To preview further, add a line such as %input 5"
    return headline(run)
