"""The numbers that a program has written in its grid.

Programs fill arrays of millions of cells, and every checkpoint copies them, so a row is a plain
list, with None for each unwritten cell. But one write at a huge place must not make a huge list. So
the lists may have only a few slots for each written cell, and other cells go into a dictionary.
A cell never moves from one to the other.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from ...engine.steps import Number
from ...engine.stops import Place
from .values import weight

_FREE_SLOTS = 1 << 20
_SLOTS_A_CELL = 4
_SLOTS_A_ROW = 20  # what an empty list and its key take
_FAR_WEIGHT = 3  # extra weight of a cell in the dictionary, which takes several times the memory


class CellStore(Mapping[Place, Number]):
    def __init__(self) -> None:
        self.rows: dict[int, list[Any]] = {}
        self.far: dict[Place, Any] = {}
        self.count = 0
        self._slots = 0

    def copy(self) -> "CellStore":
        twin = CellStore()
        twin.rows = {row: cells[:] for row, cells in self.rows.items()}
        twin.far, twin.count, twin._slots = self.far.copy(), self.count, self._slots
        return twin

    def same_cells(self, other: "CellStore") -> bool:
        """Compare two stores of the same run, where a cell is in a list in both or far in both."""
        return self.count == other.count and self.rows == other.rows and self.far == other.far

    def number(self, row: int, column: int) -> Any:
        """None for a cell that has not been written."""
        cells = self.rows.get(row)
        number = cells[column] if cells and 0 <= column < len(cells) else None
        return self.far.get((row, column)) if number is None and self.far else number

    def cost(self, row: int, column: int, number: Number) -> int:
        """How many values a write adds to the count for the memory limit."""
        if (old := self.number(row, column)) is not None:
            return weight(number) - weight(old)
        return weight(number) + (_FAR_WEIGHT if self._slots_for(row, column) is None else 0)

    def write(self, row: int, column: int, number: Number) -> None:
        place = row, column
        if place in self.far or (slots := self._slots_for(row, column)) is None:
            self.count += place not in self.far
            self.far[place] = number
            return
        if slots:
            self._slots += slots + (0 if row in self.rows else _SLOTS_A_ROW)
            self.rows.setdefault(row, []).extend([None] * slots)
        cells = self.rows[row]
        self.count += cells[column] is None
        cells[column] = number

    def _slots_for(self, row: int, column: int) -> int | None:
        """How many slots the row's list must gain to hold this cell, or None if it may not."""
        length = len(self.rows.get(row, ()))
        if 0 <= column < length:
            return 0
        slots = column + 1 - length + column // 8  # with room for the next few
        is_allowed = self._slots + slots <= _FREE_SLOTS + _SLOTS_A_CELL * self.count
        return slots if column >= 0 and is_allowed else None

    def __getitem__(self, place: Place) -> Number:
        number: Number | None = self.number(*place)
        if number is None:
            raise KeyError(place)
        return number

    def __iter__(self) -> Iterator[Place]:
        for row, cells in self.rows.items():
            yield from ((row, column) for column, each in enumerate(cells) if each is not None)
        yield from self.far

    def __len__(self) -> int:
        return self.count
