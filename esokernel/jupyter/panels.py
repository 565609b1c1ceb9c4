"""The debugger's panels in one kernel: which are live, and what was clicked in each cell's."""

from typing import TYPE_CHECKING

from ..cells.frontend import Frontend
from ..engine.breakpoints import Breakpoints
from ..engine.debugger import Debugger
from ..engine.stops import Place

if TYPE_CHECKING:
    from .panel import Panel

_MOST_LIVE = 10


class Panels:
    def __init__(self) -> None:
        self._live: dict[Panel, str | None] = {}  # with the id of its cell, oldest first
        self._clicked: dict[str | None, frozenset[Place]] = {}  # in cells whose panel is closed

    def open(self, debugger: Debugger, frontend: Frontend, cell_id: str | None) -> None:
        # Imported here because ipywidgets is slow to load, and most notebooks never need it.
        from .panel import Panel

        if len(self._live) == _MOST_LIVE:
            self._close(next(iter(self._live)))
        clicked = self._clicked.get(cell_id, frozenset())
        # The program may have been edited since.
        kept = [place for place in clicked if debugger.machine.cell(*place) is not None]
        debugger.set_breakpoints(Breakpoints(debugger.breakpoints.declared, kept))
        panel = Panel(debugger, frontend)
        self._live[panel] = cell_id
        panel.show()

    def close_in_cell(self, cell_id: str | None) -> None:
        """A cell that runs again loses its outputs, whatever it holds now."""
        for panel, owner in list(self._live.items()):
            if cell_id and owner == cell_id:
                self._close(panel)

    def interrupt(self) -> None:
        for panel in list(self._live):
            panel.interrupt()

    def _close(self, panel: "Panel") -> None:
        if cell_id := self._live.pop(panel):
            self._clicked[cell_id] = panel.debugger.breakpoints.clicked
        panel.close()
