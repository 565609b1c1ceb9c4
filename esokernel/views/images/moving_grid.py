"""The drawing at each shot of an animation.

A grid is too slow to draw for every frame. So it is drawn once, as the source has it, and the
cursors and the written cells are small blocks on top of it.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from statistics import median_low
from typing import NamedTuple

from ...engine.steps import Number
from ...engine.stops import Place
from ..grid.drawing import Drawing, Moment, Ring
from ..grid.layout import text_width
from .blocks import Block, shape
from .shots import Shot

_MARGIN = 100  # around the cursors, for the values under a cell
_REACH = 32  # of a ring, with its arrow and badge
_CELL = 22
_WAKE = 0.28, 0.18, 0.09  # the opacity of the shade on the last three cells that a cursor left
_TRAIL = 0.16


class Extent(NamedTuple):
    """How much of the drawing is shown along one axis, in pixels."""

    usual: int  # a larger drawing is cut down to this, or to where the cursors go
    most: int  # if they go further than this, the window follows them


WIDTH, HEIGHT = Extent(1100, 1600), Extent(500, 1000)

_Mark = tuple[tuple[int, int], Block]  # the point in the drawing on which a block is centred


class MovingGrid:
    def __init__(self, drawing: Drawing, shots: Sequence[Shot]) -> None:
        self._drawing, self._shots = drawing, shots
        self._shape = cache(shape)
        self._rings = [_rings(drawing, shot) for shot in shots]
        layout = drawing.layout
        xs = [[ring.x for ring in rings] for rings in self._rings]
        ys = [[ring.y for ring in rings] for rings in self._rings]
        self.width, lefts = _window(xs, shots, layout.width, WIDTH)
        self.height, tops = _window(ys, shots, layout.height, HEIGHT)
        self._corners = list(zip(lefts, tops, strict=True))
        self._source = drawing.svg(Moment((), {})) if drawing.viewport.places else ""

    def at(self, index: int) -> Block:
        """Just after the step of a shot."""
        left, top = self._corners[index]
        marks = [
            (x - left - mark.width // 2, y - top - mark.height // 2, mark)
            for (x, y), mark in self._marks(index)
            if 0 <= x - left < self.width and 0 <= y - top < self.height
        ]
        return self._cut(self._source, (left, top), playing=True)._replace(children=tuple(marks))

    def finished(self) -> Block:
        svg = self._source and self._drawing.svg()
        return self._cut(svg, self._corners[-1], playing=False)

    def _cut(self, svg: str, corner: tuple[int, int], *, playing: bool) -> Block:
        if not svg:
            return Block()
        size = self.width, self.height
        return self._shape("window", *size, svg=svg, corner=corner, playing=playing)

    def _marks(self, index: int) -> Iterator[_Mark]:
        """From the back to the front."""
        shot, middles = self._shots[index], self._drawing.layout.middles
        for place, number in shot.written.items():
            yield middles[place], self._written(place, number)
        for place in filter(middles.__contains__, shot.trail):
            yield middles[place], self._shade("#2f81f7", _TRAIL)
        earlier = [] if shot.trail else reversed(self._rings[max(0, index - len(_WAKE)) : index])
        for rings, opacity in zip(earlier, _WAKE, strict=False):
            yield from (((ring.x, ring.y), self._shade(ring.hue, opacity)) for ring in rings)
        for visit in shot.frame.visits:
            if visit.grid_cell in middles and visit.cursor.place in middles:
                ends = visit.cursor.place, visit.grid_cell
                yield self._pointer(*ends, stores=visit.stored is not None)
        for x, y, hue, angle, badge in self._rings[index]:
            size = 2 * _REACH
            yield (x, y), self._shape("ring", size, size, hue=hue, angle=angle, badge=badge)

    def _written(self, place: Place, number: Number) -> Block:
        """It is opaque, to hide the source's character."""
        drawing = self._drawing
        sign, is_number = drawing.sign(place, number), drawing.shows_number(place, number)
        width = max(_CELL - 4, text_width(sign) + 2)
        return self._shape("written", width, _CELL - 4, sign=sign, is_number=is_number)

    def _shade(self, colour: str, opacity: float) -> Block:
        return self._shape("wake", _CELL, _CELL, colour=colour, opacity=opacity)

    def _pointer(self, command: Place, cell: Place, *, stores: bool) -> _Mark:
        """From a command to the cell that it reads or writes."""
        (x, y), (cell_x, cell_y) = (self._drawing.layout.middles[at] for at in (command, cell))
        right, down = cell_x - x, cell_y - y
        width, height = abs(right) + 2 * _REACH, abs(down) + 2 * _REACH
        line = self._shape("touch", width, height, right=right, down=down, stores=stores)
        return ((x + cell_x) // 2, (y + cell_y) // 2), line


def _rings(drawing: Drawing, shot: Shot) -> list[Ring]:
    """On the cells that have just run, as in the player."""
    cursors = [visit.cursor._replace(direction=visit.heading) for visit in shot.frame.visits]
    return list(drawing.rings(cursors))


def _window(
    cursors: Sequence[Sequence[int]], shots: Sequence[Shot], full: int, extent: Extent
) -> tuple[int, list[int]]:
    """Along one axis: the window's size, and where it starts at each shot and at the end."""
    visited = [at for each in cursors for at in each]
    low, high = min(visited, default=0) - _MARGIN, max(visited, default=0) + _MARGIN
    if min(full, high - low) <= extent.most:
        size = min(full, max(extent.usual, high - low))
        return size, [max(0, min((low + high - size) // 2, full - size))] * (len(cursors) + 1)
    # The window follows the first cursor by half its size at a time, as each move costs a drawing.
    # In fast forward that would flicker, so it stays where the cursor is most often.
    fast = [at for each, shot in zip(cursors, shots, strict=True) if shot.trail for at in each]
    size, half, start, starts = extent.usual, extent.usual // 2, 0, []
    for each, shot in zip(cursors, shots, strict=True):
        followed = [median_low(fast)] if shot.trail and fast else each
        if followed and not start + _REACH <= followed[0] < start + size - _REACH:
            start = max(0, min(round(followed[0] / half - 1) * half, full - size))
        starts.append(start)
    return size, [*starts, start]
