"""The operations that decide where and when a cursor moves."""

from typing import Any, get_args

from ...engine.dialect import Category
from ...engine.grid import HEADINGS, Direction
from ...engine.stops import Fault
from .cursor import StackCursor, Turn
from .stepper import Scope, StackMachine, StackOperation
from .values import abridged


class Pass(StackOperation):
    """Does nothing."""

    category = "nothing"
    scope = "own"

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        cursor.idled = True


class Steer(StackOperation):
    """Takes a direction, or a function from the old velocity to the new one."""

    category = "steer"
    scope = "own"

    def __init__(self, turn: Direction | Turn) -> None:
        self.turn: Turn = turn if callable(turn) else lambda velocity: turn

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        cursor.velocity = self.turn(cursor.velocity)


class SteerAtRandom(StackOperation):
    category = "branch"
    scope = "shared"

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        cursor.velocity = HEADINGS[machine.console.toss()]


class Jump(StackOperation):
    """Skips a cell or, if it is `counted`, a popped number of cells."""

    category = "steer"
    scope = "own"

    def __init__(self, counted: bool = False) -> None:
        self.pops = int(counted)

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        times = machine.rules.numbers.integer(values[0]) if self.pops else 1
        cursor.place = machine.playfield.next_place(cursor.place, cursor.velocity, times)


class Teleport(StackOperation):
    """Pops x and y, and stands on that cell without running it."""

    category = "branch"
    scope = "own"
    pops = 2

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        x, y = map(machine.rules.numbers.integer, values)
        if x < 0 or y < 0:
            place = f"x = {abridged(x)}, y = {abridged(y)}"
            raise Fault(f"cannot jump to {place}: neither may be negative.")
        cursor.place = y, x


class Sleep(StackOperation):
    """Sleeps for one round or, if it is `counted`, a popped number of rounds."""

    category = "steer"
    scope = "own"

    def __init__(self, counted: bool = False) -> None:
        self.pops = int(counted)

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        rounds = machine.rules.numbers.integer(values[0]) if self.pops else 1
        if rounds < 0:
            raise Fault(f"cannot sleep for {abridged(rounds)} rounds.")
        cursor.sleep = rounds


class Quit(StackOperation):
    """Ends this cursor. The program halts with its last one."""

    category = "halt"
    scope = "shared"

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        machine.quit(cursor)


class Branch(StackOperation):
    """Pops a value, and runs one of two operations. 0 and an empty array are falsey.

    If either operation pops values, they lie above the tested one, and are always popped.
    """

    category = "branch"

    def __init__(
        self, falsey: StackOperation | None = None, truthy: StackOperation | None = None
    ) -> None:
        self.falsey, self.truthy = falsey, truthy
        sides = [side for side in (falsey, truthy) if side]
        self.pops = 1 + max((side.pops for side in sides), default=0)
        self.scope = _widest_scope(sides)

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        if side := self.truthy if values[0] else self.falsey:
            side.run(machine, cursor, *values[len(values) - side.pops :])


class ByHeading(StackOperation):
    """Runs one operation for a cursor that moves sideways, and another for any other."""

    category: Category = "steer"

    def __init__(
        self, sideways: StackOperation | None = None, vertical: StackOperation | None = None
    ) -> None:
        self._sideways, self._vertical = sideways, vertical
        self.scope = _widest_scope([side for side in (sideways, vertical) if side])

    def chosen(self, velocity: Direction) -> StackOperation | None:
        return self._vertical if velocity[0] else self._sideways

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        if operation := self.chosen(cursor.velocity):
            machine.execute(cursor, operation)


def _widest_scope(operations: list[StackOperation]) -> Scope:
    return max((each.scope for each in operations), key=get_args(Scope).index, default="own")
