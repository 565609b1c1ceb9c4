"""The display that follows a long run, and vanishes when it ends."""

import os
from typing import Any

from ..engine.dialect import Dialect
from ..engine.machine import Machine
from ..views.progress import ProgressView
from ..views.tables import notice
from .frontend import Frontend

_FIRST_SECONDS = 1.0
_EVERY_SECONDS = 0.25


class Progress:
    def __init__(self, frontend: Frontend, dialect: Dialect[Any], *, with_grid: bool) -> None:
        self._frontend = frontend
        self._dialect = dialect
        self._with_grid = with_grid
        self._name = os.urandom(16).hex()
        self._view: ProgressView | None = None
        self._due = _FIRST_SECONDS

    def show(self, machine: Machine, seconds: float) -> None:
        if seconds < self._due:
            return
        self._due = seconds + _EVERY_SECONDS
        update = self._view is not None
        self._view = self._view or ProgressView(self._dialect, machine)
        shown = self._view.show(machine, seconds)
        if not self._with_grid:
            shown = notice(shown["text/plain"])
        self._frontend.display(shown, self._name, update=update)

    def remove(self) -> None:
        if self._view:
            self._frontend.display(notice(), self._name, update=True)
