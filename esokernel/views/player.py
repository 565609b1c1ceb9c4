"""What the player's script replays. It knows no language: only cursors, boxes and text.

Loops repeat themselves, so equal things are stored once, in tables, and frames refer to them by
index. static/run.js describes the shape.
"""

from collections.abc import Hashable
from typing import Any

from ..engine.machine import Machine
from ..engine.run import Run
from .content import Options, Picture
from .grid.arrows import ANGLES
from .grid.viewport import Viewport
from .memory import Box, MemoryView, hue_of, memory_views
from .narration import MOST_NARRATED, command_line, outcome
from .recording import Recording, Visit
from .text import glyph, with_numbers

_EARLIER_OUTPUT = 400  # characters


class _Tables:
    def __init__(self, run: Run, content: Picture, options: Options) -> None:
        self.texts: dict[Hashable, int] = {"": 0}
        self.visits: dict[Hashable, int] = {}
        self.views: dict[Hashable, int] = {}
        self.rows: dict[Hashable, int] = {}
        self.boxes: dict[Hashable, int] = {}
        self._size = 0  # roughly, in bytes of JSON
        self._known_visits: dict[Visit, int] = {}
        self._known_rows: dict[int, int] = {}  # by identity, which is quicker to look up
        self._keep_lines = options.with_output
        self._dialect, self._grid = run.job.dialect, run.machine.grid
        self._spots, self._kind = content.drawing.viewport.spots, content.memory[0].kind

    def frames(self, recording: Recording, most_bytes: int) -> list[list[object]]:
        frames: list[list[object]] = []
        memory = None
        for frame in recording.frames:
            visits = [self._visit(each, at < MOST_NARRATED) for at, each in enumerate(frame.visits)]
            entry: list[object] = [visits, 0, 0]
            self._size += 6 + 5 * len(visits)
            if frame.memory != memory:
                memory, entry[1] = frame.memory, list(map(self.view, frame.memory))
                self._size += 5 * len(memory)
            if frame.writes:
                spots = self._spots
                entry[2] = [(spots[at], glyph(new)) for at, new in frame.writes if at in spots]
                self._size += 12 * len(frame.writes)
            while not entry[-1]:
                entry.pop()
            frames.append(entry)
            if self._size > most_bytes:
                break
        return frames

    def _visit(self, visit: Visit, narrated: bool) -> int:
        if narrated and visit in self._known_visits:
            return self._known_visits[visit]
        cursor = visit.cursor
        has_heading = self._grid.has_headings and not cursor.asleep
        entry = (
            self._spots.get(cursor.place, -1),
            cursor.number,
            self._text(hue_of(cursor.colour)),
            ANGLES[visit.heading] if has_heading else -1,
            int(cursor.asleep),
            self._text(command_line(self._dialect, visit.character, visit.category)),
            self._text(outcome(visit, self._grid, self._kind)) if narrated else 0,
            self._text(with_numbers(visit.printed, keep_lines=self._keep_lines)),
        )
        index = self._index(self.visits, entry)
        if narrated:
            self._known_visits[visit] = index
        return index

    def view(self, view: MemoryView) -> int:
        entry = self._text(view.label), self._text(view.hue), self._row(view.boxes), view.focus
        return self._index(self.views, entry)

    def _row(self, boxes: tuple[Box, ...]) -> int:
        if id(boxes) not in self._known_rows:
            entry = tuple([self._index(self.boxes, box[:]) for box in boxes])
            self._known_rows[id(boxes)] = self._index(self.rows, entry)
        return self._known_rows[id(boxes)]

    def _text(self, text: str) -> int:
        return self._index(self.texts, text)

    def _index(self, table: dict[Hashable, int], entry: Hashable) -> int:
        if entry not in table:
            table[entry] = len(table)
            self._size += len(repr(entry))
        return table[entry]


def player_data(
    run: Run, content: Picture, options: Options, most_bytes: int
) -> tuple[dict[str, Any], list[range]]:
    """The data, and the steps that fitted into it."""
    tables, layout = _Tables(run, content, options), content.drawing.layout
    opening = memory_views(content.recordings[0].start)  # named, since rows are known by identity
    recordings, held = [], []
    for recording in content.recordings:
        # The first recording leaves some room for the last steps.
        is_last = recording is content.recordings[-1]
        frames = tables.frames(recording, most_bytes if is_last else most_bytes * 9 // 10)
        first = recording.frames[0].step
        held.append(range(first, first + len(frames)))
        recordings.append(
            {
                "first": str(first),  # a long sleep passes what JavaScript's numbers can hold
                "output": with_numbers(
                    _earlier_output(run, recording), keep_lines=options.with_output
                ),
                "cells": _differences(recording.start, run.machine, content.drawing.viewport),
                "frames": frames,
            }
        )
    data = {
        "steps": str(run.machine.steps),
        "size": (layout.width, layout.height),
        "xs": layout.columns.middles,
        "ys": layout.rows.middles,
        "opening": list(map(tables.view, opening)),
        "recordings": recordings,
        "texts": list(tables.texts),
        "visits": list(tables.visits),
        "views": list(tables.views),
        "rows": list(tables.rows),
        "boxes": list(tables.boxes),
    }
    return data, held


def _earlier_output(run: Run, recording: Recording) -> str:
    printed = recording.start.console.printed
    earlier = run.output[max(0, printed - _EARLIER_OUTPUT) : printed]
    return f"…{earlier}" if len(earlier) < printed else earlier


def _differences(start: Machine, end: Machine, viewport: Viewport) -> list[tuple[int, str]]:
    """The cells that held something else at the start than the picture shows."""
    if type(end).cell is Machine.cell:
        return []
    return [
        (spot, glyph(before or " "))
        for place, spot in viewport.spots.items()
        if (before := start.cell(*place)) != end.cell(*place)
    ]
