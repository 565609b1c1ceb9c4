"""Long stretches of a row that only add and print, summed with string methods."""

from collections.abc import Iterator
from itertools import accumulate, repeat
from operator import add, mul
from typing import NamedTuple

from ..geometry import Geometry, Position
from ..operations import Add, Nothing, Print
from ..stepper import Rules

_SHORTEST = 12
_FIRST_LOOK = 256  # cells
_UNKNOWN = "?"  # what encoding makes of a character beyond ASCII, so it is never summed


class Straight(NamedTuple):
    length: int
    total: int  # added in all
    prints: list[int]  # what had been added at each print


class Straights:
    def __init__(self, rules: Rules, grid: Geometry) -> None:
        self._grid = grid
        self._amounts: dict[int, int] = {}  # by each character's byte
        self._prints_at = b""
        self.print: Print | None = None
        for character, operation in rules.operations.items():
            if not character.isascii() or character == _UNKNOWN:
                continue
            if isinstance(operation, Print) and self.print is None:
                self.print, self._prints_at = operation, character.encode()
            elif isinstance(operation, Add | Nothing):
                amount = operation.amount if isinstance(operation, Add) else 0
                self._amounts[ord(character)] = amount
        plain = bytes(self._amounts) + self._prints_at
        self._is_plain = bytes(byte in plain for byte in range(256))
        self._all_plain = grid.only_commands and len(plain) == len(rules.operations)

    def starting(self, at: Position, most: int) -> Straight | None:
        """The stretch from this position, if it is long enough to be worth summing."""
        row, column, (_, right) = at
        if not right or most < _SHORTEST:
            return None
        text = self._grid.rows[row]
        if column >= len(text):
            length = self._grid.padded_width - column if right > 0 else column + 1 - len(text)
            blank = self._amounts.get(ord(" ")) == 0
            return Straight(min(length, most), 0, []) if blank else None
        if len(text) < _SHORTEST:
            return None
        stretch = self._plain_cells(text, column, right, most)
        return self._sum(stretch) if len(stretch) >= _SHORTEST else None

    def _plain_cells(self, text: str, column: int, right: int, most: int) -> bytes:
        """Looks further each time, so that a short stretch of a vast row costs little."""
        look = most if self._all_plain else min(_FIRST_LOOK, most)
        while True:
            end = column + right * look
            cells = text[column : end if end >= 0 else None : right].encode("ascii", "replace")
            stop = -1 if self._all_plain else cells.translate(self._is_plain).find(0)
            if stop >= 0:
                return cells[:stop]
            if len(cells) < look or look == most:
                return cells
            look = min(16 * look, most)

    def _sum(self, stretch: bytes) -> Straight:
        pieces = stretch.split(self._prints_at) if self.print else [stretch]
        present = [byte for byte in self._amounts if byte in stretch]
        after_print = self.print.then_add if self.print else 0
        sums: Iterator[int] = repeat(after_print, len(pieces))
        for byte in present:
            if amount := self._amounts[byte]:
                alone = len(present) == 1
                counts = map(len, pieces) if alone else map(bytes.count, pieces, repeat(byte))
                sums = map(add, sums, counts if amount == 1 else map(mul, counts, repeat(amount)))
        # Each sum includes what the print before it added, and the first has no such print.
        totals = list(accumulate(sums, initial=-after_print))
        return Straight(len(stretch), totals[-1], totals[1:-1])
