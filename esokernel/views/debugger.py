"""One moment of a debugged run: the grid with its cursors, the memory, input and output."""

from collections.abc import Collection
from typing import Any

from ..engine.dialect import Dialect
from ..engine.ending import Ending
from ..engine.machine import Machine
from ..engine.stops import Place
from .grid.board import build_board
from .grid.drawing import ANGLES
from .grid.viewport import Viewport, choose_viewport
from .html import Bundle, bundle
from .memory import cursor_colour, memory_views
from .plain import plain_picture
from .text import clipped, visible

_MOST_CELLS = 3000  # fewer than in a picture, since every step draws them again
_MOST_CURSORS = 200
_SHOWN_TEXT = 2000


class DebuggerView:
    """Keeps its window still for as long as the first cursor stays within it."""

    def __init__(self, dialect: Dialect[Any]) -> None:
        self._dialect = dialect
        self._window: Viewport | None = None

    def place_at(self, spot: int) -> Place | None:
        """The cell that a click on the latest drawing meant."""
        places = self._window.places if self._window else []
        return places[spot] if 0 <= spot < len(places) else None

    def draw(
        self,
        machine: Machine,
        ending: Ending | None,
        status: str,
        headline: str,
        detail: str,
        output: str,
        breakpoints: Collection[Place],
    ) -> Bundle:
        cursors = machine.cursors(_MOST_CURSORS)
        failed = [ending.place] if ending and ending.place else []
        places = failed + [cursor.place for cursor in cursors]
        window = self._follow(machine, [at for at in places if machine.cell(*at) is not None])
        marks = {"error": failed, "breakpoint": breakpoints}
        lap_heat = ending.loop.lap_heat if ending and ending.loop else ()
        board = build_board(self._dialect, machine, window, machine.heat(), marks, lap_heat)
        many = any(cursor.number for cursor in cursors)
        rings = [
            (
                *divmod(window.spots[cursor.place], window.width),
                cursor_colour(cursor.number),
                ANGLES[cursor.direction] if machine.grid.has_headings else None,
                str(cursor.number + 1) * many + "z" * cursor.asleep,
            )
            for cursor in cursors
            if cursor.place in window.spots and not failed
        ]
        console, lanes = machine.console, memory_views(machine)
        read = console.input.text(max(0, console.position - _SHOWN_TEXT), console.position)
        unread = console.input.text(console.position, console.position + _SHOWN_TEXT)
        title = visible(clipped(self._dialect.title, 80))
        output = visible(clipped(output[::-1], _SHOWN_TEXT)[::-1], keep_lines=True)
        notes = list(filter(None, [machine.grid.note, window.note]))
        heading = "\n".join(filter(None, [f"{title}: {headline}", detail]))
        return bundle(
            "stage.html",
            plain_picture(heading, board, lanes, None, notes),
            title=title,
            status=status,
            headline=headline,
            detail=detail,
            board=board,
            rings=rings,
            lanes=lanes,
            read=visible(read),
            unread=visible(unread),
            output=output,
            notes=notes,
        )

    def _follow(self, machine: Machine, places: list[Place]) -> Viewport:
        if self._window is None or (places and places[0] not in self._window.spots):
            focus = places[0] if places else (0, 0)
            commands = self._dialect.commands
            self._window = choose_viewport(machine.grid, commands, focus, (), _MOST_CELLS)
        return self._window
