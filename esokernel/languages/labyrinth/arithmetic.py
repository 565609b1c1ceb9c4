"""Labyrinth's own functions of integers, and how any such function applies to arrays."""

from collections.abc import Callable
from itertools import islice, repeat

from esokernel.plugin import Fault
from esokernel.plugin.stack import formula

from .arrays import VALUES, Array, Poll, Value, elements, pack, pieces


def elementwise(function: Callable[..., int], poll: Poll, *values: Value) -> Array:
    """Apply a function element by element. An integer pairs with every element of an array."""
    lengths = sorted({len(value) for value in values if not isinstance(value, int)})
    if len(lengths) > 1:
        raise Fault(f"the arrays have different lengths, {lengths[0]} and {lengths[1]}.")
    columns = [repeat(each) if isinstance(each, int) else elements(each) for each in values]
    results = map(function, *columns)
    array: list[int] = []
    for piece in pieces(range(lengths[0]), poll):
        made = list(islice(results, len(piece)))
        VALUES.fit(min(made))
        VALUES.fit(max(made))
        array += made
    return pack(array)


@formula("{a} + 1", takes=[int], gives=int, within=(VALUES.lowest, VALUES.highest + 1))
def increment(number: int) -> int:
    return number + 1


@formula("{a} - 1", takes=[int], gives=int, within=(VALUES.lowest - 1, VALUES.highest))
def decrement(number: int) -> int:
    return number - 1


@formula("-{a}", takes=[int], gives=int)
def negate(number: int) -> int:
    return -number


@formula("({a} > {b}) - ({a} < {b})", takes=[int, int], gives=int, within=(-1, 1))
def compare(a: int, b: int) -> int:
    return (a > b) - (a < b)
