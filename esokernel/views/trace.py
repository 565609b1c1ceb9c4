"""The table of steps."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..engine.grid import Grid
from ..engine.run import Run
from .recording import Frame, Recording
from .text import clipped, with_control_pictures

_ARROWS = {(0, 1): "→", (1, 0): "↓", (0, -1): "←", (-1, 0): "↑"}
_ROWS_AT_EACH_END = 50
_FEWEST_AT_EACH_END = 5
_CURSORS_IN_A_STEP = 8


class StepRow(NamedTuple):
    step: int
    cursor: int  # from 1
    place: str
    command: str
    heading: str
    memory: str
    output: str


class StepTable(NamedTuple):
    parts: list[list[StepRow]]  # steps are left out between one part and the next
    failure: StepRow | None  # the step that was tried and failed

    @property
    def has_many_cursors(self) -> bool:
        return any(row.cursor > 1 for part in self.parts for row in part)

    def without_middle(self, rows: int) -> "StepTable":
        """The table without this many of its middle rows. A few rows stay at each end."""
        total = sum(map(len, self.parts))
        kept = max(_FEWEST_AT_EACH_END, (total - rows) // 2)
        if 2 * kept >= total:
            return self
        return self._replace(parts=[self.parts[0][:kept], self.parts[-1][-kept:]])


def step_table(run: Run, recordings: Sequence[Recording], most_rows: int | None) -> StepTable:
    """The first and the last rows. If `most_rows` is given, only that many from the start."""
    grid = run.machine.grid
    frames = [frame for recording in recordings for frame in recording.frames]
    steps = _take(grid, frames, most_rows or _ROWS_AT_EACH_END)
    if recordings and most_rows is None:
        last = frames[len(steps) :][-len(recordings[-1].frames) :]
        steps += reversed(_take(grid, reversed(last), _ROWS_AT_EACH_END))
    parts: list[list[StepRow]] = []
    for rows in steps:
        if not parts or parts[-1][-1].step + 1 < rows[0].step:
            parts.append([])
        parts[-1] += rows
    return StepTable(parts, _failure(run, parts))


def _take(grid: Grid, frames: Iterable[Frame], most_rows: int) -> list[list[StepRow]]:
    """The rows of whole steps, until there are enough."""
    steps = []
    for frame in frames:
        if most_rows <= 0:
            break
        steps.append(list(_rows(grid, frame)))
        most_rows -= len(steps[-1])
    return steps


def _rows(grid: Grid, frame: Frame) -> Iterator[StepRow]:
    memory = {
        view.owner: view
        for view in reversed(frame.memory)
        if view.focus >= 0 or view.kind == "stack"
    }
    for visit in frame.visits[:_CURSORS_IN_A_STEP]:
        cursor = visit.cursor
        view = memory.get(cursor.number) or memory.get(None)
        yield StepRow(
            frame.step,
            cursor.number + 1,
            "{}:{}".format(*grid.locate(cursor.place)),
            "asleep" if cursor.asleep else with_control_pictures(visit.character),
            _ARROWS[visit.heading] if grid.has_headings and not grid.flows else "",
            clipped(view.summary, 60) if view else "",
            with_control_pictures(clipped(visit.printed, 40)) if visit.printed else "",
        )


def _failure(run: Run, parts: list[list[StepRow]]) -> StepRow | None:
    ending, steps = run.ending, run.machine.steps
    if not (ending.error and ending.place) or (parts[-1][-1].step if parts else 0) != steps:
        return None
    command = with_control_pictures(run.machine.cell(*ending.place) or " ")
    place = f"{ending.error.line}:{ending.error.column}"
    return StepRow(steps + 1, 0, place, command, "", "failed", "")
