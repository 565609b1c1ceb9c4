"""What a stack holds: numbers, and flat arrays of integers.

An array is a tuple, or a `str` that stands for its code points, since Python slices and prints
text fastest that way.
"""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from ...engine.history import Poll
from ...engine.memory import Value as KeptValue
from ...engine.steps import Shown
from ...engine.stops import Fault
from .formulas import formula

Value = int | float | str | tuple[int, ...]
ARRAY = (str, tuple)  # the types that an array can have

_PIECE = 1 << 14
_LONG = 256  # elements
_IS_CHARACTER = "0 <= {a} < 0xD800 or 0xDFFF < {a} <= 0x10FFFF"
_Item = TypeVar("_Item")


class LargeInteger(int):
    """An integer of over 64 bits. It has its own type so that a plain `int` always weighs 1."""


class CodePoints(Sequence[int]):
    """A long string as numbers. A picture shows only a few, so none is converted in advance."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __len__(self) -> int:
        return len(self._text)

    def __getitem__(self, index: Any) -> Any:
        part = self._text[index]
        return tuple(map(ord, part)) if isinstance(index, slice) else ord(part)

    def __iter__(self) -> Iterator[int]:
        return map(ord, self._text)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, CodePoints):
            return self._text == other._text
        return isinstance(other, tuple) and len(other) == len(self) and tuple(self) == other

    def __hash__(self) -> int:
        return len(self._text)


def shown_value(value: Value) -> Shown:
    if isinstance(value, str):
        return CodePoints(value) if len(value) > _LONG else tuple(map(ord, value))
    return int(value) if type(value) is LargeInteger else value


def kept_value(value: Value) -> KeptValue:
    """The value as a `Memory` holds it, where every array is a tuple."""
    if isinstance(value, str):
        return tuple(value.encode() if value.isascii() else map(ord, value))
    return int(value) if type(value) is LargeInteger else value


def is_character(number: int) -> bool:
    """Whether the number is a Unicode scalar value."""
    return 0 <= number < 0xD800 or 0xDFFF < number <= 0x10FFFF


@formula("chr({a})", takes=[int], gives=str, when=_IS_CHARACTER, within=(1, 1))
def character(number: int | float) -> str:
    """The character for a code point, ignoring any fraction. An invalid code point is a Fault."""
    if not is_character(int(number)):
        raise Fault(f"{abridged(number)} is not the code point of a character.")
    return chr(int(number))


def decimal(number: int | float) -> str:
    """Like `str`, but also for an integer of over 4,300 digits, which `str` refuses."""
    if isinstance(number, float) or number.bit_length() < 2_000:
        return str(number)
    half = number.bit_length() * 3 // 20  # of its digits
    high, low = divmod(abs(number), 10**half)
    return "-" * (number < 0) + decimal(high) + decimal(low).zfill(half)


def abridged(number: int | float) -> str:
    """A number for an error message. A huge one is described by its size."""
    if isinstance(number, float) or number.bit_length() < 130:
        return str(number)
    return f"a {'negative ' * (number < 0)}number of {number.bit_length():,} bits"


def weight(value: Any) -> int:
    """What a value counts toward the memory limit."""
    if type(value) is int or type(value) is float:
        return 1
    return (value.bit_length() + 63) // 64 if type(value) is LargeInteger else len(value) or 1


def total_weight(values: Sequence[Value], poll: Poll | None = None) -> int:
    """What these values count toward the memory limit."""
    if len(values) > _PIECE:
        return sum(map(total_weight, in_pieces(values, poll)))
    total = 0
    for value in values:
        total += 1 if type(value) is int else weight(value)
    return total


def in_pieces(items: Sequence[_Item], poll: Poll | None) -> Iterator[Sequence[_Item]]:
    """Work on millions of values takes seconds, so the run may be stopped before each piece."""
    for start in range(0, len(items), _PIECE):
        if poll:
            poll()
        yield items[start : start + _PIECE]
