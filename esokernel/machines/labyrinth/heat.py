"""Counts where the minotaurs went.

Counting each cell would take much of the stepper's time and memory. So a minotaur only counts the
cells that it runs in a line, and the whole stretch is recorded here when it turns, jumps or quits.
"""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from ...engine.counts import Counts
from ...engine.grid import Direction, moved
from ...engine.heat import Move, Segment
from ...engine.stops import Place
from .minotaur import Minotaur, heading_of

if TYPE_CHECKING:
    from ..jit.codegen import Counters

# Its last cell, the velocity of arriving there, how many cells came before it, and the velocity
# and place with which the minotaur left it. One that quit has no place.
Stretch = tuple[Place, Direction, int, Direction, Place | None]


class Heat:
    def __init__(self) -> None:
        self.stretches: Counts[Stretch] = Counts()
        self.births: Counts[tuple[Place, Direction]] = Counts()
        self.compiled: Counters | None = None

    def copy(self) -> "Heat":
        twin = Heat()
        twin.stretches, twin.births = self.stretches.copy(), self.births.copy()
        twin.compiled = self.compiled and self.compiled.copy()
        return twin

    def catch_up(self, minotaur: Minotaur) -> None:
        """Record its stretch so far, since something other than a turn is about to move it."""
        if minotaur.uncounted:
            self.stretches.add(_unfinished(minotaur))
            minotaur.uncounted = 0

    def segments(self, minotaurs: Iterable[Minotaur]) -> Iterator[tuple[Segment, int]]:
        unfinished = [(_unfinished(each), 1) for each in minotaurs if each.uncounted]
        for stretches in self.stretches.items(), unfinished:
            for stretch, count in stretches:
                yield from ((segment, count) for segment in _segments(*stretch))
        yield from self.compiled_segments()

    def compiled_segments(self) -> Iterable[tuple[Segment, int]]:
        return self.compiled.heat() if self.compiled else ()

    def forks(self) -> Iterator[tuple[Move, int]]:
        for (cell, velocity), count in self.births.items():
            yield Move(cell, heading_of(velocity), moved(cell, velocity)), count


def one_cell(cell: Place, velocity: Direction, place: Place | None) -> Segment:
    """The heat of a cell that left its minotaur with this velocity and place."""
    return Segment(cell, heading_of(velocity), 1, place and moved(place, velocity))


def _unfinished(minotaur: Minotaur) -> Stretch:
    velocity = minotaur.velocity
    return minotaur.stood, velocity, minotaur.uncounted - 1, velocity, minotaur.stood


def _segments(
    last: Place, arriving: Direction, before: int, leaving: Direction, place: Place | None
) -> Iterator[Segment]:
    if before and arriving in ((0, 1), (0, -1)):
        yield Segment(moved(last, arriving, -before), arriving, before, last)
    else:
        for back in range(before, 0, -1):
            cell = moved(last, arriving, -back)
            yield one_cell(cell, arriving, cell)
    yield one_cell(last, leaving, place)
