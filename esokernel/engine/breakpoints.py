"""Where a debugged run stops: at some cells, on a condition, or at some cells on a condition."""

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from .machine import Machine
from .steps import Registers
from .stops import Place

NAMES = (*Registers._fields, "step")
COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@dataclass(frozen=True)
class Condition:
    name: str
    comparison: str
    number: int

    def __str__(self) -> str:
        return f"{self.name} {self.comparison} {self.number}"

    def holds(self, step: int, registers: Registers) -> bool:
        value = step if self.name == "step" else getattr(registers, self.name)
        if isinstance(value, int):
            return COMPARISONS[self.comparison](value, self.number)
        # An array differs from every number, and an empty stack has no top to compare.
        return value is not None and self.comparison == "!="

    def may_change(self, steps: range) -> bool:
        """Whether any of these steps could turn it from false to true, or back."""
        return self.name != "step" or self.number in steps or self.number + 1 in steps


@dataclass(frozen=True)
class Breakpoint:
    """With no places, it stops a run when its condition turns true."""

    places: frozenset[Place]
    condition: Condition | None = None

    def holds(self, machine: Machine) -> bool:
        """Whether the condition holds for any cursor that is about to run one of the places."""
        condition, count = self.condition, machine.cursor_count
        if not self.places:
            chosen: Iterable[Registers] = machine.registers(count)
        else:
            pairs = zip(machine.cursors(count), machine.registers(count), strict=True)
            chosen = (each for at, each in pairs if at.place in self.places and not at.asleep)
        return any(not condition or condition.holds(machine.steps, each) for each in chosen)

    def may_stop(self, steps: range, visited: bool) -> bool:
        """`visited` says whether a cursor came to any breakpoint's place in these steps."""
        condition = self.condition
        if self.places and not visited:
            return False
        if condition is None or condition.may_change(steps):
            return True
        return bool(self.places) and condition.holds(steps.start, Registers(None))


class Breakpoints:
    """Those that a cell declares with %break, and the cells that its user has clicked."""

    def __init__(self, declared: Iterable[Breakpoint] = (), clicked: Iterable[Place] = ()) -> None:
        self.declared = tuple(declared)
        self.clicked = frozenset(clicked)
        self._all = [*self.declared, Breakpoint(self.clicked)] if self.clicked else self.declared
        self.places = frozenset().union(*(each.places for each in self._all))

    def __bool__(self) -> bool:
        return bool(self._all)

    def toggled(self, place: Place) -> "Breakpoints":
        if place not in self.places:
            return Breakpoints(self.declared, self.clicked | {place})
        remaining = [
            replace(each, places=each.places - {place})
            for each in self.declared
            if each.places != {place}
        ]
        return Breakpoints(remaining, self.clicked - {place})

    def holding(self, machine: Machine) -> list[bool]:
        return [each.holds(machine) for each in self._all]

    def stop(self, before: list[bool], after: list[bool]) -> bool:
        """Whether the run stops after a step, given what was `holding` before and after it."""
        return any(
            holds and (each.places or not held)
            for each, held, holds in zip(self._all, before, after, strict=True)
        )

    def may_stop(self, since: int, visits: int, machine: Machine) -> bool:
        """False if no stop lies after step `since`, at which it had so many watched visits."""
        visited = machine.watched_visits() != visits or Breakpoint(self.places).holds(machine)
        steps = range(since + 1, machine.steps + 1)
        return any(each.may_stop(steps, visited) for each in self._all)

    def count_steps_beyond(self, step: int) -> bool:
        """Whether a condition waits for a later step, which a program that loops will reach."""
        conditions = (each.condition for each in self.declared if each.condition)
        return any(each.name == "step" and each.number >= step for each in conditions)
