"""What compiled code assumes about a grid that the program can rewrite.

Code is compiled for the numbers in its cells, and for the row ends at which it wraps. A write that
changes one of those makes the code wrong, so the cache drops it. A cell that has been written with
two numbers is not assumed again: code tests it each time. A write to any other cell breaks
nothing, so a Befunge variable costs only a store.
"""

from ....engine.grid import Direction, moved
from ....engine.steps import Number
from ....engine.stops import Place
from ..playfield import Playfield

_MOST_GUESSES = 10
_MOST_CELLS = 2_000  # the most cells outside compiled code whose writes are remembered
_BOTTOM = -1  # the key in `_ends` for the grid's height; the other keys are rows


class Assumptions:
    def __init__(self) -> None:
        self.playfield: Playfield  # the one that the assumptions were last checked against
        self.code: dict[int, dict[int, Number]] = {}  # by row, then by column
        self._characters: dict[Place, str] = {}  # of the cells in `code`, to save looking them up
        self._ends: dict[int, int] = {}
        # The written cells that code uses without a test, and whether each is in `CellStore.far`.
        self._loaded: dict[Place, bool] = {}
        self._stored: set[Place] = set()  # the cells in `_loaded` that code also writes
        self._writes: dict[Place, list[Number]] = {}  # the first few numbers of each cell

    def clear(self) -> None:
        for assumed in self.code, self._characters, self._ends, self._loaded, self._stored:
            assumed.clear()

    def hold_for(self, playfield: Playfield) -> bool:
        """Check the assumptions. Copies of a machine share code, but their grids may differ."""
        self.playfield = playfield
        written = playfield.written
        return (
            all(at in written and (at in written.far) == far for at, far in self._loaded.items())
            and all(self._end(row) == end for row, end in self._ends.items())
            and all(
                playfield.number(row, column) == number
                for row, cells in self.code.items()
                for column, number in cells.items()
            )
        )

    def _end(self, row: int) -> int:
        return self.playfield.height if row == _BOTTOM else self.playfield.length(row)

    def broken_by(self, row: int, column: int, number: Number) -> bool:
        if row in self.code and self.code[row].get(column, number) != number:
            return True
        ends, playfield = self._ends, self.playfield
        moves_an_end = row in ends or (_BOTTOM in ends and row >= playfield.height)
        return moves_an_end and playfield.lengthens(row, column)

    def note_write(self, place: Place, number: Number) -> None:
        if place not in self._writes:
            assumed = self.code.get(place[0], {}).get(place[1])
            if assumed is None and len(self._writes) >= _MOST_CELLS:
                return
            self._writes[place] = [] if assumed is None else [assumed]
        numbers = self._writes[place]
        if len(numbers) < _MOST_GUESSES and number not in numbers:
            numbers.append(number)

    def character(self, place: Place) -> str | None:
        """A cell's character, assumed from now on. None if the cell may change or is missing."""
        if place in self._characters:
            return self._characters[place]
        row, column = place
        character = self.playfield.character(row, column)
        # A NUL and no cell at all have the same number.
        if character is None or character == "\0" or place in self._stored:
            return None
        if len(self._writes.get(place, ())) > 1:
            return None
        self.code.setdefault(row, {})[column] = self.playfield.number(row, column)
        self._characters[place] = character
        return character

    def guesses(self, place: Place) -> list[str]:
        """The characters that a changing cell has been."""
        return [*dict.fromkeys(map(self.playfield.as_character, self._writes.get(place, ())))]

    def next_place(self, place: Place, velocity: Direction, times: int = 1) -> Place:
        """Where a move leads. Code then assumes that the edges on its way stay where they are."""
        grid = self.playfield.grid
        row, column = then = self.playfield.next_place(place, velocity, times)
        if grid.wraps:
            straight = moved(place, velocity, times)
            if row != straight[0] or row >= len(grid.rows):
                self._ends[_BOTTOM] = self._end(_BOTTOM)
            if column != straight[1] or (velocity[1] and grid.cell(row, column) is None):
                self._ends[row] = self._end(row)
        return then

    def may_load(self, place: Place) -> bool:
        """Whether a cell has been written, so that code may read it without a test."""
        written = self.playfield.written
        if is_written := place in written:
            self._loaded[place] = place in written.far
        return is_written

    def may_store(self, place: Place) -> bool:
        """Whether code may write a cell without a test: it is written, and no code runs it."""
        if place[1] in self.code.get(place[0], ()) or not self.may_load(place):
            return False
        self._stored.add(place)
        return True
