"""The geometry of a language that is read like prose, skipping whatever is no command.

    ++ two, and         becomes the one row  ++-
    - print

Only `locate` looks at the text again. It counts the commands in each block of the text, so that
finding one in 16 MB takes a bisection and a short search.
"""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate

from ...engine.source import Source
from ...engine.stops import Place
from .geometry import Bounded

_BLOCK = 512
_KEPT_BLOCKS = 64
_PIECE = 1 << 16


def _commands_in(text: str, commands: str) -> str:
    if not commands.isascii():
        return re.sub(f"[^{re.escape(commands)}]+", "", text)
    # Allocating a copy costs as much as the search, so a text of commands alone is not copied.
    kept = commands.encode()
    pieces = (text[start : start + _PIECE] for start in range(0, len(text), _PIECE))
    if text.isascii() and not any(piece.encode().translate(None, kept) for piece in pieces):
        return text
    ignored = bytes(range(128)).translate(None, kept)
    return text.encode("ascii", "ignore").translate(None, ignored).decode()


class Prose(Bounded):
    """One row that holds the commands alone, since other characters take no step."""

    flows = True
    only_commands = True

    def __init__(self, source: Source, commands: Iterable[str]) -> None:
        super().__init__(source)
        self._text, self._commands = source.text, "".join(commands)
        self.rows = [_commands_in(self._text, self._commands)]
        self.padded_width = len(self.rows[0])
        self._places: dict[int, list[tuple[int, int]]] = {}  # of the commands, by block

    @cached_property
    def _counts(self) -> tuple[list[int], list[int], list[int]]:
        """For each block of the text: the commands and lines before it, and its line's start."""
        text, starts = self._text, range(0, len(self._text), _BLOCK)
        blocks = [text[start : start + _BLOCK] for start in starts]
        commands = (sum(map(block.count, self._commands)) for block in blocks)
        line_starts = (text.rfind("\n", start, start + _BLOCK) + 1 for start in starts)
        return (
            list(accumulate(commands, initial=0)),
            list(accumulate((block.count("\n") for block in blocks), initial=0)),
            list(accumulate(line_starts, max, initial=0)),
        )

    def locate(self, place: Place) -> tuple[int, int]:
        commands = self._counts[0]
        block = bisect_right(commands, place[1]) - 1
        if block not in self._places:
            if len(self._places) >= _KEPT_BLOCKS:
                self._places.clear()
            self._places[block] = list(self._places_in(block))
        return self._places[block][place[1] - commands[block]]

    def _places_in(self, block: int) -> Iterator[tuple[int, int]]:
        _, lines, line_starts = self._counts
        start, line, line_start = block * _BLOCK, lines[block], line_starts[block]
        for index, character in enumerate(self._text[start : start + _BLOCK], start):
            if character == "\n":
                line, line_start = line + 1, index + 1
            elif character in self._commands:
                yield self.source.numbers[line], index - line_start + 1
