"""The tape machine in three tiers, each of which gives exactly the stepper's results.

    tier               runs at once          from
    the stepper        one cell              the start
    executor.py        one basic block       step 64
    compiler.py        laps of a loop nest   32 visits to a block

Most programs end before they need the next tier, so each is imported when it is first used.
"""

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING

from ....engine.console import Console
from ....engine.heat import Segment, visits
from ....engine.memory import Memory
from ....engine.stops import Place
from ..geometry import Geometry
from ..rules import TapeRules
from ..stepper import TapeStepper

if TYPE_CHECKING:
    from .executor import BlockExecutor


class FastTape(TapeStepper):
    def __init__(
        self, rules: TapeRules, grid: Geometry, console: Console, memory: Memory, compile_after: int
    ) -> None:
        super().__init__(rules, grid, console, memory)

        @cache  # so that copies of the machine share what was traced and compiled
        def blank_executor() -> "BlockExecutor":
            from .executor import BlockExecutor

            return BlockExecutor.of(rules, grid, compile_after)

        self._blank_executor = blank_executor
        self._executor: BlockExecutor | None = None
        self._step_until = 2 * compile_after

    def run_block(self, until: int) -> None:
        self.run_many_blocks(until, many_laps=False)

    def run_toward_watched(self, until: int) -> bool:
        self.run_many_blocks(until, self.watched)
        return True

    def run_many_blocks(
        self, until: int, stops: frozenset[Place] = frozenset(), many_laps: bool = True
    ) -> None:
        if self.steps >= self._step_until:
            executor = self._executor = self._executor or self._blank_executor().copy()
            left_to_step = executor.run(self, until, stops, many_laps)
            if not left_to_step:
                return
            self._step_until = self.steps + left_to_step
        self.step()

    def copy(self) -> "FastTape":
        twin = super().copy()
        assert isinstance(twin, FastTape)
        twin._executor = self._executor and self._executor.copy()
        return twin

    def heat(self) -> Iterator[tuple[Segment, int]]:
        yield from super().heat()
        if self._executor:
            yield from self._executor.heat()

    def watched_visits(self) -> int:
        unstepped = visits(self._executor.heat(), self.watched) if self._executor else 0
        return super().watched_visits() + unstepped

    def forget_heat(self) -> None:
        super().forget_heat()
        self._executor = None
