"""The stepper, which hands over to the JIT compiler once some path is hot."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...engine.console import Console
from ...engine.grid import Grid
from ...engine.memory import Memory
from .stepper import LabyrinthStepper, Rules
from .values import Value

if TYPE_CHECKING:
    from .jit.driver import Jit

_COLD_TURNS = 64  # for each of `compile_after`: they take as long as loading the compiler does


class _WarmUp:
    """Shared by all copies of a machine."""

    def __init__(self, compile_after: int) -> None:
        self.jit: Jit | None = None
        self._turns_left = _COLD_TURNS * compile_after
        self._compile_after = compile_after

    def count(self, machine: LabyrinthStepper, turns: int) -> None:
        self._turns_left -= turns
        if self._turns_left >= 0:
            return
        stretches = machine.counted.stretches
        self._turns_left = _COLD_TURNS * self._compile_after + len(stretches)
        if any(count > self._compile_after // 4 for _, count in stretches.items()):
            from .jit.driver import Jit

            self.jit = Jit(machine.rules, self._compile_after)


class Labyrinth(LabyrinthStepper):
    def __init__(
        self,
        rules: Rules,
        grid: Grid,
        console: Console,
        memory: Memory,
        args: Sequence[Value],
        compile_after: int,
    ) -> None:
        super().__init__(rules, grid, console, memory, args)
        self._warm_up = _WarmUp(compile_after)

    def run_block(self, until: int) -> None:
        jit = self._warm_up.jit
        if not (jit and jit.run(self, until, one_lap=True)):
            super().run_block(until)

    def run_many_blocks(self, until: int) -> None:
        if not (jit := self._warm_up.jit):
            began = self.steps
            super().run_many_blocks(until)
            self._warm_up.count(self, (self.steps - began) * len(self.minotaurs))
        elif not jit.run(self, until, one_lap=False):
            super().run_block(until)
        self._written = []

    def write_cell(self, row: int, column: int, character: str) -> None:
        super().write_cell(row, column, character)
        if self._warm_up.jit:
            self._warm_up.jit.cache.rewritten((row, column), character)
