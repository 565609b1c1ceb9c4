"""The table of steps."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..engine.grid import Grid
from ..engine.run import Run
from .memory import MemoryView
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
    steps, memory = [], None
    arrows = _ARROWS if grid.has_headings and not grid.flows else {}
    for frame in frames:
        if most_rows <= 0:
            break
        if frame.memory is not memory:
            memory, summaries = frame.memory, _summaries(frame.memory)
        rows = [
            StepRow(
                frame.step,
                visit.cursor.number + 1,
                "{}:{}".format(*grid.locate(visit.cursor.place)),
                "asleep" if visit.cursor.asleep else _command_sign(visit.character),
                arrows.get(visit.heading, ""),
                summaries.get(visit.cursor.number, summaries.get(None, "")),
                visit.printed and with_control_pictures(clipped(visit.printed, 40)),
            )
            for visit in frame.visits[:_CURSORS_IN_A_STEP]
        ]
        steps.append(rows)
        most_rows -= len(rows)
    return steps


_command_sign = lru_cache(maxsize=256)(with_control_pictures)


def _summaries(memory: list[MemoryView]) -> dict[int | None, str]:
    """Each cursor's first row of memory, by its number. A row that has no owner is under None."""
    summaries: dict[int | None, str] = {}
    for view in memory:
        if view.owner not in summaries and (view.focus >= 0 or view.kind == "stack"):
            summaries[view.owner] = clipped(view.summary, 60)
    return summaries


def _failure(run: Run, parts: list[list[StepRow]]) -> StepRow | None:
    ending, steps = run.ending, run.machine.steps
    if not (ending.error and ending.place) or (parts[-1][-1].step if parts else 0) != steps:
        return None
    command = with_control_pictures(run.machine.cell(*ending.place) or " ")
    place = f"{ending.error.line}:{ending.error.column}"
    return StepRow(steps + 1, 0, place, command, "", "failed", "")
