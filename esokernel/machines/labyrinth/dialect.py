"""A language on the Labyrinth machine: a command table, and how it reads rows and arguments."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ...engine.console import Console
from ...engine.dialect import COMPILE_AFTER, Dialect
from ...engine.grid import Direction, Grid
from ...engine.machine import Machine
from ...engine.memory import Memory
from ...engine.source import Source
from .machine import Labyrinth
from .minotaur import heading_of
from .steering import Steer
from .stepper import QUOTE, LabyrinthStepper, Operation, Rules
from .values import Value, from_text, parse_integer


@dataclass(frozen=True, kw_only=True, eq=False)
class LabyrinthDialect(Dialect[Operation]):
    pads_rows: bool
    integer_arguments: bool

    cursor_name: str = "minotaur"

    quote = QUOTE
    has_stack = True

    @cached_property
    def _rules(self) -> Rules:
        operations = {key: command.operation for key, command in self.commands.items()}
        return Rules(operations, self.explain_unknown)

    def heading_after(self, character: str, heading: Direction) -> Direction:
        operation = self._rules.operations.get(character)
        return heading_of(operation.turn(heading)) if isinstance(operation, Steer) else heading

    def start(
        self,
        source: Source,
        console: Console,
        memory: Memory,
        args: Sequence[str] = (),
        compile_after: int | None = COMPILE_AFTER,
    ) -> Machine:
        if source.lines and source.lines[0].startswith("#!"):
            source = source.without_first_line()
        grid = Grid(source)
        if self.pads_rows:
            grid.padded_width = max(map(len, grid.rows), default=0)
        values = [self._argument(text, number) for number, text in enumerate(args, 1)]
        if compile_after is None:
            return LabyrinthStepper(self._rules, grid, console, memory, values)
        return Labyrinth(self._rules, grid, console, memory, values, compile_after)

    def _argument(self, text: str, number: int) -> Value:
        if self.integer_arguments and re.fullmatch(r"-?[0-9]+", text):
            return parse_integer(text, f"argument {number}")
        return from_text(text)
