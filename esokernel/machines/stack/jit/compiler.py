"""Turns the paths that lead on from a hot point into one Python function.

A trace follows the grid as a cursor would, and each command writes its own code. Steering needs no
code. At a branch the trace splits, so the traces from one loop header form a tree. A trace ends by
going on to a header, or by a side exit where the profile has not been. The Labyrinth loop

    9999>x.?v
        ^   <

counts down, and comes out as:

    for lap in range(laps):
     v1 = s0 - 1
     if v1 < 0 and v1 < -4611686018427387904: ...      # a guard: `x` would overflow
     if v1:
      s0 = v1
      continue
     held = (v1, )                                     # a side exit: `?` turned right
     label = 3; break
"""

from typing import NamedTuple

from ...jit.codegen import CompiledLoop
from .emitter import MOST_SIZE, NAMES, SMALL_SIZE, Code
from .profile import Point
from .slots import listed
from .trace import MOST_NESTING, Knowledge, Tracer

_LONGEST_TRACE = 400  # in commands
_COMMANDS_A_CALL = 150_000


class LoopEntry(NamedTuple):
    """The way into compiled code at one loop header."""

    loop: CompiledLoop[Point | None]
    label: int
    kinds: tuple[type, ...]  # of the values that it takes from the stack, the top one first
    most_laps: int  # for one call, so that the call takes a few milliseconds
    memory: int  # the most that one lap uses, and likewise for output
    output: int
    spills: bool  # whether slots move to the list, so that the stack can grow with every lap
    rounds_vary: bool  # whether the code sleeps or calls the stepper, so that laps vary in length


class RegionCompiler:
    def __init__(self, knowledge: Knowledge, tracer: type[Tracer], entered: set[Point]) -> None:
        """`entered` has the points at which other functions can be entered."""
        self.code = Code()
        self.covered: set[Point] = set()
        self.cuts: set[Point] = set()  # where the function leaves only because it is full
        self._entered = entered
        self._knowledge = knowledge
        self._tracer = tracer
        self._seen = knowledge.profile.seen
        # The point before, on the first trace to get there.
        self._came_from: dict[Point, Point] = {}
        self._labels: dict[Point, int] = {}
        self._unwritten: list[Point] = []

    def compile(self, start: Point) -> dict[Point, LoopEntry]:
        self._label(start)
        while self._unwritten:
            header = self._unwritten.pop()
            self.code.begin(self._labels[header])
            trace = self._tracer(self._knowledge, self.code, self._follow, header)
            if self._is_full_at(header):
                self._cut(trace)
            else:
                self.covered.add(header)
                trace.run_command()
                self._follow(trace)
        loop, most = self._finish(), self.code.most_per_lap
        laps = max(16, _COMMANDS_A_CALL // (8 + self.code.longest_trace))
        uses = laps, most["memory"], most["output"], self.code.spills, "rounds" in most
        return {
            header: LoopEntry(loop, label, self._seen[header].kinds, *uses)
            for header, label in self._labels.items()
            if header not in self.cuts
        }

    @property
    def _size(self) -> int:
        return self.code.size + len(self.covered) // 4

    def _is_full_at(self, point: Point) -> bool:
        """A large function prefers to end where another one begins."""
        return self._size > (MOST_SIZE * 3 // 4 if point in self._entered else MOST_SIZE)

    def _cut(self, trace: Tracer) -> None:
        self.cuts.add(trace.point)
        trace.leave()

    def _finish(self) -> CompiledLoop[Point | None]:
        code = self.code
        sizes = {label: len(self._seen[header].kinds) for header, label in self._labels.items()}
        slots = listed(f"s{index}" for index in range(max(sizes.values())))
        return code.finish(
            "caller, held",
            before=[
                "machine, cursor, write = caller.machine, caller.cursor, caller.printed.append",
                "stack, console, playfield = cursor.stack, machine.console, machine.playfield",
                "memory, output, rounds = caller.memory, caller.output, caller.rounds",
                *(f"{name} = {expression}" for expression, name in code.bindings.items()),
                f"{slots} = held + {code.constant([0] * max(sizes.values()))}[len(held):]",
                "held = None",
                *self._tracer.prologue(code),
            ],
            after=[f"if held is None: held = {slots}[:{code.constant(sizes)}[label]]"],
            result="(held, memory, rounds, lap)",
            functions={**NAMES, "numbers": self._knowledge.rules.numbers},
        )

    def _label(self, header: Point) -> int:
        if header not in self._labels:
            self._labels[header] = self.code.add_header(header)
            self._unwritten.append(header)
        return self._labels[header]

    def _follow(self, trace: Tracer) -> None:
        """Compile the rest of a trace, after the command that it has just run."""
        while not trace.ended:
            previous, point = trace.point, trace.end_command()
            seen = self._seen.get(point)
            trace.begin_command(point, seen.kinds if seen else ())
            merges = self._came_from.setdefault(point, previous) != previous
            if seen is None:
                trace.leave()
            elif point not in self._labels and self._is_full_at(point):
                self._cut(trace)
            elif (
                point in self._labels
                or point in trace.passed
                or (merges and self._size > SMALL_SIZE)
                or len(trace.passed) > _LONGEST_TRACE
                or trace.nesting > MOST_NESTING
            ):
                trace.go_to(self._label(point), seen.kinds)
            else:
                self.covered.add(point)
                trace.run_command()
