"""Urban Müller's Brainfuck, as a plug-in for esokernel."""

import re

from esokernel.plugin import (
    Add,
    Command,
    GoTo,
    Place,
    Print,
    Prose,
    ReadByte,
    Shift,
    Source,
    StraightLine,
    TapeDialect,
    when,
)


class Brackets(Prose):
    """The commands in one row, with each bracket's partner found before the run."""

    def __init__(self, source: Source) -> None:
        super().__init__(source, COMMANDS)
        self.partners: dict[int, int] = {}
        opened = []
        for bracket in re.finditer(r"[\[\]]", self.rows[0]):
            column = bracket.start()
            if bracket[0] == "[":
                opened.append(column)
            elif opened:
                start = opened.pop()
                self.partners[start], self.partners[column] = column, start
            else:
                self.refuse((0, column), "this ']' is unmatched: no '[' opens it.")
        if opened:
            self.refuse((0, opened[-1]), "this '[' is unmatched: no ']' closes it.")

    def past_partner(self, row: int, column: int) -> Place:
        return row, self.partners[column] + 1


JUMP = GoTo(Brackets.past_partner)

COMMANDS = {
    "+": Command(Add(1), "Add 1"),
    "-": Command(Add(-1), "Subtract 1"),
    ">": Command(Shift(1), "Move the pointer right"),
    "<": Command(Shift(-1), "Move the pointer left"),
    ".": Command(Print(), "Print the byte"),
    ",": Command(ReadByte(at_end=0), "Read a byte, or 0 once the input has ended"),
    "[": Command(when(lambda value: value == 0, JUMP), "On 0, skip past the matching ']'"),
    "]": Command(when(lambda value: value != 0, JUMP), "Unless 0, go back to the matching '['"),
}

BRAINFUCK = TapeDialect(
    name="brainfuck",
    title="Brainfuck",
    summary="A tape of bytes, eight commands and loops in brackets",
    aliases=("bf",),
    extensions=(".bf", ".b"),
    commands=COMMANDS,
    geometry=Brackets,
    prints_bytes=True,
    how_to_print="'.' prints the character whose number is under the pointer.",
    generate=StraightLine(COMMANDS, prints=".", zeroes=">", halts="", utf8=True),
    example="++++++[>+++++++++++<-] six elevens\n>-.+.+. prints ABC",
)
