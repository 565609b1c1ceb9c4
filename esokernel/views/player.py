"""What the player's script replays. It knows no language: only cursors, boxes and text.

Equal cursors, lanes and slots are stored once, and frames refer to them by index.
"""

from collections.abc import Hashable
from typing import Any

from ..engine.machine import Machine
from .lanes import LaneView, cursor_colour, lanes_of
from .recording import Reel, Visit
from .text import glyph, visible
from .trace import ARROWS
from .window import Window

_HEADINGS = {direction: index for index, direction in enumerate(ARROWS)}


class _Tables:
    def __init__(self, window: Window, has_headings: bool) -> None:
        self.size = 0  # roughly, in bytes of JSON
        self.slots: dict[Hashable, int] = {}
        self.cursors: dict[Hashable, int] = {}
        self.lanes: dict[Hashable, int] = {}
        self._known_lanes: dict[int, int] = {}  # by identity, which is quicker to look up
        self._spots = window.spots
        self._has_headings = has_headings

    def cursor(self, visit: Visit) -> int:
        heading = _HEADINGS[visit.direction] if self._has_headings else -1
        row = self._spots.get(visit.place, -1), visit.number, heading, int(visit.asleep)
        return self._index(self.cursors, row)

    def lane(self, lane: LaneView) -> int:
        if id(lane) not in self._known_lanes:
            slots = [self._index(self.slots, (*slot[:3], int(slot.focused))) for slot in lane.slots]
            title = self._index(self.slots, (lane.label, lane.colour))
            self._known_lanes[id(lane)] = self._index(self.lanes, (title, *slots))
        return self._known_lanes[id(lane)]

    def _index(self, table: dict[Hashable, int], row: Hashable) -> int:
        if row not in table:
            table[row] = len(table)
            self.size += len(repr(row))
        return table[row]


def player_data(
    reels: list[Reel], end: Machine, window: Window, most_bytes: int
) -> tuple[dict[str, Any], list[range]]:
    """The data, and the steps that fitted into it."""
    tables, spots = _Tables(window, end.grid.has_headings), window.spots
    encoded, held, numbers = [], [], {0}
    opening = lanes_of(reels[0].start)
    for reel in reels:
        frames: list[list[object]] = []
        # The first reel leaves some room for the last steps.
        allowed = most_bytes if reel is reels[-1] else most_bytes * 0.9
        for frame in reel.frames:
            numbers.update(visit.number for visit in frame.visits)
            cursors, lanes = map(tables.cursor, frame.visits), map(tables.lane, frame.lanes)
            row: list[object] = [list(cursors), list(lanes)]
            writes = [(spots[at], glyph(new)) for at, new in frame.writes if at in spots]
            if frame.output or writes:
                row += visible(frame.output, keep_lines=True), writes
            frames.append(row)
            tables.size += 6 + 5 * (len(frame.visits) + len(frame.lanes) + 3 * len(writes))
            tables.size += len(frame.output)
            if tables.size > allowed:
                break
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
        "colours": {number: cursor_colour(number) for number in numbers},
        "cursors": list(tables.cursors),
        "lanes": list(tables.lanes),
        "slots": list(tables.slots),
    }
    return data, held


def _differences(start: Machine, end: Machine, window: Window) -> list[tuple[int, str]]:
    """The cells that held something else at the start than the picture shows."""
    if type(end).cell is Machine.cell:
        return []
    return [
        (spot, glyph(before or " "))
        for place, spot in window.spots.items()
        if (before := start.cell(*place)) != end.cell(*place)
    ]
