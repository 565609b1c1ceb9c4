"""What a cell can do on the tape machine. A dialect's table is made of these."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar, Protocol

from ...engine.console import Console
from ...engine.dialect import Category
from ...engine.grid import HEADINGS, Direction
from ...engine.stops import Fault, InputEnded, Place
from .geometry import Geometry, Position


class Tape(Protocol):
    """The part of the machine that operations change."""

    accumulator: int
    console: Console

    def shift(self, cells: int) -> None: ...

    def store(self, values: list[int]) -> None: ...


class Operation:
    """Does nothing, and goes on to the next cell. A subclass overrides either method or both."""

    category: ClassVar[Category] = "nothing"

    def execute(self, tape: Tape) -> None:
        """Change the memory, read or print. It changes nothing if it fails."""

    def route(self, grid: Geometry, at: Position) -> Position | None:
        """The next position, or None to halt. The result must depend only on the arguments."""
        return grid.ahead(at[0], at[1], at[2])


@dataclass(frozen=True, eq=False, repr=False)
class _BuiltIn(Operation):
    """Equality and repr, written once: generating them for each class slows the start by 4 ms."""

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))

    def __repr__(self) -> str:
        arguments = ", ".join(f"{name}={value!r}" for name, value in vars(self).items())
        return f"{type(self).__qualname__}({arguments})"


class Nothing(_BuiltIn):
    pass


@dataclass(frozen=True, eq=False, repr=False)
class Add(_BuiltIn):
    """Add to the accumulator, which wraps."""

    amount: int
    category = "compute"

    def execute(self, tape: Tape) -> None:
        tape.accumulator += self.amount


@dataclass(frozen=True, eq=False, repr=False)
class Set(_BuiltIn):
    """Set the accumulator."""

    value: int
    category = "compute"

    def execute(self, tape: Tape) -> None:
        tape.accumulator = self.value


@dataclass(frozen=True, eq=False, repr=False)
class Shift(_BuiltIn):
    """Move the tape pointer."""

    cells: int
    category = "memory"

    def execute(self, tape: Tape) -> None:
        tape.shift(self.cells)


@dataclass(frozen=True, eq=False, repr=False)
class Print(_BuiltIn):
    """Print `form(accumulator)`, then add `then_add`."""

    form: Callable[[int], str] = chr
    then_add: int = 0
    category = "io"

    def execute(self, tape: Tape) -> None:
        tape.console.write(self.form(tape.accumulator))
        if self.then_add:
            tape.accumulator += self.then_add


@dataclass(frozen=True, eq=False, repr=False)
class ReadLine(_BuiltIn):
    """Store `parse(line)` from the accumulator rightward."""

    parse: Callable[[str], list[int]]
    category = "io"

    def execute(self, tape: Tape) -> None:
        line = tape.console.read_line()
        if line is None:
            raise InputEnded("the program reads a line, but the input has ended.")
        tape.store(self.parse(line))


@dataclass(frozen=True, eq=False, repr=False)
class ReadByte(_BuiltIn):
    """Store the next byte, or `at_end` once the input has ended."""

    at_end: int
    category = "io"

    def execute(self, tape: Tape) -> None:
        byte = tape.console.read_byte()
        tape.accumulator = self.at_end if byte is None else byte


@dataclass(frozen=True, eq=False, repr=False)
class Head(_BuiltIn):
    """Go on in this direction."""

    heading: Direction
    category = "steer"

    def route(self, grid: Geometry, at: Position) -> Position | None:
        return grid.ahead(at[0], at[1], self.heading)


class TurnBack(_BuiltIn):
    category = "steer"

    def route(self, grid: Geometry, at: Position) -> Position | None:
        row, column, (down, right) = at
        return grid.ahead(row, column, (-down, -right))


class Skip(_BuiltIn):
    category = "steer"

    def route(self, grid: Geometry, at: Position) -> Position | None:
        skipped = grid.ahead(*at)
        return skipped and grid.ahead(*skipped)


@dataclass(frozen=True, eq=False, repr=False)
class GoTo(_BuiltIn):
    """Go straight to the cell `target(grid, row, column)`, or halt if there is no such cell.

    The target may raise a Fault.
    """

    target: Callable[[Any, int, int], Place]
    category = "steer"

    def route(self, grid: Geometry, at: Position) -> Position | None:
        row, column = self.target(grid, at[0], at[1])
        return None if grid.cell(row, column) is None else (row, column, at[2])


class Halt(_BuiltIn):
    category = "halt"

    def route(self, grid: Geometry, at: Position) -> Position | None:
        return None


@dataclass(frozen=True, eq=False, repr=False)
class Fail(_BuiltIn):
    """End the run with this error, at this cell."""

    message: str

    def execute(self, tape: Tape) -> None:
        raise Fault(self.message)


class HeadAtRandom(_BuiltIn):
    category = "branch"


@dataclass(frozen=True, eq=False, repr=False)
class Choose(_BuiltIn):
    """Do what `rule(accumulator, heading, row)` returns. The rule may use nothing else."""

    rule: Callable[[int, Direction, int], Operation]
    category = "branch"

    def pick(self, accumulator: int, heading: Direction, row: int) -> Operation:
        chosen = self.rule(accumulator, heading, row)
        if not isinstance(chosen, Operation):
            raise _no_operation(chosen, "a rule must return")
        return chosen.pick(accumulator, heading, row) if isinstance(chosen, Choose) else chosen

    def outcome(self, accumulator: int, heading: Direction, row: int) -> Operation:
        """Like `pick`, for looking ahead of a run. If the rule raises, it returns this Choose."""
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
def outcomes(
    choose: Choose, heading: Direction, row: int, modulus: int
) -> list[tuple[Operation, list[int]]]:
    """Each operation that a choice can pick, with its accumulators. An operation may repeat."""
    # Most rules return the same few objects, and identity is far quicker than equality.
    groups: dict[int, tuple[Operation, list[int]]] = {}
    for accumulator in range(modulus):
        operation = choose.outcome(accumulator, heading, row)
        if id(operation) not in groups:
            groups[id(operation)] = operation, []
        groups[id(operation)][1].append(accumulator)
    return list(groups.values())
