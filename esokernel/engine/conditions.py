"""One comparison in a breakpoint's condition, such as `tape[3] == 14`."""

import operator
from collections.abc import Callable
from typing import NamedTuple

from .machine import Machine
from .steps import Number, Registers

NAMES = ("accumulator", "pointer", "tape", "height", "step")
COMPARISONS: dict[str, Callable[[Number, Number], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Condition(NamedTuple):
    name: str
    comparison: str
    number: int
    tape_cell: int = 0  # its index, if the name is "tape"

    def __str__(self) -> str:
        name = f"tape[{self.tape_cell}]" if self.name == "tape" else self.name
        return f"{name} {self.comparison} {self.number}"

    def holds(self, machine: Machine, registers: Registers) -> bool:
        """`registers` are those of the cursor in question."""
        if self.name == "tape":
            return self.is_true_of(machine.tape_value(self.tape_cell))
        value = machine.steps if self.name == "step" else getattr(registers, self.name)
        if isinstance(value, (int, float)):
            return self.is_true_of(value)
        # An array differs from every number, and an empty stack has no top to compare.
        return value is not None and self.comparison == "!="

    def is_true_of(self, value: Number) -> bool:
        return COMPARISONS[self.comparison](value, self.number)

    def may_flip_in(self, steps: range) -> bool:
        """For a condition on `step`: whether one of these steps could change its truth.

        `step >= 5` turns true at step 5, but `step > 5` at step 6.
        """
        return self.number in steps or self.number + 1 in steps
