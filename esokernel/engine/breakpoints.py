"""Where a debugged run stops: at some cells, on a condition, or at some cells on a condition."""

from collections.abc import Iterable
from typing import NamedTuple

from .conditions import Condition
from .machine import Machine
from .steps import Registers
from .stops import Place


class Breakpoint(NamedTuple):
    """All of its conditions must hold. With no places, it stops a run when they begin to."""

    places: frozenset[Place]
    conditions: tuple[Condition, ...] = ()

    def met_by(self, machine: Machine) -> list[int]:
        """The cursors that meet the breakpoint now, as indexes of `machine.cursors`."""
        count = machine.cursor_count
        chosen = list(range(count))
        if self.places:
            cursors = enumerate(machine.cursors(count))
            chosen = [at for at, each in cursors if each.place in self.places and not each.asleep]
        if not (chosen and self.conditions):
            return chosen
        registers = machine.registers(count)
        return [at for at in chosen if self._holds(machine, registers[at])]

    def _holds(self, machine: Machine, registers: Registers) -> bool:
        return all(each.holds(machine, registers) for each in self.conditions)


class Breakpoints:
    """Those that a cell declares with %break, and what its user has changed by clicking cells."""

    def __init__(
        self,
        declared: Iterable[Breakpoint] = (),
        clicked: Iterable[Place] = (),
        switched_off: Iterable[Place] = (),
    ) -> None:
        self.declared = tuple(declared)
        self._declared_places = frozenset().union(*(each.places for each in self.declared))
        self.clicked = frozenset(clicked) - self._declared_places
        self.switched_off = frozenset(switched_off)  # places of declared breakpoints
        self.active = [
            each._replace(places=each.places - self.switched_off)
            for each in self.declared
            if not (each.places and each.places <= self.switched_off)
        ]
        if self.clicked:
            self.active.append(Breakpoint(self.clicked))
        self.places = frozenset().union(*(each.places for each in self.active))

    def __bool__(self) -> bool:
        return bool(self.active)

    def toggled(self, place: Place) -> "Breakpoints":
        """A declared breakpoint is switched off and on again, so it keeps its conditions."""
        if place in self._declared_places:
            return Breakpoints(self.declared, self.clicked, self.switched_off ^ {place})
        return Breakpoints(self.declared, self.clicked ^ {place}, self.switched_off)

    def met_by(self, machine: Machine) -> list[list[int]]:
        """For each active breakpoint, the cursors that meet it."""
        return [each.met_by(machine) for each in self.active]

    def stopped(self, before: list[list[int]], after: list[list[int]]) -> list[int]:
        """The cursors that stop the run after a step, given `met_by` before and after the step."""
        found: set[int] = set()
        for each, earlier, cursors in zip(self.active, before, after, strict=True):
            if each.places or not earlier:
                found.update(cursors)
        return sorted(found)

    def count_steps_beyond(self, step: int) -> bool:
        """Whether a condition waits for a later step, which a program that loops will reach."""
        conditions = (condition for each in self.active for condition in each.conditions)
        return any(each.name == "step" and each.number >= step for each in conditions)
