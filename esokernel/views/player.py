"""What the player's script replays. It holds only cursors, boxes and text, in any language.

Loops repeat themselves, so equal things are stored once, in tables, and frames refer to them by
index. static/run.js describes the shape.
"""

import re
from collections.abc import Hashable, Iterator
from functools import cache, partial
from typing import Any

from ..engine.run import Run
from ..engine.steps import Number, Step
from ..engine.stops import Place
from .content import Picture
from .grid.arrows import ANGLES
from .grid.drawing import Drawing
from .grid.viewport import Viewport
from .memory import Box, MemoryView, hue_of, memory_views
from .narration import MOST_NARRATED, command_line, outcome
from .recording import Recording
from .report import sentence
from .text import visible

_EARLIER_OUTPUT = 400  # characters
_BEFORE_A_VALUE = re.compile(r'[^0-9"]*')
_EFFECTS = slice(Step._fields.index("before"), None)


class _Tables:
    def __init__(self, run: Run, content: Picture) -> None:
        self.poses: dict[Hashable, int] = {}
        self.phrases: dict[Hashable, int] = {"": 0}
        self.actions: dict[Hashable, int] = {(0,): 0}
        self.titles: dict[Hashable, int] = {}
        self.views: dict[Hashable, int] = {}
        self.rows: dict[Hashable, int] = {}
        self.boxes: dict[Any, int] = {}
        self._size = 0  # roughly, in bytes of JSON
        self._known_actions: dict[Hashable, int] = {}
        self._known_moves: dict[Hashable, list[object]] = {}
        self._known_rows: dict[int, int] = {}  # by identity, which is quicker to look up
        self._keep_lines = content.keeps_lines
        self._grid, self._drawing = run.machine.grid, content.drawing
        self._command_line = cache(partial(command_line, run.job.dialect))

    def frames(self, recording: Recording, most_bytes: int) -> list[list[object]]:
        frames: list[list[object]] = []
        memory, drawing = None, self._drawing
        for frame in recording.frames:
            visits = frame.visits
            if len(visits) == 1 and frame.memory is memory and _has_no_outcome(visits[0]):
                # Most steps are of this kind, so they share their entries.
                key = visits[0].cursor, visits[0].character
                if (move := self._known_moves.get(key)) is None:
                    move = self._known_moves[key] = [self._codes(visits[0], True)]
                frames.append(move)
                self._size += 18
                continue
            codes = self._codes(visits[0], True)
            for at in range(1, len(visits)):
                codes += self._codes(visits[at], at < MOST_NARRATED)
            entry: list[object] = [codes]
            self._size += 6 + 4 * len(codes)
            if frame.memory is not memory or frame.writes:
                memory = frame.memory
                entry.append(list(map(self.view, memory)))
                self._size += 5 * len(memory)
            if frame.writes:
                shown = (each for each in frame.writes if each[0] in drawing.viewport.spots)
                entry.append([_written(drawing, *each) for each in shown])
                self._size += len(repr(entry[-1]))
            frames.append(entry)
            if self._size > most_bytes:
                break
        return frames

    def _codes(self, visit: Step, narrated: bool) -> tuple[int, ...]:
        """The spot, the pose and the action."""
        spot = _spot_or_nearest(self._drawing.viewport, visit.cursor.place)
        is_needed = narrated or visit.printed or visit.grid_cell
        return spot, self._pose(visit), self._action(visit) if is_needed else 0

    def _pose(self, visit: Step) -> int:
        number, _, _, colour, asleep = visit.cursor
        angle = ANGLES[visit.heading] if self._grid.has_headings and not asleep else -1
        return self._index(self.poses, (number, hue_of(colour), angle, int(asleep)))

    def _action(self, visit: Step) -> int:
        # Only the words about where a cursor went depend on where the step was taken.
        is_placed = (
            visit.category == "branch" or visit.fork or (visit.category == "steer" and visit.taken)
        )
        key = visit if is_placed else (visit[1:3], visit[_EFFECTS], not visit.then)
        if (known := self._known_actions.get(key)) is None:
            words = outcome(visit, self._grid)
            rest = _BEFORE_A_VALUE.sub("", words, 1)
            command = self._command_line(visit.character, visit.category)
            phrase = self._index(self.phrases, f"{command} {words.removesuffix(rest)}")
            printed = visible(visit.printed, keep_lines=self._keep_lines)
            entry: tuple[object, ...] = _trimmed((phrase, rest, printed))
            if visit.grid_cell in self._drawing.viewport.spots:
                entry = phrase, rest, printed, self._drawing.viewport.spots[visit.grid_cell]
            known = self._known_actions[key] = self._index(self.actions, entry)
        return known

    def view(self, view: MemoryView) -> int:
        title = self._index(self.titles, (view.label, view.hue))
        return self._index(self.views, (title, self._row(view.boxes), view.focus))

    def _row(self, boxes: tuple[Box, ...]) -> int:
        if id(boxes) not in self._known_rows:
            known = self.boxes.get
            entry = tuple([known(box) or self._index(self.boxes, box[:]) for box in boxes])
            self._known_rows[id(boxes)] = self._index(self.rows, entry)
        return self._known_rows[id(boxes)]

    def _index(self, table: dict[Hashable, int], entry: Hashable) -> int:
        index = table.get(entry)
        if index is None:
            index = table[entry] = len(table)
            self._size += len(repr(entry))
        return index


def player_data(run: Run, content: Picture, most_bytes: int) -> tuple[dict[str, Any], list[range]]:
    """The data, and the steps that fitted into it."""
    tables, drawing = _Tables(run, content), content.drawing
    # Rows are known by identity, so these views must stay alive until the tables are complete.
    opening = memory_views(content.recordings[0].start)
    recordings, held = [], []
    for recording in content.recordings:
        # The first recording leaves some room for the last steps.
        is_last = recording is content.recordings[-1]
        frames = tables.frames(recording, most_bytes if is_last else most_bytes * 9 // 10)
        first, numbers = recording.frames[0].step, recording.start.written_cells()
        held.append(range(first, first + len(frames)))
        recordings.append(
            {
                "first": str(first),  # a long sleep passes what JavaScript's numbers can hold
                "output": visible(_earlier_output(run, recording), keep_lines=content.keeps_lines),
                "cells": [_written(drawing, at, numbers.get(at)) for at in drawing.path.written],
                "frames": frames,
            }
        )
    data = {
        "steps": str(run.machine.steps),
        "cursor": sentence(run.job.dialect.cursor_name),
        "size": (drawing.layout.width, drawing.layout.height),
        "xs": drawing.layout.columns.middles,
        "ys": drawing.layout.rows.middles,
        "starts": list(_row_starts(run, drawing.viewport)),
        "opening": list(map(tables.view, opening)),
        "recordings": recordings,
        "poses": list(tables.poses),
        "phrases": list(tables.phrases),
        "actions": list(tables.actions),
        "titles": list(tables.titles),
        "views": list(tables.views),
        "rows": list(tables.rows),
        "boxes": list(map(_trimmed, tables.boxes)),
    }
    return data, held


def _earlier_output(run: Run, recording: Recording) -> str:
    printed = recording.start.console.printed
    earlier = run.output[max(0, printed - _EARLIER_OUTPUT) : printed]
    return f"…{earlier}" if len(earlier) < printed else earlier


def _has_no_outcome(visit: Step) -> bool:
    does_more = visit.taken or visit.given or visit.printed or visit.grid_cell or visit.by_chance
    return visit.category in ("nothing", "steer") and not does_more


def _trimmed(entry: tuple[object, ...]) -> tuple[object, ...]:
    """Without the empty texts at its end, which the script supplies."""
    while len(entry) > 1 and entry[-1] == "":
        entry = entry[:-1]
    return tuple(entry)


def _written(drawing: Drawing, place: Place, number: Number | None) -> tuple[int, str, int]:
    """A cell's spot, text and look. None stands for the source's own character."""
    look = 0 if number is None else 2 if drawing.shows_number(place, number) else 1
    return drawing.viewport.spots[place], drawing.sign(place, number), look


def _spot_or_nearest(viewport: Viewport, place: Place) -> int:
    if (spot := viewport.spots.get(place)) is not None:
        return spot
    row, column = (
        max(span.start, min(span.stop - 1, at))
        for at, span in zip(place, (viewport.rows, viewport.columns), strict=True)
    )
    return -2 - viewport.spots.get((row, column), -1)


def _row_starts(run: Run, viewport: Viewport) -> Iterator[tuple[int, int]]:
    """The line and column of each row's first spot."""
    for first in range(0, len(viewport.places), viewport.width or 1):
        row = viewport.places[first : first + viewport.width]
        x, place = next(((x, place) for x, place in enumerate(row) if place), (0, None))
        line, column = run.machine.grid.locate(place) if place else (0, 0)
        yield line, column - x
