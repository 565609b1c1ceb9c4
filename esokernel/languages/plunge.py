"""Plunge, by ldaw."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

from ..engine.dialect import Command
from ..engine.grid import Direction
from ..engine.source import Source
from ..engine.stops import Place
from ..machines.tape.dialect import TapeDialect
from ..machines.tape.generator import StraightLine
from ..machines.tape.geometry import Geometry, Position
from ..machines.tape.operations import (
    NOTHING,
    Add,
    Choose,
    GoTo,
    Halt,
    Operation,
    Print,
    ReadByte,
    Set,
    Skip,
    when,
)

_SKIP = Skip()


class Words(Geometry):
    """Each word of the source is a row, and the cursor wraps within it."""

    has_headings = False

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._word_starts: dict[int, Sequence[int]] = {}  # by line; one line may hold every row
        # Line by line, so that a line of one word is shared and not copied.
        self.rows = [word for line in source.lines for word in line.split()]

    def ahead(self, row: int, column: int, heading: Direction) -> Position | None:
        return row, (column + 1) % len(self.rows[row]), heading

    @cached_property
    def _rows_before_line(self) -> list[int]:
        return list(accumulate(map(len, map(str.split, self.source.lines)), initial=0))

    def locate(self, place: Place) -> tuple[int, int]:
        row, column = place
        line = bisect_right(self._rows_before_line, row) - 1
        if line not in self._word_starts:
            words = re.finditer(r"\S+", self.source.lines[line])
            self._word_starts[line] = array("I", (word.start() for word in words))
        start = self._word_starts[line][row - self._rows_before_line[line]]
        return self.source.numbers[line], start + column + 1


def _change_row(by: int) -> GoTo:
    def target(grid: Geometry, row: int, column: int) -> Place:
        row = (row + by) % len(grid.rows)
        return row, column if column < len(grid.rows[row]) else 0

    return GoTo(target)


COMMANDS: dict[str, Command[Operation]] = {
    ")": Command(Add(1), "Add 1"),
    "(": Command(Add(-1), "Subtract 1"),
    ";": Command(Set(0), "Set to 0"),
    ":": Command(Print(), "Print the byte"),
    "?": Command(ReadByte(at_end=255), "Read a byte, or 255 once the input has ended"),
    "<": Command(GoTo(lambda grid, row, column: (row, 0)), "Go to the row's first cell"),
    ">": Command(
        GoTo(lambda grid, row, column: (row, len(grid.rows[row]) - 1)), "Go to the row's last cell"
    ),
    "v": Command(_change_row(1), "Go down a row"),
    "^": Command(_change_row(-1), "Go up a row"),
    "#": Command(
        when(lambda value: value % 2 == 1, _SKIP),
        "Skip the next cell unless the accumulator is even",
    ),
    "~": Command(
        Choose(lambda accumulator, heading, depth: NOTHING if accumulator > depth else _SKIP),
        "Skip the next cell unless the accumulator is greater than the depth",
    ),
    ".": Command(NOTHING, "Do nothing"),
    "x": Command(Halt(), "Halt"),
}

PLUNGE = TapeDialect(
    name="plunge",
    title="Plunge",
    summary="One byte, and rows that wrap around until the cursor plunges to the next",
    extensions=(".plunge",),
    commands=COMMANDS,
    hints={"+": "Add 1 with ')'.", "-": "Subtract 1 with '('."},
    geometry=Words,
    prints_bytes=True,
    generate=StraightLine(COMMANDS, prints=":", zeroes=";", halts="x", utf8=True),
    example=f"{')' * 23}v\n{')' * 22}v\n{')' * 20}v\n:):):x",
)
