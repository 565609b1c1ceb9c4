"""Eso2D, by PythonshellDebugwindow."""

import re
from itertools import zip_longest

from esokernel.plugin import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    Add,
    Choose,
    Command,
    Direction,
    Evidence,
    Halt,
    Head,
    HeadAtRandom,
    Nothing,
    Operation,
    Print,
    ReadLine,
    Shift,
    Skip,
    StraightLine,
    TapeDialect,
    TurnBack,
    Wrapping,
    when,
)

_NEWLINE = [10]


def _sort(accumulator: int, heading: Direction, row: int) -> Operation:
    if heading in (UP, DOWN):
        return TurnBack()
    if accumulator < 85:
        return Head(UP)
    return Head(DOWN) if accumulator > 170 else Nothing()


def _characters(line: str) -> list[int]:
    return list(map(ord, line)) or _NEWLINE


def _integer(line: str) -> list[int]:
    if line.isdigit() and line.isascii():  # the usual case, at a third of the cost
        return [int(line[-8:])]
    match = re.fullmatch(r"([+-]?)([0-9]+)", line.strip())
    # 256 divides 10**8, so the last eight digits decide, however long the number is.
    return [int(match[1] + match[2][-8:]) if match else 0]


def _no_number(evidence: Evidence) -> str | None:
    if "$" not in evidence.text or all(map(_is_number, evidence.input.split("\n"))):
        return None
    work = [step for step in evidence.steps() if step.category not in ("steer", "nothing")]
    reads = [(step, then) for step, then in zip_longest(work, work[1:]) if step.input]
    for index, (step, then) in enumerate(reads):
        # A later line that is tested at once may be meant to mark the end of the input.
        marks_end = index > 0 and then and then.category == "branch"
        line = step.input.strip()
        if step.character == "$" and not marks_end and not _is_number(line):
            read = f"{evidence.name(step.place)} read {line[:30]!r}"
            return f"{read}, which is no whole number, so it stored 0. {_better_input(line)}"
    return None


def _is_number(line: str) -> bool:
    """An empty line counts, since reading it as 0 surprises nobody."""
    return bool(re.fullmatch(r"([+-]?[0-9]+)?", line.strip()))


def _better_input(line: str) -> str:
    if re.fullmatch(r"[+-]?[0-9]+([\s,]+[+-]?[0-9]+)+", line):
        return "Give each number a line of its own."
    if re.search(r"\d", line):
        return "Give it only the plain digits 0 to 9, after a sign if need be."
    return "Give it a number, or read a character with '&'."


COMMANDS: dict[str, Command[Operation]] = {
    "^": Command(Head(UP), "Head up"),
    ">": Command(Head(RIGHT), "Head right"),
    "v": Command(Head(DOWN), "Head down"),
    "<": Command(Head(LEFT), "Head left"),
    "X": Command(TurnBack(), "Turn back"),
    "?": Command(HeadAtRandom(), "Head in a random direction"),
    "`": Command(when(lambda value: value == 0, Head(DOWN)), "Head down if the accumulator is 0"),
    "~": Command(
        Choose(_sort),
        "Moving vertically, turn back. Otherwise head up below 85 and down above 170",
    ),
    "O": Command(Skip(), "Skip the next cell"),
    "=": Command(
        when(lambda value: value != 0, Skip()), "Skip the next cell if the accumulator is not 0"
    ),
    ",": Command(Add(1), "Add 1"),
    "0": Command(Add(5), "Add 5"),
    "1": Command(Add(50), "Add 50"),
    "2": Command(Add(97), "Add 97"),
    "_": Command(Add(-1), "Subtract 1"),
    "4": Command(Add(-5), "Subtract 5"),
    "5": Command(Add(-50), "Subtract 50"),
    "3": Command(Add(-200), "Subtract 200"),
    "}": Command(Shift(1), "Move the pointer right"),
    "{": Command(Shift(-1), "Move the pointer left"),
    "#": Command(Print(), "Print as a character"),
    "*": Command(Print("{} ".format), "Print in decimal, then a space"),
    "&": Command(
        ReadLine(lambda line: _characters(line[:1])),
        "Read a line and store its first character, or 10 if it is empty",
    ),
    ":": Command(
        ReadLine(_characters),
        "Read a line and store its characters from here rightward, or 10 if it is empty",
    ),
    "$": Command(ReadLine(_integer), "Read a line and store it as a number, or 0 if it is none"),
    "@": Command(Halt(), "Halt"),
    " ": Command(Nothing(), "Do nothing"),
}

ESO2D = TapeDialect(
    name="eso2d",
    title="Eso2D",
    summary="A grid that wraps at its edges. The accumulator is the tape's byte under the pointer",
    aliases=("e2d",),
    extensions=(".e2d",),
    commands=COMMANDS,
    hints={
        "V": "Down is a lower-case 'v'.",
        "+": "Add 1 with ','.",
        "-": "Subtract 1 with '_'.",
        ".": "Print with '#' or '*'.",
        '"': "There are no strings: add up to each character's number, and print it with '#'.",
        "|": "Branch with '`' or '=', and leave the path blank.",
        "x": "Halt with '@', or turn back with 'X'.",
        "Q": "Halt with '@'.",
        **dict.fromkeys("6789", "Digits are not numbers here: '0' adds 5, '1' adds 50 and '2' 97."),
    },
    advice=(_no_number,),
    how_to_print="'*' prints the accumulator as a number, and '#' as a character.",
    geometry=Wrapping,
    generate=StraightLine(COMMANDS, prints="#", zeroes="}", halts="@"),
    example="0>*_`v\n ^   <\n    @",
)
