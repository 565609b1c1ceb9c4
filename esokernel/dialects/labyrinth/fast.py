"""The Labyrinth machine, with hot paths compiled and each minotaur running ahead on its own.

Compiled code changes one stack and nothing else. Every other turn is the stepper's, taken in the
order of rounds, and what was printed is put into that order afterward.
"""

from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import repeat, takewhile
from time import perf_counter

from ...engine.codegen import Tallies
from ...engine.console import Console
from ...engine.grid import Grid
from ...engine.heat import Trail
from ...engine.limits import MAX_COUNTED_MOVES, MAX_VALUES
from ...engine.machine import WORK_SECONDS
from ...engine.memory import Memory, Value
from ...engine.stops import Place, Stop
from .compiler import MOST_SLOTS, Entry, Terrain, compile_nest
from .minotaur import Minotaur, moved
from .stepper import LabyrinthStepper, Rules
from .walk import Course

_MOST_NESTS = 2_000
_SHORTEST_SPRINT = 32  # rounds; a shorter one does not pay for its copy of the machine
_SPRINT_SECONDS = 0.01
_MOST_CHANGE = 3  # values that one compiled round can add or remove


_Speech = list[tuple[int, int, str]]  # the round, the minotaur and what it printed


class _HotLoops:
    """Shared by all copies of a machine, so it avoids each cell that any of them has rewritten."""

    def __init__(self, rules: Rules, grid: Grid, compile_after: int) -> None:
        self.entries: dict[Course, list[Entry]] = {}  # several, for stacks of different kinds
        self._nests = 0
        self._visits: dict[Course, int] = {}
        self._compile_after = compile_after
        self._rewritten: set[Place] = set()
        self._tops: set[Course] = set()
        self._terrain = Terrain(rules, grid, self._rewritten, self._tops)

    def missed(self, course: Course, stack: list[Value]) -> None:
        """No compiled code could go on from here."""
        visits = self._visits[course] = self._visits.get(course, 0) + 1
        if len(self._visits) > MAX_COUNTED_MOVES:
            self._visits.clear()
        if visits <= self._compile_after or self._nests >= _MOST_NESTS:
            return
        self._visits[course] = cooled = -16 * self._compile_after
        top_down = stack[: -MOST_SLOTS - 1 : -1]
        integers = len([*takewhile(lambda value: type(value) is int, top_down)])
        if any(entry.integers <= integers for entry in self.entries.get(course, ())):
            return
        self._nests += 1
        entries = compile_nest(self._terrain, course, integers)
        for top, entry in entries.items():
            self.entries.setdefault(top, []).append(entry)
            if entry.heads_loop:
                self._tops.add(top)
        # The cells that it covers are stepped only near the end of a sprint: they are not hot.
        for trails in entries[course].code.tallies:
            for trail in trails[:-1]:
                self._visits[trail.start, trail.direction] = cooled

    def avoid(self, cell: Place) -> None:
        if cell not in self._rewritten and self._terrain.grid.cell(*cell) is not None:
            self._rewritten.add(cell)
            self.entries.clear()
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
        texts: list[str] = []
        rounds = self._run_compiled(minotaur, most, whole_loops, texts.append)
        self.steps += rounds
        if texts:
            self.console.write("".join(texts))
        return rounds > 0

    def _run_compiled(
        self,
        minotaur: Minotaur,
        most: int,
        whole_loops: bool,
        write: Callable[[str], None],
        stamp: Callable[[int], None] | None = None,
    ) -> int:
        """Run one minotaur for up to `most` rounds, and return how many it took.

        `stamp` is told how many of them came before each write.
        """
        if minotaur.literal is not None or minotaur.sleep or minotaur.stood != minotaur.place:
            return 0
        course, stack = (minotaur.place, minotaur.velocity), minotaur.stack
        for code, top, _, most_output, _ in self._hot.entries.get(course, ()):
            laps = min(most // code.longest_lap, code.most_laps if whole_loops else 1)
            if most_output:
                laps = min(laps, min(self.console.room, 1 << 20) // most_output)
            if not laps:
                return 0
            height = len(stack)
            way, rounds, _ = code.run(stack, write, stamp, top, laps, self._tallies.of(code))
            if rounds:
                end = code.exits[way]
                minotaur.place, minotaur.velocity = end.course
                minotaur.stood, minotaur.literal = end.stood, end.literal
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
        began, drift = self.steps, _MOST_CHANGE * (horizon - self.steps)
        speech: _Speech = []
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
            if text := self.console.withdraw():
                speech.append((done, number, text))
            self.steps = done = done + 1
            if self.values + 2 * drift * (len(self.minotaurs) + 1) > MAX_VALUES:
                return done - 1
            for each in (number, *range(born, self.born)):
                if each in self.minotaurs:
                    reached = self._run_ahead(self.minotaurs[each], done, horizon, speech)
                    if reached < horizon:
                        heappush(queue, (reached, each))
        if self.minotaurs:
            self.steps = horizon
        try:
            self.console.write("".join([text for _, _, text in sorted(speech)]))
        except Stop:
            return (began + horizon) // 2
        return None

    def _meets_everyone(self, minotaur: Minotaur) -> bool:
        character = self.maze.cell(*moved(minotaur.place, minotaur.velocity))
        operation = self.rules.operations.get(character or "")
        in_string = isinstance(minotaur.literal, list)
        return bool(operation and operation.involves_everyone and not in_string)

    def _run_ahead(self, minotaur: Minotaur, done: int, horizon: int, speech: _Speech) -> int:
        slept = min(minotaur.sleep, horizon - done)
        minotaur.sleep -= slept
        done += slept
        for _ in range(4):  # then back to the queue, which watches the clock
            texts: list[str] = []
            stamps: list[int] = []
            rounds = self._run_compiled(minotaur, horizon - done, True, texts.append, stamps.append)
            if texts:
                speech += zip(map(done.__add__, stamps), repeat(minotaur.number), texts)
            done += rounds
            if not rounds or done == horizon:
                break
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
