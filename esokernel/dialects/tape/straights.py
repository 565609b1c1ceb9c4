"""Long stretches of a row that only add and print, summed with string methods."""

from itertools import accumulate, repeat
from operator import add, mul
from typing import NamedTuple

from .geometry import Geometry, Position
from .operations import Add, Nothing, Print
from .stepper import Rules

_SHORTEST = 12
_OTHER, _PRINT = 0, 1


class Straight(NamedTuple):
    length: int
    total: int  # added in all
    prints: list[int]  # what had been added at each print


class Straights:
    """Codes each row as bytes: one code for a print, one for each amount added, 0 for the rest."""

    def __init__(self, rules: Rules, grid: Geometry) -> None:
        self._grid = grid
        self._rows: dict[int, bytes] = {}
        self._amounts: dict[int, int] = {}
        self.print: Print | None = None
        codes = bytearray([_OTHER] * 256)
        for character, operation in rules.operations.items():
            if not character.isascii():
                continue
            if isinstance(operation, Print) and self.print is None:
                self.print = operation
                codes[ord(character)] = _PRINT
            elif isinstance(operation, Add | Nothing):
                code = codes[ord(character)] = len(self._amounts) + 2
                self._amounts[code] = operation.amount if isinstance(operation, Add) else 0
        self._codes = bytes(codes)
        codes[ord("?")] = _OTHER
        self._codes_but_question_mark = bytes(codes)

    def starting(self, at: Position, most: int) -> Straight | None:
        """The stretch from this position, if it is long enough to be worth summing."""
        row, column, (_, right) = at
        if not right or most < _SHORTEST:
            return None
        text = self._grid.rows[row]
        if column >= len(text):
            length = self._grid.padded_width - column if right > 0 else column + 1 - len(text)
            blank = self._amounts.get(self._codes[ord(" ")]) == 0
            return Straight(min(length, most), 0, []) if blank else None
        if len(text) < _SHORTEST:
            return None
        codes = self._rows.get(row) or self._code(row)
        if right > 0:
            end = codes.find(_OTHER, column, column + most)
            stretch = codes[column : end if end >= 0 else column + most]
        else:
            low = max(0, column + 1 - most)
            stretch = codes[max(low, codes.rfind(_OTHER, low, column + 1) + 1) : column + 1][::-1]
        return self._sum(stretch) if len(stretch) >= _SHORTEST else None

    def _code(self, row: int) -> bytes:
        text = self._grid.rows[row]
        # Other characters become "?", so in a row that has any, a real "?" is not summed either.
        table = self._codes if text.isascii() else self._codes_but_question_mark
        codes = self._rows[row] = text.encode("ascii", "replace").translate(table)
        return codes

    def _sum(self, stretch: bytes) -> Straight:
        pieces = stretch.split(bytes([_PRINT]))
        present = [code for code in self._amounts if code in stretch]
        after_print = self.print.then_add if self.print else 0
        sums: repeat[int] | map[int] = repeat(after_print, len(pieces))
        for code in present:
            if amount := self._amounts[code]:
                alone = len(present) == 1
                counts = map(len, pieces) if alone else map(bytes.count, pieces, repeat(code))
                sums = map(add, sums, counts if amount == 1 else map(mul, counts, repeat(amount)))
        # Each sum includes what the print before it added, and the first has no such print.
        totals = list(accumulate(sums, initial=-after_print))
        return Straight(len(stretch), totals[-1], totals[1:-1])
