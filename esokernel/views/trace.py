"""The table of steps."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from ..engine.run import Run
from ..engine.stops import Place
from .recording import Frame, Recording
from .text import clipped, glyph, with_spaces_shown

ARROWS = {(0, 1): "→", (1, 0): "↓", (0, -1): "←", (-1, 0): "↑"}
_ROWS_AT_EACH_END = 50
_CURSORS_IN_A_STEP = 8


class Row(NamedTuple):
    step: int
    cursor: int  # from 1
    place: str
    command: str
    heading: str
    memory: str
    output: str


class Trace(NamedTuple):
    parts: list[list[Row]]  # steps are left out between one part and the next
    failure: Row | None  # the step that was tried and failed

    @property
    def has_many_cursors(self) -> bool:
        return any(row.cursor > 1 for part in self.parts for row in part)


def build_trace(run: Run, reels: list[Recording], most_rows: int | None) -> Trace:
    """The first and last rows, or with `most_rows` as many as that from the start."""
    grid = run.machine.grid
    frames = [frame for reel in reels for frame in reel.frames]

    @cache
    def where(place: Place) -> str:
        return "{}:{}".format(*grid.locate(place))

    def rows_of(frame: Frame) -> Iterator[Row]:
        lanes = dict(zip(frame.owners, frame.lanes, strict=False))
        shown = frame.visits[:_CURSORS_IN_A_STEP]
        for visit in shown:
            lane = lanes.get(visit.number) if frame.owners else frame.lanes[0]
            memory = lane.summary if lane else ""
            command = "asleep" if visit.asleep else with_spaces_shown(glyph(visit.character))
            heading = ARROWS[visit.direction] * (grid.has_headings and not grid.flows)
            output = with_spaces_shown(clipped(frame.output, 40)) if visit is shown[-1] else ""
            place = where(visit.place)
            yield Row(
                frame.step, visit.number + 1, place, command, heading, clipped(memory, 60), output
            )

    def take(frames: Iterable[Frame], most: int) -> list[list[Row]]:
        steps: list[list[Row]] = []
        for frame in frames:
            if most <= 0:
                break
            steps.append(list(rows_of(frame)))
            most -= len(steps[-1])
        return steps

    steps = take(frames, most_rows or _ROWS_AT_EACH_END)
    if most_rows is None:
        last = frames[len(steps) :][-len(reels[-1].frames) :] if reels else []
        steps += reversed(take(reversed(last), _ROWS_AT_EACH_END))
    parts: list[list[Row]] = []
    for rows in steps:
        if not parts or parts[-1][-1].step + 1 < rows[0].step:
            parts.append([])
        parts[-1] += rows
    return Trace(parts, _failure(run, parts))


def _failure(run: Run, parts: list[list[Row]]) -> Row | None:
    ending, steps = run.ending, run.machine.steps
    if not (ending.error and ending.place) or (parts[-1][-1].step if parts else 0) != steps:
        return None
    command = with_spaces_shown(glyph(run.machine.cell(*ending.place) or " "))
    place = f"{ending.error.line}:{ending.error.column}"
    return Row(steps + 1, 0, place, command, "", "failed", "")
