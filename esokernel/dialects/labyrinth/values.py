"""Labyrinth's values: integers and flat arrays, and the functions on them."""

import re
from collections.abc import Callable
from itertools import repeat

from ...engine.memory import Value
from ...engine.stops import Fault

LOWEST, HIGHEST = -(2**62), 2**62 - 1

Array = tuple[int, ...]


def weight(value: Value) -> int:
    """What a value counts toward the memory limit."""
    return 1 if isinstance(value, int) else len(value) or 1


def in_range(number: int, what: str = "the result") -> int:
    if not LOWEST <= number <= HIGHEST:
        raise Fault(f"{what} is out of range: integers run from -2^62 to 2^62 - 1.")
    return number


def parse_integer(text: str, what: str) -> int:
    """Text of the form -?[0-9]+, which may be too long for int() to accept."""
    digits = text.lstrip("-").lstrip("0")[:20] or "0"
    return in_range(-int(digits) if text.startswith("-") else int(digits), what)


def from_text(text: str) -> Array:
    return tuple(map(ord, text))


def is_character(number: int) -> bool:
    return 0 <= number <= 0x10FFFF and not 0xD800 <= number <= 0xDFFF


def to_text(value: Value) -> str:
    numbers = to_characters(value)
    if numbers and not (min(numbers) >= 0 and max(numbers) < 0xD800):
        for number in numbers:
            if not is_character(number):
                raise Fault(f"{number} is not the code point of a character.")
    return "".join(map(chr, numbers))


def to_integer(value: Value) -> int:
    if isinstance(value, int):
        return value
    text = "".join([chr(number) if is_character(number) else "?" for number in value])
    match = re.match(r"\s*(-?[0-9]+)", text)
    return parse_integer(match[1], "the number in the string") if match else 0


def as_integer(value: Value) -> str:
    return str(to_integer(value))


def as_elements(value: Value) -> str:
    return str(value) if isinstance(value, int) else " ".join(map(str, value))


def to_array(value: Value) -> Array:
    return from_text(str(value)) if isinstance(value, int) else value


def to_characters(value: Value) -> Array:
    return (value,) if isinstance(value, int) else value


def first(value: Value) -> int:
    return value if isinstance(value, int) else head(value)


def head(value: Value) -> int:
    return _not_empty(value)[0]


def tail(value: Value) -> Array:
    return _not_empty(value)[1:]


def _not_empty(value: Value) -> Array:
    if value == ():
        raise Fault("the array is empty, so it has no first element.")
    return to_array(value)


def length(value: Value) -> int:
    return len(to_array(value))


def join(left: Value, right: Value) -> Array:
    return to_array(left) + to_array(right)


def get_slice(value: Value, index: Value, count: Value) -> Array:
    array = to_array(value)
    start, end = _bounds(array, index, count)
    return array[start:end]


def set_slice(value: Value, index: Value, count: Value, new: Value) -> Array:
    array = to_array(value)
    start, end = _bounds(array, index, count)
    return array[:start] + to_characters(new) + array[end:]


def _bounds(array: Array, index: Value, count: Value) -> tuple[int, int]:
    start, size = to_integer(index), to_integer(count)
    if not 0 <= start <= len(array):
        raise Fault(f"index {start} is outside an array of length {len(array)}.")
    if size < 0:
        raise Fault(f"cannot take {size} elements of an array.")
    return start, start + size


def equal(left: Value, right: Value) -> int:
    return int(left == right)


def is_falsey(value: Value) -> int:
    return int(not value)


def less(left: int, right: int) -> int:
    return int(left < right)


def greater(left: int, right: int) -> int:
    return int(left > right)


def compare(left: int, right: int) -> int:
    return (left > right) - (left < right)


def increment(number: int) -> int:
    return number + 1


def decrement(number: int) -> int:
    return number - 1


def quotient(left: int, right: int) -> int:
    """Rounded toward zero."""
    size = abs(left) // abs(right)
    return size if (left < 0) == (right < 0) else -size


def remainder(left: int, right: int) -> int:
    """With the sign of `left`."""
    return left - right * quotient(left, right)


def elementwise(function: Callable[..., int], *values: Value) -> Value:
    """Of one value or two."""
    try:
        if type(values[0]) is int and type(values[-1]) is int:
            return in_range(function(*values))
        lengths = sorted({len(value) for value in values if not isinstance(value, int)})
        if len(lengths) > 1:
            raise Fault(f"the arrays have different lengths, {lengths[0]} and {lengths[1]}.")
        columns = [repeat(value) if isinstance(value, int) else value for value in values]
        result = tuple(map(function, *columns))
    except ZeroDivisionError:
        raise Fault("division by zero.") from None
    in_range(min(result, default=0))
    in_range(max(result, default=0))
    return result
