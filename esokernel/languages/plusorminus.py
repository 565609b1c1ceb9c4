"""PlusOrMinus, by PythonshellDebugwindow, and its first version."""

import re
from bisect import bisect_right
from dataclasses import replace
from functools import cached_property, partial
from itertools import accumulate, islice

from ..engine.dialect import Command
from ..engine.source import Source
from ..engine.stops import Place
from ..machines.tape.dialect import TapeDialect
from ..machines.tape.geometry import Bounded
from ..machines.tape.operations import Add, Operation, Print
from .generators.plusorminus import generate

COMMANDS: dict[str, Command[Operation]] = {
    "+": Command(Add(1), "Add 1"),
    "-": Command(Print(then_add=-1), "Print the accumulator, then subtract 1"),
}

_KEPT = "".join(COMMANDS).encode()
_IGNORED = bytes(byte for byte in range(256) if chr(byte) not in COMMANDS)
_COMMAND = re.compile(f"[{re.escape(''.join(COMMANDS))}]")
_BLOCK = 512
_PIECE = 1 << 16
_ORIGINAL_MODULUS, _ORIGINAL_START = 462, 18


def _commands_in(text: str) -> str:
    """Fresh memory costs as much as the search, so a text of commands alone is not copied."""
    pieces = (text[start : start + _PIECE] for start in range(0, len(text), _PIECE))
    if text.isascii() and not any(piece.encode().translate(None, _KEPT) for piece in pieces):
        return text
    return text.encode("ascii", "ignore").translate(None, _IGNORED).decode()


class Prose(Bounded):
    """One row that holds the commands alone, since other characters take no step."""

    flows = True
    only_commands = True

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._text = source.text
        self.rows = [_commands_in(self._text)]
        self.padded_width = len(self.rows[0])

    @cached_property
    def _counts(self) -> tuple[list[int], list[int], list[int]]:
        """For each block of the text: the commands and lines before it, and its line's start."""
        text, starts = self._text, range(0, len(self._text), _BLOCK)
        blocks = [text[start : start + _BLOCK] for start in starts]
        commands = (sum(map(block.count, COMMANDS)) for block in blocks)
        line_starts = (text.rfind("\n", start, start + _BLOCK) + 1 for start in starts)
        return (
            list(accumulate(commands, initial=0)),
            list(accumulate((block.count("\n") for block in blocks), initial=0)),
            list(accumulate(line_starts, max, initial=0)),
        )

    def locate(self, place: Place) -> tuple[int, int]:
        commands, lines, line_starts = self._counts
        block = bisect_right(commands, place[1]) - 1
        start = block * _BLOCK
        found = _COMMAND.finditer(self._text, start)
        index = next(islice(found, place[1] - commands[block], None)).start()
        line = lines[block] + self._text.count("\n", start, index)
        line_start = max(line_starts[block], self._text.rfind("\n", start, index) + 1)
        return self.source.numbers[line], index - line_start + 1


PLUSORMINUS = TapeDialect(
    name="plusorminus",
    title="PlusOrMinus",
    summary="One byte and two commands, read like prose",
    aliases=("pom",),
    extensions=(".pom",),
    commands=COMMANDS,
    geometry=Prose,
    generate=generate,
    example=f"{'+' * 35} up to thirty five\n{'+' * 32} and to sixty seven\n--- prints CBA",
)

ORIGINAL = replace(
    PLUSORMINUS,
    name="plusorminus-original",
    title="PlusOrMinus (original)",
    summary="The first PlusOrMinus: its number starts at 18 and wraps at 462",
    aliases=("pom-original",),
    extensions=(),
    modulus=_ORIGINAL_MODULUS,
    initial=_ORIGINAL_START,
    generate=partial(generate, modulus=_ORIGINAL_MODULUS, initial=_ORIGINAL_START),
    example=f"{'+' * 49} from eighteen to sixty seven\n--- prints CBA",
)
