"""Labyrinth's values: integers, and flat arrays of integers.

Most arrays are text, which Python slices, parses and prints fastest as a `str`. So an array is a
`str` exactly when each element is a character, and otherwise a tuple: [104, 105] is "hi", and
[104, -1] is (104, -1). `pack` picks the form. As each array has only one, `==` compares values.
"""

import re
import struct
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TypeVar

from ...engine.history import Poll
from ...engine.memory import Value as PublicValue
from ...engine.stops import Fault

LOWEST, HIGHEST = -(2**62), 2**62 - 1

Array = str | tuple[int, ...]
Value = int | Array

_PIECE = 1 << 14
_LONG = 256  # elements
_Item = TypeVar("_Item")


def pack(numbers: Sequence[int]) -> Array:
    try:
        return struct.pack(f"<{len(numbers)}I", *numbers).decode("utf-32-le")
    except (struct.error, UnicodeDecodeError):
        return tuple(numbers)


def elements(array: Array) -> Sequence[int]:
    if isinstance(array, tuple):
        return array
    return array.encode() if array.isascii() else list(map(ord, array))


def from_text(text: str) -> Array:
    """A lone surrogate can be part of a `str`, but is no character."""
    return (
        text if text.isascii() or not re.search("[\ud800-\udfff]", text) else pack(elements(text))
    )


def from_public(value: PublicValue) -> Value:
    return value if isinstance(value, int) else pack(value)


def to_public(value: Value) -> PublicValue:
    """Outside this machine every array is a tuple."""
    if not isinstance(value, str):
        return value
    return _long_to_public(value) if len(value) > _LONG else tuple(map(ord, value))


@lru_cache(maxsize=16)  # a picture asks for the same arrays at every step
def _long_to_public(text: str) -> tuple[int, ...]:
    return tuple(elements(text))


def is_character(number: int) -> bool:
    return 0 <= number < 0xD800 or 0xDFFF < number <= 0x10FFFF


def in_range(number: int, what: str = "the result") -> int:
    if not LOWEST <= number <= HIGHEST:
        raise Fault(f"{what} is out of range: integers run from -2^62 to 2^62 - 1.")
    return number


def parse_integer(text: str, what: str) -> int:
    """Text of the form -?[0-9]+, which may be too long for int() to accept."""
    digits = text.lstrip("-").lstrip("0")[:20] or "0"
    return in_range(-int(digits) if text.startswith("-") else int(digits), what)


def weight(value: Value) -> int:
    """What a value counts toward the memory limit."""
    return 1 if isinstance(value, int) else len(value) or 1


def total_weight(stack: Sequence[Value], poll: Poll | None = None) -> int:
    if len(stack) > _PIECE:
        return sum(map(total_weight, in_pieces(stack, poll)))
    total = 0
    for value in stack:
        total += 1 if isinstance(value, int) else len(value) or 1
    return total


def in_pieces(items: Sequence[_Item], poll: Poll | None) -> Iterator[Sequence[_Item]]:
    """Work on millions of values takes seconds, so the run may be stopped before each piece."""
    for start in range(0, len(items), _PIECE):
        if poll:
            poll()
        yield items[start : start + _PIECE]
