"""The Labyrinth machine, with hot paths compiled and each minotaur running ahead on its own.

Compiled code touches one stack and nothing else. Every other turn is the stepper's, taken in the
order of rounds.
"""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import takewhile
from time import perf_counter

from ...engine.codegen import Tallies
from ...engine.console import Console
from ...engine.grid import Grid
from ...engine.heat import Trail
from ...engine.limits import MAX_COUNTED_MOVES, MAX_VALUES
from ...engine.machine import WORK_SECONDS
from ...engine.memory import Memory, Value
from ...engine.stops import Place, Stop
from .compiler import MOST_SLOTS, Course, MazeLoop, Terrain, compile_loop
from .minotaur import Minotaur, moved
from .stepper import LabyrinthStepper, Rules

_MOST_LOOPS = 2_000
_SHORTEST_SPRINT = 32  # rounds; a shorter one does not pay for its copy of the machine
_SPRINT_SECONDS = 0.01
_MOST_CHANGE = 3  # values that one compiled round can add or remove


class _HotLoops:
    """Shared by all copies of a machine, so it avoids each cell that any of them has rewritten."""

    def __init__(self, rules: Rules, grid: Grid, compile_after: int) -> None:
        self.loops: dict[Course, dict[int, MazeLoop]] = {}  # by the integers that each needs
        self._visits: dict[Course, int] = {}
        self._compile_after = compile_after
        self._rewritten: set[Place] = set()
        self._tops: set[Course] = set()
        self._terrain = Terrain(rules, grid, self._rewritten, self._tops)

    def missed(self, course: Course, stack: list[Value]) -> None:
        """No compiled loop could go on from here."""
        visits = self._visits[course] = self._visits.get(course, 0) + 1
        if len(self._visits) > MAX_COUNTED_MOVES:
            self._visits.clear()
        if visits <= self._compile_after or len(self.loops) > _MOST_LOOPS:
            return
        self._visits[course] = -16 * self._compile_after
        integers = len(
            [*takewhile(lambda value: type(value) is int, stack[: -MOST_SLOTS - 1 : -1])]
        )
        variants = self.loops.setdefault(course, {})
        if any(needs <= integers for needs in variants):
            return
        loop, needs = compile_loop(self._terrain, course, integers)
        variants[needs] = loop
        if loop.goes_round:
            self._tops.add(course)
        # The cells that it covers are stepped only near the end of a sprint: they are not hot.
        for trails in loop.tallies:
            for trail in trails[:-1]:
                self._visits[trail.start, trail.direction] = -16 * self._compile_after

    def avoid(self, cell: Place) -> None:
        if cell not in self._rewritten and self._terrain.grid.cell(*cell) is not None:
            self._rewritten.add(cell)
            self.loops.clear()
            self._tops.clear()
            self._visits.clear()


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
        self._hot = _HotLoops(rules, grid, compile_after)
        self._tallies = Tallies()
        self._shortest_sprint = min(_SHORTEST_SPRINT, compile_after + 1)
        self._sprint_rounds = 4 * _SHORTEST_SPRINT
        self._step_until = 0
        self._setbacks = 0

    def write_cell(self, row: int, column: int, character: str) -> None:
        self._hot.avoid((row, column))
        super().write_cell(row, column, character)

    def stride(self, until: int) -> None:
        if len(self.minotaurs) > 1 or not self._run_solo(until, whole_loops=False):
            super().stride(until)

    def advance(self, until: int) -> None:
        deadline = perf_counter() + WORK_SECONDS
        while True:
            if len(self.minotaurs) == 1:
                went = self._run_solo(until, whole_loops=True)
            else:
                went = self.steps >= self._step_until and self._sprint(until)
            if not went:
                super().stride(until)
            if self.steps >= until or self.exit_code is not None or perf_counter() > deadline:
                return

    def _run_solo(self, until: int, whole_loops: bool) -> bool:
        (minotaur,) = self.minotaurs.values()
        # A round adds at most one value, counting a literal over the rounds that it took.
        most = min(until - self.steps, MAX_VALUES - self.values)
        rounds = self._run_compiled(minotaur, most, whole_loops)
        self.steps += rounds
        return rounds > 0

    def _run_compiled(self, minotaur: Minotaur, most: int, whole_loops: bool = True) -> int:
        """Run one minotaur for up to `most` rounds, and return how many it took."""
        if minotaur.literal is not None or minotaur.sleep:
            return 0
        course, stack = (minotaur.place, minotaur.velocity), minotaur.stack
        if variants := self._hot.loops.get(course):
            height = len(stack)
            for loop in variants.values():
                laps = min(most // loop.longest_lap, loop.most_laps if whole_loops else 1)
                if not laps:
                    return 0
                way, rounds, stood = loop.run(stack, laps, self._tallies.of(loop))
                if rounds:
                    end = loop.exits[way]
                    minotaur.place, minotaur.velocity = end.course
                    minotaur.stood, minotaur.literal = end.stood or stood, end.literal
                    self.values += len(stack) - height + end.array_weight
                    return rounds
        self._hot.missed(course, stack)
        return 0

    def _sprint(self, until: int) -> bool:
        """Run a copy with its minotaurs out of step, and keep it if nothing needed them in step."""
        margin = (MAX_VALUES - self.values) // (4 * _MOST_CHANGE * len(self.minotaurs))
        rounds = min(self._sprint_rounds, until - self.steps, margin)
        if rounds < self._shortest_sprint or all(each.sleep for each in self.minotaurs.values()):
            return False
        began = perf_counter()
        trial = self.copy()
        copying = perf_counter() - began
        allowance = max(_SPRINT_SECONDS, 2 * copying)
        stopped = trial._run_apart(self.steps + rounds, began + 4 * allowance)
        if stopped is not None:
            self._retreat(stopped - self.steps)
            return False
        self.console.catch_up(trial.console)
        self.__dict__.update(trial.__dict__, console=self.console)
        self._setbacks = max(0, self._setbacks - 1)
        if perf_counter() - began < allowance:
            self._sprint_rounds = max(self._sprint_rounds, 2 * rounds)
        return True

    def _retreat(self, clear_rounds: int) -> None:
        """Aim the next sprint short of the obstacle, and step for a while if they keep coming."""
        self._sprint_rounds = max(clear_rounds // 2, self._shortest_sprint)
        if clear_rounds < 4 * self._shortest_sprint:
            self._setbacks = min(self._setbacks + 2, 12)
            self._step_until = self.steps + clear_rounds + 2**self._setbacks

    def _run_apart(self, horizon: int, deadline: float) -> int | None:
        """Take every minotaur to the horizon, or return the round that cannot be run this way."""
        drift = _MOST_CHANGE * (horizon - self.steps)
        queue = [(self.steps, number) for number in self.minotaurs]
        while queue:
            done, number = heappop(queue)
            minotaur, born = self.minotaurs[number], self.born
            if self._meets_everyone(minotaur) or perf_counter() > deadline:
                return done
            try:
                self.take_turn(minotaur)
            except Stop:
                return done
            self.steps = done = done + 1
            if self.values + 2 * drift * (len(self.minotaurs) + 1) > MAX_VALUES:
                return done - 1
            for each in (number, *range(born, self.born)):
                if each in self.minotaurs:
                    reached = self._run_ahead(self.minotaurs[each], done, horizon)
                    if reached < horizon:
                        heappush(queue, (reached, each))
        if self.minotaurs:
            self.steps = horizon
        return None

    def _meets_everyone(self, minotaur: Minotaur) -> bool:
        character = self.maze.cell(*moved(minotaur.place, minotaur.velocity))
        operation = self.rules.operations.get(character or "")
        in_string = isinstance(minotaur.literal, list)
        return bool(operation and operation.involves_everyone and not in_string)

    def _run_ahead(self, minotaur: Minotaur, done: int, horizon: int) -> int:
        slept = min(minotaur.sleep, horizon - done)
        minotaur.sleep -= slept
        done += slept
        for _ in range(16):  # then back to the queue, which watches the clock
            rounds = done < horizon and self._run_compiled(minotaur, horizon - done)
            if not rounds:
                break
            done += rounds
        return done

    def copy(self) -> "FastLabyrinth":
        twin = super().copy()
        assert isinstance(twin, FastLabyrinth)
        twin._tallies = self._tallies.copy()
        return twin

    def heat(self) -> Iterator[tuple[Trail, int]]:
        yield from super().heat()
        yield from self._tallies.heat()

    def forget_heat(self) -> None:
        super().forget_heat()
        self._tallies = Tallies()
