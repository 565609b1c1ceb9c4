"""The tape machine, one cell at a time. Whatever runs faster must agree with this."""

from collections import Counter
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from ...engine.console import Console
from ...engine.counts import Counts
from ...engine.grid import Direction
from ...engine.heat import Segment
from ...engine.limits import MAX_TAPE_CELLS
from ...engine.machine import Machine, MemoryRow
from ...engine.memory import Memory, after_run, own_accumulators, preset_accumulator
from ...engine.source import Source
from ...engine.steps import Cursor, Registers, Step
from ...engine.stops import Fault, LimitReached, Place
from .geometry import START, Bounded, Geometry, Position
from .operations import (
    HEADS,
    NOTHING,
    Choose,
    Head,
    HeadAtRandom,
    Nothing,
    Operation,
    ReadByte,
    Set,
)
from .rules import TapeRules

_PAGE = 16  # the tape is shown in whole pages, so that it keeps still as the pointer moves
_BATCH = 4096  # moves are counted in batches, which is quicker than one at a time
_ONLY_MOVES = (Nothing, Head)
_MOST_PLAIN_MOVES = 2_000  # that are cached, so that a trace takes constant memory

_Move = tuple[Position, Position | None]


class _PlainMove(NamedTuple):
    """A step that only moves the cursor, and so does the same whatever the tape holds."""

    then: Position | None
    fields: tuple[Cursor, str, str, Direction, Place | None]  # the first ones of its Step


def segment_of(at: Position, then: Position | None, length: int = 1) -> Segment:
    return Segment(at[:2], (then or at)[2], length, then and then[:2])


def _without_last_zeros(cells: bytearray | list[int]) -> bytearray | list[int]:
    if isinstance(cells, bytearray):
        return cells.rstrip(b"\0")
    return cells[: len(bytes(map(bool, cells)).rstrip(b"\0"))]


class TapeStepper(Machine):
    grid: Geometry

    def __init__(self, rules: TapeRules, grid: Geometry, console: Console, memory: Memory) -> None:
        super().__init__(grid, console)
        self.rules = rules
        self.position = START
        # The tape is longer than the cells in use, so that it seldom has to grow.
        self.tape: bytearray | list[int]
        if rules.shares_tape:
            self.tape, self.pointer = bytearray(memory.tape), memory.pointer
        else:
            own = preset_accumulator(memory)
            if not isinstance(own, int):
                own = own_accumulators(memory).get(rules.name, rules.initial)
            self.tape, self.pointer = [own % rules.modulus], 0
        self._inherited = memory
        self._ran: Operation = NOTHING  # what the latest step ran, after any choice was made
        self._reported = Registers(None)  # by the latest step, so that the next can share them
        self._plain_moves: dict[Position, _PlainMove] = {}  # shared with copies
        self._moves: Counts[_Move] = Counts()
        self._uncounted: list[_Move] = []
        self._watched_visits = 0
        self._writers: dict[int, frozenset[Place] | None] = {}  # shared with copies
        if grid.cell(0, 0) is None:
            self.exit_code = 0

    def step(self) -> None:
        at = row, column, heading = self.position
        character = self.grid.cell(row, column) or " "
        operation = self.rules.operations.get(character)
        if operation is None:
            raise Fault(self.rules.explain_unknown(character), (row, column))
        try:
            if isinstance(operation, Choose):
                operation = operation.pick(self.accumulator, heading, row)
            if isinstance(operation, HeadAtRandom):
                operation = HEADS[self.console.toss()]
            operation.execute(self)
            then = operation.route(self.grid, at)
        except Fault as fault:
            fault.place = fault.place or (row, column)
            raise
        self._ran = operation
        self._move_on(at, then)

    def _move_on(self, at: Position, then: Position | None) -> None:
        self._uncounted.append((at, then))
        if len(self._uncounted) == _BATCH:
            self._count_moves()
        if self.watched and at[:2] in self.watched:
            self._watched_visits += 1
        self.steps += 1
        if then is None:
            self.exit_code = 0
        else:
            self.position = then

    def report_step(self) -> list[Step]:
        at, pointer, before = self.position, self.pointer, self._reported
        value = self.tape[pointer]
        if before.accumulator != value or before.pointer != pointer:
            before = self._reported = Registers(value, pointer)
        if known := self._plain_moves.get(at):  # most steps of most programs
            self._move_on(at, known.then)
            return [Step(*known.fields, before, before)]
        row, column, heading = at
        cursor, character = Cursor(0, (row, column), heading), self.grid.cell(row, column) or " "
        mark = self.console.mark()
        self.step()
        category, operation = self.rules.operations[character].category, self._ran
        then = self.position[:2] if self.exit_code is None else None
        # A cursor that turns off the grid has no next position to take its heading from.
        heading = operation.heading if not then and type(operation) is Head else self.position[2]
        if type(self.rules.operations[character]) in _ONLY_MOVES:
            fields = cursor, character, category, heading, then
            if len(self._plain_moves) < _MOST_PLAIN_MOVES:
                self._plain_moves[at] = _PlainMove(then and self.position, fields)
            return [Step(*fields, before, before)]
        read, printed, by_chance = self.console.since(mark)
        replaces = bool(read) or isinstance(operation, Set | ReadByte)
        stores = replaces or operation.category == "compute" or self.tape[pointer] != value
        if category == "branch":
            uses = not isinstance(self.rules.operations[character], HeadAtRandom)
        else:
            uses = category in ("compute", "io") and not replaces
        step = Step(
            cursor,
            character,
            category,
            heading,
            then,
            before,
            after=Registers(self.tape[self.pointer], self.pointer),
            taken=(value,) if uses else (),
            given=(self.tape[pointer],) if stores else (),
            read=read,
            printed=printed,
            by_chance=by_chance,
            tape_cell=pointer if uses or stores else None,
        )
        return [step]

    def _count_moves(self) -> None:
        for move, count in Counter(self._uncounted).items():
            self._moves.add(move, count)
        self._uncounted = []

    @property
    def accumulator(self) -> int:
        return self.tape[self.pointer]

    @accumulator.setter
    def accumulator(self, value: int) -> None:
        self.tape[self.pointer] = value % self.rules.modulus

    def shift(self, cells: int) -> None:
        if self.pointer + cells < 0:
            raise Fault("the tape pointer cannot move left of cell 0.")
        self._require(self.pointer + cells)
        self.pointer += cells

    def store(self, values: list[int]) -> None:
        end, modulus = self.pointer + len(values), self.rules.modulus
        if end > len(self.tape):
            self._require(end - 1)
        self.tape[self.pointer : end] = [each % modulus for each in values]

    def _require(self, index: int) -> None:
        if not self.reserve(index):
            raise LimitReached("memory", f"{MAX_TAPE_CELLS:,} tape cells")

    def reserve(self, index: int) -> bool:
        """Grow the tape to hold this cell, if the limit allows."""
        if len(self.tape) <= index < MAX_TAPE_CELLS:
            self.tape.extend(bytes(min(2 * index + 64, MAX_TAPE_CELLS) - len(self.tape)))
        return index < len(self.tape)

    def copy(self) -> "TapeStepper":
        self._count_moves()
        twin = super().copy()
        twin.tape, twin._moves, twin._uncounted = self.tape[:], self._moves.copy(), []
        return twin

    def same_state(self, other: "TapeStepper") -> bool:
        if not (
            self.position == other.position
            and self.pointer == other.pointer
            and self.accumulator == other.accumulator
            and self.exit_code == other.exit_code
            and self.console.same_state(other.console)
        ):
            return False
        for shorter, longer in (self, other), (other, self):
            shorter.tape.extend(bytes(max(0, len(longer.tape) - len(shorter.tape))))
        return self.tape == other.tape

    @property
    def size(self) -> int:
        return len(self.tape) + 40 * len(self._moves)

    def heat(self) -> Iterator[tuple[Segment, int]]:
        self._count_moves()
        return ((segment_of(at, then), count) for (at, then), count in self._moves.items())

    def watched_visits(self) -> int:
        return self._watched_visits

    def forget_heat(self) -> None:
        self._moves, self._uncounted = Counts(), []

    def memory(self) -> Memory:
        memory, accumulator = self._inherited, self.accumulator
        if self.rules.shares_tape:
            tape = tuple(self.tape[: max(len(_without_last_zeros(self.tape)), self.pointer + 1)])
            return after_run(memory, accumulator=accumulator, tape=tape, pointer=self.pointer)
        own = own_accumulators(memory) | {self.rules.name: accumulator}
        return after_run(memory, accumulator=accumulator, _own_accumulators=tuple(own.items()))

    def cursors(self, most: int) -> list[Cursor]:
        row, column, heading = self.position
        return [] if self.exit_code is not None else [Cursor(0, (row, column), heading)]

    def registers(self, most: int) -> list[Registers]:
        return [] if self.exit_code is not None else [Registers(self.accumulator, self.pointer)]

    def tape_value(self, index: int) -> int:
        return self.tape[index] if index < len(self.tape) else 0

    def tape_writers(self, index: int) -> frozenset[Place] | None:
        from .writers import find_writers  # which only the debugger needs

        if index not in self._writers:
            pointer = self._inherited.pointer if self.rules.shares_tape else 0
            self._writers[index] = find_writers(self.rules, self.grid, pointer, index)
        return self._writers[index]

    def _has_used_tape(self) -> bool:
        """Whether the pointer has moved, or the cells after it have changed."""
        if len(self.tape) == 1:
            return False
        start = self._inherited if self.rules.shares_tape else Memory()
        beyond = slice(self.pointer + 1, self.pointer + 2 * _PAGE)
        pairs = zip_longest(self.tape[beyond], start.tape[beyond], fillvalue=0)
        return self.pointer != start.pointer or any(now != before for now, before in pairs)

    def memory_rows(self, most: int) -> list[MemoryRow]:
        if not (self.rules.moves_pointer or self._has_used_tape()):
            return [MemoryRow("accumulator", (self.accumulator,))]
        pointer = self.pointer
        first = 0 if pointer < _PAGE else (pointer - _PAGE // 2) // _PAGE * _PAGE
        cells = _without_last_zeros(self.tape[first : first + 64 * _PAGE])
        if first + len(cells) <= pointer:
            cells = self.tape[first : pointer + 1]
        values = tuple(cells[: 2 * _PAGE])
        return [MemoryRow("tape", values, first, pointer, len(cells) > 2 * _PAGE)]


class Refused(TapeStepper):
    """A program that its geometry refused. It is shown as written, and fails at its first step."""

    def __init__(
        self, rules: TapeRules, source: Source, console: Console, memory: Memory, fault: Fault
    ) -> None:
        super().__init__(rules, Bounded(source), console, memory)
        self.exit_code = None
        self._fault = fault

    def step(self) -> None:
        raise Fault(str(self._fault), self._fault.place)
