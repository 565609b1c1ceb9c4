"""How a command offers faster code for hot loops. No command has to.

By default compiled code calls the function that the stepper calls. A function of values can add
a formula, for operands of certain types:

    @inline(int, lambda a: integer(f"{a} + 1", a.low + 1, a.high + 1))
    def increment(number: int) -> int: ...

An operation can override `Operation.inline`, and write to the `Trace` that is being compiled.
Besides its slots, such code may use the names `machine`, `minotaur`, `console` and `maze`, and
`compiled_cells`, the character that compiled code expects at each place.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, NamedTuple, Protocol, TypeVar

from ...engine.grid import Direction
from ...engine.limits import MAX_VALUES
from ...engine.stops import Place
from .values import HIGHEST, LOWEST

_Function = TypeVar("_Function", bound=Callable[..., Any])


class Slot(NamedTuple):
    """A value as the compiler knows it: the Python code that gives it, its type and its bounds."""

    code: str
    kind: type = object  # int or str, if that is known
    low: int = 0  # of an integer, or of an array's length
    high: int = MAX_VALUES
    guard: str = ""  # what must hold for the code to be right
    test: str = ""  # a cheaper way to ask whether it is truthy

    def __str__(self) -> str:
        return self.code

    @property
    def known(self) -> int | None:
        return self.low if self.kind is int and self.low == self.high else None

    @property
    def truthy(self) -> str:
        return self.test or self.code


def integer(code: str, low: int = LOWEST, high: int = HIGHEST, guard: str = "") -> Slot:
    """If its bounds are out of range, the compiler adds a range check."""
    return Slot(code, int, low, high, guard)


def number(value: int) -> Slot:
    return integer(f"({value})" if value < 0 else str(value), value, value)


def truth(test: str) -> Slot:
    return Slot(f"(1 if {test} else 0)", int, 0, 1, test=test)


def text(code: str, longest: int = MAX_VALUES, guard: str = "") -> Slot:
    return Slot(code, str, 0, longest, guard)


_FORMULAS: dict[Callable[..., Any], list[tuple[list[type], Callable[..., Slot]]]] = {}


def inline(*signature: Any) -> Callable[[_Function], _Function]:
    """Takes the type of each operand, then a function from their slots to the result's."""
    *kinds, formula = signature

    def register(function: _Function) -> _Function:
        _FORMULAS.setdefault(function, []).append((kinds, formula))
        return function

    return register


def by_formula(function: Callable[..., Any], *operands: Slot) -> Slot | None:
    for kinds, formula in _FORMULAS.get(function, ()):
        if all(issubclass(slot.kind, kind) for slot, kind in zip(operands, kinds, strict=True)):
            return formula(*operands)
    return None


class Trace(Protocol):
    """One path through a hot loop, with the command's operands already popped.

    A side exit hands the whole command to the stepper, so guards must come before any effect.
    """

    place: Place
    velocity: Direction
    slots: list[Slot]  # the top of the stack, as deep as the command reads

    def interpret(self) -> None:
        """Have the stepper's own code run this command."""

    def guard(self, condition: str) -> None:
        """Take a side exit unless the condition holds."""

    def leave(self) -> None:
        """Take a side exit."""

    def branch(self, condition: str) -> AbstractContextManager["Trace"]:
        """A trace for where the condition holds. This one goes on where it does not."""

    def line(self, code: str) -> None: ...

    def constant(self, value: object) -> str:
        """A name for any object."""

    def let(self, result: Slot) -> Slot:
        """Compute it now, and only once."""

    def call(self, function: Callable[..., object], *arguments: Slot | str) -> Slot:
        """Call a function that has no effect. If it raises a Stop, take a side exit."""

    def apply(self, function: Callable[..., object], *operands: Slot) -> Slot:
        """Its formula if one fits, and else a call."""

    def push(self, result: Slot) -> None: ...

    def height(self) -> Slot: ...

    def copy(self, depth: Slot) -> None:
        """Push the value at a depth, where the top is 0."""

    def drop(self, depth: Slot) -> None: ...

    def write(self, text: Slot, end: str) -> None: ...

    def sleep(self, rounds: Slot) -> None: ...

    def claim(self, values: str) -> None:
        """Take a side exit unless the memory limit surely allows so many more."""

    def jumps_seen(self) -> list[int]:
        """How far this command has jumped so far."""
