"""Carries out cells, one after another."""

from typing import Any

from ..engine.dialect import Dialect
from ..engine.stops import SourceTooLarge
from .errors import BadMagic
from .frontend import Frontend
from .reader import lines_using_files, parse_request, refusal
from .request import Context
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
    ) -> None:
        """Raises CellError if the cell fails. `dialect` is for this cell alone."""
        request = parse_request(text, self.settings, dialect=dialect, line=line)
        self.settings = request.lasting
        if request.problem:
            raise request.problem
        if not self.files and (refused := lines_using_files(text)):
            with refused[0].blamed():
                raise BadMagic("this page cannot read or write files. Use a notebook for that.")
        context = Context(self, frontend, cell_id)
        try:
            for effect in request.effects:
                effect(context)
        except SourceTooLarge as stop:
            raise refusal(stop) from None
        if request.action:
            request.action(context)
        elif request.program:
            run_and_show(request, context)
