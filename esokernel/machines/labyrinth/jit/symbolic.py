"""Integers as the compiler knows them: a name or a number, with bounds.

The bounds decide which range checks the generated code can do without.
"""

import operator
from collections.abc import Callable
from typing import Any, NamedTuple

from .. import values
from ..values import HIGHEST, LOWEST


class Slot(NamedTuple):
    code: str
    low: int = LOWEST
    high: int = HIGHEST
    test: str | None = None  # for a 0 or 1, a cheaper way to ask whether it is 1
    array: tuple[int, ...] | None = None  # for a string literal

    @classmethod
    def number(cls, value: int) -> "Slot":
        return cls(f"({value})", value, value)

    @classmethod
    def truth(cls, test: str) -> "Slot":
        return cls(f"(1 if {test} else 0)", 0, 1, test)

    @property
    def known(self) -> int | None:
        return self.low if self.low == self.high and self.array is None else None

    @property
    def condition(self) -> str:
        return self.test or self.code


def _product(a: Slot, b: Slot) -> Slot:
    corners = [x * y for x in (a.low, a.high) for y in (b.low, b.high)]
    return Slot(f"{a.code} * {b.code}", 0 if a == b else min(corners), max(corners))


def _toward_zero(sign: str, function: str, a: Slot, b: Slot) -> str:
    """Python's own operator is right whenever neither side is negative."""
    doubts = " and ".join(f"{side.code} >= 0" for side in (a, b) if side.low < 0)
    plain = f"{a.code} {sign} {b.code}"
    return f"{plain} if {doubts} else {function}({a.code}, {b.code})" if doubts else plain


def _quotient(a: Slot, b: Slot) -> Slot:
    bounds = (min(a.low, 0), max(a.high, 0)) if b.low >= 0 else (LOWEST, HIGHEST + 1)
    return Slot(_toward_zero("//", "quotient", a, b), *bounds)


def _remainder(a: Slot, b: Slot) -> Slot:
    most = max(-b.low, b.high, 1) - 1
    return Slot(_toward_zero("%", "remainder", a, b), 0 if a.low >= 0 else -most, most)


# Each takes the slots that were popped and gives the result, whose bounds may be out of range.
FORMULAS: dict[Callable[..., Any], Callable[..., Slot]] = {
    operator.add: lambda a, b: Slot(f"{a.code} + {b.code}", a.low + b.low, a.high + b.high),
    operator.sub: lambda a, b: Slot(f"{a.code} - {b.code}", a.low - b.high, a.high - b.low),
    operator.mul: _product,
    operator.neg: lambda a: Slot(f"-{a.code}", -a.high, -a.low),
    operator.mod: lambda a, b: Slot(f"{a.code} % {b.code}", min(b.low + 1, 0), max(b.high - 1, 0)),
    values.quotient: _quotient,
    values.remainder: _remainder,
    values.increment: lambda a: Slot(f"{a.code} + 1", a.low + 1, a.high + 1),
    values.decrement: lambda a: Slot(f"{a.code} - 1", a.low - 1, a.high - 1),
    values.less: lambda a, b: Slot.truth(f"{a.code} < {b.code}"),
    values.greater: lambda a, b: Slot.truth(f"{a.code} > {b.code}"),
    values.equal: lambda a, b: Slot.truth(f"{a.code} == {b.code}"),
    values.is_falsey: lambda a: Slot.truth(f"not {a.condition}"),
    values.compare: lambda a, b: Slot(f"({a.code} > {b.code}) - ({a.code} < {b.code})", -1, 1),
    values.first: lambda a: a,
    values.to_integer: lambda a: a,
}
DIVISIONS = (operator.mod, values.quotient, values.remainder)
FUNCTIONS = {"quotient": values.quotient, "remainder": values.remainder}
