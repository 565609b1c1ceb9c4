"""The Labyrinth machine, with hot paths compiled and a herd run in sprints."""

from collections.abc import Iterator, Sequence
from time import perf_counter

from ....engine.console import Console
from ....engine.grid import Grid
from ....engine.heat import Segment
from ....engine.machine import WORK_SECONDS
from ....engine.memory import Memory, Value
from ...jit.codegen import Counters
from ..stepper import LabyrinthStepper, Rules
from .hot import Compiled, HotLoops
from .sprint import Sprint

_SHORTEST_SPRINT = 32  # rounds; a shorter one does not pay for its copy of the machine
_MOST_GROWTH = 8  # from one sprint to the next


class FastLabyrinth(LabyrinthStepper):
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
        self._compiled = Compiled(HotLoops(rules, grid, compile_after), Counters())
        self._shortest_sprint = min(_SHORTEST_SPRINT, compile_after + 1)
        self._sprint_rounds = 4 * _SHORTEST_SPRINT
        self._step_until = 0
        self._setbacks = 0

    def write_cell(self, row: int, column: int, character: str) -> None:
        self._compiled.hot.avoid((row, column))
        super().write_cell(row, column, character)

    def stride(self, until: int) -> None:
        if len(self.minotaurs) > 1 or not self._run_solo(until, one_lap=True):
            super().stride(until)

    def advance(self, until: int) -> None:
        deadline = perf_counter() + WORK_SECONDS
        while True:
            if len(self.minotaurs) == 1:
                went = self._run_solo(until, one_lap=False)
            else:
                went = self.steps >= self._step_until and self._sprint(until)
            if not went:
                super().stride(until)
            if self.steps >= until or self.exit_code is not None or perf_counter() > deadline:
                return

    def _run_solo(self, until: int, one_lap: bool) -> bool:
        (minotaur,) = self.minotaurs.values()
        texts: list[str] = []
        most = min(until - self.steps, self.room)  # since a round adds at most one value
        rounds, _ = self._compiled.run(self, minotaur, most, texts, None, one_lap)
        self.steps += rounds
        if texts:
            self.console.write("".join(texts))
        return rounds > 0

    def _sprint(self, until: int) -> bool:
        """Run a copy with its minotaurs out of step, and keep it if nothing needed them in step."""
        rounds = min(self._sprint_rounds, until - self.steps)
        if rounds < self._shortest_sprint or all(each.sleep for each in self.minotaurs.values()):
            return False
        trial = self.copy()
        sprint = Sprint(trial, trial._compiled, rounds, self.console.poll)
        clear_rounds = sprint.run()
        if clear_rounds is not None:
            self._retreat(clear_rounds)
            return False
        if rounds == self._sprint_rounds:
            fitting = int((trial.steps - self.steps) / max(sprint.strain, 1 / _MOST_GROWTH))
            trial._sprint_rounds = max(fitting, self._shortest_sprint)
        self.console.catch_up(trial.console)
        self.__dict__.update(trial.__dict__, console=self.console)
        self._setbacks = max(0, self._setbacks - 1)
        return True

    def _retreat(self, clear_rounds: int) -> None:
        """Aim the next sprint short of the obstacle, and step for a while if they keep coming."""
        self._sprint_rounds = max(clear_rounds - 1, self._shortest_sprint)
        if clear_rounds < 4 * self._shortest_sprint:
            self._setbacks = min(self._setbacks + 2, 12)
            self._step_until = self.steps + clear_rounds + 2**self._setbacks

    def copy(self) -> "FastLabyrinth":
        twin = super().copy()
        assert isinstance(twin, FastLabyrinth)
        twin._compiled = Compiled(self._compiled.hot, self._compiled.counters.copy())
        return twin

    def heat(self) -> Iterator[tuple[Segment, int]]:
        yield from super().heat()
        yield from self._compiled.counters.heat()

    def forget_heat(self) -> None:
        super().forget_heat()
        self._compiled.counters = Counters()
