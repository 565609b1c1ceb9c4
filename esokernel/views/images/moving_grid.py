"""The drawing at each step of an animation.

A grid is too slow to draw for every frame. So the cursors are blocks of their own, over a
drawing that changes only when the program rewrites a cell.
"""

from collections.abc import Sequence

from ...engine.machine import Machine
from ..grid.drawing import Drawing, Moment, Ring
from ..recording import Frame
from .blocks import Block, shape

_MOST_REDRAWN = 300_000  # bytes of SVG in all
_WIDTH, _HEIGHT = 1100, 500  # a larger drawing is cut down to this, or to where the cursors go
_MARGIN = 100  # around the cursors, for the values under a cell
_READABLE_WIDTH, _READABLE_HEIGHT = 1600, 1000  # a larger part would have to shrink too much
_REACH = 32  # of a ring, with its arrow and badge
_WAKE_SIZE, _WAKE = 22, (0.28, 0.18, 0.09)  # and its opacity on the cells just left


class MovingGrid:
    def __init__(self, drawing: Drawing, start: Machine, frames: Sequence[Frame]) -> None:
        """`start` is the machine before the first frame."""
        self._drawing, self._frames = drawing, frames
        self._rings = [_rings(drawing, frame) for frame in frames]
        rings = [ring for each in self._rings for ring in each]
        self._left, self.width = _window([ring.x for ring in rings], drawing.layout.width, _WIDTH)
        self._top, self.height = _window([ring.y for ring in rings], drawing.layout.height, _HEIGHT)
        self._cells = {place: start.cell(*place) or " " for place in drawing.viewport.spots}
        self._steps_written = 0
        self._background = self._drawn(Moment((), self._cells))

    @property
    def most_frames(self) -> int:
        """How many can be drawn in good time."""
        rewrites = sum(bool(frame.writes) for frame in self._frames)
        affordable = max(2, _MOST_REDRAWN // (len(self._background.shape) + 1))
        return affordable if rewrites > affordable else len(self._frames)

    def at(self, index: int) -> Block:
        """Just after a frame's step. Ask for the frames in order."""
        writes = [
            each for frame in self._frames[self._steps_written : index + 1] for each in frame.writes
        ]
        self._steps_written = index + 1
        if writes:
            self._cells.update((place, chr(int(number))) for place, number in writes)
            self._background = self._drawn(Moment((), self._cells))
        earlier = reversed(self._rings[max(0, index - len(_WAKE)) : index])
        marks = [
            self._on(ring, shape("wake", _WAKE_SIZE, _WAKE_SIZE, colour=ring.hue, opacity=opacity))
            for rings, opacity in zip(earlier, _WAKE, strict=False)
            for ring in rings
        ]
        for ring in self._rings[index]:
            _, _, hue, angle, badge = ring
            sign = shape("ring", 2 * _REACH, 2 * _REACH, hue=hue, angle=angle, badge=badge)
            marks.append(self._on(ring, sign))
        return self._background._replace(children=tuple(marks))

    def finished(self) -> Block:
        return self._drawn(None)

    def _drawn(self, moment: Moment | None) -> Block:
        if not self._drawing.viewport.places:
            return Block()
        svg, corner = self._drawing.svg(moment), (self._left, self._top)
        playing = moment is not None
        return shape("window", self.width, self.height, svg=svg, corner=corner, playing=playing)

    def _on(self, ring: Ring, mark: Block) -> tuple[int, int, Block]:
        return ring.x - self._left - mark.width // 2, ring.y - self._top - mark.height // 2, mark


def frames_in_view(drawing: Drawing, frames: Sequence[Frame]) -> int:
    """How many of the first frames keep their cursors in a part small enough to be read."""
    for count, frame in enumerate(frames):
        if any(x > _READABLE_WIDTH or y > _READABLE_HEIGHT for x, y, *_ in _rings(drawing, frame)):
            return count
    return len(frames)


def _rings(drawing: Drawing, frame: Frame) -> list[Ring]:
    """On the cells that have just run, as in the player."""
    cursors = [visit.cursor._replace(direction=visit.heading) for visit in frame.visits]
    return list(drawing.rings(cursors))


def _window(visited: Sequence[int], full: int, usual: int) -> tuple[int, int]:
    """Along one axis, the start and the size of what is shown."""
    low, high = min(visited, default=0) - _MARGIN, max(visited, default=0) + _MARGIN
    size = min(full, max(usual, high - low))
    return max(0, min((low + high - size) // 2, full - size)), size
