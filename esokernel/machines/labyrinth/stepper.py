"""The Labyrinth machine, one round at a time."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Literal, NamedTuple

from ...engine.characters import describe
from ...engine.console import Console
from ...engine.dialect import Category
from ...engine.grid import Grid
from ...engine.heat import Move, Segment, visits
from ...engine.limits import MAX_MINOTAURS, MAX_VALUES
from ...engine.machine import Machine, MemoryRow
from ...engine.memory import Memory, after_run, starting_stack
from ...engine.steps import Cursor, Registers, Step
from ...engine.stops import Fault, LeftGrid, LimitReached, Place, StackUnderflow, Stop
from . import shown
from .heat import Heat
from .inline import Slot, Trace
from .maze import Maze
from .minotaur import Minotaur
from .values import Value, from_public, in_range, pack, to_public, total_weight, weight

DIGITS = {digit: int(digit) for digit in "0123456789"}
QUOTE = '"'
_STARTS_LITERAL = frozenset([*DIGITS, QUOTE])
_LEAP = 32  # quick rounds between two looks at the clock
_CROWD = 2_000  # values or minotaurs with which a single round can take long

# What a command may touch. Each takes in those before it, and makes a herd slower.
#   "own"       its own minotaur, and the output
#   "shared"    input, chance, timelines, the grid, and the making and ending of minotaurs
#   "everyone"  the other minotaurs, as they stand in that very round
Scope = Literal["own", "shared", "everyone"]


class Operation:
    """What a command does. A new one needs only its `category`, `pops` and `run`."""

    category: Category
    pops = 0
    reads = 0  # the values beneath those that must be there too
    scope: Scope = "everyone"

    def run(self, machine: "LabyrinthStepper", minotaur: Minotaur, *values: Value) -> None:
        """`values` were popped, the top one last."""
        raise NotImplementedError

    def inline(self, trace: Trace, *operands: Slot) -> None:
        """Write code that does the same as `run`."""
        trace.interpret()

    def __init_subclass__(cls) -> None:
        """Inherited inline code would not match a new `run`."""
        if "run" in vars(cls) and "inline" not in vars(cls):
            cls.inline = Operation.inline  # type: ignore[method-assign]


class Rules(NamedTuple):
    """What the machine needs to know of its dialect."""

    operations: Mapping[str, Operation]
    explain_unknown: Callable[[str], str]


class LabyrinthStepper(Machine):
    def __init__(
        self, rules: Rules, grid: Grid, console: Console, memory: Memory, args: Sequence[Value]
    ) -> None:
        super().__init__(grid, console)
        self.rules = rules
        self.maze = Maze.of(grid)
        self.timelines: list[Minotaur] = []  # never changed once saved
        self.values = 0  # counted toward the memory limit
        self.counted = Heat()
        self._written: list[Place] = []
        self._watched_visits = 0
        self._inherited = memory
        self._last_stack: Sequence[Value] = ()
        first = Minotaur((0, -1), (0, 1), 0, [*map(from_public, starting_stack(memory)), *args])
        first.stood = (0, 0)
        self.minotaurs = {0: first}  # by number, so the oldest is first
        self.born = 1
        self.claim(total_weight(first.stack))
        if not grid.rows:
            self.quit(first, 0)

    def step(self) -> None:
        self._written = []
        poll = self.console.poll if self.values + len(self.minotaurs) > _CROWD else None
        for minotaur in [*self.minotaurs.values()]:
            if poll:
                poll()
            self.take_turn(minotaur)
        self.steps += 1

    def report_step(self) -> list[Step]:
        self._written = []
        steps = [self._report_turn(minotaur) for minotaur in [*self.minotaurs.values()]]
        self.steps += 1
        return steps

    def _report_turn(self, minotaur: Minotaur) -> Step:
        cursor, before, literal = (
            shown.cursor(minotaur),
            shown.registers(minotaur),
            minotaur.literal,
        )
        character = self.maze.cell(*cursor.place) or " "
        operation = self.rules.operations.get(character)
        category: str = operation.category if operation else ""
        if cursor.asleep or (isinstance(literal, list) and character != QUOTE):
            category, operation = "asleep" if cursor.asleep else "quoted", None
        finishes = isinstance(literal, int) and operation and character not in DIGITS
        number = literal if finishes and isinstance(literal, int) else None
        pops = operation.pops if operation else 0
        top = [*minotaur.stack[-4:], *([] if number is None else [number])]
        kept = len(minotaur.stack) + (number is not None) - pops
        born, writes, mark = self.born, len(self._written), self.console.mark()
        self.take_turn(minotaur)
        after, child = shown.cursor(minotaur), self.minotaurs.get(born)
        written = self._written[-1] if len(self._written) > writes else None
        return Step(
            cursor,
            character,
            category,
            after.direction,
            after.place if minotaur.number in self.minotaurs else None,
            before,
            shown.registers(minotaur),
            tuple(map(to_public, top[len(top) - pops :])),
            tuple(map(to_public, minotaur.stack[kept:])),
            *self.console.since(mark),
            grid_cell=written,
            stored=written and ord(self.maze.cell(*written) or "\0"),
            finished_number=number,
            fork=shown.cursor(child).direction if child and child.place == cursor.place else None,
        )

    def run_block(self, until: int) -> None:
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

    def run_many_blocks(self, until: int) -> None:
        self.run_block(until)
        for _ in range(min(_LEAP, until - self.steps)):
            if len(self.minotaurs) != 1 or self.values > _CROWD:
                return
            self.step()

    def take_turn(self, minotaur: Minotaur) -> None:
        if minotaur.sleep:
            minotaur.sleep -= 1
            return
        (row, column), velocity = minotaur.place, minotaur.velocity
        place = row, column = row + velocity[0], column + velocity[1]
        character = self.maze.cell(row, column)
        if character is None:
            in_string = isinstance(minotaur.literal, list)
            more = ", in the middle of a string." if in_string else ". End its path with 'Q'."
            raise LeftGrid(f"the minotaur left the grid after this cell{more}", minotaur.stood)
        minotaur.place = place
        try:
            plain = minotaur.literal is None and character not in _STARTS_LITERAL
            if plain or not self._read_literal(minotaur, character):
                self._execute(minotaur, character)
        except Stop as stop:
            self.counted.catch_up(minotaur)
            if isinstance(stop, Fault):
                stop.place = place
            raise
        finally:
            minotaur.stood = place
        if self.watched and place in self.watched:
            self._watched_visits += 1
        then = minotaur.place if minotaur.number in self.minotaurs else None
        if then == place and minotaur.velocity == velocity:
            minotaur.uncounted += 1
        else:
            stretch = place, velocity, minotaur.uncounted, minotaur.velocity, then
            self.counted.stretches.add(stretch)
            minotaur.uncounted = 0

    def _read_literal(self, minotaur: Minotaur, character: str) -> bool:
        """Whether the character was part of a number or a string."""
        literal = minotaur.literal
        if isinstance(literal, list):
            if character == QUOTE:
                self.values -= len(literal)
                minotaur.literal = None
                self.push(minotaur, pack(literal))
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
        if len(stack) < (needed := pops + operation.reads):
            needs = "a value" if needed == 1 else f"{needed} values"
            holds = f"holds only {len(stack)}" if stack else "is empty"
            raise StackUnderflow(f"{describe(character)} needs {needs}, but the stack {holds}.")
        if not pops:
            operation.run(self, minotaur)
            return
        values = stack[-pops:]
        del stack[-pops:]
        for value in values:
            self.values -= 1 if isinstance(value, int) else weight(value)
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
        if isinstance(value, int) and self.values < MAX_VALUES:  # the usual case, without a call
            self.values += 1
        else:
            self.claim(weight(value))
        minotaur.stack.append(value)

    def spawn(self, child: Minotaur) -> None:
        if len(self.minotaurs) >= MAX_MINOTAURS:
            raise LimitReached("memory", f"{MAX_MINOTAURS:,} minotaurs")
        self.claim(total_weight(child.stack, self.console.poll))
        child.number = self.born
        self.minotaurs[self.born] = child
        self.born += 1
        self.counted.births.add((child.place, child.velocity))

    def quit(self, minotaur: Minotaur, status: int) -> None:
        self.values -= total_weight(minotaur.stack, self.console.poll)
        del self.minotaurs[minotaur.number]
        if not self.minotaurs:
            self._last_stack, self.exit_code = minotaur.stack, status

    def write_cell(self, row: int, column: int, character: str) -> None:
        self.claim(self.maze.growth(row, column))
        self.maze.write(row, column, character)
        self._written.append((row, column))

    def copy(self) -> "LabyrinthStepper":
        twin = super().copy()
        twin.minotaurs = {number: each.copy() for number, each in self.minotaurs.items()}
        twin.maze, twin.timelines = self.maze.copy(), self.timelines[:]
        twin.counted, twin._written = self.counted.copy(), self._written[:]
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
        return 40 * (self.values + len(self.counted.stretches)) + 300 * len(self.minotaurs)

    def heat(self) -> Iterator[tuple[Segment, int]]:
        return self.counted.segments(self.minotaurs.values())

    def forks(self) -> Iterator[tuple[Move, int]]:
        return self.counted.forks()

    def watched_visits(self) -> int:
        return self._watched_visits + visits(self.counted.compiled_segments(), self.watched)

    def forget_heat(self) -> None:
        self.counted = Heat()
        for minotaur in self.minotaurs.values():
            minotaur.uncounted = 0

    def memory(self) -> Memory:
        oldest = next(iter(self.minotaurs.values()), None)
        stack = tuple(map(to_public, oldest.stack if oldest else self._last_stack))
        return after_run(self._inherited, stack=stack, accumulator=stack[-1] if stack else None)

    def cursors(self, most: int) -> list[Cursor]:
        return [shown.cursor(each) for each in islice(self.minotaurs.values(), most)]

    def registers(self, most: int) -> list[Registers]:
        return [shown.registers(each) for each in islice(self.minotaurs.values(), most)]

    @property
    def cursor_count(self) -> int:
        return len(self.minotaurs)

    def memory_rows(self, most: int) -> list[MemoryRow]:
        rows = [shown.stack_row(each.stack, each) for each in islice(self.minotaurs.values(), most)]
        return rows or [shown.stack_row(self._last_stack)]

    def cell(self, row: int, column: int) -> str | None:
        return self.maze.cell(row, column)

    def rewritten(self) -> list[Place]:
        return self._written
