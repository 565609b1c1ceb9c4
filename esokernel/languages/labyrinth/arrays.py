"""Labyrinth's values, integers and flat arrays of integers, and the functions of arrays.

An array is a `str` exactly when each element is a character, and otherwise a tuple: [104, 105] is
"hi", and [104, -1] is (104, -1). `pack` picks the form. As each array has only one form, `==`
compares values. A `formula` only makes hot loops faster, and a reader may skip it.
"""

import re
import struct
from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile
from typing import Any

from esokernel.plugin import Fault
from esokernel.plugin.stack import CheckedIntegers, character, formula

Array = str | tuple[int, ...]
Value = int | Array
Poll = Callable[[], None] | None

_PIECE = 1 << 14
_LONGEST_NUMBER = 20  # in characters
_LAST_WHITESPACE = 0x3000
_CODE_POINTS = (0, 0x10FFFF)
_IN_ARRAY = "0 <= {b} <= len({a}) and {c} >= 0"


class IntegersAndArrays(CheckedIntegers):
    only_integers = False

    def fit(self, result: Any, what: str = "the result") -> Any:
        if type(result) is int and not self.lowest <= result <= self.highest:
            return super().fit(result, what)
        return result

    def accept(self, value: Any, what: str) -> Any:
        return pack(value) if isinstance(value, tuple) else super().accept(value, what)

    def integer(self, value: Any) -> int:
        return to_integer(value)


VALUES = IntegersAndArrays(bits=63)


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
    """Text as an array. It becomes a tuple if it has a lone surrogate, which is no character."""
    is_plain = text.isascii() or not re.search("[\ud800-\udfff]", text)
    return text if is_plain else pack(elements(text))


def read_line(console: Any) -> Array:
    line: str = console.read_line() or ""
    return line if line.isascii() else from_text(line)


def pieces(items: Sequence[int], poll: Poll) -> Iterator[Sequence[int]]:
    """Work on millions of elements takes seconds, so the run may be stopped before each piece."""
    for start in range(0, len(items), _PIECE):
        if poll:
            poll()
        yield items[start : start + _PIECE]


@formula("{a}", takes=[int], gives=int)
def to_integer(value: Value) -> int:
    """The number that an array starts with, or else 0."""
    if isinstance(value, int):
        return value
    if isinstance(value, tuple):
        value = "".join(map(chr, takewhile(lambda code: 0 <= code <= _LAST_WHITESPACE, value)))
    if len(value) < _LONGEST_NUMBER - 1 and value.isascii() and value.isdigit():
        return int(value)
    found = re.match(r"\s*(-?)(?=[0-9])0*([0-9]{0,20})", value)  # 20 digits already overflow
    number = int(f"{found[1]}0{found[2]}") if found else 0
    VALUES.fit(number, "the number in the string")
    return number


@formula("f'{{{a}}}'", takes=[int], gives=str, within=(1, _LONGEST_NUMBER))
@formula("{a}", takes=[str], gives=str)
def to_array(value: Value) -> Array:
    return str(value) if isinstance(value, int) else value


@formula("chr({a})", takes=[int], gives=str, when="0 <= {a} < 0xD800", within=(1, 1))
def to_characters(value: Value) -> Array:
    return pack([value]) if isinstance(value, int) else value


@formula("ord({a}[0])", takes=[str], gives=int, when="{a}", within=_CODE_POINTS)
def head(value: Value) -> int:
    element = _not_empty(value)[0]
    return ord(element) if isinstance(element, str) else element


@formula("{a}", takes=[int], gives=int)
@formula("ord({a}[0])", takes=[str], gives=int, when="{a}", within=_CODE_POINTS)
def first(value: Value) -> int:
    return value if isinstance(value, int) else head(value)


@formula("{a}[1:]", takes=[str], gives=str, when="{a}")
def tail(value: Value) -> Array:
    return _part(_not_empty(value), 1, None)


def _not_empty(value: Value) -> Array:
    if value == "":
        raise Fault("the array is empty, so it has no first element.")
    return to_array(value)


@formula("len({a})", takes=[str], gives=int, within=(0, 2**32))
def length(value: Value) -> int:
    return len(to_array(value))


@formula("{a} + {b}", takes=[str, str], gives=str)
def join(left: Value, right: Value) -> Array:
    left, right = to_array(left), to_array(right)
    if isinstance(left, str) and isinstance(right, str):
        return left + right
    return tuple(elements(left)) + tuple(elements(right))


@formula("{a}[{b}:{b} + {c}]", takes=[str, int, int], gives=str, when=_IN_ARRAY)
def get_slice(value: Value, index: Value, count: Value) -> Array:
    array = to_array(value)
    return _part(array, *_bounds(array, index, count))


@formula("{a}[:{b}] + {d} + {a}[{b} + {c}:]", takes=[str, int, int, str], gives=str, when=_IN_ARRAY)
@formula(
    "{a}[:{b}] + chr({d}) + {a}[{b} + {c}:]",
    takes=[str, int, int, int],
    gives=str,
    when=_IN_ARRAY + " and 0 <= {d} < 0xD800",
)
def set_slice(value: Value, index: Value, count: Value, new: Value) -> Array:
    array = to_array(value)
    start, end = _bounds(array, index, count)
    return join(join(_part(array, 0, start), to_characters(new)), _part(array, end, None))


def _bounds(array: Array, index: Value, count: Value) -> tuple[int, int]:
    start, size = to_integer(index), to_integer(count)
    if not 0 <= start <= len(array):
        raise Fault(f"index {start} is outside an array of length {len(array)}.")
    if size < 0:
        raise Fault(f"cannot take {size} elements of an array.")
    return start, start + size


def _part(array: Array, start: int, end: int | None) -> Array:
    part = array[start:end]
    return part if isinstance(part, str) else pack(part)


# The forms in which an array can be printed.


@formula("{a}", takes=[str], gives=str)
def as_text(poll: Poll, array: Array) -> str:
    if isinstance(array, str):
        return array
    return "".join([character(number) for piece in pieces(array, poll) for number in piece])


def as_integer(poll: Poll, array: Array) -> str:
    return str(to_integer(array))


def as_elements(poll: Poll, array: Array) -> str:
    return " ".join([" ".join(map(str, piece)) for piece in pieces(elements(array), poll)])
