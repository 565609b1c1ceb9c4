"""Turns a loop nest into one Python function. The laps of this countdown come out as:

    >*_`v       for lap in range(laps):
    ^   <        if c0:
       @          write(K0[c0])
                  c0 = (c0 + 255) % 256
                  continue
                 label = 2; break

Additions wait until the lap ends, since tests and prints can allow for them. So adding 1, testing
for 0 and taking 1 away again is just `if c0 != 255`.

An operation that was not folded into a block is compiled as a call of its own `execute`, so any
operation compiles. If the call raises, the function takes a side exit and returns the error.
"""

from collections.abc import Mapping
from contextlib import nullcontext
from typing import NamedTuple

from ....engine.heat import Segment
from ...jit.codegen import CompiledLoop, LoopWriter
from ..operations import Operation
from .blocks import Block, Node
from .loops import LoopNest
from .reads import READS, inline_read
from .variables import Variables, index

_MOST_LAPS_WITH_CALLS = 2_000


class Exit(NamedTuple):
    node: Node
    shift: int  # of the pointer, from the function's `p`


class Entry(NamedTuple):
    """How to enter compiled code at one header."""

    code: CompiledLoop[Exit]
    label: int
    shift: int
    lowest: int  # offsets from the pointer that must be on the tape
    highest: int
    most_output: int  # of one lap
    most_laps: int


class _Trace(NamedTuple):
    """A lap, from its header up to the code that is being written."""

    header: Node
    shift: int
    segments: list[Segment]
    waiting: Mapping[int, int]  # what is still to be added to each cell


def compile_nest(nest: LoopNest) -> dict[Node, Entry]:
    return _Compiler(nest).entries()


class _Compiler:
    def __init__(self, nest: LoopNest) -> None:
        self._nest = nest
        self._modulus = nest.blocks[0].modulus
        self._calls = {type(block.call) for block in nest.blocks if block.call}
        fixed_shifts = nest.fixed_shifts() if self._calls.issubset(READS) else None
        self._pointer_moves = fixed_shifts is None
        self._shifts = fixed_shifts or dict.fromkeys(nest.headers, 0)
        self._reach = nest.reach(self._shifts)
        local_cells = () if self._pointer_moves else self._reach.cells
        self._variables = Variables(local_cells, reads=not self._calls.isdisjoint(READS))
        self._writer: LoopWriter[Exit] = LoopWriter()
        self._labels = {
            header: self._writer.add_header(Exit(header, self._shifts[header]))
            for header in nest.headers
        }

    def entries(self) -> dict[Node, Entry]:
        for header, label in self._labels.items():
            self._writer.begin(label)
            self._write_node(header, _Trace(header, self._shifts[header], [], {}))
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
        code = self._writer.finish("machine, p, printed", before, after, "(p, error)")
        most_laps = min(code.most_laps, _MOST_LAPS_WITH_CALLS) if self._calls else code.most_laps
        entries = {}
        for header, label in self._labels.items():
            shift = self._shifts[header]
            first = lowest[header] if self._pointer_moves else min(lowest.values())
            reach = first - shift, highest - shift
            entries[header] = Entry(code, label, shift, *reach, most_output, most_laps)
        return entries

    def _write_node(self, node: Node, trace: _Trace) -> None:
        possible = set(node.values(self._modulus))
        if (loop := self._nest.closed_forms.get(node)) and (laps := loop.laps):
            trace = self._write_closed_form(loop, laps, trace)
            possible = {value for value in possible if not laps[value]}
        if node.tosses:
            self._writer.line("toss = console.toss()")
        for block in self._nest.branches[node]:
            possible -= block.values
            if not possible:
                self._write_block(block, trace)
                return
            with self._writer.when(self._test(block, trace)):
                self._write_block(block, trace)
        if node.tosses:
            self._writer.line("console.draws -= 1")  # whoever goes on makes the same toss again
        self._write_exit(node, trace)

    def _test(self, block: Block, trace: _Trace) -> str:
        if block.start.tosses:
            return f"toss == {min(block.values)}"
        cell, values = self._variables.cell(trace.shift), block.values
        if added := trace.waiting.get(trace.shift):
            values = frozenset([(value - added) % self._modulus for value in values])
        if len(values) == 1:
            return f"{cell} == {min(values)}"
        if len(values) == self._modulus - 1:
            (other,) = set(range(self._modulus)) - values
            return f"{cell} != {other}" if other else cell
        return f"{cell} in {self._writer.constant(values)}"

    def _write_closed_form(self, loop: Block, laps: list[int], trace: _Trace) -> _Trace:
        """All the laps of a loop that only adds, as a multiplication."""
        self._write_additions({trace.shift: trace.waiting.get(trace.shift, 0)})
        counter = times = self._variables.cell(trace.shift)
        # Most loops take 1 from their counter until that is 0.
        counts_down = loop.adds[0] == self._modulus - 1 and laps == [*range(self._modulus)]
        if not counts_down:
            times = "times"
            self._writer.line(f"times = {self._writer.constant(laps)}[{counter}]")
        self._writer.repeat(loop.segments, times, max(laps))
        for offset, amount in loop.adds.items():
            if amount and (offset or not counts_down):
                term = times if amount == 1 else f"{times} * {amount}"
                self._write_additions({trace.shift + offset: term})
        if counts_down:
            self._writer.line(f"{counter} = 0")
        return trace._replace(waiting={**trace.waiting, trace.shift: 0})

    def _write_additions(self, amounts: Mapping[int, int | str]) -> None:
        for offset, amount in amounts.items():
            if amount:
                cell = self._variables.cell(offset)
                self._writer.line(f"{cell} = ({cell} + {amount}) % {self._modulus}")

    def _write_block(self, block: Block, trace: _Trace) -> None:
        if block.call:
            self._write_additions(trace.waiting)
            trace = trace._replace(waiting={})
            self._write_call(block, block.call, trace)
        writer, cell = self._writer, self._variables.cell
        header, shift, segments, waiting = trace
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
        trace = _Trace(header, shift + block.shift, segments + block.segments, waiting)
        if block.end in self._labels:
            self._write_back_edge(block.end, trace)
        else:
            self._write_node(block.end, trace)

    def _write_call(self, block: Block, call: Operation, trace: _Trace) -> None:
        writer, variables, shift = self._writer, self._variables, trace.shift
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
                self._write_exit(block.start, trace)
        if type(call) not in READS:
            on_tape = f"{-self._reach.lowest[trace.header]} <= p < end"
            with writer.when(f"not {on_tape} or console.room < laps * {self._reach.most_output}"):
                self._write_exit(
                    block.end, trace._replace(segments=trace.segments + block.segments)
                )

    def _write_back_edge(self, header: Node, trace: _Trace) -> None:
        self._write_additions(trace.waiting)
        if self._pointer_moves:
            # Leave if the next lap might reach off the tape.
            guards = [f"p >= end - {trace.shift}"] if trace.shift > 0 else []
            lowest = trace.shift + self._reach.lowest[header]
            if lowest < self._reach.lowest[trace.header]:
                guards.append(f"p < {-lowest}")
            if guards:
                with self._writer.when(" or ".join(guards)):
                    self._writer.leave(trace.segments, Exit(header, trace.shift))
            if trace.shift:
                self._writer.line(f"p += {trace.shift}")
        self._writer.go_to(trace.segments, self._labels[header])

    def _write_exit(self, node: Node, trace: _Trace) -> None:
        self._write_additions(trace.waiting)
        self._writer.leave(trace.segments, Exit(node, trace.shift))
