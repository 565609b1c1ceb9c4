"""The grid as it stands now, for a program can rewrite its own cells."""

from collections.abc import Iterator

from ...engine.grid import Grid

Row = str | list[str]


class Maze:
    """Copies share the list of rows, and each row, until one of them writes."""

    def __init__(self, rows: list[Row], padded_width: int) -> None:
        self.rows = rows
        self._padded_width = padded_width
        self._unshared: dict[int, list[str]] = {}

    @classmethod
    def of(cls, grid: Grid) -> "Maze":
        return cls(list(grid.rows), grid.padded_width)

    def copy(self) -> "Maze":
        self._unshared = {}
        return Maze(self.rows, self._padded_width)

    def same_state(self, other: "Maze") -> bool:
        mine, theirs = self.rows, other.rows
        return mine is theirs or (len(mine) == len(theirs) and all(map(_same_cells, mine, theirs)))

    def cell(self, row: int, column: int) -> str | None:
        if 0 <= row < len(self.rows) and column >= 0:
            cells = self.rows[row]
            if column < len(cells):
                return cells[column]
            if column < self._padded_width:
                return " "
        return None

    def lines(self) -> Iterator[str]:
        return map("".join, self.rows)

    def growth(self, row: int, column: int) -> int:
        """How many rows and cells a write here would add."""
        if row >= len(self.rows):
            return row + 1 - len(self.rows) + column + 1
        missing = column + 1 - len(self.rows[row])
        return missing if missing > 0 else 0

    def write(self, row: int, column: int, character: str) -> None:
        cells = self._unshared.get(row) or self._unshare(row)
        if column >= len(cells):
            cells += ["\0"] * (column + 1 - len(cells))
        cells[column] = character

    def _unshare(self, row: int) -> list[str]:
        if not self._unshared:
            self.rows = self.rows[:]
        self.rows += [""] * (row + 1 - len(self.rows))
        self.rows[row] = self._unshared[row] = cells = list(self.rows[row])
        return cells


def _same_cells(one: Row, other: Row) -> bool:
    if one is other:
        return True
    return one == other if type(one) is type(other) else "".join(one) == "".join(other)
