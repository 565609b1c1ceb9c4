"""The grid as a running program sees it: the source, with the numbers that it has written over it.

Each subclass has its own rule for the edges, and for what a cell may hold.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from copy import copy
from typing import Any, TypeVar

from ...engine.grid import Direction, Grid
from ...engine.source import Source
from ...engine.steps import Number
from ...engine.stops import Fault, Place
from .store import CellStore
from .values import abridged, character, is_character

_NO_CHARACTER = "\ufffd"  # what a cell shows and runs as, if its number is not a code point
_Self = TypeVar("_Self", bound="Playfield")


class Playfield(ABC):
    cell_range: range | None = None  # the numbers that a cell can hold; None for any number
    ends_cursors = False  # whether a cursor that leaves the grid quits; if not, that is an error

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.written = CellStore()
        self.height = len(grid.rows)
        self._lengths: dict[int, int] = {}  # of the rows that writes have lengthened

    def copy(self: _Self) -> _Self:
        twin = copy(self)
        twin.written, twin._lengths = self.written.copy(), self._lengths.copy()
        return twin

    @property
    def note(self) -> str:
        return self.grid.note

    @abstractmethod
    def next_place(self, place: Place, velocity: Direction, times: int = 1) -> Place: ...

    @abstractmethod
    def number(self, row: int, column: int) -> Number:
        """What a command that reads this cell gets."""

    @abstractmethod
    def storable(self, row: int, column: int, number: Any) -> Number | None:
        """What a write of this number would store, or None if it would do nothing."""

    def character(self, row: int, column: int) -> str | None:
        """What the cell runs as, or None if a cursor may not go there."""
        if self.written.count and (number := self.written.number(row, column)) is not None:
            return self.as_character(number)
        return self.grid.cell(row, column)

    def as_character(self, number: Any) -> str:
        return chr(number) if is_character(number) else _NO_CHARACTER

    def code_point(self, row: int, column: int) -> int:
        """What the cell stands for inside a string. Raises a Fault if it cannot be run."""
        return int(self.number(row, column))

    def length(self, row: int) -> int:
        if row in self._lengths:
            return self._lengths[row]
        return len(self.grid.rows[row]) if 0 <= row < len(self.grid.rows) else 0

    def lines(self) -> Iterator[str]:
        """Each row as it is now, with a NUL for each cell that is neither source nor written."""
        far: dict[int, list[tuple[int, Number]]] = {}
        for (row, column), number in self.written.far.items():
            far.setdefault(row, []).append((column, number))
        for row in range(self.height):
            text = self.grid.rows[row] if row < len(self.grid.rows) else ""
            cells = list(text.ljust(self.length(row), "\0"))
            listed = enumerate(self.written.rows.get(row, [])[: len(cells)])
            for column, number in *listed, *far.get(row, ()):
                if number is not None and 0 <= column < len(cells):
                    cells[column] = self.as_character(number)
            yield "".join(cells)

    def lengthens(self, row: int, column: int) -> bool:
        """Whether a write here moves the end of its row."""
        return row >= 0 and column >= self.length(row)

    def cost(self, row: int, column: int, number: Number) -> int:
        """How many values a write adds to the count for the memory limit."""
        return self.written.cost(row, column, number)

    def write(self, row: int, column: int, number: Number) -> None:
        self.written.write(row, column, number)
        if self.lengthens(row, column):
            self._lengths[row], self.height = column + 1, max(self.height, row + 1)


class Walled(Playfield):
    """Leaving the grid is an error or, with `halts`, ends the cursor.

    A write beyond the grid adds rows, and pads its own row with NULs.
    """

    cell_range = range(0x110000)

    def __init__(self, source: Source, padded: bool = True, halts: bool = False) -> None:
        super().__init__(Grid(source))
        self.ends_cursors = halts
        if padded:
            self.grid.padded_width = max(map(len, source.lines), default=0)

    def next_place(self, place: Place, velocity: Direction, times: int = 1) -> Place:
        return place[0] + velocity[0] * times, place[1] + velocity[1] * times

    def character(self, row: int, column: int) -> str | None:
        if not self.written.count:
            rows = self.grid.rows
            if 0 <= row < len(rows) and 0 <= column < len(rows[row]):  # usual, so it makes no call
                return rows[row][column]
            return self.grid.cell(row, column)
        return super().character(row, column) or ("\0" if 0 <= column < self.length(row) else None)

    def number(self, row: int, column: int) -> int:
        _refuse_negative(row, column)
        return ord(self.character(row, column) or "\0")

    def storable(self, row: int, column: int, number: Any) -> Number:
        _refuse_negative(row, column)
        return ord(character(number))

    def cost(self, row: int, column: int, number: Number) -> int:
        """New rows and padding count toward the memory limit, since a program can print them."""
        return max(0, row + 1 - self.height) + max(0, column + 1 - self.length(row))


def _refuse_negative(row: int, column: int) -> None:
    if row < 0 or column < 0:
        place = f"x = {abridged(column)}, y = {abridged(row)}"
        raise Fault(f"there is no cell at {place}: neither may be negative.")


class _Rectangle(Grid):
    """The source, cut or padded to a size."""

    wraps = True

    def __init__(self, source: Source, width: int, height: int) -> None:
        super().__init__(source)
        self.rows = [line[:width] for line in source.lines[:height]]
        self.padded_width, self.padded_height = width, height

    def written_row(self, row: int) -> str:
        return self.source.lines[row]

    @property
    def written_height(self) -> int:
        return len(self.source.lines)


class Torus(Playfield):
    """A rectangle, padded with spaces, in which the cursor wraps at every edge.

    Source outside the rectangle is cut off, a read there gives 0, and a write does nothing. With
    `grows`, the rectangle is made large enough for the source, and reads and writes reach every
    place with no negative coordinate. With `cell_bits`, a written number wraps to a signed integer
    of that size. `hint` ends the note that says when something was cut off or wrapped.
    """

    def __init__(
        self,
        source: Source,
        width: int = 1,
        height: int = 1,
        *,
        grows: bool = False,
        cell_bits: int | None = None,
        hint: str = "",
    ) -> None:
        if grows:
            width, height = max([width, *map(len, source.lines)]), max(height, len(source.lines))
        super().__init__(_Rectangle(source, width, height))
        self.width, self.height, self.grows, self._hint = width, height, grows, hint
        self.wrapped_a_number = False
        if cell_bits:
            self.cell_range = range(-(1 << cell_bits - 1), 1 << cell_bits - 1)
        self._cuts = len(source.lines) > height or any(
            line[width:].strip(" ") for line in source.lines
        )
        self.grid.note = self.note

    @property
    def note(self) -> str:
        losses = []
        if self._cuts:
            losses.append(f"Source beyond {self.width} columns and {self.height} rows was cut off.")
        if self.wrapped_a_number and (cells := self.cell_range):
            losses.append(f"A number was wrapped to fit a cell, {cells[0]} to {cells[-1]}.")
        return " ".join([*losses, self._hint]).strip() if losses else ""

    def next_place(self, place: Place, velocity: Direction, times: int = 1) -> Place:
        row, column = place[0] + velocity[0] * times, place[1] + velocity[1] * times
        return row % self.height, column % self.width

    def _reaches(self, row: int, column: int) -> bool:
        inside = self.grows or (row < self.height and column < self.width)
        return inside and row >= 0 and column >= 0

    def number(self, row: int, column: int) -> Number:
        written: Number | None = self.written.number(row, column)
        if written is not None:
            return written
        rows = self.grid.rows
        if 0 <= row < len(rows) and 0 <= column < len(rows[row]):
            return ord(rows[row][column])
        return ord(" ") if self._reaches(row, column) else 0

    def storable(self, row: int, column: int, number: Any) -> Number | None:
        if not self._reaches(row, column):
            return None
        cells = self.cell_range
        if cells is None or number in cells:
            return number  # type: ignore[no-any-return]
        self.wrapped_a_number = True
        return cells[(int(number) - cells.start) % len(cells)]

    def as_character(self, number: Any) -> str:
        return super().as_character(int(number))

    def lengthens(self, row: int, column: int) -> bool:
        return False


class WrappingRows(Playfield):
    """Each row keeps its own length, and the cursor wraps within it.

    Every place holds a number, which is 0 for a space or for no text. A write at a place with no
    negative coordinate lengthens its row, and adds rows, to include that cell.
    """

    def __init__(self, source: Source) -> None:
        super().__init__(Grid(source))
        self.grid.wraps = True

    def next_place(self, place: Place, velocity: Direction, times: int = 1) -> Place:
        row, across = place[0] + velocity[0] * times, velocity[1] * times
        if not 0 <= row < self.height:
            row = 0 if row > 0 else self.height - 1
        column = place[1] + across
        if column < 0:
            return row, max(self.length(row), 1) - 1
        return row, 0 if across > 0 and column >= self.length(row) else column

    def number(self, row: int, column: int) -> Number:
        written: Number | None = self.written.number(row, column)
        if written is not None:
            return written
        character = self.grid.cell(row, column) or " "
        return 0 if character == " " else ord(character)

    def storable(self, row: int, column: int, number: Any) -> Number:
        return number  # type: ignore[no-any-return]

    def character(self, row: int, column: int) -> str:
        character = super().character(row, column)
        return character if character and character != "\0" else " "

    def as_character(self, number: Any) -> str:
        return " " if number < 1 else super().as_character(int(number))

    def code_point(self, row: int, column: int) -> int:
        number = int(self.number(row, column))
        if number > 0x10FFFF:
            raise Fault(f"this cell holds {abridged(number)}, which is beyond every character.")
        return number if number > 0 else ord(" ")
