"""Finds the cells that a user means by a place, as in `%break 3:5` or `Result.trace(at="*")`."""

import re
from bisect import bisect_right
from typing import Any

from .characters import describe
from .dialect import Dialect
from .grid import Grid
from .stops import Place

# A line and a column, counted from 1, or a character, for every cell that holds it at the start.
WrittenPlace = tuple[int, int] | str

_MOST_PLACES = 1_000_000


class BadPlace(ValueError):
    """The program has no command at a place. The message says why."""


def find_places(written: WrittenPlace, dialect: Dialect[Any], grid: Grid) -> frozenset[Place]:
    if isinstance(written, str):
        return _cells_holding(written, dialect, grid)
    place = cell_written_at(grid, written)
    if place is None or not _can_run(grid.cell(*place), dialect, grid):
        line, column = written
        raise BadPlace(f"there is no command at line {line}, column {column}. {_extent(grid)}")
    return frozenset([place])


def cell_written_at(grid: Grid, wanted: tuple[int, int]) -> Place | None:
    """The inverse of `Grid.locate`, whose result never decreases along the rows and columns."""
    if not any(grid.rows):
        return None
    row = bisect_right(range(len(grid.rows)), wanted, key=lambda row: grid.locate((row, 0))) - 1
    columns = range(len(grid.rows[row]) if row >= 0 else 0)
    column = bisect_right(columns, wanted, key=lambda column: grid.locate((row, column))) - 1
    return (row, column) if column >= 0 and grid.locate((row, column)) == wanted else None


def _cells_holding(character: str, dialect: Dialect[Any], grid: Grid) -> frozenset[Place]:
    name = describe(character)
    if not _can_run(character, dialect, grid):
        raise BadPlace(f"{name} is no command of {dialect.title}.")
    count = sum(row.count(character) for row in grid.rows)
    if count == 0:
        raise BadPlace(f"there is no command {name} in this program. {grid.note}".strip())
    if count > _MOST_PLACES:
        raise BadPlace(f"more than {_MOST_PLACES:,} cells hold {name}. Give a line and a column.")
    pattern = re.compile(re.escape(character))
    rows = enumerate(grid.rows)
    return frozenset((row, each.start()) for row, text in rows for each in pattern.finditer(text))


def _can_run(character: str | None, dialect: Dialect[Any], grid: Grid) -> bool:
    """In a program that has a quote, any character may run as part of a string."""
    quoted = (quote in row for quote in dialect.quotes for row in grid.rows)
    return character in dialect.commands or any(quoted)


def _extent(grid: Grid) -> str:
    if grid.note or not grid.source.lines:
        return grid.note
    first, last = grid.source.numbers[0], grid.source.numbers[-1]
    lines = f"line {first}" if first == last else f"lines {first} to {last}"
    return f"The program is on {lines}."
