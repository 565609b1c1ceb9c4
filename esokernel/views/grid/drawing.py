"""The image behind a grid's characters: tiles, heat, the path and the marks.

It is an SVG in an `img`, because an untrusted notebook keeps that and drops inline SVG.
"""

import base64
import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cache
from itertools import groupby, pairwise
from operator import itemgetter

from ...engine.grid import Direction, Grid
from ...engine.heat import Move
from ..html import render
from .viewport import Viewport

CELL = 24
MARGIN = 14
HEAT_LEVELS = (0.16, 0.24, 0.33, 0.42, 0.52)  # opacities
_CLEAR = 7  # from a cell's middle to where a line no longer touches its character
ANGLES = {(0, 1): 0, (1, 0): 90, (0, -1): 180, (-1, 0): 270}
_MOST_JUMPS = 600
_PROSE_ARROWS = 5  # text reads from left to right anyway, so one in five is enough

Point = tuple[int, int]
# A shape that is defined once and stamped on many cells, which keeps the image small.
Arrow = tuple[int, int, int, int, bool]


class Strokes:
    """The path in one colour."""

    def __init__(self) -> None:
        self.jumps: list[str] = []
        self.jump_heads: list[str] = []
        self._arrows: dict[Arrow, list[Point]] = defaultdict(list)

    def arrow(
        self,
        at: Point,
        direction: Direction,
        start: int,
        end: int,
        aside: int = 0,
        has_head: bool = True,
    ) -> None:
        """From `start` to `end` of the way along the direction, and `aside` to its right."""
        self._arrows[ANGLES[direction], start, end, aside, has_head].append(at)

    @property
    def stamps(self) -> Iterator[tuple[Arrow, str]]:
        """Each arrow, with a path that has a corner wherever it goes."""
        for arrow, points in self._arrows.items():
            ordered = [(0, 0), *sorted(points, key=itemgetter(1, 0))]
            moves = (f"{x - a},{y - b}" for (a, b), (x, y) in pairwise(ordered))
            yield arrow, f"m{' '.join(moves)}h0"

    def jump(self, start: Point, end: Point) -> None:
        """A dashed line that runs between the cells, so as to cross no character."""
        (x, y), (end_x, end_y) = start, end
        if x != end_x and y != end_y:
            down = 1 if end_y > y else -1
            lane = end_y - down * CELL // 2
            self.jumps.append(f"M{x},{y + down * _CLEAR}V{lane}H{end_x}")
            self.jump_heads.append(f"M{end_x},{lane + down * 6}l-3,{-6 * down}h6z")
            return
        along = complex(end_x - x, end_y - y) / math.dist(start, end)
        left = along * -1j
        first, last = complex(x, y) + along * 3 + left * 7, complex(*end) - along * 3 + left * 6
        bends = first + (along + left) * 5, last + (left - along) * 6
        self.jumps.append(f"M{' '.join(map(_point, (first, *bends, last)))}")
        back = (left - along) / math.sqrt(2)
        corners = last, last + back * (6 + 3j), last + back * (6 - 3j)
        self.jump_heads.append(f"M{' '.join(map(_point, corners))}z")


def _point(point: complex) -> str:
    return f"{round(point.real, 1):g},{round(point.imag, 1):g}"


def draw(
    window: Viewport,
    grid: Grid,
    characters: list[str | None],
    counts: Mapping[int, int],
    moves: Collection[Move],
    lap: Collection[Move],
    marks: Mapping[str, Iterable[int]],
) -> str:
    """A data URL. Cells are given by their spots in the window; None is no cell."""
    width = window.width
    middles = [
        (MARGIN + CELL // 2 + x * CELL, MARGIN + CELL // 2 + y * CELL)
        for y in range(window.height)
        for x in range(width)
    ]
    ruler = [
        (middles[x][0], column + 1)
        for x, column in enumerate(window.columns if window.has_ruler else ())
        if column == 0 or column % 5 == 4
    ]
    return _data_url(
        width=width * CELL + 2 * MARGIN,
        height=window.height * CELL + 2 * MARGIN,
        tiles=_tiles(width, characters, counts, middles),
        ruler=ruler,
        strokes=_path(window, grid, characters, middles, moves, lap),
        marks={kind: [middles[spot] for spot in spots] for kind, spots in marks.items()},
    )


def _tiles(
    width: int, characters: list[str | None], counts: Mapping[int, int], middles: list[Point]
) -> dict[int, list[str]]:
    """For each level of heat, from -1 for none: thick dashed lines, one dash to a cell."""
    scale = (len(HEAT_LEVELS) - 1) / math.log(max([8, *counts.values()]))
    levels: list[int | None] = [None if each is None else -1 for each in characters]
    for spot, count in counts.items():
        levels[spot] = round(math.log(count) * scale)
    tiles: dict[int, list[str]] = defaultdict(list)
    for (_, level), run in groupby(range(len(levels)), lambda at: (at // width, levels[at])):
        if level is not None:
            spots = list(run)
            x, y = middles[spots[0]]
            tiles[level].append(f"M{x - CELL // 2 + 1},{y}h{len(spots) * CELL - 2}")
    return tiles


def _path(
    window: Viewport,
    grid: Grid,
    characters: list[str | None],
    middles: list[Point],
    moves: Collection[Move],
    lap: Collection[Move],
) -> dict[str, Strokes]:
    strokes = {"path": Strokes(), "loop": Strokes()}
    spots, half = window.spots, CELL // 2
    edges = {(place, then): (place, direction, then) in lap for place, direction, then in moves}
    directions = {(place, then): direction for place, direction, then in moves}
    for (place, then), in_lap in edges.items():
        if then is None or place not in spots:
            continue
        pen, direction = strokes["loop" if in_lap else "path"], directions[place, then]
        here, there = spots[place], spots.get(then)
        start = 0 if characters[here] == " " else _CLEAR
        if there is None:
            pen.arrow(middles[here], direction, start, half + 8)
            continue
        (x, y), (next_x, next_y) = middles[here], middles[there]
        down, right = (next_y - y) // CELL, (next_x - x) // CELL
        wrapped = grid.wraps and down * direction[0] + right * direction[1] <= 0
        if grid.flows and (down, right) == direction:
            if then[1] % _PROSE_ARROWS == 0:
                pen.arrow((x, y), direction, start, CELL - _CLEAR)
        elif abs(down) + abs(right) == 1 and not (wrapped or grid.flows):
            in_corridor = characters[there] == " "
            end, aside = CELL if in_corridor else CELL - _CLEAR, 4 * ((then, place) in edges)
            has_head = not in_corridor or sum(then) % 3 == 0
            pen.arrow((x, y), (down, right), start, end, aside, has_head)
        elif wrapped or grid.flows:
            pen.arrow((x, y), direction, start, half + 8)
            pen.arrow((next_x, next_y), direction, -half - 6, -_CLEAR)
        elif here != there and len(pen.jumps) < _MOST_JUMPS:
            pen.jump((x, y), (next_x, next_y))
    return strokes


@cache
def key_image(kind: str) -> str:
    """One sign of the drawing by itself, for the key under a grid."""
    middle = (CELL // 2 + 2, CELL // 2 + 2)
    pen, width = Strokes(), CELL + 4
    tiles: dict[int, list[str]] = {}
    if kind == "path":
        pen.arrow(middle, (0, 1), -10, 12)
    elif kind == "once":
        tiles = {0: [f"M3,{middle[1]}h{CELL - 2}"]}
    elif kind == "heat":
        tiles = {level: [f"M{level * 10},{middle[1]}h10"] for level in range(len(HEAT_LEVELS))}
        width = 10 * len(HEAT_LEVELS)
    return _data_url(
        width=width,
        height=CELL + 4,
        tiles=tiles,
        ruler=(),
        strokes={"path": pen},
        marks={kind: [middle]},
    )


def _data_url(**parts: object) -> str:
    svg = render("drawing.svg", heat_levels=HEAT_LEVELS, **parts)
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
