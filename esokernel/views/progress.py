"""A long run as it goes: its steps so far, and the grid with its cursors."""

from typing import Any

from ..engine.dialect import Dialect
from ..engine.machine import Machine
from .grid.drawing import Drawing, Moment
from .grid.path import follow
from .grid.viewport import choose_viewport
from .html import Bundle, bundle
from .text import clipped, counted, visible

_MOST_CELLS = 1200  # the run waits while these are drawn
_MOST_CURSORS = 100


class ProgressView:
    """The viewport is chosen once, so that the grid does not move between updates."""

    def __init__(self, dialect: Dialect[Any], machine: Machine) -> None:
        self._dialect = dialect
        places = (cursor.place for cursor in machine.cursors(_MOST_CURSORS))
        focus = next((at for at in places if (machine.cell(*at) or "").strip()), (0, 0))
        self._viewport = choose_viewport(
            machine.grid, dialect.commands, focus, (), _MOST_CELLS, machine.written_cells()
        )

    def show(self, machine: Machine, seconds: float) -> Bundle:
        so_far = f"{counted(machine.steps, 'step')} in {seconds:.1f} s"
        return bundle(
            "progress.html",
            f"Running: {so_far}",
            title=visible(clipped(self._dialect.title, 80)),
            so_far=so_far,
            drawing=Drawing(
                machine, self._viewport, follow(self._dialect, machine, self._viewport)
            ),
            moment=Moment(machine.cursors(_MOST_CURSORS)),
        )
