"""The Labyrinth machine, one round at a time."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import ClassVar

from ...engine.characters import describe
from ...engine.console import Console
from ...engine.counts import Counts
from ...engine.dialect import Category
from ...engine.grid import Direction, Grid
from ...engine.heat import Move, Segment
from ...engine.limits import MAX_MINOTAURS, MAX_VALUES
from ...engine.machine import Cursor, Machine, MemoryRow, Registers
from ...engine.memory import Memory, Value
from ...engine.stops import Fault, LimitReached, Place, Stop
from .maze import Maze
from .minotaur import Minotaur, heading_of, moved
from .values import in_range, is_character, total_weight, weight

DIGITS = {digit: int(digit) for digit in "0123456789"}
QUOTE = '"'
_STARTS_LITERAL = frozenset([*DIGITS, QUOTE])
_SHOWN_VALUES = 12
_CROWD = 2_000  # values or minotaurs with which a single round can take long


class Operation(ABC):
    category: ClassVar[Category]

    @property
    def pops(self) -> int:
        return 0

    @property
    def involves_everyone(self) -> bool:
        """Whether it sees or affects other minotaurs as they stand in that very round."""
        return False

    @abstractmethod
    def run(self, machine: "LabyrinthStepper", minotaur: Minotaur, *values: Value) -> None:
        """`values` were popped, the top one last."""


@dataclass(frozen=True)
class Rules:
    """What the machine needs to know of its dialect."""

    operations: Mapping[str, Operation]
    explain_unknown: Callable[[str], str]


def trail_of(place: Place, velocity: Direction, then: Place | None) -> Segment:
    return Segment(place, heading_of(velocity), 1, then)


class LabyrinthStepper(Machine):
    def __init__(
        self, rules: Rules, grid: Grid, console: Console, memory: Memory, args: Sequence[Value]
    ) -> None:
        super().__init__(grid, console)
        self.rules = rules
        self.maze = Maze(grid)
        self.minotaurs: dict[int, Minotaur] = {}  # oldest first
        self.timelines: list[Minotaur] = []  # never changed once saved
        self.values = 0  # counted toward the memory limit
        self.born = 0
        self.written: list[Place] = []
        self._inherited = memory
        self._last_stack: Sequence[Value] = ()
        # Keyed by the cell, and the velocity and place that it left the minotaur with.
        self._moves: Counts[tuple[Place, Direction, Place | None]] = Counts()
        self._forks: Counts[tuple[Place, Direction]] = Counts()
        first = Minotaur((0, -1), (0, 1), 0, [*memory.stack, *args], (0, 0))
        self.spawn(first)
        self._forks = Counts()
        if not grid.rows:
            self.quit(first, 0)

    def step(self) -> None:
        self.written = []
        poll = self.console.poll if self.values + len(self.minotaurs) > _CROWD else None
        for minotaur in list(self.minotaurs.values()):
            if poll:
                poll()
            self.take_turn(minotaur)
        self.steps += 1

    def stride(self, until: int) -> None:
        """While every minotaur sleeps, the rounds pass all at once."""
        minotaurs = self.minotaurs.values()
        for minotaur in minotaurs:
            if not minotaur.sleep:
                self.step()
                return
        rounds = min(until - self.steps, *(minotaur.sleep for minotaur in minotaurs))
        for minotaur in minotaurs:
            minotaur.sleep -= rounds
        self.steps += rounds

    def take_turn(self, minotaur: Minotaur) -> None:
        if minotaur.sleep:
            minotaur.sleep -= 1
            return
        (row, column), (down, right) = minotaur.place, minotaur.velocity
        place = row, column = row + down, column + right
        character = self.maze.cell(row, column)
        if character is None:
            raise Fault(
                "the minotaur left the grid after this cell. End its path with 'Q'.", minotaur.stood
            )
        minotaur.place = minotaur.stood = place
        try:
            plain = minotaur.literal is None and character not in _STARTS_LITERAL
            if plain or not self._read_literal(minotaur, character):
                self._execute(minotaur, character)
        except Fault as fault:
            fault.place = place
            raise
        alive = minotaur.number in self.minotaurs
        self._moves.add((place, minotaur.velocity, minotaur.place if alive else None))

    def _read_literal(self, minotaur: Minotaur, character: str) -> bool:
        """Whether the character was part of a number or a string."""
        literal = minotaur.literal
        if isinstance(literal, list):
            if character == QUOTE:
                self.values -= len(literal)
                minotaur.literal = None
                self.push(minotaur, tuple(literal))
            else:
                self.claim(1)
                literal.append(ord(character))
            return True
        if character in DIGITS:
            minotaur.literal = in_range((literal or 0) * 10 + DIGITS[character], "the number")
            return True
        if literal is not None:
            self.push(minotaur, literal)
        minotaur.literal = [] if character == QUOTE else None
        return character == QUOTE

    def _execute(self, minotaur: Minotaur, character: str) -> None:
        operation = self.rules.operations.get(character)
        if operation is None:
            raise Fault(self.rules.explain_unknown(character))
        pops, stack = operation.pops, minotaur.stack
        if not pops:
            operation.run(self, minotaur)
            return
        if len(stack) < pops:
            needs = "a value" if pops == 1 else f"{pops} values"
            holds = f"holds only {len(stack)}" if stack else "is empty"
            raise Fault(f"{describe(character)} needs {needs}, but the stack {holds}.")
        values = stack[-pops:]
        del stack[-pops:]
        for value in values:
            self.values -= 1 if type(value) is int else weight(value)
        height = len(stack)
        try:
            operation.run(self, minotaur, *values)
        except Stop:
            stack[height:] = values  # so that the picture shows what the command was given
            raise

    @property
    def room(self) -> int:
        """How many more values the memory limit allows."""
        return MAX_VALUES - self.values

    def claim(self, values: int) -> None:
        if self.values + values > MAX_VALUES:
            raise LimitReached("memory", f"{MAX_VALUES:,} Labyrinth values")
        self.values += values

    def push(self, minotaur: Minotaur, value: Value) -> None:
        self.claim(1 if type(value) is int else weight(value))
        minotaur.stack.append(value)

    def drop(self, minotaur: Minotaur, index: int) -> None:
        self.values -= weight(minotaur.stack.pop(index))

    def spawn(self, child: Minotaur) -> None:
        if len(self.minotaurs) >= MAX_MINOTAURS:
            raise LimitReached("memory", f"{MAX_MINOTAURS:,} minotaurs")
        self.claim(total_weight(child.stack, self.console.poll))
        child.number = self.born
        self.minotaurs[self.born] = child
        self.born += 1
        self._forks.add((child.place, child.velocity))

    def quit(self, minotaur: Minotaur, status: int) -> None:
        self.values -= total_weight(minotaur.stack, self.console.poll)
        del self.minotaurs[minotaur.number]
        if not self.minotaurs:
            self._last_stack, self.exit_code = minotaur.stack, status

    def write_cell(self, row: int, column: int, character: str) -> None:
        self.claim(self.maze.growth(row, column))
        self.maze.write(row, column, character)
        self.written.append((row, column))

    def copy(self) -> "LabyrinthStepper":
        twin = super().copy()
        twin.minotaurs = {number: each.copy() for number, each in self.minotaurs.items()}
        twin.maze, twin.timelines = self.maze.copy(), self.timelines[:]
        twin._moves, twin.written = self._moves.copy(), self.written[:]
        twin._forks = self._forks.copy()
        return twin

    def same_state(self, other: "LabyrinthStepper") -> bool:
        return (
            self.values == other.values
            and len(self.minotaurs) == len(other.minotaurs)
            and all(map(Minotaur.same_state, self.minotaurs.values(), other.minotaurs.values()))
            and self.console.same_state(other.console)
            # Timelines are only ever added, so within one run their number tells them apart.
            and len(self.timelines) == len(other.timelines)
            and self.maze.same_state(other.maze)
        )

    @property
    def size(self) -> int:
        return 40 * (self.values + len(self._moves)) + 300 * len(self.minotaurs)

    def heat(self) -> Iterator[tuple[Segment, int]]:
        for (cell, velocity, place), count in self._moves.items():
            yield trail_of(cell, velocity, place and moved(place, velocity)), count

    def forks(self) -> Iterator[tuple[Move, int]]:
        for (cell, velocity), count in self._forks.items():
            yield Move(cell, heading_of(velocity), moved(cell, velocity)), count

    def forget_heat(self) -> None:
        self._moves, self._forks = Counts(), Counts()

    def memory(self) -> Memory:
        oldest = next(iter(self.minotaurs.values()), None)
        stack = tuple(oldest.stack if oldest else self._last_stack)
        return replace(self._inherited, stack=stack, accumulator=stack[-1] if stack else None)

    def cursors(self, most: int) -> list[Cursor]:
        return [_cursor(minotaur) for minotaur in islice(self.minotaurs.values(), most)]

    def registers(self, most: int) -> list[Registers]:
        stacks = (minotaur.stack for minotaur in islice(self.minotaurs.values(), most))
        return [Registers(stack[-1] if stack else None, height=len(stack)) for stack in stacks]

    @property
    def cursor_count(self) -> int:
        return len(self.minotaurs)

    def memory_rows(self, most: int) -> list[MemoryRow]:
        return [
            _lane(minotaur.stack, _cursor(minotaur), _literal_text(minotaur.literal))
            for minotaur in islice(self.minotaurs.values(), most)
        ] or [_lane(self._last_stack)]

    def cell(self, row: int, column: int) -> str | None:
        return self.maze.cell(row, column)

    def rewritten(self) -> list[Place]:
        return self.written


def _cursor(minotaur: Minotaur) -> Cursor:
    asleep = minotaur.sleep > 0
    place = minotaur.stood if asleep else moved(minotaur.place, minotaur.velocity)
    return Cursor(minotaur.number, place, heading_of(minotaur.velocity), minotaur.colour, asleep)


def _lane(stack: Sequence[Value], owner: Cursor | None = None, literal: str = "") -> MemoryRow:
    first = max(0, len(stack) - _SHOWN_VALUES)
    return MemoryRow("stack", tuple(stack[first:]), first, len(stack) - 1, False, owner, literal)


def _literal_text(literal: int | list[int] | None) -> str:
    if isinstance(literal, list):
        return QUOTE + "".join(chr(each) if is_character(each) else "?" for each in literal[-24:])
    return "" if literal is None else str(literal)
