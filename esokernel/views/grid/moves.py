"""The moves within a viewport, gathered from heat a stretch at a time.

Most moves go along a row to the next cell, and a large program has thousands. So those are kept as
sets of columns, and only the others one by one.
"""

from collections import defaultdict
from itertools import accumulate, compress

from ...engine.grid import Direction
from ...engine.heat import Heat, Move
from ...engine.stops import Place
from .viewport import Viewport


class Moves:
    """The moves that start or end in the viewport."""

    def __init__(self, heat: Heat, viewport: Viewport) -> None:
        # By row and by direction (1 is right, -1 left), the columns from which a cursor went on.
        self.along: dict[tuple[int, int], set[int]] = defaultdict(set)
        self.others: dict[Move, None] = {}  # in a steady order, so that the drawing is repeatable
        rows, columns, spots = viewport.rows, viewport.columns, viewport.spots
        for ((row, first), direction, length, then, _), _ in heat:
            right = direction[1]
            last = first + right * (length - 1)
            if right and then == (row, last + right):
                last += right
            elif (row, last) in spots or then in spots:
                self.others[Move((row, last), direction, then)] = None
            if first != last and row in rows:
                low, high = (first, last - 1) if right > 0 else (last + 1, first)
                low, high = (
                    max(low, columns.start - (right > 0)),
                    min(high, columns.stop - (right > 0)),
                )
                self.along[row, right].update(range(low, high + 1))

    def goes_on(self, place: Place, direction: Direction) -> bool:
        """Whether a cursor went from this cell straight to the next."""
        (row, column), (down, right) = place, direction
        if right:
            return column in self.along.get((row, right), ())
        return (place, direction, (row + down, column)) in self.others


def count_visits(heat: Heat, viewport: Viewport) -> dict[Place, int]:
    """How often each cell ran. Cells that never ran are absent."""
    if not heat:
        return {}
    rows, columns = viewport.rows, viewport.columns
    start, width = columns.start, len(columns)
    # Each count is the sum of the changes up to its cell.
    changes = [0] * (len(rows) * width + 1)
    for ((row, first), (_, right), length, _, _), count in heat:
        low = first - start - (length - 1 if right < 0 else 0)
        if row in rows and -length < low < width:
            offset = (row - rows.start) * width
            changes[offset + max(low, 0)] += count
            changes[offset + min(low + length, width)] -= count
    counts = list(accumulate(changes))
    return dict(compress(zip(viewport.spots, counts, strict=False), counts))
