"""Generates a one-row program that prints a text, with the fewest commands for each character."""

from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise

from ...engine.dialect import Command
from ...engine.repertoire import code_points
from .operations import Add, Operation

_MODULUS = 256


class StraightLine:
    """A generator for a byte language whose commands can print, halt and zero the accumulator."""

    def __init__(
        self,
        commands: Mapping[str, Command[Operation]],
        prints: str,
        zeroes: str,
        halts: str,
        utf8: bool = False,
    ) -> None:
        self.commands = commands
        self.prints, self.zeroes, self.halts = prints, zeroes, halts
        self.utf8 = utf8

    def __call__(self, text: str) -> str:
        if self.utf8:
            code_points(text)
            values = list(text.encode())
        else:
            values = code_points(text, below=_MODULUS)
        moves = (self._move(old, new) + self.prints for old, new in pairwise([0, *values]))
        return "".join(moves) + self.halts

    def _move(self, old: int, new: int) -> str:
        return min(self._sums[(new - old) % _MODULUS], self.zeroes + self._sums[new], key=len)

    @cached_property
    def _sums(self) -> dict[int, str]:
        """The fewest commands that add each amount, by breadth-first search."""
        adders = {
            character: command.operation.amount
            for character, command in self.commands.items()
            if isinstance(command.operation, Add)
        }
        sums, queue = {0: ""}, [0]
        for total in queue:
            for character, amount in adders.items():
                reached = (total + amount) % _MODULUS
                if reached not in sums:
                    sums[reached] = sums[total] + character
                    queue.append(reached)
        return sums
