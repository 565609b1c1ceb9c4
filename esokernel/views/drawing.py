"""The image behind a grid's characters: tiles, heat, the path and the marks.

It is an SVG in an `img`, because an untrusted notebook keeps that and drops inline SVG.
"""

import base64
import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby

from ..engine.grid import Direction, Grid
from ..engine.heat import Move
from .html import render
from .window import Window

CELL = 24
MARGIN = 14
HEAT_LEVELS = (0.17, 0.26, 0.36, 0.47, 0.6)  # opacities
_CLEAR = 7  # from a cell's middle to where a line no longer touches its character
_HEADS = {(0, 1): "l-6-3.5v7z", (0, -1): "l6-3.5v7z", (1, 0): "l-3.5-6h7z", (-1, 0): "l-3.5,6h7z"}
_MOST_JUMPS = 600

Point = tuple[int, int]


@dataclass
class Strokes:
    """SVG path data for one colour of path."""

    lines: list[str] = field(default_factory=list)
    jumps: list[str] = field(default_factory=list)
    heads: list[str] = field(default_factory=list)

    def arrow(self, at: Point, direction: Direction, start: int, end: int, shift: int = 0) -> None:
        """From `start` to `end` along the direction, and `shift` to its right."""
        down, right = direction
        x, y = at[0] - down * shift, at[1] + right * shift
        along = f"{'h' if right else 'v'}{(end - start - 4) * (right or down)}"
        self.lines.append(f"M{x + right * start},{y + down * start}{along}")
        self.heads.append(f"M{x + right * end},{y + down * end}{_HEADS[direction]}")

    def jump(self, start: Point, end: Point) -> None:
        """A curve that keeps to the left of the cells between."""
        length = math.dist(start, end)
        along = complex(end[0] - start[0], end[1] - start[1]) / length
        aside = along * -1j
        reach = min(10, length / 4)
        first = complex(*start) + along * 4 + aside * 7
        last = complex(*end) - along * 4 + aside * 7
        bends = first + along * reach + aside * 8, last - along * reach + aside * 8
        self.jumps.append(f"M{_point(first)}C{_point(bends[0])} {_point(bends[1])} {_point(last)}")
        back = (bends[1] - last) / abs(bends[1] - last)
        corners = last + back * (6 + 3.5j), last + back * (6 - 3.5j)
        self.heads.append(f"M{_point(last)}L{_point(corners[0])} {_point(corners[1])}z")


def _point(point: complex) -> str:
    return f"{point.real:.1f},{point.imag:.1f}"


def draw(
    window: Window,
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
    window: Window,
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
        if abs(down) + abs(right) == 1 and not wrapped:
            end = CELL + 3 if characters[there] == " " else CELL - _CLEAR + 1
            pen.arrow((x, y), (down, right), start, end, 4 * ((then, place) in edges))
        elif wrapped or grid.flows:
            pen.arrow((x, y), direction, start, half + 8)
            pen.arrow((next_x, next_y), direction, -half - 6, 1 - _CLEAR)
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
        pen.arrow(middle, (0, 1), -10, 10)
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
