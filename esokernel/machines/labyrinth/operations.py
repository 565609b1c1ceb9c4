"""The kinds of command that can be compiled: they change one minotaur alone, or print."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

from ...engine.dialect import Category
from ...engine.grid import Direction
from ...engine.history import Poll
from ...engine.memory import Value
from ...engine.stops import Fault
from .minotaur import Minotaur, Turn, moved
from .stepper import LabyrinthStepper, Operation
from .values import elementwise, to_integer


@dataclass(frozen=True)
class Nothing(Operation):
    category: ClassVar[Category] = "nothing"

    def run(self, machine: LabyrinthStepper, minotaur: Minotaur, *values: Value) -> None:
        pass


@dataclass(frozen=True)
class Literal(Nothing):
    """A digit or a quote. The machine reads those itself, since they span rounds."""

    category = "literal"


@dataclass(frozen=True)
class Steer(Operation):
    turn: Turn
    category = "steer"

    def run(self, machine: LabyrinthStepper, minotaur: Minotaur, *values: Value) -> None:
        minotaur.velocity = self.turn(minotaur.velocity)


@dataclass(frozen=True)
class Line(Operation):
    """Nothing for a minotaur that moves along it; a fork for one that crosses it."""

    horizontal: bool
    parent: Turn
    child: Turn
    category = "steer"

    def forks(self, velocity: Direction) -> bool:
        return self.horizontal == (velocity[0] != 0)

    def run(self, machine: LabyrinthStepper, minotaur: Minotaur, *values: Value) -> None:
        if self.forks(minotaur.velocity):
            machine.spawn(minotaur.child(self.child))
            minotaur.velocity = self.parent(minotaur.velocity)


@dataclass(frozen=True)
class Jump(Operation):
    """Move again, once or a popped number of times."""

    counted: bool = False
    category = "steer"

    @property
    def pops(self) -> int:
        return int(self.counted)

    def run(self, machine: LabyrinthStepper, minotaur: Minotaur, *values: Value) -> None:
        times = to_integer(values[0]) if values else 1
        minotaur.place = moved(minotaur.place, minotaur.velocity, times)


@dataclass(frozen=True)
class Drop(Operation):
    """Drop the value at a fixed depth, where the top is 1."""

    depth: int
    category = "memory"

    def run(self, machine: LabyrinthStepper, minotaur: Minotaur, *values: Value) -> None:
        machine.drop(minotaur, _index(minotaur, self.depth, top=1))


@dataclass(frozen=True)
class Branch(Operation):
    """Pops a value from beneath its operations' own, and runs one of them."""

    falsey: Operation = Nothing()
    truthy: Operation = Nothing()
    category = "branch"

    @property
    def pops(self) -> int:
        return 1 + max(self.falsey.pops, self.truthy.pops)

    def run(self, machine: LabyrinthStepper, minotaur: Minotaur, *values: Value) -> None:
        (self.truthy if values[0] else self.falsey).run(machine, minotaur, *values[1:])


@dataclass(frozen=True)
class Shuffle(Operation):
    """Pops `takes` values and pushes back those at the indexes in `gives`."""

    takes: int
    gives: tuple[int, ...]
    category = "memory"

    @property
    def pops(self) -> int:
        return self.takes

    def run(self, machine: LabyrinthStepper, minotaur: Minotaur, *values: Value) -> None:
        for index in self.gives:
            machine.push(minotaur, values[index])


@dataclass(frozen=True)
class Nth(Operation):
    """Copy or drop the value at a popped depth, where the top is number `top`."""

    top: int
    drops: bool = False
    category = "memory"
    pops = 1

    def run(self, machine: LabyrinthStepper, minotaur: Minotaur, *values: Value) -> None:
        index = _index(minotaur, to_integer(values[0]), self.top)
        if self.drops:
            machine.drop(minotaur, index)
        else:
            machine.push(minotaur, minotaur.stack[index])


def _index(minotaur: Minotaur, depth: int, top: int) -> int:
    height = len(minotaur.stack)
    if not 0 <= depth - top < height:
        raise Fault(f"there is no value {depth} on a stack of {height}, where the top is {top}.")
    return top - depth - 1


@dataclass(frozen=True)
class Height(Operation):
    category = "memory"

    def run(self, machine: LabyrinthStepper, minotaur: Minotaur, *values: Value) -> None:
        machine.push(minotaur, len(minotaur.stack))


@dataclass(frozen=True)
class Print(Operation):
    """Print `form(value)`, then `end`. Any form but `to_text` gives an integer in decimal."""

    form: Callable[[Value, Poll | None], str]
    end: str = ""
    category = "io"
    pops = 1

    def run(self, machine: LabyrinthStepper, minotaur: Minotaur, *values: Value) -> None:
        machine.console.write(self.form(values[0], machine.console.poll) + self.end)


@dataclass(frozen=True)
class Apply(Operation):
    """Push a function of the popped values."""

    function: Callable[..., Value]
    takes: int = 1
    category = "compute"

    @property
    def pops(self) -> int:
        return self.takes

    def run(self, machine: LabyrinthStepper, minotaur: Minotaur, *values: Value) -> None:
        machine.push(minotaur, self.function(*values))


@dataclass(frozen=True)
class Arithmetic(Apply):
    """A function of integers, applied to arrays element by element."""

    function: Callable[..., int]
    takes: int = 2

    def run(self, machine: LabyrinthStepper, minotaur: Minotaur, *values: Value) -> None:
        machine.push(minotaur, elementwise(self.function, values, machine.console.poll))
