"""Decides which of a Labyrinth program's paths to compile, and runs a minotaur through them."""

from itertools import takewhile

from ....engine.grid import Grid
from ....engine.limits import MAX_COUNTED_MOVES
from ....engine.memory import Value
from ....engine.stops import Place
from ...jit.codegen import Counters
from ..minotaur import Minotaur
from ..stepper import LabyrinthStepper, Rules
from .compiler import MOST_SLOTS, Entry, Terrain, compile_nest
from .walk import Course

_MOST_NESTS = 2_000
_MOST_OUTPUT = 1 << 20  # of one call


class HotLoops:
    """Shared by all copies of a machine, so it avoids each cell that any of them has rewritten."""

    def __init__(self, rules: Rules, grid: Grid, compile_after: int) -> None:
        self.entries: dict[Course, list[Entry]] = {}  # several, for stacks of different kinds
        self._nests = 0
        self._visits: dict[Course, int] = {}
        self._compile_after = compile_after
        self._covered: set[Place] = set()
        self._rewritten: set[Place] = set()
        self._tops: set[Course] = set()
        self._terrain = Terrain(rules, grid, self._rewritten, self._tops)

    def missed(self, course: Course, stack: list[Value]) -> None:
        """No compiled code could go on from here."""
        visits = self._visits[course] = self._visits.get(course, 0) + 1
        if visits == 1 and len(self._visits) > MAX_COUNTED_MOVES:
            self._visits.clear()
        if visits > self._compile_after and self._nests < _MOST_NESTS:
            self._compile(course, stack)

    def _compile(self, course: Course, stack: list[Value]) -> None:
        self._visits[course] = cooled = -16 * self._compile_after
        top_down = stack[: -MOST_SLOTS - 1 : -1]
        integers = len([*takewhile(lambda value: type(value) is int, top_down)])
        if any(entry.integers <= integers for entry in self.entries.get(course, ())):
            return
        entries = compile_nest(self._terrain, course, integers)
        self._nests += bool(entries)
        for top, entry in entries.items():
            self.entries.setdefault(top, []).append(entry)
            if entry.heads_loop:
                self._tops.add(top)
        for trails in entries[course].code.counters if entries else ():
            self._covered.update(trail.start for trail in trails)
            # These cells are now stepped only at the ends of a sprint: they are not hot.
            self._visits.update(((trail.start, trail.direction), cooled) for trail in trails[:-1])

    def avoid(self, cell: Place) -> None:
        """Compile no more through this cell, and forget the code if any ran through it."""
        if self._terrain.grid.cell(*cell) is not None:
            self._rewritten.add(cell)
        if cell in self._covered:
            for found in self.entries, self._tops, self._visits, self._covered:
                found.clear()


class Compiled:
    """One machine's use of the compiled code."""

    def __init__(self, hot: HotLoops, counters: Counters) -> None:
        self.hot = hot
        self.counters = counters

    def run(
        self,
        machine: LabyrinthStepper,
        minotaur: Minotaur,
        most: int,
        texts: list[str],
        stamps: list[int] | None = None,
        one_lap: bool = False,
    ) -> tuple[int, int]:
        """Run for up to `most` rounds. Returns how many, and a bound on how far the stack rose.

        What it prints goes to `texts`, and how many rounds came before each text to `stamps`.
        """
        if minotaur.literal is not None or minotaur.sleep or minotaur.stood != minotaur.place:
            return 0, 0
        course, stack = (minotaur.place, minotaur.velocity), minotaur.stack
        for entry in self.hot.entries.get(course, ()):
            code, height = entry.code, len(stack)
            laps = min(most // code.longest_lap, 1 if one_lap else code.most_laps)
            if entry.most_output:
                laps = min(laps, min(machine.console.room, _MOST_OUTPUT) // entry.most_output)
            if laps <= 0:
                return 0, 0
            counts = self.counters.of(code)
            way, rounds, _ = code.run(stack, texts.append, stamps, entry.top, laps, counts)
            if rounds:
                end = code.exits[way]
                minotaur.place, minotaur.velocity = end.course
                minotaur.stood, minotaur.literal = end.stood, end.literal
                machine.values += len(stack) - height + end.array_weight
                # A round adds at most one value, counting a literal over the rounds that it took.
                return rounds, rounds if entry.grows else min(rounds, code.longest_lap + MOST_SLOTS)
        self.hot.missed(course, stack)
        return 0, 0
