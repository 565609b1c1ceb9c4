"""Runs a cell's program for a moment, and says what came of it. Changes nothing."""

import sys
from dataclasses import replace
from time import process_time
from typing import Any

from ...engine.collector import collector_paused
from ...engine.memory import Memory
from ...engine.run import Job, Run, execute
from ...engine.size import program_size
from ...views.report import headline
from ...views.text import clipped, visible
from ..errors import CellError
from ..request import Request
from ..running import advice_for
from .path import path_of

_SECONDS = 0.05
_SECOND_TRY_SECONDS = 0.2
_SHOWN_OUTPUT = 50


def outcome(request: Request) -> dict[str, Any]:
    if request.problem:
        return _refused(request.problem)
    try:
        if request.program is None:
            return {"advice": [visible(each) for each in request.advice]}
    except CellError as no_dialect:
        return _refused(no_dialect)
    job = request.job(Memory())
    run = _run_briefly(job)
    error, keeps = run.ending.error, request.settings.state == "keep"
    is_over = run.ending.status not in ("waiting", "interrupted") and run.ending.limit != "seconds"
    expected = request.expected if is_over else None
    advice = [] if keeps else advice_for(run, request) if is_over else request.advice
    assumptions = ["from fresh memory"] if keeps else []
    if job.seed is None and run.machine.console.draws:
        assumptions.append("with seed 0; each run draws its own")
    ending = _ending(run) + _against(expected, run)
    return {
        "output": clipped(visible(run.output[: _SHOWN_OUTPUT + 1]), _SHOWN_OUTPUT),
        "ending": f"{ending} ({', '.join(assumptions)})" if assumptions else ending,
        "error": error and {"line": error.line, "column": error.column - 1},
        "fails": run.ending.status != expected if expected else error is not None,
        "advice": [visible(each) for each in advice],
        "size": program_size(job.source),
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
        # A run at the output limit is searched for a loop, and that search can run out of time too.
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


def _against(expected: str | None, run: Run) -> str:
    if expected is None:
        return ""
    return " (as expected)" if run.ending.status == expected else f" (expected: {expected})"
