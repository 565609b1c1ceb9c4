"""One path through the grid, as the compiler follows it command by command.

`inline.py` writes each operation's code here. An operation that has none becomes a call of the
stepper, with a branch for each point at which that call has left a cursor so far:

    stack += (s0, s1, )
    outcome, memory, output, rounds = caller.interpret(K0, memory, output, rounds)
    if outcome == K1:
     ...

A cell that the program keeps rewriting is tested for each character that has stood there.
"""

import copy
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from ....engine.grid import moved
from ....engine.heat import Segment
from ....engine.stops import Place, Stop
from ..cursor import heading_of
from ..operations import Digit, Quote
from ..steering import Pass
from ..stepper import StackOperation, StackRules
from .assumptions import Assumptions
from .emitter import MOST_SIZE, SMALL_SIZE, Code, Emitter
from .profile import Point, Profile
from .slots import Slot, is_within, literal

MOST_NESTING = 24
_LONGEST_COMMAND = 4_000  # in cells
_MOST_CHANGING_CELLS = 100  # in one trace, since each is a level of recursion


class Knowledge(NamedTuple):
    """What traces may rely on."""

    rules: StackRules
    profile: Profile
    assumptions: Assumptions
    # For the `run` method of an operation, a function that writes code to do the same.
    inline: dict[Any, Callable[..., None]]
    stops: frozenset[Place]  # code leaves before it would run one of these cells


class Tracer(Emitter):
    """Writes the code of one trace. `follow` compiles the other side of each branch to its end."""

    def __init__(
        self, knowledge: Knowledge, code: Code, follow: Callable[["Tracer"], None], header: Point
    ) -> None:
        self.rules, self.profile, self.assumptions, self._inline, self._stops = knowledge
        super().__init__(code, self.rules.numbers, header, self.profile.seen[header].kinds)
        self._follow = follow
        self.cell, self.place, self.velocity = header  # an operation may change the last two
        # Set if the stepper runs this command and counts its heat.
        self._outcome: Point | None = None
        # The known values of cells and cursor variables that this trace has stored or loaded.
        self.remembered: dict[Place | str, Slot] = {}
        self.passed: set[Point] = set()
        self.nesting = 0
        self._changing_cells = 0
        self.ended = False

    @staticmethod
    def prologue(code: Code) -> list[str]:
        """More lines for the start of the function."""
        return []

    def run_command(self) -> None:
        self.passed.add(self.point)
        self._run_from(self._enter_cell(), None)

    def end_command(self) -> Point:
        outcome, self._outcome = self._outcome, None
        if outcome:
            self.cell, self.place, self.velocity = outcome
        else:
            self._leave_cell()
        return self.cell, self.place, self.velocity

    def _enter_cell(self) -> str | None:
        self.cell = self.place
        self.code.cells += 1
        return None if self.cell in self._stops else self.assumptions.character(self.cell)

    def _leave_cell(self, quoted: bool = False) -> None:
        cell, heading, segments = self.cell, heading_of(self.velocity), self.segments
        then = self.place = self.assumptions.next_place(self.place, self.velocity)
        last = segments[-1] if segments and heading[1] else None
        in_line = last and (last.direction, last.quoted) == (heading, quoted) and last.then == cell
        if last and in_line and moved(last.start, heading, last.length) == cell:
            longer = Segment(last.start, heading, last.length + 1, then, quoted)
            self.segments = (*segments[:-1], longer)
        else:
            self.segments = (*segments, Segment(cell, heading, 1, then, quoted))

    def _run_from(self, character: str | None, digits: int | None) -> None:
        """Pass digits and idle cells, and run the command that follows them."""
        operations, unknown = self.rules.operations, self.rules.unknown
        for _ in range(_LONGEST_COMMAND):
            if character is None:
                return self.run_changing_cell(digits)
            operation: Any = operations.get(character, unknown)
            run = operation and type(operation).run
            if run is Digit.run:
                digits = (digits or 0) * operation.base + operation.digit
            if not operation or (digits or 0) > self.numbers.highest:
                break
            if digits is not None and not operation.is_digit:
                self.push(literal(digits))
                digits = None
            if run is Quote.run:
                return self._run_string(character, operation.as_array)
            if run is not Digit.run and run is not Pass.run:
                return self.execute(operation)
            self._leave_cell()
            character = self._enter_cell()
        self.interpret_unread()

    def run_changing_cell(self, digits: int | None) -> None:
        if self.cell in self._stops:
            return self.leave()
        guesses, operations = self.assumptions.guesses(self.cell), self.rules.operations
        self._changing_cells += 1
        is_too_deep = self.nesting >= MOST_NESTING or self._changing_cells > _MOST_CHANGING_CELLS
        if not guesses or is_too_deep or self.code.size > MOST_SIZE:
            return self.interpret_unread()
        character = self.assign(f"playfield.character{self.cell}")
        for guess in guesses if self.code.size < SMALL_SIZE else ():
            if guess in operations:
                with self.branch(f"{character} == {self.constant(guess)}") as side:
                    side._run_from(guess, digits)
        ignored = next((guess for guess in guesses if guess not in operations), None)
        if not (ignored and self.rules.unknown):
            return self.interpret_unread()
        # All the characters that are no commands do nothing, so one path serves for them all.
        self.guard(f"{character} not in {self.constant({None, *operations})}")
        self._run_from(ignored, digits)

    def _run_string(self, quote: str, as_array: bool) -> None:
        playfield, collected = self.assumptions.playfield, []
        for index in range(_LONGEST_COMMAND):
            self._leave_cell(quoted=index > 0)
            character = self._enter_cell()
            if character == quote:
                break
            if character is None:
                if as_array or self.cell in self._stops or not self.push_changing_cell(quote):
                    return self.interpret_unread()
                continue
            try:
                collected.append(playfield.code_point(*self.cell))
            except Stop:
                return self.leave()
            if not as_array:
                self.push(literal(collected[-1]))
        else:
            return self.interpret_unread()
        if as_array:
            self._push_array(tuple(collected))

    def push_changing_cell(self, quote: str) -> bool:
        """Push a cell of a string that the program rewrites. False if that cannot be compiled."""
        self.guard(f"playfield.character{self.cell} not in {self.constant((None, quote))}")
        value = self.attempt(f"numbers.fit(playfield.code_point{self.cell})")
        self.push(self.slot_of(int, value))
        return True

    def _push_array(self, numbers: tuple[int, ...]) -> None:
        try:
            array = self.numbers.accept(numbers, "the string")
        except Stop:
            return self.leave()
        kind = str if isinstance(array, str) else object
        self.push(Slot(self.constant(array), kind, 0, len(numbers)))

    def execute(self, operation: StackOperation) -> None:
        """Pop an operation's values, and write its code."""
        pops, empty = operation.pops, self.rules.empty_stack
        while empty is not None and len(self.slots) < pops and len(self.likely_kinds) < pops:
            with self.branch("not stack") as side:  # the profile has seen the stack run out here
                side.reserve("memory", pops - len(side.slots))
                side.slots[:0] = [literal(empty)] * (pops - len(side.slots))
                side.execute(operation)
            self.load(len(self.slots) + 1)
        self.load(pops)
        self.perform(operation, *reversed([self.slots.pop() for _ in range(pops)]))

    def perform(self, operation: StackOperation, *operands: Slot) -> None:
        """Write an operation's code, with its values already popped."""
        if inline := self._inline.get(type(operation).run):
            inline(self, operation, *operands)
        else:
            self.interpret()

    def integer(self, value: Slot) -> Slot:
        """A value that is needed as a place or a count."""
        if value.kind is int:
            return self.wrapped(value)
        return self.narrowed(Slot(self.attempt(f"numbers.fit(numbers.integer({value}))")), int)

    def result(self, name: str) -> Slot:
        """The value that this command will push, guarded to be of its usual kind."""
        return self.narrowed(self.slot_of(object, name), self.profile.likely_result(self.point))

    @contextmanager
    def branch(self, condition: str) -> Iterator["Tracer"]:
        """Give a new trace for when the condition holds. `self` goes on for when it does not."""
        side = copy.copy(self)
        side.slots, side.remembered = self.slots[:], dict(self.remembered)
        side.computed = dict(self.computed)
        side.passed, side.nesting = set(self.passed), self.nesting + 1
        with self.code.when(condition):
            yield side
            self._follow(side)

    def leave(self) -> None:
        """End with a side exit."""
        self.side_exit()
        self.ended = True

    def go_to(self, label: int, kinds: tuple[type, ...]) -> None:
        """End by going on to a loop header that holds values of these kinds."""
        targets = self.header_slots(kinds)
        self.load(len(targets))
        self.slots = [*map(self.wrapped, self.slots)]
        pairs = [*zip(targets, self.slots[len(self.slots) - len(targets) :], strict=True)]
        if not all(is_within(source.kind, target.kind) for target, source in pairs):
            return self.leave()
        self.spill(len(self.slots) - len(targets))
        if changes := {to.code: source.code for to, source in pairs if to.code != source.code}:
            self.line(f"{', '.join(changes)} = {', '.join(changes.values())}")
        self.end_lap(label)

    def end_lap(self, label: int) -> None:
        self.code.longest_trace = max(self.code.longest_trace, len(self.passed))
        self.code.go_to(self.segments, label)
        self.ended = True

    def wait_for_turn(self) -> None:
        """Called before code that touches anything shared. Only `HerdTracer` has to wait."""

    def write(self, text: str) -> None:
        self.line(f"write({text})")

    @property
    def outcomes(self) -> list[Point]:
        """Where this command has left a cursor so far."""
        return self.profile.seen[self.point].outcomes

    def interpret_unread(self) -> None:
        """Have the stepper run a command that the compiler could not read."""
        self.interpret()

    def interpret(self) -> None:
        """Have the stepper run this whole command."""
        self.undo_command()
        self.spill(len(self.slots))
        self.reserve("rounds", 0)
        self.remembered = {}
        budgets = "memory, output, rounds"
        self.line(f"outcome, {budgets} = caller.interpret({self.constant(self.point)}, {budgets})")
        for outcome in self.outcomes:
            with self.branch(f"outcome == {self.constant(outcome)}") as side:
                side._outcome = outcome
        self.line("held = ()")
        self.code.leave(self.segments, None)
        self.ended = True
