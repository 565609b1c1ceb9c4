"""Runs one program for a cell: output, input, progress, the picture, and the verdict."""

import uuid

from ..engine.machine import Machine
from ..engine.run import Job, Run, execute
from ..engine.runner import Terminal
from ..views.picture import picture
from ..views.report import explanation, seed_note
from ..views.tables import notice
from .errors import CellError
from .frontend import Frontend
from .settings import Settings

_PROGRESS_AFTER_SECONDS = 1.0
_PROGRESS_SECONDS = 0.25
_KEPT_OUTPUT = 1_000_000  # for the player; a longer output is only streamed
_UNCHANGED = "The kept memory is unchanged."
_KINDS = {
    "halted": "ExitStatus",
    "looping": "EndlessLoop",
    "limit": "LimitReached",
    "error": "ProgramError",
    "interrupted": "KeyboardInterrupt",
}


class _Progress:
    def __init__(self, frontend: Frontend) -> None:
        self._frontend = frontend
        self._name: str | None = None
        self._due = _PROGRESS_AFTER_SECONDS

    def show(self, machine: Machine, seconds: float) -> None:
        if seconds >= self._due:
            self._due = seconds + _PROGRESS_SECONDS
            update, self._name = self._name is not None, self._name or uuid.uuid4().hex
            text = f"Running: {machine.steps:,} steps in {seconds:.1f} s"
            self._frontend.display(notice(text), self._name, update=update)

    def remove(self) -> None:
        if self._name:
            self._frontend.display(notice(), self._name, update=True)


def run_program(job: Job, frontend: Frontend, *, may_ask: bool) -> Run:
    def ask() -> None:
        job.input.answer(frontend.ask())

    progress = _Progress(frontend)
    terminal = Terminal(frontend.write, ask if may_ask else None, progress.show)
    keep_output = job.limits.output is not None and job.limits.output <= _KEPT_OUTPUT
    try:
        return execute(job, terminal, keep_output)
    finally:
        progress.remove()


def present(run: Run, frontend: Frontend, settings: Settings, steps: range | None) -> None:
    """Show the picture, and raise CellError if the run fails its cell."""
    ending, notes = run.ending, []
    if ending.status == "waiting":
        notes.append("It reads input. Add a line such as %input 5 to try it here.")
    unchanged = [_UNCHANGED] * (settings.state == "keep" and ending.status != "halted")
    failed = _fails(run)
    if settings.view != "none":
        grid_only = settings.view == "grid"
        frontend.display(picture(run, grid_only=grid_only, steps=steps, notes=notes + unchanged))
    elif not failed:
        stopped = [explanation(run)] * (ending.status != "halted")
        if lines := [*stopped, *seed_note(run), *notes, *unchanged]:
            frontend.display(notice(*lines))
    if failed:
        seed = seed_note(run) if settings.view == "none" else []
        lines = [explanation(run), *_advice(run), *seed, *unchanged]
        raise CellError("\n".join(lines), _KINDS[ending.status])


def _fails(run: Run) -> bool:
    ending = run.ending
    if ending.loop:
        return not ending.loop.lap_output
    if ending.status == "halted":
        return run.machine.exit_code != 0
    return ending.status != "waiting" and ending.limit != "steps"


def _advice(run: Run) -> list[str]:
    limit, limits = run.ending.limit, run.job.limits
    if limit in ("seconds", "output"):
        more = max(round(getattr(limits, limit) * 10), 10)
        return [f"Raise it with %limit {limit}={more}, or lift it with %limit {limit}=none."]
    return ["This limit is fixed, and cannot be raised."] if limit else []
