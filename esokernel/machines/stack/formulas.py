"""How a language gives compiled code an expression to use in place of calling a function.

    @formula("{a} + 1", takes=[int], gives=int)
    def increment(number): ...

No function needs one. The compiler may ignore a formula, so it must equal the function.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

_Function = TypeVar("_Function", bound=Callable[..., Any])


class Formula(NamedTuple):
    code: str
    takes: tuple[type, ...]
    gives: type
    when: str
    within: tuple[int, int] | None


FORMULAS: dict[Callable[..., Any], list[Formula]] = {}


def formula(
    code: str,
    *,
    takes: Sequence[type],
    gives: type,
    when: str = "",
    within: tuple[int, int] | None = None,
) -> Callable[[_Function], _Function]:
    """`code` and `when` are Python, with `{a}` to `{d}` for operands of the types in `takes`.

    `gives` is int or str. The formula is used only where the condition `when` holds. `within` gives
    the bounds of the result, or of its length for a str, which saves range checks.
    """

    def register(function: _Function) -> _Function:
        FORMULAS.setdefault(function, []).append(Formula(code, tuple(takes), gives, when, within))
        return function

    return register
