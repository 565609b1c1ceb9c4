"""Runs a cell's program: output, input, progress, the picture, and whether the cell fails."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..advice import advise
from ..engine.run import Run, execute
from ..engine.runner import Terminal
from ..views.content import Options
from ..views.html import Bundle
from ..views.images.formats import image_view
from ..views.picture import picture
from ..views.report import explanation, seed_note
from ..views.tables import notice
from .errors import CellError
from .frontend import Frontend
from .progress import Progress
from .request import Context, Request

_KEPT_OUTPUT = 1_000_000  # characters kept for the picture; a longer output is only streamed
_UNCHANGED = "The kept memory is unchanged."
_KINDS = {
    "halted": "ExitStatus",
    "looping": "EndlessLoop",
    "limit": "LimitReached",
    "error": "ProgramError",
    "interrupted": "KeyboardInterrupt",
}


def run_and_show(request: Request, context: Context) -> None:
    job, frontend = request.job(context.state.memory), context.frontend
    mid_line = False

    def write(text: str) -> None:
        nonlocal mid_line
        mid_line = not text.endswith("\n")
        frontend.write(text)

    def ask() -> None:
        job.input.answer(frontend.ask())

    with_grid = request.settings.view not in ("image", "none")
    progress = Progress(frontend, job.dialect, with_grid=with_grid)
    terminal = Terminal(write, ask if request.may_ask else None, progress.show)
    is_short = job.limits.output is not None and job.limits.output <= _KEPT_OUTPUT
    try:
        run = execute(job, terminal, keep_output=is_short or context.keep_run is not None)
    finally:
        progress.remove()
    if context.keep_run:
        context.keep_run(run)
    if request.settings.state == "keep" and run.ending.status == "halted":
        context.state.memory = run.machine.memory()
    show_run(run, request, frontend, mid_line=mid_line)


def show_run(run: Run, request: Request, frontend: Frontend, *, mid_line: bool = False) -> None:
    """Raises CellError if the run fails its cell. `mid_line`: the output has no final newline."""
    status, fails, advice = run.ending.status, fails_cell(run, request), advice_for(run, request)
    notes = []
    if status == "waiting":
        notes.append("It reads input. Add a line such as %input 5 to try it here.")
    if request.settings.state == "keep" and status != "halted":
        notes.append(_UNCHANGED)
        if run.ending.error and run.job.memory.stack and not run.machine.steps:
            notes.append("To empty it, run %state reset.")
    shown = drawn(run, request, notes, () if fails else advice)
    if shown is None:
        notes = [*seed_note(run), *notes, *filter(None, [run.machine.note])]
        lines = notes if status == "halted" else [explanation(run), *notes]
        shown = notice(*lines) if lines and not fails else None
    if shown:
        # A console prints this text straight after the output.
        start = "\n" if mid_line else ""
        frontend.display({**shown, "text/plain": start + shown["text/plain"]})
    unsaved = list(_after_run(run, request))
    if fails:
        unexpected = _unexpected(run, request)
        message = "\n".join([*unexpected, explanation(run), *_how_to_raise(run), *notes])
        kind = "UnexpectedEnding" if unexpected else _KINDS[status]
        start = "\n" if mid_line and not shown else ""
        failure = CellError(start + message, kind).with_advice(advice)
        raise CellError("\n".join([str(failure), *unsaved]), failure.kind)
    if unsaved:
        raise CellError("\n".join(unsaved), "FileError")


def _after_run(run: Run, request: Request) -> Iterator[str]:
    """Does each action, and yields their errors, so that no error hides another or the run's."""
    for action in request.after_run:
        try:
            action(run)
        except CellError as error:
            yield str(error)


def advice_for(run: Run, request: Request) -> list[str]:
    """If a magic is mistyped, only that is advised on, since it is the likelier cause."""
    if run.ending.status == request.expected:
        return []
    return request.advice or advise(run)


def options_for(run: Run, request: Request) -> Options:
    """What the cell asks of any picture of its run, whether it is shown or saved."""
    return replace(_asked(request), advice=advice_for(run, request))


def _asked(request: Request) -> Options:
    compact = request.settings.view == "compact"
    return Options(compact=compact, steps=request.steps, watches=tuple(request.watches))


def drawn(
    run: Run, request: Request, notes: Sequence[str] = (), advice: Sequence[str] = ()
) -> Bundle | None:
    """The run as the cell's %view shows it."""
    view = request.settings.view
    if view == "none":
        return None
    options = replace(_asked(request), grid_only=view == "grid", notes=notes, advice=advice)
    if view == "image":
        return image_view(run, options)
    return picture(run, **vars(options))


def fails_cell(run: Run, request: Request) -> bool:
    ending = run.ending
    if request.expected:
        return ending.status != request.expected
    if ending.loop:
        return not ending.loop.lap_output
    if ending.status == "halted":
        return run.machine.exit_code != 0
    return ending.status != "waiting" and ending.limit != "steps"


def _unexpected(run: Run, request: Request) -> list[str]:
    if request.expected is None or run.ending.status == "interrupted":
        return []
    return [
        f"The cell says %expect {request.expected}, but the run's status is {run.ending.status}."
    ]


def _how_to_raise(run: Run) -> list[str]:
    limit, limits = run.ending.limit, run.job.limits
    if limit in ("seconds", "output"):
        more = max(round(getattr(limits, limit) * 10), 10)
        return [f"Raise it with %limit {limit}={more}, or lift it with %limit {limit}=none."]
    return ["This limit is fixed, and cannot be raised."] if limit not in (None, "steps") else []
