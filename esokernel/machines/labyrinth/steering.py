"""The operations that decide where and when a minotaur moves."""

from typing import get_args

from ...engine.dialect import Category
from ...engine.grid import moved
from ...engine.stops import Fault
from .arrays import to_integer
from .inline import Slot, Trace, integer, number
from .minotaur import Minotaur, Turn
from .stepper import LabyrinthStepper as Machine
from .stepper import Operation, Scope
from .values import Value


class Nothing(Operation):
    category: Category = "nothing"
    scope = "own"

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        pass

    def inline(self, trace: Trace, *operands: Slot) -> None:
        pass


class Literal(Nothing):
    """A digit or a quote. The machine reads those itself, since they span rounds."""

    category = "literal"


class Steer(Operation):
    category = "steer"
    scope = "own"

    def __init__(self, turn: Turn) -> None:
        self.turn = turn

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        minotaur.velocity = self.turn(minotaur.velocity)

    def inline(self, trace: Trace, *operands: Slot) -> None:
        trace.velocity = self.turn(trace.velocity)


class SteerAtRandom(Operation):
    category = "branch"
    scope = "shared"
    _VELOCITIES = ((0, 1), (1, 0), (0, -1), (-1, 0))

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        minotaur.velocity = self._VELOCITIES[machine.console.toss()]

    def inline(self, trace: Trace, *operands: Slot) -> None:
        toss = trace.let(integer("console.toss()"))
        for index, velocity in enumerate(self._VELOCITIES[:-1]):
            with trace.branch(f"{toss} == {index}") as side:
                side.velocity = velocity
        trace.velocity = self._VELOCITIES[-1]


class Line(Operation):
    """Nothing for a minotaur that moves along it; a fork for one that crosses it."""

    category = "steer"
    scope = "own"  # as far as it is inlined

    def __init__(self, horizontal: bool, parent: Turn, child: Turn) -> None:
        self._across = 0 if horizontal else 1  # the part of a velocity that crosses it
        self._parent = parent
        self._child = child

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        if minotaur.velocity[self._across]:
            machine.spawn(minotaur.child(self._child))
            minotaur.velocity = self._parent(minotaur.velocity)

    def inline(self, trace: Trace, *operands: Slot) -> None:
        if trace.velocity[self._across]:
            trace.interpret()


class Jump(Operation):
    """Move again, once or a popped number of times."""

    category = "steer"
    scope = "own"

    def __init__(self, counted: bool = False) -> None:
        self.pops = int(counted)

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        times = to_integer(values[0]) if values else 1
        minotaur.place = moved(minotaur.place, minotaur.velocity, times)

    def inline(self, trace: Trace, *operands: Slot) -> None:
        times = trace.apply(to_integer, *operands) if operands else number(1)
        if times.known is not None:
            trace.place = moved(trace.place, trace.velocity, times.known)
            return
        for seen in trace.jumps_seen():
            with trace.branch(f"{times} == {seen}") as side:
                self.inline(side, number(seen))
        trace.leave()


class Branch(Operation):
    """Pops a value from beneath its operations' own, and runs one of them."""

    category = "branch"

    def __init__(self, falsey: Operation | None = None, truthy: Operation | None = None) -> None:
        self._falsey, self._truthy = sides = falsey or Nothing(), truthy or Nothing()
        self.pops = 1 + max(side.pops for side in sides)
        self.scope = max((side.scope for side in sides), key=get_args(Scope).index)

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        (self._truthy if values[0] else self._falsey).run(machine, minotaur, *values[1:])

    def inline(self, trace: Trace, *operands: Slot) -> None:
        tested, *rest = operands
        with trace.branch(tested.truthy) as side:
            self._truthy.inline(side, *rest)
        self._falsey.inline(trace, *rest)


class Sleep(Operation):
    """For one round, or a popped number of them."""

    category = "steer"
    scope = "own"

    def __init__(self, counted: bool = False) -> None:
        self.pops = int(counted)

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        rounds = to_integer(values[0]) if values else 1
        if rounds < 0:
            raise Fault(f"cannot sleep for {rounds} rounds.")
        minotaur.sleep = rounds

    def inline(self, trace: Trace, *operands: Slot) -> None:
        rounds = trace.apply(to_integer, *operands) if operands else number(1)
        trace.guard(f"{rounds} >= 0")
        trace.sleep(rounds)
