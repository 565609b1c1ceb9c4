"""The operations that decide where and when a cursor moves."""

from typing import Any, get_args

from ...engine.dialect import Category
from ...engine.grid import HEADINGS, Direction
from ...engine.stops import Fault
from .cursor import StackCursor, Turn, heading_of
from .stepper import Scope, StackMachine, StackOperation
from .values import ARRAY, abridged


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
        for velocity in map(self.turn, HEADINGS):
            if not (isinstance(velocity, tuple) and heading_of(velocity) in HEADINGS):
                raise ValueError(f"a cursor moves along a row or a column, not by {velocity!r}")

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
    """Pops a value, and runs the operation for its kind. 0 and an empty array are falsey.

    A negative number is truthy, unless it has an operation of its own. If the operations pop
    values too, those are popped first, whichever operation then runs.
    """

    category = "branch"

    def __init__(
        self,
        falsey: StackOperation | None = None,
        truthy: StackOperation | None = None,
        negative: StackOperation | None = None,
    ) -> None:
        self.falsey, self.truthy, self.negative = falsey, truthy, negative
        self.scope = _widest_scope(falsey, truthy, negative)
        self.pops = 1 + max((side.pops for side in (falsey, truthy, negative) if side), default=0)

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        side = self.truthy if values[0] else self.falsey
        if self.negative and not isinstance(values[0], ARRAY) and values[0] < 0:
            side = self.negative
        if side:
            side.run(machine, cursor, *values[len(values) - side.pops :])


class ByHeading(StackOperation):
    """Runs one operation for a cursor that moves sideways, and another for any other."""

    category: Category = "steer"

    def __init__(
        self, sideways: StackOperation | None = None, vertical: StackOperation | None = None
    ) -> None:
        self._sideways, self._vertical = sideways, vertical
        self.scope = _widest_scope(sideways, vertical)

    def chosen(self, velocity: Direction) -> StackOperation | None:
        return self._vertical if velocity[0] else self._sideways

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        if operation := self.chosen(cursor.velocity):
            machine.execute(cursor, operation)


def _widest_scope(*sides: StackOperation | None) -> Scope:
    for side in sides:
        if side and not isinstance(side, StackOperation):
            raise TypeError(f"a choice is between operations, such as Steer(LEFT), not {side!r}")
    return max((side.scope for side in sides if side), key=get_args(Scope).index, default="own")
