"""Turns a loop nest into one Python function.

If every lap brings the pointer `p` back, the cells live in local variables until the function
ends. Otherwise it works on the tape itself. The laps of this countdown

    >*_`v       for lap in range(laps):
    ^   <        if c0:
       @          write(K0[c0])
                  c0 = (c0 + 255) % 256
                  continue
                 label = 2; break

An operation that was not folded into a block is compiled as a call of its own `execute`, so any
operation compiles. If the call raises, the function takes a side exit and returns the error.
"""

from typing import NamedTuple

from ....engine.heat import Segment
from ...jit.codegen import CompiledLoop, LoopWriter
from ..operations import Operation, ReadByte, ReadLine
from .blocks import Block, Node
from .loops import LoopNest

_READS = (ReadByte, ReadLine)  # known neither to print nor to move the pointer
_MOST_LAPS_WITH_CALLS = 2_000
_FLUSH = 'if printed: console.write("".join(printed)); printed.clear()'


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


def compile_nest(nest: LoopNest) -> dict[Node, Entry]:
    return _Compiler(nest).entries()


class _Compiler:
    def __init__(self, nest: LoopNest) -> None:
        self._nest = nest
        self._calls = {type(block.call) for block in nest.blocks if block.call}
        fixed_shifts = nest.fixed_shifts() if self._calls.issubset(_READS) else None
        self._in_locals = fixed_shifts is not None
        self._shifts = fixed_shifts or dict.fromkeys(nest.headers, 0)
        self._writer: LoopWriter[Exit] = LoopWriter()
        self._labels = {
            header: self._writer.add_header(Exit(header, self._shifts[header]))
            for header in nest.headers
        }
        self._header = nest.headers[0]  # whose tree is being written
        self._lowest: dict[Node, int] = {}  # that each header's tree reaches
        self._highest = self._most_output = 0
        self._offsets: set[int] = set()  # of the cells that the nest uses
        for header in nest.headers:
            tree = nest.tree(header, self._shifts[header])
            self._lowest[header] = min(shift + block.lowest for block, shift in tree)
            self._most_output = max(self._most_output, sum(block.most_output for block, _ in tree))
            for block, shift in tree:
                self._highest = max(self._highest, shift + block.highest)
                used = 0, *block.adds, *block.sets, *(offset for offset, _ in block.prints)
                self._offsets.update(shift + offset for offset in used)

    def entries(self) -> dict[Node, Entry]:
        for header, label in self._labels.items():
            self._header = header
            self._writer.begin(label)
            self._write_node(header, self._shifts[header], [])
        before = [
            "tape, console, write, error = machine.tape, machine.console, printed.append, None",
            *(["data = console.input.data"] if ReadByte in self._calls else []),
            *(self._loads() if self._in_locals else [f"end = len(tape) - {self._highest}"]),
        ]
        code = self._writer.finish("machine, p, printed", before, self._stores(), "(p, error)")
        most_laps = min(code.most_laps, _MOST_LAPS_WITH_CALLS) if self._calls else code.most_laps
        entries = {}
        for header, label in self._labels.items():
            shift = self._shifts[header]
            lowest = min(self._lowest.values()) if self._in_locals else self._lowest[header]
            reach = lowest - shift, self._highest - shift
            entries[header] = Entry(code, label, shift, *reach, self._most_output, most_laps)
        return entries

    def _cell(self, offset: int) -> str:
        return f"c{offset}".replace("-", "_") if self._in_locals else f"tape[{_index(offset)}]"

    def _locals(self, first: int | None) -> list[int]:
        offsets = sorted(self._offsets) if self._in_locals else []
        return [offset for offset in offsets if first is None or offset >= first]

    def _loads(self, first: int | None = None) -> list[str]:
        return [f"{self._cell(offset)} = tape[{_index(offset)}]" for offset in self._locals(first)]

    def _stores(self, first: int | None = None) -> list[str]:
        return [f"tape[{_index(offset)}] = {self._cell(offset)}" for offset in self._locals(first)]

    def _write_node(self, node: Node, shift: int, ran: list[Segment]) -> None:
        """`ran` has the cells from the lap's start to here."""
        writer, modulus = self._writer, self._nest.blocks[0].modulus
        possible = set(node.values(modulus))
        if (loop := self._nest.closed_forms.get(node)) and (laps := loop.laps):
            self._write_closed_form(loop, laps, shift)
            possible = {value for value in possible if not laps[value]}
        if node.tosses:
            writer.line("toss = console.toss()")
        for block in self._nest.branches[node]:
            possible -= block.values
            if not possible:
                self._write_block(block, shift, ran)
                return
            with writer.when(self._test(block, "toss" if node.tosses else self._cell(shift))):
                self._write_block(block, shift, ran)
        if node.tosses:
            writer.line("console.draws -= 1")  # whoever goes on makes the same toss again
        writer.leave(ran, Exit(node, shift))

    def _test(self, block: Block, value: str) -> str:
        if len(block.values) == 1:
            return f"{value} == {min(block.values)}"
        if len(block.values) == block.modulus - 1 and 0 not in block.values:
            return value
        return f"{value} in {self._writer.constant(block.values)}"

    def _write_closed_form(self, loop: Block, laps: list[int], shift: int) -> None:
        counter = times = self._cell(shift)
        # Most loops take 1 from their counter until that is 0.
        counts_down = loop.adds[0] == loop.modulus - 1 and laps == [*range(loop.modulus)]
        if not counts_down:
            times = "times"
            self._writer.line(f"times = {self._writer.constant(laps)}[{counter}]")
        self._writer.repeat(loop.segments, times, max(laps))
        for offset, amount in loop.adds.items():
            if amount and (offset or not counts_down):
                term = times if amount == 1 else f"{times} * {amount}"
                self._write_add(shift + offset, term, loop.modulus)
        if counts_down:
            self._writer.line(f"{counter} = 0")

    def _write_add(self, offset: int, amount: str, modulus: int) -> None:
        cell = self._cell(offset)
        self._writer.line(f"{cell} = ({cell} + {amount}) % {modulus}")

    def _write_block(self, block: Block, shift: int, ran: list[Segment]) -> None:
        writer = self._writer
        if block.call:
            self._write_call(block, block.call, shift, ran)
        for offset, texts in block.prints:
            writer.line(f"write({writer.constant(texts)}[{self._cell(shift + offset)}])")
        for offset, amount in block.adds.items():
            if amount:
                self._write_add(shift + offset, str(amount), block.modulus)
        for offset, value in block.sets.items():
            writer.line(f"{self._cell(shift + offset)} = {value}")
        shift, ran = shift + block.shift, ran + block.segments
        if block.end not in self._labels:
            self._write_node(block.end, shift, ran)
            return
        if not self._in_locals:
            self._write_pointer_move(Exit(block.end, shift), ran)
        writer.go_to(ran, self._labels[block.end])

    def _write_call(self, block: Block, call: Operation, shift: int, ran: list[Segment]) -> None:
        writer, is_read = self._writer, type(call) in _READS
        lines = [
            *([_FLUSH] if self._most_output else []),
            *self._stores(first=shift),
            f"machine.pointer = {_index(shift)}",
            f"try: {writer.constant(call.execute)}(machine)",
            "except Exception as raised: error = raised",
            *(self._loads(first=shift) if is_read else [f"p = machine.pointer - {shift}"]),
        ]
        if type(call) is ReadByte and block.modulus >= 256:
            # Inline while the input lasts. Then the call waits for more, or finds its end.
            inline = f"try: {self._cell(shift)} = data[console.position]; console.position += 1"
            lines = [inline, "except IndexError:", *(f" {line}" for line in lines)]
        for line in lines:
            writer.line(line)
        with writer.when("error"):
            writer.leave(ran, Exit(block.start, shift))
        if not is_read:
            on_tape = f"{-self._lowest[self._header]} <= p < end"
            with writer.when(f"not {on_tape} or console.room < laps * {self._most_output}"):
                writer.leave(ran + block.segments, Exit(block.end, shift))

    def _write_pointer_move(self, to: Exit, ran: list[Segment]) -> None:
        """Take a side exit instead, if the next lap might reach off the tape."""
        guards, lowest = [], to.shift + self._lowest[to.node]
        if to.shift > 0:
            guards.append(f"p >= end - {to.shift}")
        if lowest < self._lowest[self._header]:
            guards.append(f"p < {-lowest}")
        if guards:
            with self._writer.when(" or ".join(guards)):
                self._writer.leave(ran, to)
        if to.shift:
            self._writer.line(f"p += {to.shift}")


def _index(offset: int) -> str:
    return f"p + {offset}" if offset else "p"
