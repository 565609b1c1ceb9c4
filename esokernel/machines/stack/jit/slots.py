"""A value as the compiler knows it: the Python code that gives it, its kind and its bounds."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from ....engine.limits import MAX_VALUES
from ..values import LargeInteger, weight

# The types that a value of each kind may have. As in annotations, `float` includes `int`.
# The fourth kind, `object`, says nothing about a value.
TYPES: dict[type, tuple[type, ...]] = {int: (int,), float: (int, float), str: (str,)}
UNBOUNDED = 1 << 65  # as a bound, it is beyond every kind of integer


class Slot(NamedTuple):
    code: str
    kind: type = object
    low: int = 0  # `low` and `high` bound an integer, or a string's length
    high: int = MAX_VALUES
    guard: str = ""  # what must hold for the code to be right
    test: str = ""  # a cheaper way to ask whether it is truthy
    unwrapped: "Slot | None" = None  # an integer that has not been wrapped yet, with wider bounds

    def __str__(self) -> str:
        return self.code

    @property
    def known(self) -> int | None:
        return self.low if self.kind is int and self.low == self.high else None

    @property
    def truthy(self) -> str:
        return self.test or self.code


def literal(value: int) -> Slot:
    return Slot(f"({value})" if value < 0 else str(value), int, value, value)


def truth(test: str) -> Slot:
    return Slot(f"(1 if {test} else 0)", int, 0, 1, test=test)


def is_within(kind: type, wanted: type) -> bool:
    """Whether each value of one kind is also of the wanted kind."""
    return wanted is object or kind in TYPES[wanted]


def common_kind(kinds: Iterable[type]) -> type:
    found = set(kinds)
    return next((kind for kind, types in TYPES.items() if found and found <= {*types}), object)


def type_test(code: str, kind: type) -> str:
    return f"type({code}) in REAL" if kind is float else f"type({code}) is {kind.__name__}"


def effort(value: Any) -> int:
    """What a value takes from the memory budget, which also bounds the time of a call.

    The time spent on an array grows with its length, but dividing a large integer is quadratic.
    """
    return weight(value) ** 2 if type(value) is LargeInteger else weight(value)


def listed(items: Iterable[object]) -> str:
    return f"({''.join(f'{item}, ' for item in items)})"
