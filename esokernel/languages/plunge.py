"""Plunge, by ldaw."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

from esokernel.plugin import (
    Add,
    Choose,
    Command,
    Direction,
    Evidence,
    Geometry,
    GoTo,
    Halt,
    Nothing,
    Operation,
    Place,
    Position,
    Print,
    ReadByte,
    Set,
    Skip,
    Source,
    StraightLine,
    TapeDialect,
    when,
)

_SKIP, _NOTHING = Skip(), Nothing()


class Words(Geometry):
    """Each word of the source is a row, and the cursor wraps within it."""

    has_headings = False
    has_straight_rows = True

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
            from array import array  # which most runs need not load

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
    "v": Command(_change_row(1), "Go down a row, wrapping; to its first cell if it is too short"),
    "^": Command(_change_row(-1), "Go up a row, wrapping; to its first cell if it is too short"),
    "#": Command(
        when(lambda value: value % 2 == 1, _SKIP),
        "Skip the next cell unless the accumulator is even",
    ),
    "~": Command(
        Choose(lambda accumulator, heading, depth: _NOTHING if accumulator > depth else _SKIP),
        "Skip the next cell unless the accumulator is greater than the depth",
    ),
    ".": Command(_NOTHING, "Do nothing"),
    "x": Command(Halt(), "Halt"),
}


def _stuck_in_row(evidence: Evidence) -> str | None:
    """The cursor goes round a row with no way out, and the next row was meant to follow."""
    rows, lap = evidence.grid.rows, {move.place[0] for move in evidence.lap}
    if len(lap) != 1 or (evidence.output and evidence.ran("branch")):
        return None
    (row,) = lap
    if set(rows[row]) & set("v^<>x") or row + 1 == len(rows) or set(rows[row + 1]) - set(COMMANDS):
        return None
    line, column = evidence.grid.locate((row, len(rows[row]) - 1))
    if evidence.lines[line][column:].strip():
        return (
            f"The space at line {line}, column {column + 1} starts a new row, and the path never "
            "leaves the row before it. Delete the space, or write '.' in its place."
        )
    return (
        f"The path never leaves line {line}, because a row wraps round to its own start. "
        "Join the lines, or go down with 'v'."
    )


def _indented(evidence: Evidence) -> str | None:
    if evidence.status != "looping" or "x" not in evidence.text or evidence.printed_visibly:
        return None
    margin = min(len(line) - len(line.lstrip()) for line in evidence.lines.values() if line)
    for number, line in evidence.lines.items():
        if line[margin : margin + 1].isspace() and line.strip():
            return (
                f"The spaces that start line {number} are dropped, so its cells are not where "
                "they seem. Line up with '.'."
            )
    return None


def _arrow_jumps(evidence: Evidence) -> str | None:
    """In other languages '>' heads right, so people start a program with it."""
    if evidence.output or evidence.cell((0, 0)) != ">" or (0, 1) in evidence.visited:
        return None
    if ":" not in evidence.grid.rows[0]:
        return None
    return (
        f"{evidence.name((0, 0))} jumps to the row's last cell, past all the others. "
        "Delete it: the cursor always moves right."
    )


def _no_input(evidence: Evidence) -> str | None:
    if evidence.status != "halted" or evidence.input or not evidence.output:
        return None
    first = next((step for step in evidence.steps() if step.character in "?:#~;"), None)
    if first and first.character == "?" and evidence.output[0] == "\xff":
        return (
            f"There was no input, so {evidence.name(first.place)} read 255, which prints as 'ÿ'. "
            "In a cell, give it some with a line such as %input A."
        )
    return None


PLUNGE = TapeDialect(
    name="plunge",
    title="Plunge",
    summary="One byte, and rows that wrap around. The top row's depth is 0, the next one's 1",
    extensions=(".plunge",),
    commands=COMMANDS,
    hints={
        "+": "Add 1 with ')'.",
        "-": "Subtract 1 with '('.",
        ",": "Read with '?'.",
        **dict.fromkeys("@Q", "Halt with 'x'."),
        **dict.fromkeys('0123456789"', "There are no numbers or strings: count up with ')'."),
    },
    advice=(_stuck_in_row, _indented, _arrow_jumps, _no_input),
    how_to_print="':' prints the character whose number is in the accumulator.",
    geometry=Words,
    padding=".",
    prints_bytes=True,
    generate=StraightLine(COMMANDS, prints=":", zeroes=";", halts="x", utf8=True),
    example=f"{')' * 23}v\n{')' * 22}v\n{')' * 20}v\n:):):x",
)
