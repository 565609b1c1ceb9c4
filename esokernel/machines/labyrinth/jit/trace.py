"""One path through the grid, as the compiler follows it command by command.

Each operation writes its own code here. One that has none becomes a call of the stepper's turn,
with a branch for each position in which that has left a minotaur so far:

    stack += (s0, s1, )
    outcome, memory, output, rounds = caller.interpret(minotaur, K0, memory, output, rounds)
    if outcome == K1:
     ...

A cell that the program keeps rewriting is tested for each character that has stood there.
"""

import copy
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ....engine.grid import moved
from ....engine.stops import Place
from ..heat import one_cell
from ..inline import Slot, number, text
from ..stepper import DIGITS, QUOTE, Rules
from ..values import HIGHEST, from_text
from .emitter import MOST_SIZE, SMALL_SIZE, Code, Emitter
from .profile import Position, Profile

_LONGEST_NUMBER = len(str(HIGHEST))


class Context(NamedTuple):
    """What traces may rely on."""

    rules: Rules
    profile: Profile
    read: Callable[[Place], str | None]  # None for a cell that may change, or lies outside
    guesses: Callable[[Place], Collection[str]]  # for such a cell
    in_herd: bool


class Trace(Emitter):
    """`follow` takes the other side of a branch on to its end."""

    def __init__(
        self,
        context: Context,
        code: Code,
        follow: Callable[["Trace"], None],
        header: Position,
        slots: list[Slot],
    ) -> None:
        super().__init__(code, header, slots)
        self._context = context
        self._follow = follow
        self._cell, self.place, self.velocity = header
        self._counts_heat = True  # of this command; else the stepper does
        self._has_turn = False
        self.passed: set[Position] = set()
        self.nesting = 0
        self.ended = False

    def run_command(self) -> None:
        self.passed.add(self.position)
        self._has_turn = not self._context.in_herd
        self._run_next_cell("")

    def _run_next_cell(self, digits: str) -> None:
        if (character := self._move()) is not None:
            return self._run(character, digits)
        may_guess = not self._context.in_herd and self.code.size < SMALL_SIZE
        for guess in self._context.guesses(self._cell) if may_guess else ():
            with self.branch(f"maze.cell{self._cell} == {self.constant(guess)}") as side:
                side._run(guess, digits)
        self._interpret_unread()

    def _run(self, character: str, digits: str) -> None:
        if character in DIGITS and len(digits) < _LONGEST_NUMBER:
            self.end_cell()
            return self._run_next_cell(digits + character)
        operation = self._context.rules.operations.get(character)
        if not operation or character in DIGITS or int(digits or 0) > HIGHEST:
            return self._interpret_unread()
        if self._context.in_herd and operation.scope == "everyone":
            return self.leave()
        if operation.scope == "shared":
            self._wait_for_turn()
        if digits:
            self.push(number(int(digits)))
        if character == QUOTE:
            return self._string()
        self.load(operation.pops + operation.reads)
        operands = [self.slots.pop() for _ in range(operation.pops)]
        operation.inline(self, *reversed(operands))

    def _string(self) -> None:
        characters = ""
        while True:
            self.end_cell()
            character = self._move()
            if character is None or len(characters) > MOST_SIZE:
                return self._interpret_unread()
            if character == QUOTE:
                break
            characters += character
        array = from_text(characters)
        name = self.constant(array)
        self.push(text(name, len(array)) if isinstance(array, str) else Slot(name))

    def _move(self) -> str | None:
        self.code.size += 1
        self._cell = self.place = moved(self.place, self.velocity)
        return self._context.read(self._cell)

    def end_cell(self) -> Position:
        if self._counts_heat:
            self.segments += (one_cell(self._cell, self.velocity, self.place),)
        self._counts_heat = True
        return self._cell, self.place, self.velocity

    @contextmanager
    def branch(self, condition: str) -> Iterator["Trace"]:
        side = copy.copy(self)
        side.slots, side.passed, side.nesting = self.slots[:], set(self.passed), self.nesting + 1
        with self.code.when(condition):
            yield side
            self._follow(side)

    def leave(self) -> None:
        self.side_exit()
        self.ended = True

    def go_to(self, label: int, targets: list[Slot]) -> None:
        """Go on to a header that has these slots."""
        self.load(len(targets))
        pairs = [*zip(targets, self.slots[len(self.slots) - len(targets) :], strict=True)]
        if not all(issubclass(source.kind, target.kind) for target, source in pairs):
            return self.leave()
        self.spill(len(self.slots) - len(targets))
        if changes := {to.code: source.code for to, source in pairs if to.code != source.code}:
            self.line(f"{', '.join(changes)} = {', '.join(changes.values())}")
        self.code.usual_lap = self.code.usual_lap or len(self.segments)
        if self._context.in_herd and len(self.segments) != self.code.usual_lap:
            self.line(f"clock += {len(self.segments) - self.code.usual_lap}")
        self.code.go_to(self.segments, label)
        self.ended = True

    @property
    def _now(self) -> str:
        """The round of this cell. `clock` makes up for laps that are not of the usual length."""
        return f"clock + lap * usual_lap - rounds + {len(self.segments)}"

    def _wait_for_turn(self) -> None:
        if not self._has_turn:
            self.line(f"yield {self._now}")
            self._has_turn = True

    def interpret(self) -> None:
        self._wait_for_turn()
        self._call_stepper(self._context.profile.after.get(self._cell, []))

    def _interpret_unread(self) -> None:
        if self._context.in_herd:  # where each cell must be read in its own round
            return self.leave()
        # If it is part of a literal, the command ends some cells further on.
        ahead = (moved(self._cell, self.velocity, far) for far in range(_LONGEST_NUMBER))
        self._call_stepper(next(filter(None, map(self._context.profile.after.get, ahead)), []))

    def _call_stepper(self, outcomes: list[Position]) -> None:
        self.undo_command()
        self.spill(len(self.slots))
        self.reserve("rounds", 0)
        start, allowances = self.constant(self.position), "memory, output, rounds"
        self.line(f"outcome, {allowances} = caller.interpret(minotaur, {start}, {allowances})")
        for outcome in outcomes:
            with self.branch(f"outcome == {self.constant(outcome)}") as side:
                side._cell, side.place, side.velocity = outcome
                side._counts_heat = False
        self.line("held = ()")
        self.code.leave(self.segments, None)
        self.ended = True

    def jumps_seen(self) -> list[int]:
        axis = 0 if self.velocity[0] else 1
        return [
            (place[axis] - cell[axis]) // velocity[axis]
            for cell, place, velocity in self._context.profile.after.get(self._cell, [])
            if velocity == self.velocity
        ]

    def write(self, text: Slot, end: str) -> None:
        text = self.let(text)
        self.pay_for("output", text, len(end))
        printed = f"{text} + {self.constant(end)}" if end else text.code
        if self._context.in_herd:
            printed = f"({self._now}, minotaur.number, {printed})"
        self.line(f"write({printed})")

    def sleep(self, rounds: Slot) -> None:
        self.reserve("rounds", 0)
        self.spend("rounds", rounds.code)
