"""The two Labyrinth dialects: one machine with two tables."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ...engine.console import Console
from ...engine.dialect import COMPILE_AFTER, Dialect
from ...engine.grid import Grid
from ...engine.machine import Machine
from ...engine.memory import Memory, Value
from ...engine.source import Source
from ..generators.labyrinth import generate
from .fast import FastLabyrinth
from .stepper import LabyrinthStepper, Operation, Rules
from .tables import MANUAL, ZIG
from .values import from_text, parse_integer


@dataclass(frozen=True, kw_only=True, eq=False)
class LabyrinthDialect(Dialect[Operation]):
    pads_rows: bool
    integer_arguments: bool

    @cached_property
    def _rules(self) -> Rules:
        operations = {key: command.operation for key, command in self.commands.items()}
        return Rules(operations, self.explain_unknown)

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
        return FastLabyrinth(self._rules, grid, console, memory, values, compile_after)

    def _argument(self, text: str, number: int) -> Value:
        if self.integer_arguments and re.fullmatch(r"-?[0-9]+", text):
            return parse_integer(text, f"argument {number}")
        return from_text(text)


LABYRINTH = LabyrinthDialect(
    name="labyrinth",
    title="Labyrinth",
    summary="sampersand's Labyrinth (not Martin Ender's), by its manual: minotaurs with stacks",
    aliases=("pc",),
    extensions=(".pc",),
    commands=MANUAL,
    pads_rows=True,
    integer_arguments=True,
    generate=generate,
    example='3>.Nx.?v\n ^     <\n      >"Go!"PQ',
)

LABYRINTH_ZIG = LabyrinthDialect(
    name="labyrinth-zig",
    title="Labyrinth (Zig)",
    summary="sampersand's Labyrinth (not Martin Ender's), by its Zig interpreter: with timelines",
    aliases=("lb", "zig"),
    extensions=(".lb",),
    commands=ZIG,
    hints={" ": "Lay a corridor with '-' or '|'."},
    pads_rows=False,
    integer_arguments=False,
    generate=generate,
    example='3>.Nx.?-v\n ^----|J<\n      >"Go!"PQ',
)
