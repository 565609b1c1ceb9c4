"""The stepper, which hands over to the JIT compiler once some path is hot."""

from typing import TYPE_CHECKING

from ...engine.console import Console
from ...engine.memory import Memory
from ...engine.steps import Number
from .playfield import Playfield
from .stepper import StackMachine, StackRules

if TYPE_CHECKING:
    from .jit.driver import Jit

_COLD_TURNS = 64  # for each of `compile_after`: they take as long as loading the compiler does


class _WarmUp:
    """Starts the compiler. All copies of a machine share it."""

    def __init__(self, compile_after: int) -> None:
        self.jit: Jit | None = None
        self._turns_left = _COLD_TURNS * compile_after
        self._compile_after = compile_after

    def count(self, machine: StackMachine, turns: int) -> None:
        self._turns_left -= turns
        if self._turns_left >= 0:
            return
        stretches = machine.counted.stretches
        self._turns_left = _COLD_TURNS * self._compile_after + len(stretches)
        if any(count > self._compile_after // 4 for _, count in stretches.items()):
            from .jit.driver import Jit

            self.jit = Jit(machine.rules, self._compile_after)


class FastStackMachine(StackMachine):
    def __init__(
        self,
        rules: StackRules,
        playfield: Playfield,
        console: Console,
        memory: Memory,
        compile_after: int,
    ) -> None:
        super().__init__(rules, playfield, console, memory)
        self._warm_up = _WarmUp(compile_after)

    def run_block(self, until: int) -> None:
        jit = self._warm_up.jit
        if not (jit and jit.run_lap(self, until)):
            super().run_block(until)

    def run_many_blocks(self, until: int) -> None:
        if jit := self._warm_up.jit:
            jit.run(self, until)
        else:
            began = self.steps
            super().run_many_blocks(until)
            self._warm_up.count(self, (self.steps - began) * len(self.alive))

    def write_cell(self, row: int, column: int, number: Number) -> None:
        if self._warm_up.jit:
            self._warm_up.jit.cache.before_write(self.playfield, (row, column), number)
        super().write_cell(row, column, number)
