"""What the player's script replays. It knows no language: only cursors, boxes and text.

Equal poses, lanes and slots are stored once, and frames refer to them by index. A frame is its
cursors, then its lanes (0 if unchanged), output and rewritten cells, less whatever ends it empty.
"""

from typing import Any

from ..engine.machine import Machine
from .grid.drawing import ANGLES
from .grid.viewport import Viewport
from .memory import MemoryView, cursor_colour, memory_views
from .recording import Recording, Visit
from .text import glyph, visible


class _Tables:
    def __init__(self, window: Viewport, has_headings: bool) -> None:
        self._size = 0  # roughly, in bytes of JSON
        self.slots: dict[Any, int] = {}
        self.poses: dict[Any, int] = {}
        self.lanes: dict[Any, int] = {}
        self._known_lanes: dict[int, int] = {}  # by identity, which is quicker to look up
        self._spots, self._outside = window.spots, len(window.places)
        self._has_headings = has_headings

    def frames(self, reel: Recording, most_bytes: int) -> list[list[object]]:
        rows: list[list[object]] = []
        spots, lanes = self._spots, None
        for frame in reel.frames:
            row: list[object] = [list(map(self._cursor, frame.visits)), 0]
            self._size += 6 + 7 * len(frame.visits)
            if frame.lanes != lanes:
                lanes, row[1] = frame.lanes, list(map(self.lane, frame.lanes))
                self._size += 5 * len(lanes)
            if frame.output or frame.writes:
                writes = [(spots[at], glyph(new)) for at, new in frame.writes if at in spots]
                row += visible(frame.output, keep_lines=True), writes
                self._size += 8 + len(frame.output) + 12 * len(writes)
            while not row[-1]:
                row.pop()
            rows.append(row)
            if self._size > most_bytes:
                break
        return rows

    def _cursor(self, visit: Visit) -> int:
        """Its pose and its spot as one number. The spot after the last is outside the window."""
        angle = ANGLES[visit.direction] if self._has_headings else -1
        pose = self._index(self.poses, (visit.number, angle, int(visit.asleep)))
        return pose * (self._outside + 1) + self._spots.get(visit.place, self._outside)

    def lane(self, lane: MemoryView) -> int:
        if id(lane) not in self._known_lanes:
            slots = [self._index(self.slots, (*slot[:3], int(slot.focused))) for slot in lane.slots]
            title = self._index(self.slots, (lane.label, lane.colour))
            self._known_lanes[id(lane)] = self._index(self.lanes, (title, *slots))
        return self._known_lanes[id(lane)]

    def _index(self, table: dict[Any, int], row: tuple[object, ...]) -> int:
        if row not in table:
            table[row] = len(table)
            self._size += len(repr(row))
        return table[row]


def player_data(
    reels: list[Recording], end: Machine, window: Viewport, most_bytes: int
) -> tuple[dict[str, Any], list[range]]:
    """The data, and the steps that fitted into it."""
    tables = _Tables(window, end.grid.has_headings)
    encoded, held = [], []
    opening = memory_views(reels[0].start)  # named, since lanes are known by identity
    for reel in reels:
        # The first reel leaves some room for the last steps.
        frames = tables.frames(reel, most_bytes if reel is reels[-1] else most_bytes * 9 // 10)
        first = reel.frames[0].step
        held.append(range(first, first + len(frames)))
        encoded.append(
            {
                "first": str(first),  # a long sleep passes what JavaScript's numbers can hold
                "output": visible(reel.earlier_output, keep_lines=True),
                "cells": _differences(reel.start, end, window),
                "frames": frames,
            }
        )
    data = {
        "width": window.width,
        "steps": str(end.steps),
        "opening": [tables.lane(lane) for lane in opening],
        "reels": encoded,
        "colours": {number: cursor_colour(number) for number, _, _ in tables.poses},
        "poses": list(tables.poses),
        "lanes": list(tables.lanes),
        "slots": list(tables.slots),
    }
    return data, held


def _differences(start: Machine, end: Machine, window: Viewport) -> list[tuple[int, str]]:
    """The cells that held something else at the start than the picture shows."""
    if type(end).cell is Machine.cell:
        return []
    return [
        (spot, glyph(before or " "))
        for place, spot in window.spots.items()
        if (before := start.cell(*place)) != end.cell(*place)
    ]
