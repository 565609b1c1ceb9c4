"""The operations on a cursor's own stack: literals, shuffles and arithmetic."""

from collections.abc import Callable
from typing import Any, get_args

from ...engine.dialect import Category
from ...engine.history import Poll
from ...engine.stops import Fault
from .cursor import StackCursor
from .numbers import TOO_LARGE_FOR_A_FLOAT, Numbers
from .stepper import Scope, StackMachine, StackOperation
from .values import ARRAY, Value, abridged, weight


class Push(StackOperation):
    category = "literal"
    scope = "own"

    def __init__(self, number: int) -> None:
        if not isinstance(number, int):
            raise TypeError(f"Push takes an integer, not {number!r}")
        self.number = number

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        machine.push(cursor, self.number)


class Digit(StackOperation):
    """One digit of a number, which is pushed when the cursor reaches any other command."""

    category = "literal"
    scope = "own"
    is_digit = True

    def __init__(self, digit: int, base: int = 10) -> None:
        self.digit = digit
        self.base = base

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        number = (cursor.digits or 0) * self.base + self.digit
        cursor.digits = machine.rules.numbers.fit(number, "the number")  # type: ignore[assignment]


class Quote(StackOperation):
    """Starts a string, which the same character ends. Each cell between pushes its number.

    With `as_array`, the string is pushed at its end, as one value.
    """

    category = "literal"
    scope = "own"

    def __init__(self, as_array: bool = False) -> None:
        self.as_array = as_array

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        cursor.quote = machine.playfield.character(*cursor.place) or ""
        cursor.collected = [] if self.as_array else None


class Shuffle(StackOperation):
    """Reorders the top of the stack. `Shuffle("ab", "ba")` swaps, and `Shuffle("a", "")` drops."""

    category = "memory"
    scope = "own"

    def __init__(self, before: str, after: str) -> None:
        if not set(after) <= set(before) or len(set(before)) < len(before):
            raise ValueError(f"{before!r} must name each value once, and {after!r} no others")
        self.pops = len(before)
        self.order = [before.index(name) for name in after]

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        for index in self.order:
            machine.push_as_is(cursor, values[index])


class Nth(StackOperation):
    """Copies or drops the value at a depth, which is popped unless it is given."""

    category = "memory"
    scope = "own"

    def __init__(self, top: int = 1, drops: bool = False, depth: int | None = None) -> None:
        self.top = top  # the depth of the top value
        self.drops = drops
        self.depth = depth
        self.pops = int(depth is None)

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        depth = machine.rules.numbers.integer(values[0]) if self.depth is None else self.depth
        stack, top = cursor.stack, self.top
        if not 0 <= depth - top < len(stack):
            missing = f"there is no value {abridged(depth)}"
            raise Fault(f"{missing} on a stack of {len(stack)}, where the top is {top}.")
        if self.drops:
            machine.values -= weight(stack.pop(top - depth - 1))
        else:
            machine.push_as_is(cursor, stack[top - depth - 1])


class Height(StackOperation):
    """Pushes the stack's length."""

    category = "memory"
    scope = "own"

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        machine.push(cursor, len(cursor.stack))


class Register(StackOperation):
    """Pops a value into an empty cursor variable, or else pushes its value and empties it."""

    category = "memory"
    scope = "own"

    def __init__(self, variable: str) -> None:
        self.variable = variable

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        held = cursor.variables[self.variable]
        if held is None:
            machine.require(cursor, 1)
            cursor.variables[self.variable] = held = cursor.stack.pop()
            machine.mention(taken=(held,))
        else:
            cursor.variables[self.variable] = None
            machine.values -= weight(held)
            machine.push_as_is(cursor, held)


class Rearrange(StackOperation):
    """Calls `function(cursor, *popped)`, which moves values among the stack and the variables.

    After the pops, the stack must still hold `needs` values. The command counts `adds` more values
    toward the memory limit, and the function may return how many values it has freed.
    """

    category = "memory"
    scope = "own"

    def __init__(
        self, function: Callable[..., int | None], pops: int = 0, needs: int = 0, adds: int = 0
    ) -> None:
        self.function = function
        self.pops = pops
        self.needs = needs
        self.adds = adds

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        machine.require(cursor, self.needs)
        machine.claim(self.adds)
        course = cursor.place, cursor.velocity
        freed = self.function(cursor, *values)
        if course != (cursor.place, cursor.velocity):  # compiled code would not notice
            raise TypeError("a Rearrange may not steer. Use an Effect for that")
        if not isinstance(freed, int | None):
            raise TypeError("a Rearrange changes the stack in place, and returns None or a count")
        machine.values -= freed or 0


class Apply(StackOperation):
    """Pushes a function of the popped values. The function must have no side effects.

    Division by zero gives `by_zero`, or an error if that is None. If `arrays` is given and a value
    is an array, `arrays(poll, *values)` is called instead of `function`.
    """

    category = "compute"
    scope = "own"

    def __init__(
        self,
        function: Callable[..., Any],
        pops: int = 1,
        by_zero: int | None = None,
        arrays: Callable[..., Any] | None = None,
    ) -> None:
        self.function = function
        self.pops = pops
        self.by_zero = by_zero
        self.arrays = arrays

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        machine.push_as_is(
            cursor, self.compute(machine.rules.numbers, machine.console.poll, *values)
        )

    def compute(self, numbers: Numbers, poll: Poll | None, *values: Any) -> Value:
        try:
            if self.arrays:
                for value in values:
                    if isinstance(value, ARRAY):
                        return numbers.fit(self.arrays(poll, *values))
            return numbers.fit(self.function(*values))
        except ZeroDivisionError:
            if self.by_zero is None:
                raise Fault("division by zero.") from None
            return self.by_zero
        except OverflowError:
            raise Fault(TOO_LARGE_FOR_A_FLOAT) from None


class Effect(StackOperation):
    """Calls `action(machine, cursor, *popped)`, which may do anything."""

    def __init__(
        self,
        action: Callable[..., None],
        pops: int = 0,
        category: Category = "memory",
        scope: Scope = "everyone",
    ) -> None:
        for word, choices in (category, get_args(Category)), (scope, get_args(Scope)):
            if word not in choices:
                raise ValueError(f"{word!r} is not one of {', '.join(choices)}")
        self._action = action
        self.pops = pops
        self.category = category
        self.scope = scope

    def run(self, machine: StackMachine, cursor: StackCursor, *values: Any) -> None:
        self._action(machine, cursor, *values)
