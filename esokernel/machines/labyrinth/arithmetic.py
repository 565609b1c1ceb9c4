"""The functions of integers, and how they apply to arrays."""

from collections.abc import Callable
from itertools import islice, repeat

from ...engine.history import Poll
from ...engine.stops import Fault
from .inline import Slot, inline, integer, truth
from .values import HIGHEST, LOWEST, Value, elements, in_pieces, in_range, pack


def elementwise(function: Callable[..., int], poll: Poll | None, *values: Value) -> Value:
    """Apply a function to one value or two. An integer pairs with every element of an array."""
    try:
        if isinstance(values[0], int) and isinstance(values[-1], int):
            return in_range(function(*values))
        lengths = sorted({len(value) for value in values if not isinstance(value, int)})
        if len(lengths) > 1:
            raise Fault(f"the arrays have different lengths, {lengths[0]} and {lengths[1]}.")
        columns = [repeat(each) if isinstance(each, int) else elements(each) for each in values]
        results = map(function, *columns)
        array: list[int] = []
        for piece in in_pieces(range(lengths[0]), poll):
            made = list(islice(results, len(piece)))
            in_range(min(made))
            in_range(max(made))
            array += made
    except ZeroDivisionError:
        raise Fault("division by zero.") from None
    return pack(array)


@inline(int, int, lambda a, b: integer(f"{a} + {b}", a.low + b.low, a.high + b.high))
def add(left: int, right: int) -> int:
    return left + right


@inline(int, int, lambda a, b: integer(f"{a} - {b}", a.low - b.high, a.high - b.low))
def subtract(left: int, right: int) -> int:
    return left - right


def _product(a: Slot, b: Slot) -> Slot:
    corners = [x * y for x in (a.low, a.high) for y in (b.low, b.high)]
    return integer(f"{a} * {b}", 0 if a == b else min(corners), max(corners))


@inline(int, int, _product)
def multiply(left: int, right: int) -> int:
    return left * right


@inline(int, lambda a: integer(f"{a} + 1", a.low + 1, a.high + 1))
def increment(number: int) -> int:
    return number + 1


@inline(int, lambda a: integer(f"{a} - 1", a.low - 1, a.high - 1))
def decrement(number: int) -> int:
    return number - 1


@inline(int, lambda a: integer(f"-{a}", -a.high, -a.low))
def negate(number: int) -> int:
    return -number


def _division(code: str, divisor: Slot, low: int, high: int) -> Slot:
    return integer(code, low, high, divisor.code if divisor.low <= 0 <= divisor.high else "")


def _toward_zero(a: Slot, operator: str, b: Slot) -> str:
    """Python's operators round down, which is toward zero when the signs agree."""
    agree = f"{a} >= 0" if b.low >= 0 else f"{a} >= 0 and {b} >= 0 or {a} < 0 and {b} < 0"
    return f"{a} {operator} {b} if {agree} else -(-{a} {operator} {b})"


def _quotient(a: Slot, b: Slot) -> Slot:
    bounds = (min(a.low, 0), max(a.high, 0)) if b.low >= 0 else (LOWEST, HIGHEST + 1)
    return _division(_toward_zero(a, "//", b), b, *bounds)


@inline(int, int, _quotient)
def quotient(left: int, right: int) -> int:
    """Rounded toward zero."""
    size = abs(left) // abs(right)
    return size if (left < 0) == (right < 0) else -size


def _remainder(a: Slot, b: Slot) -> Slot:
    most = max(-b.low, b.high, 1) - 1
    return _division(_toward_zero(a, "%", b), b, 0 if a.low >= 0 else -most, most)


@inline(int, int, _remainder)
def remainder(left: int, right: int) -> int:
    """With the sign of `left`."""
    return left - right * quotient(left, right)


@inline(int, int, lambda a, b: _division(f"{a} % {b}", b, min(b.low + 1, 0), max(b.high - 1, 0)))
def modulo(left: int, right: int) -> int:
    """With the sign of `right`."""
    return left % right


@inline(int, int, lambda a, b: truth(f"{a} < {b}"))
def less(left: int, right: int) -> int:
    return int(left < right)


@inline(int, int, lambda a, b: truth(f"{a} > {b}"))
def greater(left: int, right: int) -> int:
    return int(left > right)


@inline(int, int, lambda a, b: integer(f"({a} > {b}) - ({a} < {b})", -1, 1))
def compare(left: int, right: int) -> int:
    return (left > right) - (left < right)


@inline(object, object, lambda a, b: truth(f"{a} == {b}"))
def equal(left: Value, right: Value) -> int:
    """Of whole values, and not element by element."""
    return int(left == right)


@inline(object, lambda a: truth(f"not {a.truthy}"))
def is_falsey(value: Value) -> int:
    return int(not value)
