"""One moment of a debugged run: the grid with its cursors, the memory, input and output."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from ..engine.dialect import Dialect
from ..engine.ending import Ending
from ..engine.machine import Machine
from ..engine.stops import Place
from .grid.drawing import Drawing, Moment
from .grid.hover import hover_texts
from .grid.legend import legend
from .grid.path import follow
from .grid.viewport import Viewport, choose_viewport
from .html import Bundle, bundle
from .memory import memory_views
from .narration import next_step
from .plain import plain_grid, plain_memory
from .text import clipped, visible

_MOST_CELLS = 3000  # fewer than in a picture, since every step draws them again
_MOST_CURSORS = 200
_SHOWN_TEXT = 2000


@dataclass(frozen=True)
class Scene:
    """What the debugger has to show."""

    machine: Machine
    ending: Ending | None
    status: str
    headline: str
    detail: str = ""
    output: str = ""
    breakpoints: Collection[Place] = ()
    notes: Sequence[str] = ()


class DebuggerView:
    """Keeps its viewport still for as long as the first cursor stays within it."""

    def __init__(self, dialect: Dialect[Any]) -> None:
        self._dialect = dialect
        self._viewport: Viewport | None = None

    def show(self, scene: Scene, *, live: bool = True) -> Bundle:
        """In a live view each cell has a `data-place`, for clicks."""
        dialect, machine, ending = self._dialect, scene.machine, scene.ending
        failed = [ending.place] if ending and ending.place else []
        cursors = [] if failed else machine.cursors(_MOST_CURSORS)
        places = [*failed, *(cursor.place for cursor in cursors)]
        focus = next((at for at in places if machine.cell(*at) is not None), None)
        viewport = self._keep_in_view(machine, focus)
        path = follow(
            dialect, machine, viewport, ending.loop.lap_heat if ending and ending.loop else ()
        )
        marks = {"error": failed, "breakpoint": scene.breakpoints}
        drawing = Drawing(machine, viewport, path, marks)
        title, memory = visible(clipped(dialect.title, 80)), memory_views(machine)
        coming = [f"Next: {line}" for line in next_step(dialect, machine)] if cursors else []
        notes = [visible(each) for each in (*scene.notes, machine.note, viewport.note) if each]
        lines = [f"{title}: {scene.headline}", scene.detail, *plain_grid(viewport), *coming]
        position, text = machine.console.position, machine.console.input.text
        return bundle(
            "debugger.html",
            "\n".join(filter(None, [*lines, *plain_memory(memory), *notes])),
            title=title,
            scene=scene,
            drawing=drawing,
            moment=Moment(cursors),
            hover=hover_texts(dialect, drawing),
            live=live,
            focus=focus,
            legend=legend(drawing),
            coming=coming,
            memory=memory,
            read=visible(text(max(0, position - _SHOWN_TEXT), position)),
            unread=visible(text(position, position + _SHOWN_TEXT)),
            output=visible(clipped(scene.output[::-1], _SHOWN_TEXT)[::-1], keep_lines=True),
            notes=notes,
        )

    def _keep_in_view(self, machine: Machine, focus: Place | None) -> Viewport:
        if self._viewport is None or (focus and focus not in self._viewport.spots):
            commands = self._dialect.commands
            self._viewport = choose_viewport(
                machine.grid, commands, focus or (0, 0), (), _MOST_CELLS
            )
        return self._viewport
