"""One moment of a debugged run: the grid with its cursors, the memory, input and output."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ..engine.dialect import Dialect
from ..engine.ending import Ending
from ..engine.grid import Grid
from ..engine.machine import Machine
from ..engine.steps import Cursor, Step
from ..engine.stops import Place, Stop
from .grid.drawing import Drawing, Moment
from .grid.hover import hover_texts
from .grid.legend import legend
from .grid.path import follow
from .grid.viewport import Viewport, choose_viewport
from .grid_cells import is_near, text_size, written_places
from .html import Bundle, bundle
from .memory import MemoryView, memory_views, view_of
from .narration import MOST_NARRATED, command_line, step_line
from .plain import plain_grid, plain_memory
from .report import sentence
from .text import clipped, visible

_MOST_CELLS = 3000  # fewer than in a picture, since every step draws them again
_MOST_CURSORS = 200
_MOST_STOPPED = 8  # cursors at a breakpoint that get a line each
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
    stopped: Sequence[int] = ()  # the cursors at a breakpoint, as indexes of `machine.cursors`


class DebuggerView:
    """Draws scene after scene, and keeps the grid as still as it can."""

    def __init__(self, dialect: Dialect[Any]) -> None:
        self._dialect = dialect
        self._viewport: Viewport | None = None
        self.announcement = ""  # the latest scene in a few sentences, for a screen reader

    def show(self, scene: Scene, *, live: bool = True) -> Bundle:
        """In a live view each cell has a `data-place`, for clicks."""
        dialect, machine, ending = self._dialect, scene.machine, scene.ending
        failed = [ending.place] if ending and ending.place else []
        cursors = [] if failed else _shown_cursors(scene)
        steps = _next_steps(machine, cursors)
        places = [*failed, *(cursor.place for cursor in cursors)]
        focus = next((at for at in places if _can_be_shown(machine, at)), None)
        touched = (step.grid_cell for step in steps if step.grid_cell)
        viewport = self._keep_in_view(machine, focus, touched)
        lap = ending.loop.lap_heat if ending and ending.loop else ()
        marks = {"error": failed, "breakpoint": scene.breakpoints}
        drawing = Drawing(machine, viewport, follow(dialect, machine, viewport, lap), marks)
        title, memory = visible(clipped(dialect.title, 80)), _memory(scene, cursors)
        coming = self._next_lines(scene, cursors, steps)
        notes = [visible(each) for each in (*scene.notes, machine.note, viewport.note) if each]
        lines = [f"{title}: {scene.headline}", scene.detail, *plain_grid(viewport), *coming]
        cause = scene.detail.partition("\n")[0]
        self.announcement = " ".join(filter(None, [f"{sentence(scene.headline)}.", cause, *coming]))
        position, text = machine.console.position, machine.console.input.text
        return bundle(
            "debugger.html",
            "\n".join(filter(None, [*lines, *plain_memory(memory), *notes])),
            title=title,
            scene=scene,
            drawing=drawing,
            moment=Moment(cursors, touches=steps),
            alt=self._describe_grid(machine, focus),
            hover=hover_texts(dialect, drawing),
            live=live,
            focus=focus,
            legend=legend(drawing),
            coming=coming,
            memory=memory,
            read=visible(text(max(0, position - _SHOWN_TEXT), position)),
            unread=visible(text(position, position + _SHOWN_TEXT)),
            output=visible(_end_of(scene.output), keep_lines=True),
            notes=notes,
        )

    def _next_lines(self, scene: Scene, cursors: list[Cursor], steps: list[Step]) -> list[str]:
        """What each cursor at a breakpoint does next, and what the oldest others do."""
        dialect, machine = self._dialect, scene.machine
        most, named = max(MOST_NARRATED, min(len(scene.stopped), _MOST_STOPPED)), len(cursors) > 1
        lines = [step_line(dialect, step, machine.grid, named=named) for step in steps[:most]]
        for cursor in [] if steps else cursors[:most]:
            who = f"{sentence(dialect.cursor_name)} {cursor.number + 1}: " if named else ""
            character, category = machine.cell(*cursor.place), "asleep" if cursor.asleep else ""
            line = command_line(dialect, character, category) if character else "Off the grid."
            lines.append(who + line)
        more = [f"… and {machine.cursor_count - most:,} more."] if len(cursors) > most else []
        return [f"Next: {line}" for line in lines] + more

    def _describe_grid(self, machine: Machine, focus: Place | None) -> str:
        text = f"The grid at step {machine.steps}"
        if focus is None:
            return text
        line, column = machine.grid.locate(focus)
        return f"{text}. {sentence(self._dialect.cursor_name)} at line {line}, column {column}"

    def _keep_in_view(
        self, machine: Machine, focus: Place | None, touched: Iterable[Place]
    ) -> Viewport:
        """The viewport grows for a new cell, and never shrinks. A window follows the focus."""
        grid, old = machine.grid, self._viewport
        wanted = [*written_places(grid, machine.written_cells(), near=True)]
        wanted += [place for place in touched if is_near(grid, place)]
        if old and (focus is None or focus in old.spots):
            is_window = bool(old.note)
            if is_window or all(place in old.spots for place in wanted):
                return old
        if focus:
            wanted.append(_across_padding(grid, focus))
        if old and old.places:
            wanted.append((old.rows.stop - 1, old.columns.stop - 1))
        self._viewport = choose_viewport(
            grid, self._dialect.commands, focus or (0, 0), (), _MOST_CELLS, dict.fromkeys(wanted, 0)
        )
        return self._viewport


def _can_be_shown(machine: Machine, place: Place) -> bool:
    """A cell can, and so can the empty space after a short row."""
    height, width = text_size(machine.grid)
    is_within_text = place[0] in range(height) and place[1] in range(width)
    return is_within_text or machine.cell(*place) is not None


def _across_padding(grid: Grid, place: Place) -> Place:
    """Once a cursor enters the padding, the view shows its whole way to the grid's edge."""
    (row, column), (height, width) = place, text_size(grid)
    return (
        max(row, grid.padded_height - 1) if row >= height else 0,
        max(column, grid.padded_width - 1) if column >= width else 0,
    )


def _shown_cursors(scene: Scene) -> list[Cursor]:
    """Those at a breakpoint, and then the oldest."""
    cursors = scene.machine.cursors(scene.machine.cursor_count if scene.stopped else _MOST_CURSORS)
    order = [*dict.fromkeys([*scene.stopped, *range(len(cursors))])]
    return [cursors[at] for at in order[:_MOST_CURSORS]]


def _next_steps(machine: Machine, cursors: list[Cursor]) -> list[Step]:
    """What these cursors are about to do. Empty if the step will fail, or wait for input."""
    if not cursors:
        return []
    try:
        steps = {step.cursor.number: step for step in machine.copy().report_step()}
    except Stop:
        return []
    return [steps[cursor.number] for cursor in cursors if cursor.number in steps]


def _memory(scene: Scene, cursors: list[Cursor]) -> list[MemoryView]:
    """With several cursors, the memory of the first one at a breakpoint comes first."""
    views = memory_views(scene.machine)
    if not scene.stopped or len(cursors) == 1:
        return views
    number, rows = cursors[0].number, scene.machine.memory_rows(scene.stopped[0] + 1)
    own = [view_of(row) for row in rows if row.owner and row.owner.number == number]
    return own + [view for view in views if view.owner != number]


def _end_of(output: str) -> str:
    return output if len(output) <= _SHOWN_TEXT else f"…{output[-_SHOWN_TEXT:]}"
