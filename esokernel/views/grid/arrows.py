"""The path as arrows between cells."""

from collections import defaultdict
from collections.abc import Container, Iterator
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from ...engine.grid import Direction, Grid
from ...engine.heat import Move
from ...engine.stops import Place
from .layout import CLEAR, HALF_CELL, Layout
from .path import Path, headway
from .viewport import Viewport

ANGLES = {(0, 1): 0, (1, 0): 90, (0, -1): 180, (-1, 0): 270}
_OPPOSITE = {(down, right): (-down, -right) for down, right in ANGLES}
_ALONG_A_ROW = (0, 1), (0, -1)
_MOST_JUMPS = 600
_PROSE_ARROWS = 5  # text reads from left to right anyway, so one in five is enough
_CORRIDOR_ARROWS = 3
_STUB = 13  # the length of an arrow that leaves the grid, or comes back into it

Point = tuple[int, int]


class Pen:
    """Lines in one colour, as SVG path data. Heads are markers, which keeps the image small."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.jumps: list[str] = []
        self._at: Point | None = None  # where the last line ended
        self._tips: dict[int, list[Point]] = defaultdict(list)

    def line(self, start: Point, end: Point) -> None:
        (x, y), (end_x, end_y) = start, end
        stroke = f"h{end_x - x}" if y == end_y else f"v{end_y - y}"
        self.lines.append(stroke if start == self._at else f"M{x} {y}{stroke}")
        self._at = end

    def arrow(self, start: Point, tip: Point, direction: Direction) -> None:
        self.line(start, tip)
        self._tips[ANGLES[direction]].append(tip)

    def jump(self, corners: list[Point], last_direction: Direction) -> None:
        self.jumps.append("M" + " ".join(f"{x} {y}" for x, y in corners))
        self._tips[ANGLES[last_direction]].append(_along(corners[-1], last_direction, 2))

    @property
    def heads(self) -> Iterator[tuple[int, str]]:
        """For each angle, a path that has a corner at every tip."""
        for angle, tips in self._tips.items():
            ordered = [(0, 0), *sorted(tips, key=itemgetter(1, 0))]
            steps = (f"{x - a} {y - b}" for (a, b), (x, y) in pairwise(ordered))
            yield angle, f"m{' '.join(steps)}h0"


class Arrows(NamedTuple):
    grid: Grid
    viewport: Viewport
    layout: Layout
    path: Path
    blanks: Container[Place]  # a line runs right through these

    def pens(self) -> dict[str, Pen]:
        """A pen for the proven loop, and one for the rest."""
        path, pens = self.path, {"path": Pen(), "loop": Pen()}
        edges = {(move.place, move.then): move for move in path.moves}
        in_lap = {(move.place, move.then) for move in path.lap}
        for (place, then), move in edges.items():
            pen = pens["loop" if (place, then) in in_lap else "path"]
            if then is not None and then != place:
                self._draw(pen, move, then, two_way=(then, place) in edges)
            elif place in path.branches or move in path.exits:
                self._leave(pen, move)
        return {name: pen for name, pen in pens.items() if pen.lines or pen.jumps}

    def _draw(self, pen: Pen, move: Move, then: Place, *, two_way: bool) -> None:
        place, direction, _ = move
        spots, width = self.viewport.spots, self.viewport.width
        if then not in spots:
            self._leave(pen, move)
            return
        step = _, right = then[0] - place[0], then[1] - place[1]
        # Neighbours in a row are drawn apart where it is folded, or where prose lies between.
        here, there = spots[place], spots[then]
        apart = step in _ALONG_A_ROW and (there - here != right or there // width != here // width)
        if apart or (step != direction and self.grid.wraps and headway(move) <= 0):
            self._leave(pen, move)
            tip = self._side(then, _OPPOSITE[direction])
            pen.arrow(_along(tip, direction, -_STUB), tip, direction)
        elif step not in ANGLES:
            self._jump(pen, place, then)
        elif not self.grid.flows or then[1] % _PROSE_ARROWS == 0 or place in self.path.branches:
            self._step(pen, place, then, step, aside=4 if two_way else 0)

    def _side(self, place: Place, direction: Direction, aside: int = 0) -> Point:
        """Where a line meets a cell's character and values, on this side of them."""
        (x, y), (down, right) = self.layout.middles[place], direction
        reach = self.layout.depth(place) if down > 0 else CLEAR
        if place in self.blanks:
            reach = 0
        return x + right * reach - down * aside, y + down * reach + right * aside

    def _leave(self, pen: Pen, move: Move) -> None:
        start = self._side(move.place, move.direction)
        length = _STUB + CLEAR if move.place in self.blanks else _STUB
        pen.arrow(start, _along(start, move.direction, length), move.direction)

    def _step(self, pen: Pen, place: Place, then: Place, step: Direction, aside: int) -> None:
        """`aside` moves it to its right, to leave room for one that goes the other way."""
        start, end = self._side(place, step, aside), self._side(then, _OPPOSITE[step], -aside)
        # Corridors have a head on every third cell, and two that cross never on the same one.
        if then in self.blanks and (sum(then) + abs(step[0])) % _CORRIDOR_ARROWS:
            pen.line(start, end)
        else:
            pen.arrow(start, end, step)

    def _jump(self, pen: Pen, place: Place, then: Place) -> None:
        """A dashed line that runs between the cells, so as to cross no character."""
        if len(pen.jumps) >= _MOST_JUMPS:
            return
        (x, y), (end_x, end_y) = self.layout.middles[place], self.layout.middles[then]
        if x == end_x:
            track, lean = self.layout.left_edge(place), 4 if end_y > y else -4
            corners = [(x - 6, y + lean), (track, y + lean), (track, end_y), (x - 9, end_y)]
            pen.jump(corners, (0, 1))
            return
        track, lean = end_y - HALF_CELL, 4 if end_x > x else -4
        start = self._side(place, (1, 0)) if end_y > y else (x + lean, y - CLEAR)
        pen.jump([start, (start[0], track), (end_x, track), (end_x, end_y - 9)], (1, 0))


def _along(point: Point, direction: Direction, distance: int) -> Point:
    return point[0] + direction[1] * distance, point[1] + direction[0] * distance
