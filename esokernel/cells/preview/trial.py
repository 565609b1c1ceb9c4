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
from ..magics.check import first_own_case
from ..magics.place import cells_at, read_place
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
    case, job = first_own_case(request) or (None, request.job(Memory()))
    run = _run_briefly(job)
    if problem := _missing_place(request, run):
        return {**_refused(problem), **path_of(run)}

    status, error = run.ending.status, run.ending.error
    is_over = status not in ("waiting", "interrupted") and run.ending.limit != "seconds"
    # A check ignores every setting, and expects a halt unless it says otherwise.
    keeps = case is None and request.settings.state == "keep"
    expected = case.status if case and case.status != "halted" else request.expected
    notes = []
    if is_over and expected:
        notes.append("as expected" if status == expected else f"expected: {expected}")
    if case:
        notes.append(visible(clipped(f"first check, {case.label}".removesuffix(", "), 40)))
    if keeps:
        notes.append("from fresh memory")
    if job.seed is None and run.machine.console.draws:
        notes.append("with seed 0, but each run draws its own")
    advice = advice_for(run, request) if is_over else request.advice
    return {
        "output": clipped(visible(run.output[: _SHOWN_OUTPUT + 1]), _SHOWN_OUTPUT),
        "ending": _ending(run) + (f" ({'; '.join(notes)})" if notes else ""),
        "error": error and {"line": error.line, "column": error.column - 1},
        "fails": status != expected if is_over and expected else error is not None,
        "advice": [] if keeps or status == expected else [visible(each) for each in advice],
        "note": visible(run.machine.note),
        "size": program_size(job.source),
        **path_of(run),
    }


def _missing_place(request: Request, run: Run) -> CellError | None:
    """The error of a %watch or %break whose place the program does not have."""
    try:
        for line in request.cell.magics:
            if line.name in ("watch", "break") and (place := line.argument.split()[0]) != "if":
                with line.blamed():
                    cells_at(read_place(place), run.job.dialect, run.machine.grid)
    except CellError as error:
        return error
    return None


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
