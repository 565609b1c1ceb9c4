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
from .path import Path, wraps_round
from .viewport import Viewport

ANGLES = {(0, 1): 0, (1, 0): 90, (0, -1): 180, (-1, 0): 270}
_OPPOSITE = {(down, right): (-down, -right) for down, right in ANGLES}
_MOST_JUMPS = 600
_PROSE_ARROWS = 5  # text reads from left to right anyway, so one in five is enough
_CORRIDOR_ARROWS = 3
_ASIDE = 4  # pixels by which each line is moved aside, where the path goes both ways
_STUB = 13  # the length of an arrow that leaves the grid, or comes back into it

Point = tuple[int, int]


class Pen:
    """Lines in one colour, as SVG path data. Heads are markers, which keeps the image small."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.jumps: list[str] = []
        self._at: Point = (0, 0)  # where the last line ended
        self.tips: dict[int, list[Point]] = defaultdict(list)

    def line(self, start: Point, end: Point, head: Direction | None) -> None:
        (x, y), (end_x, end_y) = start, end
        stroke = f"h{end_x - x}" if y == end_y else f"v{end_y - y}"
        from_x, from_y = self._at
        self.lines.append(stroke if start == self._at else f"m{x - from_x} {y - from_y}{stroke}")
        self._at = end
        if head:
            self.tips[ANGLES[head]].append(end)

    def jump(self, corners: list[Point], last_direction: Direction) -> None:
        self.jumps.append("M" + " ".join(f"{x} {y}" for x, y in corners))
        self.tips[ANGLES[last_direction]].append(_along(corners[-1], last_direction, 2))

    @property
    def path(self) -> str:
        return "".join(self.lines)

    @property
    def heads(self) -> Iterator[tuple[int, str]]:
        """For each angle, a path that has a corner at every tip."""
        for angle, tips in self.tips.items():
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
        moves, lap, pens = self.path.moves, self.path.lap, {"path": Pen(), "loop": Pen()}
        for (row, right), columns in moves.along.items():
            in_lap = lap.along.get((row, right), set())
            two_way = {column - right for column in moves.along.get((row, -right), ())}
            for name, own in ("path", columns - in_lap), ("loop", in_lap):
                self._along_row(pens[name], row, right, own - two_way, 0)
                self._along_row(pens[name], row, right, own & two_way, _ASIDE)
        edges = {(move.place, move.then) for move in moves.others}
        for move in moves.others:
            pen = pens["loop" if move in lap.others else "path"]
            self._other_move(pen, move, (move.then, move.place) in edges)
        return {name: pen for name, pen in pens.items() if pen.lines or pen.jumps}

    def _along_row(self, pen: Pen, row: int, right: int, columns: set[int], aside: int) -> None:
        """Draw the moves from these columns to the next, `aside` pixels to the cursor's right."""
        if not columns:
            return
        middles, blanks, heading = self.layout.middles, self.blanks, (0, right)
        reached = {column + right for column in columns}
        # One line runs through a whole stretch of blank cells, unless the row is folded.
        passed = {at for at in columns & reached if (row, at) in blanks and self.viewport.has_ruler}
        both = columns | reached
        all_joined = not self.grid.flows and self._are_joined((row, min(both)), (row, max(both)))
        for first, last in zip(sorted(columns - passed), sorted(reached - passed), strict=True):
            place, then = (row, first), (row, last)
            if not (all_joined or self._are_joined(place, then)):
                self._leave(pen, place, heading)
                self._enter(pen, then, heading)
            elif not self.grid.flows or last % _PROSE_ARROWS == 0 or place in self.path.branches:
                (x, y), (end_x, _) = middles[place], middles[then]
                y += right * aside
                start = x if place in blanks else x + right * CLEAR, y
                end = end_x if then in blanks else end_x - right * CLEAR, y
                pen.line(start, end, heading if self._has_head(then, 0) else None)
        for column in passed:
            if (row + column) % _CORRIDOR_ARROWS == 0:
                x, y = middles[row, column]
                pen.tips[ANGLES[heading]].append((x, y + right * aside))

    def _are_joined(self, place: Place, then: Place) -> bool:
        """Whether two cells of a row are both shown, with no fold or prose between them."""
        spots, width = self.viewport.spots, self.viewport.width
        here, there = spots.get(place), spots.get(then)
        if here is None or there is None:
            return False
        return there - here == then[1] - place[1] and there // width == here // width

    def _has_head(self, then: Place, vertical: int) -> bool:
        """Only every third blank cell gets an arrowhead, and crossing lines never share one."""
        return then not in self.blanks or (sum(then) + vertical) % _CORRIDOR_ARROWS == 0

    def _other_move(self, pen: Pen, move: Move, two_way: bool) -> None:
        (place, direction, then), middles = move, self.layout.middles
        if then is None or then == place:
            if place in self.path.branches or move in self.path.exits:
                self._leave(pen, place, direction)
            return
        step = down, right = then[0] - place[0], then[1] - place[1]
        if place not in middles or then not in middles or wraps_round(move, self.grid):
            self._leave(pen, place, direction)
            self._enter(pen, then, direction)
        elif step not in ANGLES:
            self._jump(pen, place, then)
        elif right:
            self._along_row(pen, place[0], right, {place[1]}, _ASIDE * two_way)
        else:
            (x, y), (_, end_y) = self._side(place, step), self._side(then, _OPPOSITE[step])
            x -= down * _ASIDE * two_way
            pen.line((x, y), (x, end_y), step if self._has_head(then, 1) else None)

    def _side(self, place: Place, direction: Direction) -> Point:
        """Where a line meets a cell's character and values, on this side of them."""
        reach = self.layout.depth(place) if direction[0] > 0 else CLEAR
        return _along(self.layout.middles[place], direction, 0 if place in self.blanks else reach)

    def _enter(self, pen: Pen, place: Place, direction: Direction) -> None:
        if place in self.layout.middles:
            tip = self._side(place, _OPPOSITE[direction])
            length = _STUB + CLEAR if place in self.blanks else _STUB
            pen.line(_along(tip, direction, -length), tip, direction)

    def _leave(self, pen: Pen, place: Place, direction: Direction) -> None:
        if place in self.layout.middles:
            start = self._side(place, direction)
            length = _STUB + CLEAR if place in self.blanks else _STUB
            pen.line(start, _along(start, direction, length), direction)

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
        # Jumps to the left take a higher track, so as not to merge with those to the right.
        track, lean = (end_y - HALF_CELL, 4) if end_x > x else (end_y - HALF_CELL - _ASIDE, -4)
        start = self._side(place, (1, 0)) if end_y > y else (x + lean, y - CLEAR)
        pen.jump([start, (start[0], track), (end_x, track), (end_x, end_y - 9)], (1, 0))


def _along(point: Point, direction: Direction, distance: int) -> Point:
    return point[0] + direction[1] * distance, point[1] + direction[0] * distance
