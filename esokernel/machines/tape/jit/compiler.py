"""Turns a nest of loops into one Python function.

If every lap brings the pointer back, the cells that the nest touches live in local variables
until it ends. Otherwise the code works on the tape itself.
"""

from typing import NamedTuple

from ....engine.heat import Segment
from ...jit.codegen import CompiledLoop, LoopWriter
from .nests import Nest
from .paths import Junction, Path


class Exit(NamedTuple):
    junction: Junction
    shift: int  # of the pointer, from the function's `p`


class Entry(NamedTuple):
    """The way into compiled code at one top."""

    code: CompiledLoop[Exit]
    top: int
    shift: int
    lowest: int  # offsets from the pointer that must be on the tape
    highest: int
    most_output: int  # of one lap


def compile_nest(nest: Nest) -> dict[Junction, Entry]:
    return _Compiler(nest).entries()


class _Compiler:
    def __init__(self, nest: Nest) -> None:
        self._nest = nest
        shifts = nest.fixed_shifts()
        self._roams = shifts is None
        self._shifts = shifts or dict.fromkeys(nest.tops, 0)
        self._writer: LoopWriter[Exit] = LoopWriter()
        self._tops = {
            top: self._writer.add_header(Exit(top, self._shifts[top])) for top in nest.tops
        }
        self._top = nest.tops[0]  # whose tree is being written
        self._used: set[int] = set()
        self._changed: set[int] = set()
        self._lowest: dict[Junction, int] = {}  # that each top's tree reaches
        self._highest = self._most_output = 0
        for top in nest.tops:
            tree = self._tree(top, self._shifts[top])
            self._lowest[top] = min(shift + path.lowest for path, shift in tree)
            self._highest = max(self._highest, *(shift + path.highest for path, shift in tree))
            self._most_output = max(self._most_output, sum(path.most_output for path, _ in tree))

    def _tree(self, junction: Junction, shift: int) -> list[tuple[Path, int]]:
        """Each path from here to the next tops, with the shift at which it starts."""
        counted = self._nest.counted.get(junction)
        found = [(counted, shift)] if counted else []
        for path in self._nest.branches[junction]:
            found.append((path, shift))
            if path.end not in self._tops:
                found += self._tree(path.end, shift + path.shift)
        return found

    def entries(self) -> dict[Junction, Entry]:
        for top, number in self._tops.items():
            self._top = top
            self._writer.begin(number)
            self._fork(top, self._shifts[top], [])
        before = [f"{self._cell(at)} = tape[p + {at}]" for at in sorted(self._used)]
        after = [f"tape[p + {at}] = {self._cell(at)}" for at in sorted(self._changed)]
        if self._roams:
            before, after = [f"end = len(tape) - {self._highest}"], []
        code = self._writer.finish("tape, p, write, console", before, after, "p")
        entries = {}
        for top, number in self._tops.items():
            shift = self._shifts[top]
            lowest = self._lowest[top] if self._roams else min(self._lowest.values())
            reach = lowest - shift, self._highest - shift
            entries[top] = Entry(code, number, shift, *reach, self._most_output)
        return entries

    def _cell(self, offset: int) -> str:
        if self._roams:
            return f"tape[p + {offset}]" if offset else "tape[p]"
        self._used.add(offset)
        return f"c{offset}".replace("-", "_")

    def _assign(self, offset: int, value: str) -> None:
        self._changed.add(offset)
        self._writer.line(f"{self._cell(offset)} = {value}")

    def _fork(self, junction: Junction, shift: int, trails: list[Segment]) -> None:
        choices, possible = junction.choices, set(range(len(junction.paths)))
        if (path := self._nest.counted.get(junction)) and (laps := path.laps):
            always_leaves = laps.count(0) + choices.count(path.choice) == len(choices)
            self._count_laps(path, laps, shift)
            if always_leaves:
                possible.remove(path.choice)
        if junction.tosses:
            self._writer.line("toss = console.toss()")
        for path in self._nest.branches[junction]:
            possible.remove(path.choice)
            if not possible:
                self._branch(path, shift, trails)
                return
            with self._writer.when(self._test(junction, path.choice, shift)):
                self._branch(path, shift, trails)
        if junction.tosses:
            self._writer.line("console.draws -= 1")  # whoever goes on makes the same toss again
        self._writer.leave(trails, Exit(junction, shift))

    def _test(self, junction: Junction, choice: int, shift: int) -> str:
        if junction.tosses:
            return f"toss == {choice}"
        choices, cell = junction.choices, self._cell(shift)
        taken = choices.count(choice)
        if choices[0] == choice and taken == 1:
            return f"not {cell}"
        if choices[0] != choice and taken == len(choices) - 1:
            return cell
        return f"{self._writer.constant(choices)}[{cell}] == {choice}"

    def _count_laps(self, path: Path, laps: list[int], shift: int) -> None:
        counter = self._cell(shift)
        # The commonest loop takes 1 from its counter until that is 0.
        counts_down = path.adds[0] == path.modulus - 1 and laps == [*range(path.modulus)]
        times = counter
        if not counts_down:
            times = "times"
            self._writer.line(f"times = {self._writer.constant(laps)}[{counter}]")
        self._writer.repeat(path.trails, times, max(laps))
        for offset, amount in path.adds.items():
            if amount and (offset or not counts_down):
                terms = {1: f"+ {times}", path.modulus - 1: f"- {times}"}
                term = terms.get(amount, f"+ {times} * {amount}")
                self._add(shift + offset, term, path.modulus)
        if counts_down:
            self._assign(shift, "0")

    def _add(self, offset: int, term: str, modulus: int) -> None:
        self._assign(offset, f"({self._cell(offset)} {term}) % {modulus}")

    def _branch(self, path: Path, shift: int, trails: list[Segment]) -> None:
        writer, trails = self._writer, trails + path.trails
        for offset, printout in path.prints:
            writer.line(f"write({writer.constant(printout)}[{self._cell(shift + offset)}])")
        for offset, amount in path.adds.items():
            if amount:
                self._add(shift + offset, f"+ {amount}", path.modulus)
        for offset, value in path.sets.items():
            self._assign(shift + offset, str(value))
        shift += path.shift
        if path.end not in self._tops:
            self._fork(path.end, shift, trails)
            return
        if self._roams:
            self._move_pointer(Exit(path.end, shift), trails)
        writer.go_to(trails, self._tops[path.end])

    def _move_pointer(self, to: Exit, trails: list[Segment]) -> None:
        """Leave instead, if the next lap might reach off the tape."""
        doubts, lowest = [], to.shift + self._lowest[to.junction]
        if to.shift > 0:
            doubts.append(f"p >= end - {to.shift}")
        if lowest < self._lowest[self._top]:
            doubts.append(f"p < {-lowest}")
        if doubts:
            with self._writer.when(" or ".join(doubts)):
                self._writer.leave(trails, to)
        if to.shift:
            self._writer.line(f"p += {to.shift}")
