"""A basic block: the cells from one branch to the next, summed up as their effect.

Steering is dropped, and the rest is folded into offsets from the pointer at the block's start.
Eso2D's  _}00#{v  becomes

    prints  cell 1, plus 10
    adds    {0: 255, 1: 10}
    shift   0, having reached from 0 to 1

An operation that cannot be folded, such as a read, gets a block of its own that just calls it.
"""

from collections.abc import Iterable
from functools import cached_property, lru_cache

from ....engine.heat import Segment
from ..geometry import Position
from ..operations import (
    HEADS,
    Add,
    Choose,
    GoTo,
    Head,
    HeadAtRandom,
    Nothing,
    Operation,
    Print,
    Set,
    Shift,
    Skip,
    TurnBack,
    outcomes,
)
from ..stepper import segment_of
from .printing import Prints, Texts, widest

_FOLDABLE = {Add, Set, Shift, Nothing, Head, TurnBack, Skip, GoTo}


def is_foldable(operation: Operation, modulus: int) -> bool:
    """A plug-in's subclass of an operation may do anything, so it is not foldable."""
    if type(operation) is Print:
        return widest(operation.form, modulus) is not None
    return type(operation) in _FOLDABLE


class Node:
    """A position where blocks start. The accumulator or a random toss picks the block."""

    def __init__(self, at: Position, operation: Operation | None) -> None:
        self.at = at
        self.operation = operation
        self.choose = operation if isinstance(operation, Choose) else None
        self.tosses = isinstance(operation, HeadAtRandom)
        self.blocks: list[BasicBlock] = []
        self.by_value: dict[int, BasicBlock] = {}

    def values(self, modulus: int) -> range:
        """The possible values of the accumulator or the toss. A node with no branch has only 0."""
        return range(len(HEADS) if self.tosses else modulus if self.choose else 1)


class BasicBlock:
    end: Node

    def __init__(self, start: Node, operation: Operation | None, modulus: int) -> None:
        self.start = start
        self.operation = operation  # what its first cell does
        self.modulus = modulus
        self.steps = 0
        self.stretches: list[tuple[Position, Position, int]] = []  # from, to and length
        self.call: Operation | None = None
        self.shift = self.lowest = self.highest = 0
        self.adds: dict[int, int] = {}
        self.sets: dict[int, int] = {}
        self.prints: list[Prints] = []

    @property
    def size(self) -> int:
        return len(self.adds) + len(self.sets) + len(self.texts)

    @property
    def segments(self) -> list[Segment]:
        return [segment_of(*stretch) for stretch in self.stretches]

    @property
    def cells(self) -> set[int]:
        return {0, *self.adds, *self.sets, *(each.offset for each in self.prints)}

    @cached_property
    def texts(self) -> list[tuple[int, Texts]]:
        """For each print: its cell's offset, and its text for each starting value of that cell."""
        return [(each.offset, texts) for each in self.prints for texts in each.texts(self.modulus)]

    @cached_property
    def most_output(self) -> int:
        return sum(
            len(each.amounts) * (widest(each.form, self.modulus) or 0) for each in self.prints
        )

    @cached_property
    def values(self) -> frozenset[int]:
        """The accumulators or tosses for which the node runs this block."""
        node = self.start
        seen = frozenset(value for value, block in node.by_value.items() if block is self)
        made = outcomes(node.choose, node.at[2], node.at[0], self.modulus) if node.choose else []
        return seen.union(*(values for each, values in made if each == self.operation))

    @cached_property
    def is_silent_loop(self) -> bool:
        """Whether the block leads back to its start, and only adds and moves the pointer."""
        return self.end is self.start and not (self.start.tosses or self.sets or self.prints)

    @cached_property
    def laps(self) -> list[int] | None:
        """For a loop that only adds: its laps for each accumulator, or 0 if it never leaves."""
        if self.shift or not self.is_silent_loop:
            return None
        step = self.adds.get(0)
        return _laps(self.values, step, self.modulus) if step and self.start.choose else None

    def fold(self, operations: Iterable[Operation]) -> None:
        for operation in operations:
            if type(operation) is Shift:
                self.shift += operation.cells
                if self.shift > self.highest:
                    self.highest = self.shift
                elif self.shift < self.lowest:
                    self.lowest = self.shift
            elif type(operation) is Add:
                self.add(operation.amount)
            elif type(operation) is Print:
                self.print(operation, [0])
                self.add(operation.then_add)
            elif type(operation) is Set:
                self.adds.pop(self.shift, None)
                self.sets[self.shift] = operation.value % self.modulus

    def add(self, amount: int) -> None:
        if amount:
            changes = self.sets if self.shift in self.sets else self.adds
            changes[self.shift] = (changes.get(self.shift, 0) + amount) % self.modulus

    def print(self, operation: Print, amounts: list[int]) -> None:
        """Print the accumulator plus each of these amounts."""
        is_set = self.shift in self.sets
        added = self.sets[self.shift] if is_set else self.adds.get(self.shift, 0)
        if not self.prints or self.prints[-1][:3] != (self.shift, is_set, operation.form):
            self.prints.append(Prints(self.shift, is_set, operation.form, []))
        modulus = self.modulus
        self.prints[-1].amounts.extend([(added + amount) % modulus for amount in amounts])


@lru_cache(maxsize=256)
def _laps(looping: frozenset[int], step: int, modulus: int) -> list[int] | None:
    """The laps for each accumulator, counted backward from each value that leaves the loop."""
    laps = [0] * modulus
    for leaving in set(range(modulus)) - looping:
        value, count = (leaving - step) % modulus, 1
        while value in looping:
            laps[value] = count
            value, count = (value - step) % modulus, count + 1
    return laps if any(laps) else None
