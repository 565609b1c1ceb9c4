"""Where the cursors went, and how often.

A machine counts segments of rows, not cells, so that counting barely slows a run. Only the part
that is drawn is expanded: a segment of 3 cells that ran 5 times is 3 moves, each counted 5 times.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from .grid import Direction
from .stops import Place


class Segment(NamedTuple):
    """`length` cells that ran in a line from `start`, and the place that came next, if any.

    A segment that is longer than a cell is horizontal.
    """

    start: Place
    direction: Direction
    length: int
    then: Place | None
    quoted: bool = False  # whether these cells were between a string's quotes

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
    moves: dict[Move, int] = {}
    for segment, count in heat:
        if count and segment.start[0] in rows:
            for move in _moves_of(segment, columns):
                moves[move] = moves.get(move, 0) + count
    return Counter(moves)


def _moves_of(segment: Segment, columns: range) -> Iterator[Move]:
    (row, first), direction, length, then, _ = segment
    step = direction[1]
    last = first + step * (length - 1)
    left, right = (first, last) if step >= 0 else (last, first)
    for column in range(max(left, columns.start), min(right + 1, columns.stop)):
        yield Move((row, column), direction, then if column == last else (row, column + step))


def visits(heat: Heat, places: Collection[Place]) -> int:
    """How often these cells ran, in all. Pass a set if there are many places."""
    return sum(count * _covered(segment, places) for segment, count in heat)


def _covered(segment: Segment, places: Collection[Place]) -> int:
    if segment.length > len(places):
        return sum(map(segment.covers, places))
    (row, column), right = segment.start, segment.direction[1]
    return sum((row, column + right * ahead) in places for ahead in range(segment.length))
