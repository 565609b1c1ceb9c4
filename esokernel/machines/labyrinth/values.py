"""Labyrinth's values: integers and flat arrays, and the functions on them."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import chain, dropwhile, islice, repeat, takewhile
from typing import TypeVar

from ...engine.history import Poll
from ...engine.memory import Value
from ...engine.stops import Fault

LOWEST, HIGHEST = -(2**62), 2**62 - 1

Array = tuple[int, ...]

_PIECE = 1 << 14
_DIGITS = frozenset(b"0123456789")
_LAST_WHITESPACE = 0x3000
_Value = TypeVar("_Value")


def weight(value: Value) -> int:
    """What a value counts toward the memory limit."""
    return 1 if isinstance(value, int) else len(value) or 1


def total_weight(stack: Sequence[Value], poll: Poll | None = None) -> int:
    return sum([sum(map(weight, piece)) for piece in in_pieces(stack, poll)])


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


def in_pieces(values: Sequence[_Value], poll: Poll | None) -> Iterator[Sequence[_Value]]:
    """Work on millions of values takes seconds, so the run may be stopped between pieces."""
    for start in range(0, len(values), _PIECE):
        if poll and start:
            poll()
        yield values[start : start + _PIECE]


def to_text(value: Value, poll: Poll | None = None) -> str:
    return "".join(map(_spelt, in_pieces(to_characters(value), poll)))


def _spelt(numbers: Sequence[int]) -> str:
    if min(numbers) < 0 or max(numbers) >= 0xD800:
        for number in numbers:
            if not is_character(number):
                raise Fault(f"{number} is not the code point of a character.")
    return "".join(map(chr, numbers))


@cache
def _whitespace() -> frozenset[int]:
    return frozenset(code for code in range(_LAST_WHITESPACE + 1) if chr(code).isspace())


def to_integer(value: Value) -> int:
    """Of an array, it reads no further than the number at the start."""
    if isinstance(value, int):
        return value
    rest: Iterator[int] = dropwhile(_whitespace().__contains__, value)
    lead = next(rest, 0)
    sign, rest = ("-", rest) if lead == ord("-") else ("", chain([lead], rest))
    digits = takewhile(_DIGITS.__contains__, dropwhile(ord("0").__eq__, rest))
    return parse_integer(sign + "".join(map(chr, islice(digits, 20))), "the number in the string")


def as_integer(value: Value, poll: Poll | None = None) -> str:
    return str(to_integer(value))


def as_elements(value: Value, poll: Poll | None = None) -> str:
    return " ".join([" ".join(map(str, piece)) for piece in in_pieces(to_characters(value), poll)])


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


def elementwise(function: Callable[..., int], values: Sequence[Value], poll: Poll | None) -> Value:
    """Of one value or two."""
    try:
        if type(values[0]) is int and type(values[-1]) is int:
            return in_range(function(*values))
        arrays = [value for value in values if not isinstance(value, int)]
        lengths = sorted(set(map(len, arrays)))
        if len(lengths) > 1:
            raise Fault(f"the arrays have different lengths, {lengths[0]} and {lengths[1]}.")
        columns = [repeat(value) if isinstance(value, int) else value for value in values]
        results = map(function, *columns)
        result: list[int] = []
        for piece in in_pieces(arrays[0], poll):
            made = list(islice(results, len(piece)))
            in_range(min(made))
            in_range(max(made))
            result += made
    except ZeroDivisionError:
        raise Fault("division by zero.") from None
    return tuple(result)
