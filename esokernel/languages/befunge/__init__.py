"""Befunge-93, as Chris Pressey's `bef` runs it, and a wide dialect without its limits."""

from dataclasses import replace
from functools import partial
from typing import Any

from esokernel.plugin import DOWN, LEFT, RIGHT, UP, Command, stack

from .advice import HOW_TO_PRINT, RULES
from .generator import generate

_NUMBERS = stack.WrappingIntegers(64)


@stack.formula("chr({a} & 255)", takes=[int], gives=str, within=(1, 1))
def _byte(number: int) -> str:
    return chr(number % 256)


def _read_byte(console: Any) -> int:
    byte: int | None = console.read_byte()
    return -1 if byte is None else byte


def _read_signed_byte(console: Any) -> int:
    byte = _read_byte(console)
    return byte - 256 if byte > 127 else byte


def _read_number(console: Any) -> int:
    """Read a number as C's scanf does. One that is too large becomes the nearest that fits."""
    text = console.read_match(rb"\s*[-+]?[0-9]*").strip()
    digits = text.lstrip(b"+-")
    if not digits:
        return -1
    size = int(digits.lstrip(b"0")[:20] or 0)
    return max(-size, _NUMBERS.lowest) if text.startswith(b"-") else min(size, _NUMBERS.highest)


def _branch(on_zero: tuple[int, int], otherwise: tuple[int, int]) -> stack.Branch:
    return stack.Branch(falsey=stack.Steer(on_zero), truthy=stack.Steer(otherwise))


_QUOTIENT = "Pop b, then a; push a ÷ b, rounded toward zero"
_REMAINDER = "Pop b, then a; push the remainder of a ÷ b, with the sign of a"

_COMMANDS: dict[str, Command[Any]] = {
    **{str(digit): Command(stack.Push(digit), "Push this digit") for digit in range(10)},
    '"': Command(stack.Quote(), "Start or end a string, whose cells each push their number"),
    ">": Command(stack.Steer(RIGHT), "Head right"),
    "<": Command(stack.Steer(LEFT), "Head left"),
    "^": Command(stack.Steer(UP), "Head up"),
    "v": Command(stack.Steer(DOWN), "Head down"),
    "?": Command(stack.SteerAtRandom(), "Head in a random direction"),
    "_": Command(_branch(RIGHT, LEFT), "Pop a; head right if it is 0, else left"),
    "|": Command(_branch(DOWN, UP), "Pop a; head down if it is 0, else up"),
    "#": Command(stack.Jump(), "Skip a cell"),
    "+": Command(stack.Apply(stack.add, 2), "Pop a b; push a + b"),
    "-": Command(stack.Apply(stack.subtract, 2), "Pop b, then a; push a - b"),
    "*": Command(stack.Apply(stack.multiply, 2), "Pop a b; push a × b"),
    "/": Command(stack.Apply(stack.quotient, 2), _QUOTIENT),
    "%": Command(stack.Apply(stack.remainder, 2), _REMAINDER),
    "`": Command(stack.Apply(stack.greater, 2), "Pop b, then a; push 1 if a > b, else 0"),
    "!": Command(stack.Apply(stack.logical_not), "Pop a; push 1 if it is 0, else 0"),
    ":": Command(stack.Shuffle("a", "aa"), "Copy the top value"),
    "\\": Command(stack.Shuffle("ab", "ba"), "Swap the top two values"),
    "$": Command(stack.Shuffle("a", ""), "Drop the top value"),
    ".": Command(stack.Write(stack.decimal, " "), "Pop and print in decimal, then a space"),
    ",": Command(stack.Write(_byte), "Pop and print as a character"),
    "&": Command(stack.Read(_read_number), "Read a number and push it, or -1 if there is none"),
    "~": Command(stack.Read(_read_signed_byte), "Read a byte and push it, or -1 at the end"),
    "g": Command(stack.ReadCell(), "Pop y, then x; push the number in that cell"),
    "p": Command(stack.WriteCell(), "Pop y, then x, then v; store v in that cell"),
    "@": Command(stack.Quit(), "Halt"),
    " ": Command(stack.Pass(), "Do nothing"),
}

BEFUNGE93 = stack.StackDialect(
    name="befunge93",
    title="Befunge-93",
    summary="One stack, on a grid of 80 by 25 that wraps and that the program can rewrite",
    aliases=("befunge", "b93"),
    extensions=(".b93", ".befunge", ".bf"),
    commands=_COMMANDS,
    playfield=partial(
        stack.Torus, width=80, height=25, cell_bits=8, hint="befunge93-wide has no such limit."
    ),
    numbers=_NUMBERS,
    empty_stack=0,
    ignores_unknown=True,
    prints_bytes=True,
    advice=RULES,
    how_to_print=HOW_TO_PRINT,
    generate=partial(generate, most_rows=25),
    example='3>:.1-:v\n ^     _"!oG",,,@',
)

BEFUNGE93_WIDE = replace(
    BEFUNGE93,
    name="befunge93-wide",
    title="Befunge-93 (wide)",
    summary="Befunge-93 on a grid of any size, whose cells hold any value",
    aliases=(),
    extensions=(),
    commands={
        **_COMMANDS,
        "/": Command(stack.Apply(stack.quotient, 2, by_zero=0), f"{_QUOTIENT}, or 0 if b is 0"),
        "%": Command(stack.Apply(stack.remainder, 2, by_zero=0), f"{_REMAINDER}, or 0 if b is 0"),
        "~": Command(stack.Read(_read_byte), _COMMANDS["~"].help),
    },
    playfield=partial(stack.Torus, width=80, height=25, grows=True),
    generate=generate,
)
