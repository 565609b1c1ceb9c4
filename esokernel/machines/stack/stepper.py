"""The stack machine, one step at a time.

A step is a round. In it each cursor, oldest first, runs the cell that it stands on and moves on by
its velocity. Most languages never have a second cursor.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from itertools import islice
from typing import Any, Literal, NamedTuple

from ...engine.characters import describe
from ...engine.console import Console
from ...engine.dialect import Category
from ...engine.heat import Move, Segment, visits
from ...engine.history import OutOfTime, Poll
from ...engine.limits import MAX_CURSORS, MAX_VALUES
from ...engine.machine import Machine, MemoryRow
from ...engine.memory import Memory, after_run
from ...engine.steps import Cursor, Number, Registers, Step
from ...engine.stops import Fault, LeftGrid, LimitReached, Place, StackUnderflow, Stop
from . import shown
from .cursor import StackCursor, heading_of
from .heat import HeatCounter
from .numbers import Numbers
from .playfield import Playfield
from .values import Value, kept_value, shown_value, total_weight, weight

_QUICK_ROUNDS = 32  # between two looks at the clock
_CROWD = 2_000  # with more values and cursors than this, a round can take long

# What a command may touch. Each scope includes those before it, and is slower with many cursors.
#   "own"       its own cursor, and the output
#   "shared"    input, randomness, the grid, saved cursors, and the making and ending of cursors
#   "everyone"  the other cursors, as they stand in that very round
Scope = Literal["own", "shared", "everyone"]
# Gives the kind, the label and the values of each row that is shown below a cursor's stack.
MoreRows = Callable[[StackCursor], Iterable[tuple[str, str, Sequence[Value]]]]


class StackOperation:
    """What a command does."""

    category: Category
    pops = 0
    scope: Scope = "everyone"
    is_digit = False  # any other command first pushes the number that digits have spelled

    def run(self, machine: "StackMachine", cursor: StackCursor, *values: Any) -> None:
        """Run the command. `values` are those already popped for it, with the top one last."""
        raise NotImplementedError


class StackRules(NamedTuple):
    """What the machine needs to know of its dialect. `StackDialect` explains the fields."""

    operations: Mapping[str, StackOperation]
    unknown: StackOperation | None  # for a character that is no command; None if that is an error
    explain_unknown: Callable[[str], str]
    numbers: Numbers
    empty_stack: int | None
    variables: Mapping[str, Any]
    more_rows: MoreRows | None
    cursor_name: str


class StackMachine(Machine):
    def __init__(
        self, rules: StackRules, playfield: Playfield, console: Console, memory: Memory
    ) -> None:
        super().__init__(playfield.grid, console)
        self.rules = rules
        self.playfield = playfield
        variables = {name: copy(value) for name, value in rules.variables.items()}
        first = self._last = StackCursor((0, 0), (0, 1), [], variables)
        self.alive = {0: first}  # by number, so the oldest is first
        self.born = 1
        self.saved: list[StackCursor] = []  # only ever added to, and never changed
        self.values = 0  # counted toward the memory limit
        self.counted = HeatCounter()
        self._watched_visits = 0
        self._inherited = memory
        self._report: dict[str, Any] | None = None  # fields of the Step that is being reported

    @property
    def _poll_between_turns(self) -> Poll | None:
        """The poll, if the machine holds so much that a single round can take long."""
        return self.console.poll if self.values + len(self.alive) > _CROWD else None

    def step(self) -> None:
        poll = self._poll_between_turns
        for cursor in [*self.alive.values()]:
            if poll:
                poll()
            self.take_turn(cursor)
        self.steps += 1

    def report_step(self) -> list[Step]:
        steps, poll = [], self._poll_between_turns
        try:
            for cursor in [*self.alive.values()]:
                if poll:
                    poll()
                steps.append(self._report_turn(cursor))
        finally:
            self._report = None
        self.steps += 1
        return steps

    def _report_turn(self, cursor: StackCursor) -> Step:
        start, before, mark = shown.cursor(cursor), shown.registers(cursor), self.console.mark()
        character = self.playfield.character(*start.place)
        operation = character and self.rules.operations.get(character, self.rules.unknown)
        report = self._report = {"taken": (), "given": ()}
        born = self.born
        self.take_turn(cursor)
        if (child := self.alive.get(born)) and child.stood == start.place:
            self.mention(fork=heading_of(child.velocity))
        read, printed, by_chance = self.console.since(mark)
        if start.asleep or (character and cursor.quoted):
            category = "asleep" if start.asleep else "quoted"
        else:
            category = operation.category if operation else "halt"  # it has left the grid
        then = cursor.stood if cursor.sleep else cursor.place
        return Step(
            start,
            character or " ",
            category,
            heading_of(cursor.velocity),
            then if cursor.number in self.alive else None,
            before,
            shown.registers(cursor),
            read=read,
            printed=printed,
            by_chance=by_chance,
            **report,
        )

    def run_block(self, until: int) -> None:
        """While every cursor sleeps, the rounds pass all at once."""
        cursors = self.alive.values()
        for cursor in cursors:
            if not cursor.sleep:
                self.step()
                return
        rounds = min(until - self.steps, *(cursor.sleep for cursor in cursors))
        for cursor in cursors:
            cursor.sleep -= rounds
        self.steps += rounds

    def run_many_blocks(self, until: int) -> None:
        StackMachine.run_block(self, until)
        alive = self.alive
        for _ in range(min(_QUICK_ROUNDS, until - self.steps)):
            if len(alive) != 1 or self.values > _CROWD:
                return
            (cursor,) = alive.values()
            self.take_turn(cursor)
            self.steps += 1

    def take_turn(self, cursor: StackCursor) -> None:
        if cursor.sleep:
            cursor.sleep -= 1
            return
        place, velocity = cursor.place, cursor.velocity
        row, column = place
        character = self.playfield.character(row, column)
        if character is None:
            return self._leave_grid(cursor)
        try:
            if cursor.quote:
                self._continue_string(cursor, character)
            else:
                self._run_command(cursor, character)
        except Stop as stop:
            self.counted.end_stretch(cursor)
            if isinstance(stop, Fault):
                stop.place = place
            raise
        except OutOfTime:
            raise
        except Exception as error:  # from a plug-in's own function, whose author needs the cause
            line, column = self.grid.locate(place)
            command = f"the command {describe(character)} at line {line}, column {column}"
            raise RuntimeError(f"{command} raised {type(error).__name__}: {error}") from error
        cursor.stood = place
        then = cursor.place = self.playfield.next_place(cursor.place, cursor.velocity)
        if self.watched and place in self.watched:
            self._watched_visits += 1
        goes_on, leaving = cursor.number in self.alive, cursor.velocity
        if goes_on and leaving == velocity and then == (row + velocity[0], column + velocity[1]):
            cursor.uncounted += 1
        else:
            onward = then if goes_on else None
            stretch = place, velocity, cursor.uncounted, leaving, onward, cursor.quoted
            self.counted.stretches.add(stretch)
            cursor.uncounted = 0

    def _leave_grid(self, cursor: StackCursor) -> None:
        if self.playfield.ends_cursors:
            self.counted.end_stretch(cursor)
            self.values -= len(cursor.collected or ())
            return self.quit(cursor)
        operations = self.rules.operations
        halts = [key for key, each in operations.items() if each.category == "halt"]
        more = f". End its path with {describe(halts[0])}." if halts else "."
        if cursor.quote:
            more = ", in the middle of a string."
        message = f"the {self.rules.cursor_name} left the grid after this cell{more}"
        raise LeftGrid(message, cursor.stood)

    def _continue_string(self, cursor: StackCursor, character: str) -> None:
        inside, collected = character != cursor.quote, cursor.collected
        if inside != cursor.quoted:
            self.counted.end_stretch(cursor)
            cursor.quoted = inside
        if not inside:
            cursor.quote, cursor.collected = "", None
            if collected is not None:
                self.values -= len(collected)
                self.push_as_is(cursor, self.rules.numbers.accept(tuple(collected), "the string"))
        elif collected is None:
            self.push(cursor, self.playfield.code_point(*cursor.place))
        else:
            self.claim(1)
            collected.append(self.playfield.code_point(*cursor.place))

    def _run_command(self, cursor: StackCursor, character: str) -> None:
        operation = self.rules.operations.get(character, self.rules.unknown)
        cursor.idled = False
        if cursor.digits is not None and not (operation and operation.is_digit):
            self.claim(weight(cursor.digits))
            cursor.stack.append(cursor.digits)
            if self._report is not None:  # `mention`, inline for speed
                self._report["finished_number"] = cursor.digits
            cursor.digits = None
        if operation is None:
            self.playfield.code_point(*cursor.place)  # raises its own Fault for an invalid number
            raise Fault(self.rules.explain_unknown(character))
        if operation.pops:
            self.execute(cursor, operation)
        else:
            operation.run(self, cursor)

    def execute(self, cursor: StackCursor, operation: StackOperation) -> None:
        """Pop an operation's values, and run it."""
        stack, pops = cursor.stack, operation.pops
        if len(stack) < pops:
            self.require(cursor, pops)
        height = len(stack) - pops
        values = stack[height:]
        del stack[height:]
        for value in values:
            self.values -= 1 if type(value) is int else weight(value)
        if self._report is not None:
            self._report["taken"] += tuple(map(shown_value, values))
        try:
            operation.run(self, cursor, *values)
        except Stop:
            stack[height:] = values  # so that the picture shows what the command was given
            raise

    def require(self, cursor: StackCursor, count: int) -> None:
        """Make sure that the stack has `count` values: pad it or fail, as the dialect says."""
        stack, missing = cursor.stack, count - len(cursor.stack)
        if missing <= 0:
            return
        if self.rules.empty_stack is None:
            command = describe(self.playfield.character(*cursor.place) or " ")
            needs = "a value" if count == 1 else f"{count} values"
            holds = f"holds only {len(stack)}" if stack else "is empty"
            raise StackUnderflow(f"{command} needs {needs}, but the stack {holds}.")
        self.claim(missing)
        stack[:0] = [self.rules.empty_stack] * missing

    def mention(self, **fields: Any) -> None:
        """Fill in fields of the Step, if this step is being reported."""
        if self._report is not None:
            self._report.update(fields)

    @property
    def room(self) -> int:
        """How many more values the memory limit allows."""
        return MAX_VALUES - self.values

    def claim(self, values: int) -> None:
        """Count more values toward the memory limit, or fewer if the number is negative."""
        if self.values + values > MAX_VALUES:
            raise LimitReached("memory", f"{MAX_VALUES:,} values")
        self.values += values

    def push(self, cursor: StackCursor, result: Any) -> None:
        """Push a command's result, which may have to wrap, or be an error."""
        self.push_as_is(cursor, self.rules.numbers.fit(result))

    def push_as_is(self, cursor: StackCursor, value: Value) -> None:
        if type(value) is int and self.values < MAX_VALUES:  # the usual case, without a call
            self.values += 1
        else:
            self.claim(weight(value))
        cursor.stack.append(value)
        if self._report is not None:
            self._report["given"] += (shown_value(value),)

    def spawn(self, child: StackCursor) -> None:
        """Add a cursor. It leaves its cell now, and takes its first turn in the next round."""
        if len(self.alive) >= MAX_CURSORS:
            raise LimitReached("memory", f"{MAX_CURSORS:,} {self.rules.cursor_name}s")
        self.claim(total_weight(child.stack, self.console.poll))
        child.number, child.stood = self.born, child.place
        child.place = self.playfield.next_place(child.place, child.velocity)
        self.alive[self.born] = child
        self.born += 1
        self.counted.births.add((child.stood, child.velocity, child.place))

    def quit(self, cursor: StackCursor, status: int = 0) -> None:
        """The program halts when its last cursor quits, with that one's status."""
        self.values -= total_weight(cursor.stack, self.console.poll)
        del self.alive[cursor.number]
        if not self.alive:
            self._last, self.exit_code = cursor, status

    def write_cell(self, row: int, column: int, number: Number) -> None:
        self.claim(self.playfield.cost(row, column, number))
        self.playfield.write(row, column, number)

    def copy(self) -> "StackMachine":
        twin = super().copy()
        twin.alive = {number: each.copy() for number, each in self.alive.items()}
        twin.playfield, twin.saved = self.playfield.copy(), self.saved[:]
        twin.counted = self.counted.copy()
        return twin

    def catch_up(self, twin: "StackMachine") -> None:
        """Take over all that a copy has done since it was made."""
        self.console.catch_up(twin.console)
        self.steps, self.exit_code, self.values = twin.steps, twin.exit_code, twin.values
        self.alive, self.born, self._last = twin.alive, twin.born, twin._last
        self.playfield, self.saved = twin.playfield, twin.saved
        self.counted, self._watched_visits = twin.counted, twin._watched_visits

    def same_state(self, other: "StackMachine") -> bool:
        return (
            self.values == other.values
            and len(self.alive) == len(other.alive)
            and all(map(StackCursor.same_state, self.alive.values(), other.alive.values()))
            and self.console.same_state(other.console)
            # `saved` only grows, so within one run it is enough to compare its length.
            and len(self.saved) == len(other.saved)
            and self.playfield.written.same_cells(other.playfield.written)
        )

    @property
    def size(self) -> int:
        return 40 * (self.values + len(self.counted.stretches)) + 300 * len(self.alive)

    def heat(self) -> Iterator[tuple[Segment, int]]:
        return self.counted.segments(self.alive.values())

    def forks(self) -> Iterator[tuple[Move, int]]:
        return self.counted.forks()

    def watched_visits(self) -> int:
        return self._watched_visits + visits(self.counted.compiled_segments(), self.watched)

    def forget_heat(self) -> None:
        self.counted = HeatCounter()
        for cursor in self.alive.values():
            cursor.uncounted = 0

    def memory(self) -> Memory:
        stack = tuple(map(kept_value, next(iter(self.alive.values()), self._last).stack))
        return after_run(self._inherited, stack=stack, accumulator=stack[-1] if stack else None)

    def cursors(self, most: int) -> list[Cursor]:
        return [shown.cursor(each) for each in islice(self.alive.values(), most)]

    def registers(self, most: int) -> list[Registers]:
        return [shown.registers(each) for each in islice(self.alive.values(), most)]

    @property
    def cursor_count(self) -> int:
        return len(self.alive)

    def memory_rows(self, most: int) -> list[MemoryRow]:
        rows, more_rows = [], self.rules.more_rows
        for cursor in islice(self.alive.values() or [self._last], most):
            if self.alive:
                rows.append(shown.stack_row(cursor, self.rules.cursor_name, self.born > 1))
            else:
                rows.append(shown.row("stack", "", cursor.stack))
            rows += [
                shown.row(*row) for row in islice(more_rows(cursor) if more_rows else (), most)
            ]
        return rows[:most]

    @property
    def note(self) -> str:
        return self.playfield.note

    def cell(self, row: int, column: int) -> str | None:
        playfield = self.playfield
        if 0 <= column < playfield.length(row) or (row, column) in playfield.written:
            return playfield.character(row, column)
        return self.grid.cell(row, column)

    def written_cells(self) -> Mapping[Place, Number]:
        return self.playfield.written
