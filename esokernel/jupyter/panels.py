"""The debugger's panels in one kernel: which are live, and what was clicked in each cell's."""

from typing import TYPE_CHECKING

from ..cells.frontend import Frontend
from ..engine.breakpoints import Breakpoints
from ..engine.debugger import Debugger
from ..engine.edits import follow_edit
from ..engine.grid import Grid
from ..engine.stops import Place

if TYPE_CHECKING:
    from .panel import Panel

_MOST_LIVE = 10


class Panels:
    def __init__(self) -> None:
        self._live: dict[Panel, str | None] = {}  # with the id of its cell, oldest first
        # For each cell whose panel is closed: the places that were clicked, and their grid.
        self._clicked: dict[str | None, tuple[frozenset[Place], Grid]] = {}

    def open(self, debugger: Debugger, frontend: Frontend, cell_id: str | None) -> None:
        # Imported here because ipywidgets is slow to load, and most notebooks never need it.
        from .panel import Panel

        if len(self._live) == _MOST_LIVE:
            self._close(next(iter(self._live)), outputs_remain=True)
        if cell_id in self._clicked:
            clicked = follow_edit(*self._clicked.pop(cell_id), debugger.machine.grid)
            debugger.set_breakpoints(Breakpoints(debugger.breakpoints.declared, clicked))
        panel = Panel(debugger, frontend)
        self._live[panel] = cell_id
        panel.show()

    def close_in_cell(self, cell_id: str | None) -> None:
        """Close the panel of a cell that is about to run again, since its outputs are cleared."""
        for panel, owner in list(self._live.items()):
            if cell_id and owner == cell_id:
                self._close(panel, outputs_remain=False)

    def interrupt(self) -> None:
        for panel in list(self._live):
            panel.interrupt()

    def _close(self, panel: "Panel", *, outputs_remain: bool) -> None:
        cell_id, debugger = self._live.pop(panel), panel.debugger
        if cell_id and debugger.breakpoints.clicked:
            self._clicked[cell_id] = debugger.breakpoints.clicked, debugger.machine.grid
        panel.close(outputs_remain=outputs_remain)
