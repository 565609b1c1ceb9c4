"""Cells of the grid that a program reads and writes: their names, and how far a picture reaches.

A picture grows to hold the written cells near the text. One at a negative or a huge place would
leave it almost blank, so those are listed with the memory.
"""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ..engine.grid import Grid
from ..engine.steps import Number
from ..engine.stops import Place
from .value_text import number_text

_NEAR_ROWS, _NEAR_COLUMNS = 25, 80  # beyond the text
_MOST_LOOKED_AT = 20_000  # a program may write millions


class GridSize(NamedTuple):
    height: int
    width: int


_text_sizes = WeakKeyDictionary[Grid, GridSize]()


def text_size(grid: Grid) -> GridSize:
    """The size of a grid's text, without any padding."""
    if (size := _text_sizes.get(grid)) is None:
        rows = map(grid.written_row, range(grid.written_height))
        size = _text_sizes[grid] = GridSize(grid.written_height, max(map(len, rows), default=0))
    return size


def is_near(grid: Grid, place: Place) -> bool:
    height, width = text_size(grid)
    return 0 <= place[0] < height + _NEAR_ROWS and 0 <= place[1] < width + _NEAR_COLUMNS


def written_places(grid: Grid, written: Mapping[Place, Number], *, near: bool) -> Iterator[Place]:
    """The written cells that are near the text, or far from it, among the first 20,000."""
    return (at for at in islice(written, _MOST_LOOKED_AT) if is_near(grid, at) == near)


def cell_name(grid: Grid, place: Place) -> str:
    """A cell's name: `line:column`, or the program's own x and y if it is far from the text."""
    if is_near(grid, place):
        return "{}:{}".format(*grid.locate(place))
    return f"x={number_text(place[1], 13)} y={number_text(place[0], 13)}"
