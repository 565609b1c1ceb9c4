"""A language on the tape machine: a command table and a shape of grid."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from ...engine.console import Console
from ...engine.dialect import COMPILE_AFTER, Dialect
from ...engine.grid import HEADINGS, Direction
from ...engine.machine import Machine
from ...engine.memory import Memory, preset_accumulator
from ...engine.source import Source
from ...engine.stops import Fault
from .geometry import Geometry
from .jit.fast import FastTape
from .operations import Choose, GoTo, Head, Operation, TurnBack, outcomes
from .rules import TapeRules
from .stepper import Refused, TapeStepper


@dataclass(frozen=True, kw_only=True, eq=False)
class TapeDialect(Dialect[Operation]):
    """A tape language. It shares the kept tape only with the default `modulus` and `initial`."""

    geometry: Callable[[Source], Geometry]
    modulus: int = 256
    initial: int = 0
    prints_bytes: bool = False  # its output is decoded as UTF-8

    @cached_property
    def _rules(self) -> TapeRules:
        operations = {key: command.operation for key, command in self.commands.items()}
        return TapeRules(self.name, operations, self.explain_unknown, self.modulus, self.initial)

    def heading_after(self, character: str, heading: Direction) -> Direction:
        operation = self._rules.operations.get(character)
        if isinstance(operation, Choose):
            operation, *others = (each for each, _ in outcomes(operation, heading, 0, self.modulus))
            if others.count(operation) < len(others):
                return heading
        if isinstance(operation, TurnBack):
            return -heading[0], -heading[1]
        return operation.heading if isinstance(operation, Head) else heading

    def step_after(self, character: str, heading: Direction) -> Direction:
        operation = self._rules.operations.get(character)
        if isinstance(operation, GoTo):
            # Try the jump from the middle of an empty grid, where a plug-in's target may fail.
            with suppress(Exception):
                grid = self.geometry(Source([self.padding * 5] * 5, range(1, 6)))
                row, column = operation.target(grid, 2, 2)
                if (row - 2, column - 2) in HEADINGS:
                    return row - 2, column - 2
        return self.heading_after(character, heading)

    def start(
        self,
        source: Source,
        console: Console,
        memory: Memory,
        args: Sequence[str] = (),
        compile_after: int | None = COMPILE_AFTER,
    ) -> Machine:
        console.prints_bytes = self.prints_bytes
        try:
            if isinstance(preset := preset_accumulator(memory), float):
                raise Fault(f"the accumulator holds whole numbers, so it cannot start at {preset}.")
            grid = self.geometry(source)
        except Fault as fault:
            return Refused(self._rules, source, console, memory, fault)
        if compile_after is None:
            return TapeStepper(self._rules, grid, console, memory)
        return FastTape(self._rules, grid, console, memory, compile_after)
