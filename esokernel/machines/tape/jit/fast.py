"""The tape machine in three tiers, each of which gives exactly the stepper's results.

    tier               takes a stride of     from
    the stepper        one cell              the start
    executor.py        one basic block       a few hundred steps in, or at once if it is loaded
    compiler.py        laps of a loop nest   32 visits to a block

Most programs end before they need the next tier, so each is imported when it is first used.
"""

import sys
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING

from ....engine.console import Console
from ....engine.heat import Segment, visits
from ....engine.memory import Memory
from ..geometry import Geometry
from ..rules import Rules
from ..stepper import TapeStepper

if TYPE_CHECKING:
    from .executor import Executor


class FastTape(TapeStepper):
    def __init__(
        self, rules: Rules, grid: Geometry, console: Console, memory: Memory, compile_after: int
    ) -> None:
        super().__init__(rules, grid, console, memory)

        @cache  # so that copies share what was traced and compiled
        def unused_executor() -> "Executor":
            from .executor import Executor
            from .graph import FlowGraph
            from .hot import HotLoops

            return Executor(FlowGraph(rules, grid), HotLoops(compile_after))

        self._unused_executor = unused_executor
        self._executor: Executor | None = None
        self._step_until = 0 if f"{__package__}.executor" in sys.modules else 8 * compile_after

    def run_block(self, until: int) -> None:
        self.run_many_blocks(until, whole_loops=False)

    def run_many_blocks(self, until: int, whole_loops: bool = True) -> None:
        if self.steps >= self._step_until:
            executor = self._executor = self._executor or self._unused_executor().copy()
            left_to_step = executor.run(self, until, whole_loops)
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
