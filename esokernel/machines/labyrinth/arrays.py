"""The functions of arrays: converting, slicing and printing."""

import re
from itertools import takewhile

from ...engine.history import Poll
from ...engine.stops import Fault
from .inline import Slot, inline, integer, text
from .values import LOWEST, Array, Value, elements, in_pieces, is_character, pack, parse_integer

_LONGEST_NUMBER = len(str(LOWEST))
_LAST_WHITESPACE = 0x3000


def _decimal(a: Slot) -> Slot:
    return text(f"f'{{{a}}}'", _LONGEST_NUMBER)


def _character(a: Slot) -> Slot:
    return text(f"chr({a})", 1, guard=f"0 <= {a} < 0xD800 or 0xDFFF < {a} <= 0x10FFFF")


def _itself(a: Slot) -> Slot:
    return a


@inline(int, _itself)
def to_integer(value: Value) -> int:
    """The number that an array starts with, or else 0."""
    if isinstance(value, int):
        return value
    if isinstance(value, tuple):
        value = "".join(map(chr, takewhile(_may_spell_number, value)))
    if len(value) < _LONGEST_NUMBER - 1 and value.isascii() and value.isdigit():
        return int(value)
    found = re.match(r"\s*(-?[0-9]+)", value)
    return parse_integer(found[1], "the number in the string") if found else 0


def _may_spell_number(code: int) -> bool:
    return 0 <= code <= _LAST_WHITESPACE


@inline(int, _decimal)
@inline(str, _itself)
def to_array(value: Value) -> Array:
    return str(value) if isinstance(value, int) else value


@inline(int, _character)
def to_characters(value: Value) -> Array:
    if not isinstance(value, int):
        return value
    return chr(value) if is_character(value) else (value,)


def _first(a: Slot) -> Slot:
    return integer(f"ord({a}[0])", 0, 0x10FFFF, guard=a.code)


@inline(int, _itself)
@inline(str, _first)
def first(value: Value) -> int:
    return value if isinstance(value, int) else head(value)


@inline(str, _first)
def head(value: Value) -> int:
    element = _not_empty(value)[0]
    return ord(element) if isinstance(element, str) else element


@inline(str, lambda a: text(f"{a}[1:]", a.high, guard=a.code))
def tail(value: Value) -> Array:
    return _part(_not_empty(value), 1, None)


def _not_empty(value: Value) -> Array:
    if value == "":
        raise Fault("the array is empty, so it has no first element.")
    return to_array(value)


@inline(str, lambda a: integer(f"len({a})", 0, a.high))
def length(value: Value) -> int:
    return len(to_array(value))


@inline(str, str, lambda a, b: text(f"{a} + {b}", a.high + b.high))
def join(left: Value, right: Value) -> Array:
    left, right = to_array(left), to_array(right)
    if isinstance(left, str) and isinstance(right, str):
        return left + right
    return tuple(elements(left)) + tuple(elements(right))


def _fits(a: Slot, i: Slot, n: Slot) -> str:
    return f"0 <= {i} <= len({a}) and {n} >= 0"


def _slice(a: Slot, i: Slot, n: Slot) -> Slot:
    return text(f"{a}[{i}:{i} + {n}]", max(0, min(a.high, n.high)), _fits(a, i, n))


@inline(str, int, int, _slice)
def get_slice(value: Value, index: Value, count: Value) -> Array:
    array = to_array(value)
    return _part(array, *_bounds(array, index, count))


def _splice(a: Slot, i: Slot, n: Slot, v: Slot) -> Slot:
    v = _character(v) if v.kind is int else v
    guard = f"{_fits(a, i, n)} and ({v.guard})" if v.guard else _fits(a, i, n)
    return text(f"{a}[:{i}] + {v} + {a}[{i} + {n}:]", a.high + v.high, guard)


@inline(str, int, int, int, _splice)
@inline(str, int, int, str, _splice)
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


# The forms in which a value can be printed.


@inline(int, _character)
@inline(str, _itself)
def as_text(value: Value, poll: Poll | None = None) -> str:
    array = to_characters(value)
    if isinstance(array, str):
        return array
    wrong = next(n for piece in in_pieces(array, poll) for n in piece if not is_character(n))
    raise Fault(f"{wrong} is not the code point of a character.")


@inline(int, _decimal)
def as_integer(value: Value, poll: Poll | None = None) -> str:
    return str(to_integer(value))


@inline(int, _decimal)
def as_elements(value: Value, poll: Poll | None = None) -> str:
    if isinstance(value, int):
        return str(value)
    return " ".join([" ".join(map(str, piece)) for piece in in_pieces(elements(value), poll)])
