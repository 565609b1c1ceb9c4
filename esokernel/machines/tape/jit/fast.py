"""The tape machine, a path or a compiled loop at a time.

Whatever could fail, read, halt or reach a limit is left to the stepper, so those stay exact.
"""

from collections.abc import Iterator
from time import perf_counter

from ....engine.console import Console
from ....engine.counts import Counts
from ....engine.heat import Segment, visits
from ....engine.machine import WORK_SECONDS
from ....engine.memory import Memory
from ...jit.codegen import Counters
from ..geometry import Geometry
from ..stepper import Rules, TapeStepper
from .compiler import Entry, compile_nest
from .nests import Nest, paths_around
from .paths import Junction, Path, PathGraph
from .sweeps import sweep, sweeps

_SHORTEST_PART = 64  # of a path; fewer steps than this are quicker to step than to trace
_LONGEST_WAIT = 4096  # visits, which cost about what compiling the largest nest does
_MOST_NESTS = 1_000


class _HotLoops:
    """Compiles the nest around a hot junction, and again if the nest has grown since."""

    def __init__(self, compile_after: int) -> None:
        self.entries: dict[Junction, Entry] = {}
        self.visits_left: dict[Junction, int] = {}
        self.compile_after = compile_after
        self._waits: dict[Junction, int] = {}
        self._compiled: set[frozenset[Path]] = set()

    def reconsider(self, junction: Junction) -> None:
        wait = min(4 * self._waits.get(junction, self.compile_after + 1), _LONGEST_WAIT)
        # A large path gains less from being compiled, so it must prove hotter.
        paths = paths_around(junction, largest=max(24, wait // 16))
        for member in junction, *(path.start for path in paths):
            self.visits_left[member] = self._waits[member] = wait
        if all(path.laps or sweeps(path) for path in paths) or len(self._compiled) >= _MOST_NESTS:
            return
        if (key := frozenset(paths)) not in self._compiled:
            self._compiled.add(key)
            self.entries.update(compile_nest(Nest(paths)))


class FastTape(TapeStepper):
    def __init__(
        self, rules: Rules, grid: Geometry, console: Console, memory: Memory, compile_after: int
    ) -> None:
        super().__init__(rules, grid, console, memory)
        self._graph = PathGraph(rules, grid)
        self._hot = _HotLoops(compile_after)
        self._runs: Counts[Path] = Counts()
        self._counters = Counters()
        self._step_until = 0

    def stride(self, until: int) -> None:
        self._hop(until, whole_loops=False)

    def advance(self, until: int) -> None:
        deadline = perf_counter() + WORK_SECONDS
        while True:
            self._hop(until, whole_loops=True)
            if self.steps >= until or self.exit_code is not None or perf_counter() > deadline:
                return

    def _hop(self, until: int, whole_loops: bool) -> None:
        stepping = self.steps < self._step_until
        junction = None if stepping else self._graph.known_junction(self.position)
        if junction is None:
            self.step()
            return
        hot = self._hot
        left = hot.visits_left[junction] = hot.visits_left.get(junction, hot.compile_after) - 1
        if left < 0:
            hot.reconsider(junction)
        entry = hot.entries.get(junction)
        if not (entry and self._run_loop(entry, until, entry.code.most_laps if whole_loops else 1)):
            self._run_path(junction, until)

    def _run_loop(self, entry: Entry, until: int, most_laps: int) -> bool:
        code, top, shift, lowest, highest, most_output = entry
        laps = min(most_laps, (until - self.steps) // code.longest_lap)
        if most_output:
            laps = min(laps, min(self.console.room, 1 << 20) // most_output)
        if not (laps and self._fits(lowest, highest)):
            return False
        printed: list[str] = []
        tally = self._counters.of(code)
        way, steps, pointer = code.run(
            self.tape, self.pointer - shift, printed.append, self.console, top, laps, tally
        )
        junction, shift = code.exits[way]
        self.position, self.pointer = junction.at, pointer + shift
        self.steps += steps
        if printed:
            self.console.write("".join(printed))
        return steps > 0

    def _fits(self, lowest: int, highest: int) -> bool:
        last = self.pointer + highest
        return self.pointer + lowest >= 0 and (last < len(self.tape) or self.reserve(last))

    def _run_path(self, junction: Junction, until: int) -> None:
        tape, pointer, left = self.tape, self.pointer, until - self.steps
        choice = junction.choices[self.console.toss() if junction.tosses else tape[pointer]]
        path = junction.paths[choice] or self._graph.follow(junction, choice)
        if path.steps > left > _SHORTEST_PART:
            path = self._graph.trace(junction, choice, left)
        if not (
            0 < path.steps <= left
            and (not path.prints or path.most_output <= self.console.room)
            and self._fits(path.lowest, path.highest)
        ):
            self.console.draws -= junction.tosses  # the stepper makes the same toss again
            self._step_until = self.steps + min(path.steps, left)
            self.step()
            return
        if path.shift and isinstance(tape, bytearray) and sweeps(path):
            times = sweep(path, tape, pointer, left // path.steps)
        else:
            times = min(path.laps[tape[pointer]] or 1, left // path.steps) if path.laps else 1
            self._apply(path, times)
        self.position, self.pointer = path.end.at, pointer + path.shift * times
        self.steps += path.steps * times
        self._runs.add(path, times)

    def _apply(self, path: Path, times: int) -> None:
        tape, pointer = self.tape, self.pointer
        if path.prints:
            self.console.write("".join([text[tape[pointer + at]] for at, text in path.prints]))
        for offset, amount in path.adds.items():
            tape[pointer + offset] = (tape[pointer + offset] + amount * times) % path.modulus
        for offset, value in path.sets.items():
            tape[pointer + offset] = value

    def copy(self) -> "FastTape":
        twin = super().copy()
        assert isinstance(twin, FastTape)
        twin._runs, twin._counters = self._runs.copy(), self._counters.copy()
        return twin

    def heat(self) -> Iterator[tuple[Segment, int]]:
        yield from super().heat()
        yield from self._compiled_heat()

    def watched_visits(self) -> int:
        return super().watched_visits() + visits(self._compiled_heat(), self.watched)

    def _compiled_heat(self) -> Iterator[tuple[Segment, int]]:
        yield from self._counters.heat()
        for path, count in self._runs.items():
            yield from ((trail, count) for trail in path.trails)

    def forget_heat(self) -> None:
        super().forget_heat()
        self._runs, self._counters = Counts(), Counters()
