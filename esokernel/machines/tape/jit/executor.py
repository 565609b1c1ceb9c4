"""Runs a basic block, or a compiled loop, on a machine, and counts what ran.

A block or a loop runs only if all of it fits within the step limit, the output limit and the tape.
What does not fit is left to the stepper, which stops at the exact cell.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import TYPE_CHECKING

from ....engine.counts import Counts
from ....engine.heat import Segment
from ....engine.stops import Fault, Place
from ..geometry import Geometry
from ..rules import TapeRules
from ..stepper import TapeStepper
from .blocks import BasicBlock, Node
from .graph import FlowGraph
from .hot import HotLoops
from .scans import is_scan, scan

if TYPE_CHECKING:
    from ...jit.codegen import Counters
    from .compiler import NestEntry

_SHORTEST_PART = 64  # the stepper runs a shorter part of a block faster than it can be traced
_MOST_OUTPUT = 1 << 20  # of one call of compiled code
_FEW_LAPS = 256  # with fewer laps left before the limit, a call costs more than its laps


class BlockExecutor:
    @classmethod
    def of(cls, rules: TapeRules, grid: Geometry, compile_after: int) -> "BlockExecutor":
        @lru_cache(maxsize=8)
        def code_with(stops: frozenset[Place]) -> tuple[FlowGraph, HotLoops]:
            return FlowGraph(rules, grid, stops), HotLoops(compile_after)

        return cls(code_with)

    def __init__(self, code_with: Callable[[frozenset[Place]], tuple[FlowGraph, HotLoops]]) -> None:
        self._code_with = code_with
        self._block_runs: Counts[BasicBlock] = Counts()
        self._counters: Counters | None = None

    def copy(self) -> "BlockExecutor":
        """The copy has its own counts, and shares the code."""
        twin = BlockExecutor(self._code_with)
        twin._block_runs = self._block_runs.copy()
        twin._counters = self._counters and self._counters.copy()
        return twin

    def heat(self) -> Iterator[tuple[Segment, int]]:
        for block, count in self._block_runs.items():
            yield from ((segment, count) for segment in block.segments)
        if self._counters:
            yield from self._counters.heat()

    def run(
        self, machine: TapeStepper, until: int, stops: frozenset[Place], many_laps: bool
    ) -> int:
        """Take some steps and return 0, or else return how many the stepper should take.

        Only the stepper runs the cells in `stops`.
        """
        graph, hot = self._code_with(stops)
        node, left = graph.node_at(machine.position), until - machine.steps
        if node is None:
            return 1
        if entry := hot.visit(node):
            if many_laps and left < _FEW_LAPS * entry.code.longest_lap:
                entry = hot.near_limit(node)
            if self._run_loop(machine, entry, left, entry.most_laps if many_laps else 1):
                return 0
        return self._run_block(machine, graph, node, left)

    def _run_loop(self, machine: TapeStepper, entry: "NestEntry", left: int, laps: int) -> bool:
        code, console = entry.code, machine.console
        if entry.margin is None:
            laps = min(laps, left // code.longest_lap)
        elif left < entry.margin:
            return False
        if entry.most_output:
            # Half of the room is kept back for what a plug-in's own operations print.
            laps = min(laps, min(console.room // 2, _MOST_OUTPUT) // entry.most_output)
        if not (laps and _fits(machine, entry.lowest, entry.highest)):
            return False
        if self._counters is None:
            from ...jit.codegen import Counters

            self._counters = Counters()
        printed: list[str] = []
        label, steps, (pointer, error) = code.run(
            machine,
            machine.pointer - entry.shift,
            printed,
            left - (entry.margin or 0),
            entry.label,
            laps,
            self._counters.of(code),
        )
        node, shift = code.exits[label]
        machine.position, machine.pointer = node.at, pointer + shift
        machine.steps += steps
        if printed:
            console.write("".join(printed))
        if isinstance(error, Fault):
            error.place = error.place or node.at[:2]
        if error:
            raise error
        return steps > 0

    def _run_block(self, machine: TapeStepper, graph: FlowGraph, node: Node, left: int) -> int:
        tape, pointer, console = machine.tape, machine.pointer, machine.console
        value = tape[pointer] if node.choose else 0
        if node.tosses:
            value = console.toss()
        block = node.by_value.get(value) or graph.follow(node, value)
        if not block.steps and block.end is not node:  # the choice was to head at random
            return self._run_block(machine, graph, block.end, left)
        if block.steps > left > _SHORTEST_PART:
            block = graph.first_part(block, left)
        if block.call or not (
            0 < block.steps <= left
            and block.most_output <= console.room
            and _fits(machine, block.lowest, block.highest)
        ):
            if node.tosses:
                console.draws -= 1  # the stepper makes the same toss again
            return min(block.steps, left) or 1
        if is_scan(block) and isinstance(tape, bytearray):
            times = scan(block, tape, pointer, left // block.steps)
        else:
            times = min(block.laps[value] or 1, left // block.steps) if block.laps else 1
            _apply(block, machine, times)
        machine.position, machine.pointer = block.end.at, pointer + block.shift * times
        machine.steps += block.steps * times
        self._block_runs.add(block, times)
        return 0


def _apply(block: BasicBlock, machine: TapeStepper, times: int) -> None:
    tape, pointer = machine.tape, machine.pointer
    if block.texts:
        machine.console.write("".join([texts[tape[pointer + at]] for at, texts in block.texts]))
    for offset, amount in block.adds.items():
        tape[pointer + offset] = (tape[pointer + offset] + amount * times) % block.modulus
    for offset, value in block.sets.items():
        tape[pointer + offset] = value


def _fits(machine: TapeStepper, lowest: int, highest: int) -> bool:
    """Whether the cells at these offsets from the pointer exist, after growing the tape."""
    return machine.pointer + lowest >= 0 and machine.reserve(machine.pointer + highest)
