"""The Python expressions that stand for a call of a function, with bounds for their results.

Bounds save range checks. If a is 0 to 9, then `a * 10` is 0 to 90, and cannot overflow.
"""

from collections.abc import Callable
from typing import Any

from ....engine.limits import MAX_VALUES
from .. import arithmetic
from ..formulas import FORMULAS, Formula
from ..values import decimal
from .slots import UNBOUNDED, Slot, is_within, truth


def expression(function: Callable[..., Any], *operands: Slot) -> Slot | None:
    """The expression for a function of these operands, or None if the function must be called."""
    for wanted, table in (int, _OF_INTEGERS), (float, _OF_NUMBERS), (object, _OF_ANYTHING):
        if function in table and all(is_within(slot.kind, wanted) for slot in operands):
            return table[function](*operands)
    for formula in FORMULAS.get(function, ()):
        if all(map(is_within, [slot.kind for slot in operands], formula.takes)):
            return _filled_in(formula, operands)
    return None


def _filled_in(formula: Formula, operands: tuple[Slot, ...]) -> Slot:
    if formula.code == "{a}":
        return operands[0]
    names = dict(zip("abcd", operands, strict=False))
    bounds = formula.within or (
        (-UNBOUNDED, UNBOUNDED) if formula.gives is int else (0, MAX_VALUES)
    )
    return Slot(formula.code.format(**names), formula.gives, *bounds, formula.when.format(**names))


def _product(a: Slot, b: Slot) -> Slot:
    corners = [x * y for x in (a.low, a.high) for y in (b.low, b.high)]
    return Slot(f"{a} * {b}", int, 0 if a == b else min(corners), max(corners))


def _nonzero(divisor: Slot) -> str:
    return divisor.code if divisor.kind is float or divisor.low <= 0 <= divisor.high else ""


def _toward_zero(a: Slot, operator: str, b: Slot) -> str:
    """Python's operators round down, which is toward zero when the signs agree."""
    if a.low >= 0 and b.low >= 0:
        return f"{a} {operator} {b}"
    agree = f"{a} >= 0" if b.low >= 0 else f"{a} >= 0 and {b} >= 0 or {a} < 0 and {b} < 0"
    return f"{a} {operator} {b} if {agree} else -(-{a} {operator} {b})"


def _quotient(a: Slot, b: Slot) -> Slot:
    if b.low >= 0:
        least = max(b.low, 1)
        low, high = -(max(-a.low, 0) // least), max(a.high, 0) // least
    else:
        high = max(-a.low, a.high)
        low = -high
    return Slot(_toward_zero(a, "//", b), int, low, high, _nonzero(b))


def _remainder(a: Slot, b: Slot) -> Slot:
    most = max(-b.low, b.high, 1) - 1
    return Slot(_toward_zero(a, "%", b), int, 0 if a.low >= 0 else -most, most, _nonzero(b))


def _modulo(a: Slot, b: Slot) -> Slot:
    return Slot(f"{a} % {b}", int, min(b.low + 1, 0), max(b.high - 1, 0), _nonzero(b))


def _ratio(a: Slot, b: Slot) -> Slot:
    """A tiny divisor could make the result infinite."""
    guard = _nonzero(b) if b.kind is int else f"{b} > 1e-99 or {b} < -1e-99"
    return Slot(f"{a} / {b}", float, guard=guard)


_Table = dict[Callable[..., Any], Callable[..., Slot]]

_OF_INTEGERS: _Table = {
    arithmetic.add: lambda a, b: Slot(f"{a} + {b}", int, a.low + b.low, a.high + b.high),
    arithmetic.subtract: lambda a, b: Slot(f"{a} - {b}", int, a.low - b.high, a.high - b.low),
    arithmetic.multiply: _product,
    arithmetic.quotient: _quotient,
    arithmetic.remainder: _remainder,
    arithmetic.modulo: _modulo,
}
_OF_NUMBERS: _Table = {
    arithmetic.add: lambda a, b: Slot(f"{a} + {b}", float),
    arithmetic.subtract: lambda a, b: Slot(f"{a} - {b}", float),
    arithmetic.multiply: lambda a, b: Slot(f"{a} * {b}", float),
    arithmetic.divide: _ratio,
    arithmetic.modulo: lambda a, b: Slot(f"{a} % {b}", float, guard=_nonzero(b)),
    arithmetic.less: lambda a, b: truth(f"{a} < {b}"),
    arithmetic.greater: lambda a, b: truth(f"{a} > {b}"),
    decimal: lambda a: Slot(f"f'{{{a}}}'", str, 0, 24),
}
_OF_ANYTHING: _Table = {
    arithmetic.equal: lambda a, b: truth(f"{a} == {b}"),
    arithmetic.logical_not: lambda a: truth(f"not {a.truthy}"),
}
