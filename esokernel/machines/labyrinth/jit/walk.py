"""A minotaur as the compiler follows it, along one way through a lap."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ....engine.grid import Direction
from ....engine.heat import Segment
from ....engine.stops import Place
from ..minotaur import moved
from ..stepper import trail_of
from .symbolic import Slot

Course = tuple[Place, Direction]  # where a minotaur is and how it moves, between two rounds


class Printed(NamedTuple):
    code: str
    widest: int
    round: int  # of the lap, from 0


@dataclass(slots=True)
class Walk:
    place: Place
    velocity: Direction
    stack: list[Slot]  # what lies above the real stack, or stands in for its `taken` top values
    taken: int = 0
    prints: tuple[Printed, ...] = ()
    literal: int | None = None
    trails: list[Segment] = field(default_factory=list)
    passed: set[Course] = field(default_factory=set)
    before: "Walk | None" = None  # as it was before this cell, in case that is the stepper's

    @property
    def settled(self) -> bool:
        """Whether its course says all there is: it is in the middle of no number or jump."""
        return self.literal is None and self.trails[-1].start == self.place

    @property
    def holds_strings(self) -> bool:
        return any(slot.array is not None for slot in self.stack)

    @property
    def surplus(self) -> int:
        """How much higher its stack is than the real one."""
        return len(self.stack) - self.taken

    def entering(self, cell: Place) -> "Walk":
        """The walk on a cell that is no digit, and has yet to run."""
        stack = self.stack[:] if self.literal is None else [*self.stack, Slot.number(self.literal)]
        trails, passed = self.trails, self.passed
        return Walk(cell, self.velocity, stack, self.taken, self.prints, None, trails, passed, self)

    def copy(self) -> "Walk":
        """For one side of a branch."""
        twin = self.entering(self.place)
        twin.trails, twin.passed, twin.before = self.trails[:], set(self.passed), self.before
        return twin

    def ran(self, cell: Place) -> None:
        self.trails.append(trail_of(cell, self.velocity, moved(self.place, self.velocity)))
