"""The operations on a minotaur's own stack, and printing."""

from collections.abc import Callable
from typing import Any

from ...engine.history import Poll
from ...engine.stops import Fault
from .arithmetic import elementwise
from .arrays import to_integer
from .inline import Slot, Trace, by_formula, integer, number
from .minotaur import Minotaur
from .stepper import LabyrinthStepper as Machine
from .stepper import Operation
from .values import Value, weight


class Copy(Operation):
    """Copy the value at a fixed depth to the top, which is 1."""

    category = "memory"
    scope = "own"

    def __init__(self, depth: int) -> None:
        self.reads = depth

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        machine.push(minotaur, minotaur.stack[-self.reads])

    def inline(self, trace: Trace, *operands: Slot) -> None:
        trace.copy(number(self.reads - 1))


class Drop(Operation):
    """Drop the value at a fixed depth, where the top is 1."""

    category = "memory"
    scope = "own"

    def __init__(self, depth: int) -> None:
        self.reads = depth

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        machine.values -= weight(minotaur.stack.pop(_index(minotaur, self.reads, top=1)))

    def inline(self, trace: Trace, *operands: Slot) -> None:
        trace.drop(number(self.reads - 1))


class Nth(Operation):
    """Copy or drop the value at a popped depth, where the top is number `top`."""

    category = "memory"
    scope = "own"
    pops = 1

    def __init__(self, top: int, drops: bool = False) -> None:
        self._top = top
        self._drops = drops

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        index = _index(minotaur, to_integer(values[0]), self._top)
        if self._drops:
            machine.values -= weight(minotaur.stack.pop(index))
        else:
            machine.push(minotaur, minotaur.stack[index])

    def inline(self, trace: Trace, *operands: Slot) -> None:
        n, top = trace.apply(to_integer, *operands), self._top
        depth = trace.let(integer(f"{n} - {top}", n.low - top, n.high - top))
        (trace.drop if self._drops else trace.copy)(depth)


def _index(minotaur: Minotaur, depth: int, top: int) -> int:
    height = len(minotaur.stack)
    if not 0 <= depth - top < height:
        raise Fault(f"there is no value {depth} on a stack of {height}, where the top is {top}.")
    return top - depth - 1


class Swap(Operation):
    category = "memory"
    scope = "own"
    reads = 2

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        minotaur.stack.append(minotaur.stack.pop(-2))

    def inline(self, trace: Trace, *operands: Slot) -> None:
        trace.slots.append(trace.slots.pop(-2))


class Height(Operation):
    category = "memory"
    scope = "own"

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        machine.push(minotaur, len(minotaur.stack))

    def inline(self, trace: Trace, *operands: Slot) -> None:
        trace.push(trace.height())


class PushColour(Operation):
    category = "memory"
    scope = "own"

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        machine.push(minotaur, minotaur.colour)

    def inline(self, trace: Trace, *operands: Slot) -> None:
        trace.push(integer("minotaur.colour", 0, 255))


class SetColour(Operation):
    category = "memory"
    scope = "own"
    pops = 1

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        minotaur.colour = to_integer(values[0]) % 256

    def inline(self, trace: Trace, *operands: Slot) -> None:
        trace.line(f"minotaur.colour = {trace.apply(to_integer, *operands)} % 256")


class Apply(Operation):
    """Push a function of the popped values. It must have no effect, and `pack` a new array."""

    category = "compute"
    scope = "own"

    def __init__(self, function: Callable[..., Any], pops: int = 1) -> None:
        self._function = function
        self.pops = pops

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        machine.push(minotaur, self._function(*values))

    def inline(self, trace: Trace, *operands: Slot) -> None:
        trace.push(trace.apply(self._function, *operands))


class Arithmetic(Apply):
    """A function of one or two integers, applied to arrays element by element."""

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        machine.push(minotaur, elementwise(self._function, machine.console.poll, *values))

    def inline(self, trace: Trace, *operands: Slot) -> None:
        trace.push(
            by_formula(self._function, *operands)
            or trace.call(elementwise, trace.constant(self._function), "console.poll", *operands)
        )


class Print(Operation):
    """Print `form(value)`, then `end`."""

    category = "io"
    scope = "own"
    pops = 1

    def __init__(self, form: Callable[[Value, Poll | None], str], end: str = "") -> None:
        self._form = form
        self._end = end

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        machine.console.write(self._form(values[0], machine.console.poll) + self._end)

    def inline(self, trace: Trace, *operands: Slot) -> None:
        printed = by_formula(self._form, *operands)
        trace.write(printed or trace.call(self._form, *operands, "console.poll"), self._end)
