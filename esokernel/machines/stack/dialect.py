"""A language on the stack machine: its command table, and its choice of edges and numbers."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ...engine.console import Console
from ...engine.dialect import COMPILE_AFTER, Dialect
from ...engine.grid import Direction
from ...engine.limits import MAX_INTEGER_BITS
from ...engine.machine import Machine
from ...engine.memory import Memory, starting_stack
from ...engine.source import Source
from ...engine.steps import Step
from ...engine.stops import Stop
from .cursor import heading_of
from .machine import FastStackMachine
from .numbers import Numbers
from .operations import Quote, Register
from .playfield import Playfield
from .steering import ByHeading, Pass, Steer
from .stepper import MoreRows, StackMachine, StackOperation, StackRules
from .values import Value, total_weight

_DIGITS_AT_ONCE = 600  # Python may refuse to read a longer number


@dataclass(frozen=True, kw_only=True, eq=False)
class StackDialect(Dialect[StackOperation]):
    playfield: Callable[[Source], Playfield]
    numbers: Numbers
    empty_stack: int | None = None  # what popping an empty stack gives; None makes it an error
    prints_bytes: bool = False  # its output is decoded as UTF-8
    integer_arguments: bool = True  # an argument like -12 is pushed as that integer
    array_arguments: bool = False  # a text argument is one array, not a value per character
    # More state for each cursor, by name. A cursor's copy gets a shallow copy of each value.
    variables: Mapping[str, Any] = field(default_factory=dict)
    more_rows: MoreRows | None = None  # gives the memory rows that show `variables`

    has_stack = True

    def __post_init__(self) -> None:
        for character, command in self.commands.items():
            operation = getattr(command, "operation", command)
            if not isinstance(operation, StackOperation):
                raise TypeError(
                    f"{character!r} needs a Command with an operation from esokernel.plugin.stack, "
                    f"not {type(operation).__name__}"
                )
            if isinstance(operation, Register) and operation.variable not in self.variables:
                raise ValueError(f"{character!r} needs variables={{{operation.variable!r}: None}}")
        if not isinstance(self.numbers, Numbers):
            raise TypeError("numbers takes an instance, such as stack.WrappingIntegers(64)")

    @cached_property
    def _rules(self) -> StackRules:
        return StackRules(
            operations={key: command.operation for key, command in self.commands.items()},
            unknown=Pass() if self.ignores_unknown else None,
            explain_unknown=self.explain_unknown,
            numbers=self.numbers,
            empty_stack=self.empty_stack,
            variables=self.variables,
            more_rows=self.more_rows,
            cursor_name=self.cursor_name,
        )

    @cached_property
    def quotes(self) -> str:
        operations = self._rules.operations
        return "".join(key for key, each in operations.items() if isinstance(each, Quote))

    def heading_after(self, character: str, heading: Direction) -> Direction:
        operation = self._rules.operations.get(character)
        if isinstance(operation, ByHeading):
            operation = operation.chosen(heading)
        return heading_of(operation.turn(heading)) if isinstance(operation, Steer) else heading

    def start(
        self,
        source: Source,
        console: Console,
        memory: Memory,
        args: Sequence[str] = (),
        compile_after: int | None = COMPILE_AFTER,
    ) -> Machine:
        console.prints_bytes = self.prints_bytes
        if self.skips_shebang and source.lines and source.lines[0].startswith("#!"):
            source = source.without_first_line()
        playfield = self.playfield(source)
        if not isinstance(playfield, Playfield):
            raise TypeError(f"{self.name}'s playfield must be stack.Walled, Torus or WrappingRows")
        if compile_after is None:
            machine = StackMachine(self._rules, playfield, console, memory)
        else:
            machine = FastStackMachine(self._rules, playfield, console, memory, compile_after)
        (first,) = machine.alive.values()
        try:
            first.stack += self._kept(memory)
            machine.claim(total_weight(first.stack))
        except Stop as stop:
            return _RefusedStart(self._rules, playfield, console, memory, stop)
        for value in self._arguments(args):
            machine.push_as_is(first, value)
        if not playfield.grid.rows:
            machine.quit(first)
        return machine

    def _kept(self, memory: Memory) -> Iterator[Value]:
        numbers = self.numbers
        for height, value in enumerate(starting_stack(memory), 1):
            plain = type(value) is int and numbers.lowest <= value <= numbers.highest
            yield value if plain else numbers.accept(value, f"value {height} of the kept stack")

    def _arguments(self, args: Sequence[str]) -> Iterator[Value]:
        for number, text in enumerate(args, 1):
            values: Sequence[Any] = tuple(map(ord, text))
            if self.integer_arguments and re.fullmatch(r"-?[0-9]+", text):
                values = [_integer(text)]
            elif self.array_arguments:
                values = [values]
            yield from (self.numbers.accept(value, f"argument {number}") for value in values)


def _integer(text: str) -> int:
    """The integer that the text spells, or else one that is too large for every language."""
    digits, number = text.lstrip("-0")[: MAX_INTEGER_BITS // 3], 0
    for start in range(0, len(digits), _DIGITS_AT_ONCE):
        piece = digits[start : start + _DIGITS_AT_ONCE]
        number = number * 10 ** len(piece) + int(piece)
    return -number if text.startswith("-") else number


class _RefusedStart(StackMachine):
    """The language cannot hold a kept value, so the first step fails."""

    def __init__(
        self, rules: StackRules, playfield: Playfield, console: Console, memory: Memory, stop: Stop
    ) -> None:
        super().__init__(rules, playfield, console, memory)
        self._stop = stop

    def step(self) -> None:
        raise self._stop

    def report_step(self) -> list[Step]:
        raise self._stop

    def memory(self) -> Memory:
        return self._inherited
