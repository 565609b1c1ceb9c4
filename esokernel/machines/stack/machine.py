"""The stepper, which hands over to the JIT compiler once some path is hot."""

from typing import TYPE_CHECKING

from ...engine.console import Console
from ...engine.memory import Memory
from ...engine.steps import Number
from ...engine.stops import Place
from .playfield import Playfield
from .stepper import StackMachine, StackRules

if TYPE_CHECKING:
    from .jit.driver import Jit

_COLD_TURNS = 64  # times `compile_after`: so many turns take as long as importing the compiler
_NOWHERE: frozenset[Place] = frozenset()


class _WarmUp:
    """Starts the compiler. All copies of a machine share it."""

    def __init__(self, rules: StackRules, compile_after: int) -> None:
        self.jit: Jit | None = None  # the one that ran last
        self._jits: dict[frozenset[Place], Jit] = {}  # by the cells before which their code stops
        self._rules = rules
        self._turns_left = _COLD_TURNS * compile_after
        self._compile_after = compile_after

    def count(self, machine: StackMachine, turns: int) -> None:
        self._turns_left -= turns
        if self._turns_left >= 0:
            return
        stretches = machine.counted.stretches
        self._turns_left = _COLD_TURNS * self._compile_after + len(stretches)
        if any(count > self._compile_after // 4 for _, count in stretches.items()):
            self.stopping_at(_NOWHERE)

    def stopping_at(self, stops: frozenset[Place]) -> "Jit":
        jit = self._jits.get(stops)
        if jit is None:
            from .jit.driver import Jit

            self._jits = {key: each for key, each in self._jits.items() if not key}
            jit = self._jits[stops] = Jit(self._rules, self._compile_after, stops)
        if jit is not self.jit:
            jit.cache.distrust_playfield()  # this cache has missed the latest writes
            self.jit = jit
        return jit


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
        self._warm_up = _WarmUp(rules, compile_after)

    def run_block(self, until: int) -> None:
        warm_up = self._warm_up
        if not (warm_up.jit and warm_up.stopping_at(_NOWHERE).run_lap(self, until)):
            super().run_block(until)

    def run_many_blocks(self, until: int) -> None:
        if self._warm_up.jit:
            self._warm_up.stopping_at(_NOWHERE).run(self, until)
        else:
            began = self.steps
            super().run_many_blocks(until)
            self._warm_up.count(self, (self.steps - began) * len(self.alive))

    def run_toward_watched(self, until: int) -> bool:
        if len(self.alive) != 1 or not self._warm_up.jit:
            return False
        self._warm_up.stopping_at(self.watched).run_alone(self, until)
        return True

    def write_cell(self, row: int, column: int, number: Number) -> None:
        if self._warm_up.jit:
            self._warm_up.jit.cache.before_write(self.playfield, (row, column), number)
        super().write_cell(row, column, number)
