"""What a cell can do on the tape machine. A dialect's table is made of these."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar, Protocol

from ...engine.console import Console
from ...engine.dialect import Category
from ...engine.grid import Direction
from ...engine.stops import Fault, Place
from .geometry import HEADINGS, Geometry, Position


class Tape(Protocol):
    """The part of the machine that operations change."""

    accumulator: int
    console: Console

    def shift(self, cells: int) -> None: ...

    def store(self, values: list[int]) -> None: ...


class Operation:
    """Does nothing, and goes on to the next cell."""

    category: ClassVar[Category] = "nothing"

    def execute(self, tape: Tape) -> None:
        """Change the memory, read or print. It changes nothing if it fails."""

    def route(self, grid: Geometry, at: Position) -> Position | None:
        return grid.ahead(at[0], at[1], at[2])


@dataclass(frozen=True)
class _WithoutArguments(Operation):
    """Its subclasses inherit equality and repr, since each dataclass slows the start."""


class Nothing(_WithoutArguments):
    pass


@dataclass(frozen=True)
class Add(Operation):
    amount: int
    category = "compute"

    def execute(self, tape: Tape) -> None:
        tape.accumulator += self.amount


@dataclass(frozen=True)
class Set(Operation):
    value: int
    category = "compute"

    def execute(self, tape: Tape) -> None:
        tape.accumulator = self.value


@dataclass(frozen=True)
class Shift(Operation):
    """Move the tape pointer."""

    cells: int
    category = "memory"

    def execute(self, tape: Tape) -> None:
        tape.shift(self.cells)


@dataclass(frozen=True)
class Print(Operation):
    """Print `form(accumulator)`, then add `then_add`."""

    form: Callable[[int], str] = chr
    then_add: int = 0
    category = "io"

    def execute(self, tape: Tape) -> None:
        tape.console.write(self.form(tape.accumulator))
        if self.then_add:
            tape.accumulator += self.then_add


@dataclass(frozen=True)
class ReadLine(Operation):
    """Store `parse(line)` from the accumulator rightward."""

    parse: Callable[[str], list[int]]
    category = "io"

    def execute(self, tape: Tape) -> None:
        line = tape.console.read_line()
        if line is None:
            raise Fault("the program reads a line, but the input has ended.")
        tape.store(self.parse(line))


@dataclass(frozen=True)
class ReadByte(Operation):
    at_end: int
    category = "io"

    def execute(self, tape: Tape) -> None:
        byte = tape.console.read_byte()
        tape.accumulator = self.at_end if byte is None else byte


@dataclass(frozen=True)
class Head(Operation):
    heading: Direction
    category = "steer"

    def route(self, grid: Geometry, at: Position) -> Position | None:
        return grid.ahead(at[0], at[1], self.heading)


class TurnBack(_WithoutArguments):
    category = "steer"

    def route(self, grid: Geometry, at: Position) -> Position | None:
        row, column, (down, right) = at
        return grid.ahead(row, column, (-down, -right))


class Skip(_WithoutArguments):
    category = "steer"

    def route(self, grid: Geometry, at: Position) -> Position | None:
        skipped = grid.ahead(*at)
        return skipped and grid.ahead(*skipped)


@dataclass(frozen=True)
class GoTo(Operation):
    """Go straight to the cell `target(grid, row, column)`, or halt if there is no such cell.

    The target may raise a Fault.
    """

    target: Callable[[Any, int, int], Place]
    category = "steer"

    def route(self, grid: Geometry, at: Position) -> Position | None:
        row, column = self.target(grid, at[0], at[1])
        return None if grid.cell(row, column) is None else (row, column, at[2])


class Halt(_WithoutArguments):
    category = "halt"

    def route(self, grid: Geometry, at: Position) -> Position | None:
        return None


@dataclass(frozen=True)
class Fail(Operation):
    """End the run with this error, at this cell."""

    message: str

    def execute(self, tape: Tape) -> None:
        raise Fault(self.message)


class HeadAtRandom(_WithoutArguments):
    category = "branch"


@dataclass(frozen=True)
class Choose(Operation):
    """Do what `rule(accumulator, heading, row)` returns. The rule may use nothing else."""

    rule: Callable[[int, Direction, int], Operation]
    category = "branch"

    def pick(self, accumulator: int, heading: Direction, row: int) -> Operation:
        chosen = self.rule(accumulator, heading, row)
        if not isinstance(chosen, Operation):
            raise _no_operation(chosen, "a rule must return")
        return chosen.pick(accumulator, heading, row) if isinstance(chosen, Choose) else chosen

    def outcome(self, accumulator: int, heading: Direction, row: int) -> Operation:
        """For looking ahead of a run. Where the rule raises, this is the choice itself."""
        try:
            return self.pick(accumulator, heading, row)
        except Exception:
            return self


NOTHING = Nothing()
HEADS = [Head(heading) for heading in HEADINGS]


def when(test: Callable[[int], bool], operation: Operation) -> Choose:
    """Do the operation if the test is true of the accumulator."""
    if not isinstance(operation, Operation):
        raise _no_operation(operation, "`when` takes")
    return Choose(lambda accumulator, heading, row: operation if test(accumulator) else NOTHING)


def _no_operation(thing: object, wanted: str) -> TypeError:
    if isinstance(thing, type) and issubclass(thing, Operation):
        name = thing.__name__
        return TypeError(f"{wanted} an operation, and {name} is a kind of one. Write {name}(...)")
    return TypeError(f"{wanted} an operation, not {thing!r}")


@lru_cache(maxsize=1024)
def outcomes(choose: Choose, heading: Direction, row: int, modulus: int) -> list[Operation]:
    """What a choice does for each accumulator."""
    return [choose.outcome(accumulator, heading, row) for accumulator in range(modulus)]
