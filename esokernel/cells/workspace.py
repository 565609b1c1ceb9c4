"""Carries out cells, one after another."""

from collections.abc import Callable
from typing import Any

from ..engine.dialect import Dialect
from ..engine.run import Run
from ..engine.stops import SourceTooLarge
from .errors import BadMagic, CellError
from .frontend import Frontend
from .magics import MAGICS
from .reader import lines_using_files, parse_request, refusal
from .request import Context, Request
from .running import run_and_show
from .state import NotebookState


class Workspace(NotebookState):
    def execute(
        self,
        text: str,
        frontend: Frontend,
        *,
        dialect: Dialect[Any] | None = None,
        line: int = 1,
        cell_id: str | None = None,
        keep_run: Callable[[Run], None] | None = None,
    ) -> float | None:
        """Returns the cell's value, if it has one. Raises CellError if the cell fails.

        `dialect` is for this cell alone, and `line` is the number of its first line. `keep_run` is
        given the cell's run, even one that fails the cell.
        """
        request = parse_request(text, self.settings, dialect=dialect, line=line)
        self.settings = request.lasting
        if request.problem:
            raise request.problem
        if not self.files:
            self._refuse_files(text)
        if keep_run and request.action:
            raise CellError("--out keeps a cell's run, and checks and the debugger replace that.")
        context = Context(self, frontend, cell_id, keep_run)
        try:
            for effect in request.effects:
                effect(context)
        except SourceTooLarge as stop:
            raise refusal(stop) from None
        if request.action:
            request.action(context)
        elif request.program:
            run_and_show(request, context)
        else:
            _refuse_missing_program(request)
        return request.result

    def _refuse_files(self, text: str) -> None:
        for line in lines_using_files(text):
            if not (line.name == "run" and line.argument.partition(" ")[0] in self.programs):
                with line.blamed():
                    raise BadMagic("this page cannot read or write files. Use a notebook for that.")


def _refuse_missing_program(request: Request) -> None:
    for line in request.cell.magics:
        if MAGICS[line.name].needs_run:
            with line.blamed():
                raise BadMagic("this cell has no program. Put this line above one.")
