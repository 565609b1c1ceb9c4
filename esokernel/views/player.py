"""What the player's script replays. It knows no language: only cursors, boxes and text.

Loops repeat themselves, so equal things are stored once, in tables, and frames refer to them by
index. static/run.js describes the shape.
"""

from collections.abc import Hashable
from typing import Any

from ..engine.machine import Machine
from ..engine.run import Run
from ..engine.steps import Step
from .content import Picture
from .grid.arrows import ANGLES
from .grid.viewport import Viewport
from .memory import Box, MemoryView, hue_of, memory_views
from .narration import MOST_NARRATED, command_line, outcome
from .recording import Recording
from .text import glyph, visible

_EARLIER_OUTPUT = 400  # characters
_PLACELESS = slice(Step._fields.index("before"), None)


class _Tables:
    def __init__(self, run: Run, content: Picture) -> None:
        self.poses: dict[Hashable, int] = {}
        self.commands: dict[Hashable, int] = {"": 0}
        self.actions: dict[Hashable, int] = {(0, "", ""): 0}
        self.titles: dict[Hashable, int] = {}
        self.views: dict[Hashable, int] = {}
        self.rows: dict[Hashable, int] = {}
        self.boxes: dict[Hashable, int] = {}
        self._size = 0  # roughly, in bytes of JSON
        self._known_actions: dict[Hashable, int] = {}
        self._known_poses: dict[Hashable, int] = {}
        self._known_rows: dict[int, int] = {}  # by identity, which is quicker to look up
        self._keep_lines = content.keeps_lines
        self._dialect, self._grid = run.job.dialect, run.machine.grid
        self._spots, self._sign = content.drawing.viewport.spots, content.drawing.sign

    def frames(self, recording: Recording, most_bytes: int) -> list[list[object]]:
        frames: list[list[object]] = []
        memory, spots = None, self._spots
        for frame in recording.frames:
            visits: list[int] = []
            for at, visit in enumerate(frame.visits):
                action = self._action(visit) if at < MOST_NARRATED or visit.printed else 0
                visits += spots.get(visit.cursor.place, -1), self._pose(visit), action
            entry: list[object] = [visits, 0, 0]
            self._size += 6 + 4 * len(visits)
            if frame.memory is not memory:
                memory, entry[1] = frame.memory, list(map(self.view, frame.memory))
                self._size += 5 * len(memory)
            if frame.writes:
                entry[2] = [
                    (spots[at], self._sign(at, new)) for at, new in frame.writes if at in spots
                ]
                self._size += 12 * len(frame.writes)
            while not entry[-1]:
                entry.pop()
            frames.append(entry)
            if self._size > most_bytes:
                break
        return frames

    def _pose(self, visit: Step) -> int:
        number, _, _, colour, asleep = visit.cursor
        key = number, colour, asleep, visit.heading
        if (known := self._known_poses.get(key)) is None:
            angle = ANGLES[visit.heading] if self._grid.has_headings and not asleep else -1
            entry = number, hue_of(colour), angle, int(asleep)
            known = self._known_poses[key] = self._index(self.poses, entry)
        return known

    def _action(self, visit: Step) -> int:
        """Its words. Only those of a branch or a fork depend on where it happened."""
        key = visit if visit.category == "branch" or visit.fork else (visit[1:3], visit[_PLACELESS])
        if (known := self._known_actions.get(key)) is None:
            line = command_line(self._dialect, visit.character, visit.category)
            command = self._index(self.commands, line)
            printed = visible(visit.printed, keep_lines=self._keep_lines)
            entry = command, outcome(visit, self._grid), printed
            known = self._known_actions[key] = self._index(self.actions, entry)
        return known

    def view(self, view: MemoryView) -> int:
        title = self._index(self.titles, (view.label, view.hue))
        return self._index(self.views, (title, self._row(view.boxes), view.focus))

    def _row(self, boxes: tuple[Box, ...]) -> int:
        if id(boxes) not in self._known_rows:
            entry = tuple([self._index(self.boxes, box[:]) for box in boxes])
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
    tables, layout = _Tables(run, content), content.drawing.layout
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
                "output": visible(_earlier_output(run, recording), keep_lines=content.keeps_lines),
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
        "poses": list(tables.poses),
        "commands": list(tables.commands),
        "actions": list(tables.actions),
        "titles": list(tables.titles),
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
