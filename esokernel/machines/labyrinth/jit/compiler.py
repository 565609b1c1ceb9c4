"""Turns the paths that lead on from a hot position into one Python function.

A trace follows the grid as a minotaur would, and each command writes its own code. Steering
leaves none. At a branch the trace splits, so the traces from one loop header form a tree. A trace
ends by going on to a header, or by a side exit where the profile has not been. The loop

    9999>x.?v
        ^   <

counts down, and comes out as:

    for lap in range(laps):
     v1 = s0 - 1
     if not (v1 >= 0 or v1 >= -4611686018427387904): ...    # a guard: `x` would overflow
     if v1:
      s0 = v1
      continue
     held = (v1, )                                          # a side exit: `?` turned right
     label = 3; break
"""

from typing import NamedTuple

from ...jit.codegen import CompiledLoop
from ..inline import Slot
from .emitter import MOST_SIZE, NAMES, SMALL_SIZE, Code, listed, slot_of
from .profile import Position
from .trace import Context, Trace

_LONGEST_TRACE = 300
_MOST_NESTING = 24


class Entry(NamedTuple):
    """The way into compiled code at one loop header."""

    loop: CompiledLoop[Position | None]
    label: int
    kinds: tuple[type, ...]  # of the values that it takes from the stack, the top one last
    memory: int  # that one lap uses at most
    output: int
    spills: bool  # so that the stack can grow with every lap
    rounds_vary: bool  # since it sleeps, or calls the stepper


class Compiler:
    def __init__(self, context: Context) -> None:
        self.code = Code()
        self.covered: set[Position] = set()
        self._context = context
        self._seen = context.profile.seen
        self._came_from: dict[Position, Position] = {}  # on the first trace to get there
        self._labels: dict[Position, int] = {}
        self._unwritten: list[Position] = []

    def compile(self, start: Position, names: dict[str, object]) -> dict[Position, Entry]:
        self._label(start)
        while self._unwritten:
            header = self._unwritten.pop()
            self.code.begin(self._labels[header])
            trace = Trace(self._context, self.code, self._follow, header, self._slots(header))
            trace.begin_command(header, self._seen[header].kinds)
            self.covered.add(header)
            trace.run_command()
            self._follow(trace)
        sizes = {label: len(self._slots(header)) for header, label in self._labels.items()}
        slots = listed(f"s{index}" for index in range(max(sizes.values())))
        loop = self.code.finish(
            "caller, minotaur, held, memory, output, rounds, clock",
            before=[
                "machine, write = caller.machine, caller.printed.append",
                "stack, console, maze = minotaur.stack, machine.console, machine.maze",
                f"{slots} = held + {self.code.constant([0] * max(sizes.values()))}[len(held):]",
                f"held, usual_lap = None, {self.code.usual_lap}",
            ],
            after=[f"if held is None: held = {slots}[:{self.code.constant(sizes)}[label]]"],
            result="(held, memory, rounds, lap)",
            functions=NAMES | names,
        )
        most = self.code.most_per_lap
        uses = most["memory"], most["output"], self.code.spills, "rounds" in most
        return {
            header: Entry(loop, label, self._seen[header].kinds[::-1], *uses)
            for header, label in self._labels.items()
        }

    def _label(self, header: Position) -> int:
        if header not in self._labels:
            self._labels[header] = self.code.add_header(header)
            self._unwritten.append(header)
        return self._labels[header]

    def _slots(self, header: Position) -> list[Slot]:
        kinds = self._seen[header].kinds[::-1]
        return [slot_of(kind, f"s{index}") for index, kind in enumerate(kinds)]

    def _follow(self, trace: Trace) -> None:
        """From the command that it has just run, to its end."""
        while not trace.ended:
            previous, position = trace.position, trace.end_cell()
            seen = self._seen.get(position)
            trace.begin_command(position, seen.kinds if seen else ())
            merges = self._came_from.setdefault(position, previous) != previous
            if seen is None or (self.code.size > MOST_SIZE and position not in self._labels):
                trace.leave()
            elif (
                position in self._labels
                or position in trace.passed
                or (merges and self.code.size > SMALL_SIZE)
                or len(trace.segments) > _LONGEST_TRACE
                or trace.nesting > _MOST_NESTING
            ):
                trace.go_to(self._label(position), self._slots(position))
            else:
                self.covered.add(position)
                trace.run_command()
