"""The path as arrows between cells."""

from collections import defaultdict
from collections.abc import Container, Iterator
from itertools import chain, pairwise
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
_ALONG_A_ROW = (0, 1), (0, -1)
_MOST_JUMPS = 600
_PROSE_ARROWS = 5  # text reads from left to right anyway, so one in five is enough
_CORRIDOR_ARROWS = 3
_ASIDE = 4  # pixels, for each line of a two-way stretch
_STUB = 13  # the length of an arrow that leaves the grid, or comes back into it

Point = tuple[int, int]


class Pen:
    """Lines in one colour, as SVG path data. Heads are markers, which keeps the image small."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.jumps: list[str] = []
        self._at: Point = (0, 0)  # where the last line ended
        self.tips: dict[int, list[Point]] = defaultdict(list)

    def line(self, start: Point, end: Point) -> None:
        (x, y), (end_x, end_y) = start, end
        stroke = f"h{end_x - x}" if y == end_y else f"v{end_y - y}"
        from_x, from_y = self._at
        self.lines.append(stroke if start == self._at else f"m{x - from_x} {y - from_y}{stroke}")
        self._at = end

    def arrow(self, start: Point, tip: Point, direction: Direction) -> None:
        self.line(start, tip)
        self.tips[ANGLES[direction]].append(tip)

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
        path, pens = self.path, {"path": Pen(), "loop": Pen()}
        moves, lap, middles = path.moves, path.lap, self.layout.middles
        is_prose, blanks = self.grid.flows, self.blanks if self.viewport.has_ruler else ()
        corridors: dict[tuple[Pen, int, int], set[int]] = defaultdict(set)
        for move in moves:
            pen = pens["loop" if lap and move in lap else "path"]
            place, direction, then = move
            if (
                then in blanks
                and place in blanks
                and then == (place[0], place[1] + direction[1]) != place
            ):
                corridors[pen, place[0], direction[1]].add(place[1])
            elif then is None or then == place:
                if place in path.branches or move in path.exits:
                    self._leave(pen, move)
            elif then not in middles:
                self._leave(pen, move)
            elif (
                then[1] - place[1] != direction[1] or then[0] - place[0] != direction[0] or is_prose
            ):
                self._other_move(pen, move, then)
            else:
                self._step(
                    pen, place, then, direction, (then, _OPPOSITE[direction], place) in moves
                )
        for (pen, row, right), columns in corridors.items():
            back = (corridors.get((each, row, -right), ()) for each in pens.values())
            two_way = {column - right for column in chain(*back)} & columns
            self._corridors(pen, row, right, columns - two_way, aside=0)
            self._corridors(pen, row, right, two_way, aside=_ASIDE)
        lap_places = {move.place for move in lap}
        for place, direction in sorted(path.entries):
            self._enter(pens["loop" if place in lap_places else "path"], place, direction)
        return {name: pen for name, pen in pens.items() if pen.lines or pen.jumps}

    def _corridors(self, pen: Pen, row: int, right: int, columns: set[int], aside: int) -> None:
        """One line for each stretch of blank cells, which most of a large grid's path runs through.

        A cursor went from each of these columns to the next, in the direction `right`.
        """
        middles = self.layout.middles
        firsts = sorted([column for column in columns if column - right not in columns])
        lasts = sorted([column for column in columns if column + right not in columns])
        for first, last in zip(firsts, lasts, strict=True):
            (x, y), (end_x, _) = middles[row, first], middles[row, last + right]
            y += right * aside
            pen.line((x, y), (end_x, y))
            reached = range(first + right, last + 2 * right, right)
            heads = [column for column in reached if (row + column) % _CORRIDOR_ARROWS == 0]
            pen.tips[ANGLES[0, right]] += [(middles[row, column][0], y) for column in heads]

    def _other_move(self, pen: Pen, move: Move, then: Place) -> None:
        """One that wraps, jumps, goes sideways to its heading, or is in prose."""
        place, direction, _ = move
        step = then[0] - place[0], then[1] - place[1]
        spots = self.viewport.spots
        has_prose_between = step in _ALONG_A_ROW and spots[then] - spots[place] != step[1]
        if has_prose_between or wraps_round(move, self.grid):
            self._leave(pen, move)
            self._enter(pen, then, direction)
        elif step not in ANGLES:
            self._jump(pen, place, then)
        elif not self.grid.flows or then[1] % _PROSE_ARROWS == 0 or place in self.path.branches:
            two_way = any((then, heading, place) in self.path.moves for heading in ANGLES)
            self._step(pen, place, then, step, two_way)

    def _side(self, place: Place, direction: Direction) -> Point:
        """Where a line meets a cell's character and values, on this side of them."""
        reach = self.layout.depth(place) if direction[0] > 0 else CLEAR
        return _along(self.layout.middles[place], direction, 0 if place in self.blanks else reach)

    def _enter(self, pen: Pen, place: Place, direction: Direction) -> None:
        tip = self._side(place, _OPPOSITE[direction])
        length = _STUB + CLEAR if place in self.blanks else _STUB
        pen.arrow(_along(tip, direction, -length), tip, direction)

    def _leave(self, pen: Pen, move: Move) -> None:
        start = self._side(move.place, move.direction)
        length = _STUB + CLEAR if move.place in self.blanks else _STUB
        pen.arrow(start, _along(start, move.direction, length), move.direction)

    def _step(self, pen: Pen, place: Place, then: Place, step: Direction, two_way: bool) -> None:
        """To a neighbour. A two-way line keeps to its right, to leave room for the other."""
        down, right = step
        blanks, middles, aside = self.blanks, self.layout.middles, _ASIDE if two_way else 0
        if down:
            (x, y), (_, end_y) = self._side(place, step), self._side(then, (-down, 0))
            start, end = (x - down * aside, y), (x - down * aside, end_y)
        else:  # most lines are horizontal, and need not pass any values
            (x, y), (end_x, end_y) = middles[place], middles[then]
            if y != end_y:  # the row is folded here
                self._leave(pen, Move(place, step, then))
                self._enter(pen, then, step)
                return
            y += right * aside
            start = x if place in blanks else x + right * CLEAR, y
            end = end_x if then in blanks else end_x - right * CLEAR, y
        # Corridors have a head on every third cell, and two that cross never on the same one.
        if then in blanks and (then[0] + then[1] + abs(down)) % _CORRIDOR_ARROWS:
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
