"""The operations that use the console, random numbers or the cells of the grid."""

from collections.abc import Callable
from typing import Any

from ...engine.console import Console
from ...engine.history import Poll
from ...engine.stops import InputNeeded, Place
from .cursor import StackCursor
from .stepper import StackMachine, StackOperation
from .values import ARRAY, Value


class Write(StackOperation):
    """Pops a value, and prints `form(value)` and then `end`.

    If `arrays` is given, an array is formatted by `arrays(poll, value)` instead of `form`.
    """

    category = "io"
    scope = "own"
    pops = 1

    def __init__(
        self, form: Callable[..., str], end: str = "", arrays: Callable[..., str] | None = None
    ) -> None:
        self.form = form
        self.end = end
        self.arrays = arrays

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        text = self.format(machine.console.poll, values[0])
        if not isinstance(text, str):
            raise TypeError(f"a form must give a string, not {text!r:.60}")
        machine.console.write(text + self.end)

    def format(self, poll: Poll | None, value: Value) -> str:
        if self.arrays and isinstance(value, ARRAY):
            return self.arrays(poll, value)
        return self.form(value)


class Read(StackOperation):
    """Pushes `function(console)`, which may only read from the console."""

    category = "io"
    scope = "shared"

    def __init__(self, function: Callable[[Console], Any]) -> None:
        self.function = function

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        position = machine.console.position
        try:
            machine.push(cursor, self.function(machine.console))
        except InputNeeded:  # the command will be run again when more input has arrived
            machine.console.position = position
            raise


class RandomInteger(StackOperation):
    """Pushes one of the 2**bits integers from `lowest` up."""

    category = "compute"
    scope = "shared"

    def __init__(self, bits: int, lowest: int = 0) -> None:
        self.bits = bits
        self.lowest = lowest

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        number = self.lowest + machine.console.draw(self.bits)
        machine.push(cursor, number)


class _CellOperation(StackOperation):
    """Pops a cell's coordinates: x is pushed first and y on top, or the reverse with `y_first`."""

    category = "memory"
    scope = "shared"

    def __init__(self, y_first: bool = False) -> None:
        self.y_first = y_first

    def place(self, machine: StackMachine, first: Value, second: Value) -> Place:
        integer = machine.rules.numbers.integer
        one, other = integer(first), integer(second)
        return (one, other) if self.y_first else (other, one)


class ReadCell(_CellOperation):
    """Pops a place, and pushes the number in that cell."""

    pops = 2

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        place = self.place(machine, *values)
        machine.push(cursor, machine.playfield.number(*place))
        machine.mention(grid_cell=place)


class WriteCell(_CellOperation):
    """Pops a place and then a value, and stores the value in that cell."""

    pops = 3

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        value, place = values[0], self.place(machine, *values[1:])
        if isinstance(value, ARRAY):
            value = machine.rules.numbers.integer(value)
        number = machine.playfield.storable(*place, value)
        if number is not None:
            machine.write_cell(*place, number)
        machine.mention(grid_cell=place, stored=number)
