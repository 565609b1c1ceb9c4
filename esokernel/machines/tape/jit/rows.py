"""Folds the cells of a row into a block many at a time, until one of them steers.

Following the cursor costs microseconds a cell. But along a row the next cell is the next
character, so the cells can be taken as a slice. A long slice that only adds and prints is not even
looped over: it is split at its prints, and each part is counted.

    +++-++-+    parts  +++  ++  +    prints at 3 and 4, and adds 4 in all (a print subtracts 1)
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate, repeat
from operator import add, mul

from ....engine.grid import Direction
from ..geometry import Geometry, Position
from ..operations import Add, Head, Nothing, Operation, Print, Set, Shift
from ..rules import TapeRules
from .blocks import BasicBlock, is_foldable

_STOPS, _FOLDS, _SUMS = range(3)  # the kinds of cell
_WORTH_SUMMING = bytes([_SUMS]) * 48
_FIRST_LOOK = 256  # cells
_UNKNOWN = "?"  # what encoding makes of a character beyond ASCII


class RowReader:
    """Folds the rows of one dialect, for a cursor that heads left or one that heads right."""

    def __init__(self, rules: TapeRules, heading: Direction) -> None:
        self._operations: dict[int, Operation] = {}  # by each character's byte
        self._amounts: dict[int, int] = {}
        self._print: Print | None = None  # only the first kind of print is summed
        self._print_byte = b""
        for character, operation in rules.operations.items():
            if len(character) == 1 and character.isascii() and character != _UNKNOWN:
                self._learn(ord(character), operation, heading, rules.modulus)
        summed = bytes(self._amounts) + self._print_byte
        self._kinds = bytearray([_STOPS]) * 256
        for byte in self._operations:
            self._kinds[byte] = _SUMS if byte in summed else _FOLDS
        self._sums_every_command = len(summed) == len(rules.operations)
        self.characters = set(map(chr, self._operations))

    def _learn(self, byte: int, operation: Operation, heading: Direction, modulus: int) -> None:
        if type(operation) is Add:
            self._amounts[byte] = operation.amount
        elif type(operation) is Nothing or (
            type(operation) is Head and operation.heading == heading
        ):
            self._amounts[byte] = 0
        elif type(operation) is Print and is_foldable(operation, modulus):
            if self._print is None:
                self._print, self._print_byte = operation, bytes([byte])
        elif type(operation) not in (Set, Shift):
            return
        self._operations[byte] = operation

    def fold(self, block: BasicBlock, grid: Geometry, at: Position, most: int, last: int) -> int:
        """Fold up to `most` cells, and return how many. `last` is what the last call returned."""
        if grid.only_commands and self._sums_every_command:
            cells = _cells_ahead(grid, at, most)
        else:
            # Each call reads more cells, so that a short stretch of a long row costs little.
            cells = _cells_ahead(grid, at, min(_FIRST_LOOK + 16 * last, most))
            kinds = cells.translate(self._kinds).partition(bytes([_STOPS]))[0]
            before_sum = kinds.find(_WORTH_SUMMING)
            if before_sum != 0:
                cells = cells[: len(kinds) if before_sum < 0 else before_sum]
                block.fold(map(self._operations.__getitem__, cells))
                return len(cells)
            cells = cells[: len(kinds.partition(bytes([_FOLDS]))[0])]
        self._sum(block, cells)
        return len(cells)

    def _sum(self, block: BasicBlock, cells: bytes) -> None:
        parts = cells.split(self._print_byte) if self._print else [cells]
        present = [byte for byte in self._amounts if byte in cells]
        after_print = self._print.then_add if self._print else 0
        sums: Iterator[int] = repeat(after_print, len(parts))
        for byte in present:
            if amount := self._amounts[byte]:
                alone = len(present) == 1
                counts = map(len, parts) if alone else map(bytes.count, parts, repeat(byte))
                sums = map(add, sums, counts if amount == 1 else map(mul, counts, repeat(amount)))
        # Each sum includes what the print before it added, and the first has no such print.
        _, *at_prints, total = accumulate(sums, initial=-after_print)
        if self._print and at_prints:
            block.print(self._print, at_prints)
        block.add(total)


row_reader = lru_cache(maxsize=32)(RowReader)


def _cells_ahead(grid: Geometry, at: Position, most: int) -> bytes:
    """The next cells in running order, without the one at the edge, which may wrap or halt."""
    row, column, (_, right) = at
    text = grid.rows[row]
    if right > 0:
        first, stop = column, min(column + most, max(len(text), grid.padded_width) - 1)
    else:
        first, stop = max(column + 1 - most, 1), column + 1
    return text[first:stop].ljust(stop - first)[::right].encode("ascii", "replace")
