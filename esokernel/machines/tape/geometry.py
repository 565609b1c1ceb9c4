"""Shapes of grid: each has its own rule for which cell comes next."""

from abc import ABC, abstractmethod
from typing import NoReturn

from ...engine.grid import RIGHT, Direction, Grid
from ...engine.source import Source
from ...engine.stops import Fault, Place

Position = tuple[int, int, Direction]  # row, column, heading
START: Position = (0, 0, RIGHT)


class Geometry(Grid, ABC):
    only_commands = False  # whether every cell is known to hold a command

    @property
    def has_straight_rows(self) -> bool:
        """Whether the next cell along a row is always its next character, up to the row's end.

        The fast path then takes a slice of the row, and does not call `ahead` for each cell.
        """
        kind = type(self)
        return kind.cell is Grid.cell and kind.ahead in (Bounded.ahead, Wrapping.ahead)

    @abstractmethod
    def ahead(self, row: int, column: int, heading: Direction) -> Position | None:
        """The position one cell on, or None if the program ends there."""

    def refuse(self, place: Place, message: str) -> NoReturn:
        """While the grid is being made, fail the program at this cell, before its first step."""
        line, column = self.locate(place)
        raise Fault(message, (self.source.numbers.index(line), column - 1))


class Bounded(Geometry):
    """Rows are padded with spaces, and the program halts when the cursor leaves them."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.padded_width = max(map(len, self.rows), default=0)

    def ahead(self, row: int, column: int, heading: Direction) -> Position | None:
        row += heading[0]
        column += heading[1]
        inside = 0 <= row < len(self.rows) and 0 <= column < self.padded_width
        return (row, column, heading) if inside else None


class Wrapping(Bounded):
    """Rows are padded with spaces, and the cursor wraps at all four edges."""

    wraps = True

    def ahead(self, row: int, column: int, heading: Direction) -> Position | None:
        down, right = heading
        return (row + down) % len(self.rows), (column + right) % self.padded_width, heading
