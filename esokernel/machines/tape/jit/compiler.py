"""Turns a loop nest into one Python function. The laps of this countdown come out as:

    >*_`v       for lap in range(laps):
    ^   <        if c0:
       @          write(K0[c0])
                  c0 = (c0 + 255) % 256
                  continue
                 label = 2; break

Additions are put off until the lap ends, and tests and prints are adjusted for them. So adding 1,
testing for 0 and taking 1 away again is just `if c0 != 255`.

An operation that was not folded into a block is compiled as a call of its own `execute`, so any
operation compiles. If the call raises, the function takes a side exit and returns the error.

The caller keeps within a step limit by allowing only as many laps as fit if each is the longest.
Near the limit that means many short calls. So a nest can be compiled a second time, with code that
counts its steps down in `spare`. That is slower, but it gets close to the limit in one call.
"""

from collections.abc import Mapping
from contextlib import nullcontext
from typing import NamedTuple

from ....engine.heat import Segment
from ...jit.codegen import CompiledLoop, LoopWriter
from ..operations import Operation
from .blocks import BasicBlock, Node
from .loops import LoopNest
from .reads import READS, inline_read
from .variables import Variables, index

_MOST_LAPS_WITH_CALLS = 2_000


class NestExit(NamedTuple):
    node: Node
    shift: int  # of the pointer, from the function's `p`


class NestEntry(NamedTuple):
    """How to enter compiled code at one header."""

    nest: LoopNest
    code: CompiledLoop[NestExit]
    label: int
    shift: int
    lowest: int  # offsets from the pointer that must be on the tape
    highest: int
    most_output: int  # of one lap
    most_laps: int
    margin: int | None  # if the code counts steps: how many it may take beyond `spare`


class _Lap(NamedTuple):
    """A lap, from its header up to the code that is being written."""

    header: Node
    shift: int
    segments: list[Segment]
    waiting: Mapping[int, int]  # what is still to be added to each cell

    @property
    def steps(self) -> int:
        return sum(segment.length for segment in self.segments)


def compile_nest(nest: LoopNest, counts_steps: bool = False) -> dict[Node, NestEntry]:
    return _NestCompiler(nest, counts_steps).entries()


class _NestCompiler:
    def __init__(self, nest: LoopNest, counts_steps: bool) -> None:
        self._nest = nest
        self._counts_steps = counts_steps
        self._longest_path = 0
        self._modulus = nest.blocks[0].modulus
        self._calls = {type(block.call) for block in nest.blocks if block.call}
        fixed_shifts = nest.fixed_shifts() if self._calls.issubset(READS) else None
        self._pointer_moves = fixed_shifts is None
        self._shifts = fixed_shifts or dict.fromkeys(nest.headers, 0)
        self._reach = nest.reach(self._shifts)
        local_cells = () if self._pointer_moves else self._reach.cells
        self._variables = Variables(local_cells, reads=not self._calls.isdisjoint(READS))
        self._writer: LoopWriter[NestExit] = LoopWriter()
        self._labels = {
            header: self._writer.add_header(NestExit(header, self._shifts[header]))
            for header in nest.headers
        }

    def entries(self) -> dict[Node, NestEntry]:
        for header, label in self._labels.items():
            self._writer.begin(label)
            self._write_node(header, _Lap(header, self._shifts[header], [], {}))
        lowest, highest, most_output, _ = self._reach
        before = [
            "tape, console, write, error = machine.tape, machine.console, printed.append, None"
        ]
        if self._calls:
            before.append("data = console.input.data")
        if self._pointer_moves:
            before.append(f"end = len(tape) - {highest}")
        before += self._variables.loads()
        after = self._variables.stores()
        code = self._writer.finish("machine, p, printed, spare", before, after, "(p, error)")
        most_laps = min(code.most_laps, _MOST_LAPS_WITH_CALLS) if self._calls else code.most_laps
        margin = self._longest_path if self._counts_steps else None
        entries = {}
        for header, label in self._labels.items():
            shift = self._shifts[header]
            first = lowest[header] if self._pointer_moves else min(lowest.values())
            entries[header] = NestEntry(
                nest=self._nest,
                code=code,
                label=label,
                shift=shift,
                lowest=first - shift,
                highest=highest - shift,
                most_output=most_output,
                most_laps=most_laps,
                margin=margin,
            )
        return entries

    def _write_node(self, node: Node, lap: _Lap) -> None:
        possible = set(node.values(self._modulus))
        if (loop := self._nest.closed_forms.get(node)) and (laps := loop.laps):
            lap = self._write_closed_form(loop, laps, lap)
            possible = {value for value in possible if not laps[value]}
        if node.tosses:
            self._writer.line("toss = console.toss()")
        for block in self._nest.branches[node]:
            possible -= block.values
            if not possible:
                self._write_block(block, lap)
                return
            with self._writer.when(self._test(block, lap)):
                self._write_block(block, lap)
        if node.tosses:
            self._writer.line("console.draws -= 1")  # the next tier makes the same toss again
        self._write_exit(node, lap)

    def _test(self, block: BasicBlock, lap: _Lap) -> str:
        if block.start.tosses:
            return f"toss == {min(block.values)}"
        cell, values = self._variables.cell(lap.shift), block.values
        if added := lap.waiting.get(lap.shift):
            values = frozenset([(value - added) % self._modulus for value in values])
        if len(values) == 1:
            return f"{cell} == {min(values)}"
        if len(values) == self._modulus - 1:
            (other,) = set(range(self._modulus)) - values
            return f"{cell} != {other}" if other else cell
        return f"{cell} in {self._writer.constant(values)}"

    def _write_closed_form(self, loop: BasicBlock, laps: list[int], lap: _Lap) -> _Lap:
        """All the laps of a loop that only adds, as a multiplication."""
        self._write_additions({lap.shift: lap.waiting.get(lap.shift, 0)})
        lap = lap._replace(waiting={**lap.waiting, lap.shift: 0})
        counter = times = self._variables.cell(lap.shift)
        # Most loops take 1 from their counter until that is 0.
        counts_down = loop.adds[0] == self._modulus - 1 and laps == [*range(self._modulus)]
        if not counts_down:
            times = "times"
            self._writer.line(f"times = {self._writer.constant(laps)}[{counter}]")
        if self._counts_steps:
            self._writer.line(f"spare -= {times} * {loop.steps}")
            with self._writer.when("spare < 0"):
                self._write_exit(loop.start, lap)
        self._writer.repeat(loop.segments, times, max(laps))
        for offset, amount in loop.adds.items():
            if amount and (offset or not counts_down):
                term = times if amount == 1 else f"{times} * {amount}"
                self._write_additions({lap.shift + offset: term})
        if counts_down:
            self._writer.line(f"{counter} = 0")
        return lap

    def _write_additions(self, amounts: Mapping[int, int | str]) -> None:
        for offset, amount in amounts.items():
            if amount:
                cell = self._variables.cell(offset)
                self._writer.line(f"{cell} = ({cell} + {amount}) % {self._modulus}")

    def _write_block(self, block: BasicBlock, lap: _Lap) -> None:
        if block.call:
            self._write_additions(lap.waiting)
            lap = lap._replace(waiting={})
            self._write_call(block, block.call, lap)
        writer, cell = self._writer, self._variables.cell
        header, shift, segments, waiting = lap
        for prints in block.prints:
            offset = shift + prints.offset
            for texts in prints.texts(self._modulus, added=waiting.get(offset, 0)):
                writer.line(f"write({writer.constant(texts)}[{cell(offset)}])")
        waiting = dict(waiting)
        for offset, amount in block.adds.items():
            waiting[shift + offset] = (waiting.get(shift + offset, 0) + amount) % self._modulus
        for offset, value in block.sets.items():
            waiting[shift + offset] = 0
            writer.line(f"{cell(shift + offset)} = {value}")
        lap = _Lap(header, shift + block.shift, segments + block.segments, waiting)
        self._longest_path = max(self._longest_path, lap.steps)
        if block.end in self._labels:
            self._write_back_edge(block.end, lap)
        else:
            self._write_node(block.end, lap)

    def _write_call(self, block: BasicBlock, call: Operation, lap: _Lap) -> None:
        writer, variables, shift = self._writer, self._variables, lap.shift
        inline = inline_read(call, variables.cell(shift), self._modulus, writer.constant)
        if inline:
            writer.line(f"try: {'; '.join(inline)}")
        with writer.suite("except Exception") if inline else nullcontext():
            if self._reach.most_output:
                writer.line('if printed: console.write("".join(printed)); printed.clear()')
            for line in (
                *variables.stores(first=shift),
                f"machine.pointer = {index(shift)}",
                f"try: {writer.constant(call.execute)}(machine)",
                "except Exception as raised: error = raised",
                *variables.loads(first=shift),
            ):
                writer.line(line)
            if type(call) not in READS:
                writer.line(f"p = machine.pointer - {shift}")
            with writer.when("error"):
                self._write_exit(block.start, lap)
        if type(call) not in READS:
            on_tape = f"{-self._reach.lowest[lap.header]} <= p < end"
            with writer.when(f"not {on_tape} or console.room < laps * {self._reach.most_output}"):
                self._write_exit(block.end, lap._replace(segments=lap.segments + block.segments))

    def _write_back_edge(self, header: Node, lap: _Lap) -> None:
        self._write_additions(lap.waiting)
        guards = []
        if self._counts_steps:
            self._writer.line(f"spare -= {lap.steps}")
            guards.append("spare < 0")
        if self._pointer_moves:
            # Leave if the next lap might reach off the tape.
            if lap.shift > 0:
                guards.append(f"p >= end - {lap.shift}")
            lowest = lap.shift + self._reach.lowest[header]
            if lowest < self._reach.lowest[lap.header]:
                guards.append(f"p < {-lowest}")
        if guards:
            with self._writer.when(" or ".join(guards)):
                self._writer.leave(lap.segments, NestExit(header, lap.shift))
        if self._pointer_moves and lap.shift:
            self._writer.line(f"p += {lap.shift}")
        self._writer.go_to(lap.segments, self._labels[header])

    def _write_exit(self, node: Node, lap: _Lap) -> None:
        self._write_additions(lap.waiting)
        self._writer.leave(lap.segments, NestExit(node, lap.shift))
