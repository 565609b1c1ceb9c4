"""Counts where the cursors went.

Counting each cell would take much of the stepper's time and memory. So a cursor only counts the
cells that it runs in a line, and the whole stretch is recorded here when it turns, jumps or quits.
"""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from ...engine.counts import Counts
from ...engine.grid import Direction, moved
from ...engine.heat import Move, Segment
from ...engine.limits import MAX_COUNTED_MOVES
from ...engine.stops import Place
from .cursor import StackCursor, heading_of

if TYPE_CHECKING:
    from ..jit.codegen import Counters

# A stretch is: its last cell, the velocity of arriving there, how many cells came before that one,
# the velocity of leaving, the next place (None if the cursor quit), and whether the cells were
# between quotes.
Stretch = tuple[Place, Direction, int, Direction, Place | None, bool]


class HeatCounter:
    def __init__(self) -> None:
        self.stretches: Counts[Stretch] = Counts()
        self.births: Counts[tuple[Place, Direction, Place]] = Counts()
        self.compiled: Counters | None = None

    def copy(self) -> "HeatCounter":
        twin = HeatCounter()
        twin.stretches, twin.births = self.stretches.copy(), self.births.copy()
        twin.compiled = self.compiled and self.compiled.copy()
        return twin

    def end_stretch(self, cursor: StackCursor) -> None:
        """Record the cells that a cursor has counted so far."""
        if cursor.uncounted:
            self.stretches.add(_unfinished(cursor))
            cursor.uncounted = 0

    def segments(self, cursors: Iterable[StackCursor]) -> Iterator[tuple[Segment, int]]:
        unfinished = [(_unfinished(each), 1) for each in cursors if each.uncounted]
        for stretches in self.stretches.items(), unfinished:
            for stretch, count in stretches:
                yield from ((segment, count) for segment in _segments(stretch))
        yield from self.compiled_segments()

    def forks(self) -> Iterator[tuple[Move, int]]:
        for (cell, velocity, then), count in self.births.items():
            yield Move(cell, heading_of(velocity), then), count

    def compiled_segments(self) -> Iterable[tuple[Segment, int]]:
        return self.compiled.heat() if self.compiled else ()


def _unfinished(cursor: StackCursor) -> Stretch:
    last, velocity = cursor.stood, cursor.velocity
    then = last[0] + velocity[0], last[1] + velocity[1]  # `moved`, inline for speed
    return last, velocity, cursor.uncounted - 1, velocity, then, cursor.quoted


def _segments(stretch: Stretch) -> Iterator[Segment]:
    last, arriving, before, leaving, then, quoted = stretch
    if before and arriving in ((0, 1), (0, -1)):
        yield Segment(moved(last, arriving, -before), arriving, before, last, quoted)
    else:
        for back in range(before, max(0, before - MAX_COUNTED_MOVES), -1):
            cell = moved(last, arriving, -back)
            yield Segment(cell, heading_of(arriving), 1, moved(cell, arriving), quoted)
    yield Segment(last, heading_of(leaving), 1, then, quoted)
