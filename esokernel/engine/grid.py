"""A program's cells, and the way back from a cell to its place in the source."""

from collections.abc import Sequence

from .source import Source
from .stops import Place

Direction = tuple[int, int]  # rows down, columns right
RIGHT, DOWN, LEFT, UP = HEADINGS = ((0, 1), (1, 0), (0, -1), (-1, 0))


def moved(place: Place, direction: Direction, times: int = 1) -> Place:
    return place[0] + direction[0] * times, place[1] + direction[1] * times


class Grid:
    """One row for each line of the source. Subclasses shape the rows otherwise."""

    wraps = False  # a cursor that leaves by one edge comes back by the opposite one
    flows = False  # read like prose, so a picture may wrap the text
    has_headings = True
    note = ""  # what a reader should know about how the source became this grid

    def __init__(self, source: Source) -> None:
        self.source = source
        self.rows: Sequence[str] = source.lines
        self.padded_width = self.padded_height = 0  # the size up to which spaces fill it

    def cell(self, row: int, column: int) -> str | None:
        if 0 <= row < len(self.rows) and column >= 0:
            text = self.rows[row]
            if column < len(text):
                return text[column]
            if column < self.padded_width:
                return " "
        elif 0 <= row < self.padded_height and 0 <= column < self.padded_width:
            return " "
        return None

    def written_row(self, row: int) -> str:
        """The row as the user wrote it, with any cells that were cut off."""
        return self.rows[row]

    @property
    def written_height(self) -> int:
        return len(self.rows)

    def locate(self, place: Place) -> tuple[int, int]:
        """The line and column, from 1, at which the user wrote this cell."""
        row, column = place
        numbers = self.source.numbers
        last = max(0, min(row, len(numbers) - 1))  # a program may have added rows of its own
        return numbers[last] + row - last, column + 1
