"""Where the cursors went, and how often. Counted by straight stretches, not cell by cell."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .grid import Direction
from .stops import Place


class Segment(NamedTuple):
    """`length` cells that ran in a line from `start`, and the place that came next, if any.

    Trails longer than one cell are horizontal.
    """

    start: Place
    direction: Direction
    length: int
    then: Place | None

    @property
    def last(self) -> Place:
        return self.start[0], self.start[1] + self.direction[1] * (self.length - 1)

    def covers(self, place: Place) -> bool:
        row, column = self.start
        ahead = (place[1] - column) * (self.direction[1] or 1)
        return place[0] == row and 0 <= ahead < self.length


class Move(NamedTuple):
    """One cell ran, and the cursor left it heading in `direction`, for `then`."""

    place: Place
    direction: Direction
    then: Place | None


Heat = Iterable[tuple[Segment, int]]


def moves_within(heat: Heat, rows: range, columns: range) -> Counter[Move]:
    moves: Counter[Move] = Counter()
    for trail, count in heat:
        if count and trail.start[0] in rows:
            for move in _spread(trail, columns):
                moves[move] += count
    return moves


def _spread(trail: Segment, columns: range) -> Iterator[Move]:
    (row, first), (_, last) = trail.start, trail.last
    left, right = sorted((first, last))
    for column in range(max(left, columns.start), min(right + 1, columns.stop)):
        then = trail.then if column == last else (row, column + trail.direction[1])
        yield Move((row, column), trail.direction, then)


def visits(heat: Heat, places: Iterable[Place]) -> int:
    """How often these cells ran, in all."""
    wanted = list(places)
    return sum(count for trail, count in heat for place in wanted if trail.covers(place))
