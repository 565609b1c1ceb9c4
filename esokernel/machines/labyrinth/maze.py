"""The grid as it stands now, for a program can rewrite its own cells."""

from collections.abc import Iterator, Sequence

from ...engine.grid import Grid


class Maze:
    """Copies share each row until one of them writes to it."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.height = len(grid.rows)
        self._edited: dict[int, list[str]] = {}
        self._unshared: set[int] = set()

    def copy(self) -> "Maze":
        twin = Maze(self.grid)
        twin.height, twin._edited = self.height, self._edited.copy()
        self._unshared = set()
        return twin

    def same_state(self, other: "Maze") -> bool:
        if self.height != other.height:
            return False
        rows = self._edited.keys() | other._edited.keys()
        return all(_same_cells(self._row(row), other._row(row)) for row in rows)

    def cell(self, row: int, column: int) -> str | None:
        if row not in self._edited:
            return self.grid.cell(row, column)
        cells = self._edited[row]
        return cells[column] if 0 <= column < len(cells) else None

    def _row(self, row: int) -> Sequence[str]:
        if row in self._edited:
            return self._edited[row]
        return self.grid.rows[row] if row < len(self.grid.rows) else ""

    def lines(self) -> Iterator[str]:
        return ("".join(self._row(row)) for row in range(self.height))

    def growth(self, row: int, column: int) -> int:
        """How many rows and cells a write here would add."""
        return max(0, row + 1 - self.height) + max(0, column + 1 - len(self._row(row)))

    def write(self, row: int, column: int, character: str) -> None:
        if row not in self._unshared:
            self._edited[row] = list(self._row(row))
            self._unshared.add(row)
        cells = self._edited[row]
        cells += ["\0"] * (column + 1 - len(cells))
        cells[column] = character
        self.height = max(self.height, row + 1)


def _same_cells(one: Sequence[str], other: Sequence[str]) -> bool:
    if one is other:
        return True
    return one == other if type(one) is type(other) else "".join(one) == "".join(other)
