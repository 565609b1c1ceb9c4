"""Turns the paths that lead on from a hot position into one Python function.

A trace follows the grid as a minotaur would, and each command writes its own code. Steering
leaves none. At a branch the trace splits, so the traces from one loop header form a tree. A trace
ends by going on to a header, or by a side exit where the profile has not been. The loop

    9999>x.?v
        ^   <

counts down, and comes out as:

    for lap in range(laps):
     v1 = s0 - 1
     if not (v1 >= 0 or v1 >= -4611686018427387904): ...    # a guard: `x` would overflow
     if v1:
      s0 = v1
      continue
     held = (v1, )                                          # a side exit: `?` turned right
     label = 3; break

A command with no inline code becomes a call of the stepper's own turn, with a branch for each
position in which that has left a minotaur. So does a cell that the program keeps rewriting.
"""

import copy
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ....engine.stops import Place
from ...jit.codegen import STEPS_BEFORE_LAP, CompiledLoop
from ..heat import one_cell
from ..inline import Slot, number, text
from ..minotaur import moved
from ..stepper import DIGITS, QUOTE, Rules
from ..values import HIGHEST, from_text
from .emitter import NAMES, Code, Emitter, listed, slot_of
from .profile import Position, Profile

_MOST_CELLS = 2_500  # in one function
_FREE_CELLS = 500  # until there are so many, traces that merge each get their own code
_LONGEST_TRACE = 300
_MOST_NESTING = 24


class Entry(NamedTuple):
    """The way into compiled code at one loop header."""

    loop: CompiledLoop[Position | None]
    label: int
    kinds: tuple[type, ...]  # of the values that it takes from the stack, the top one last
    memory: int  # that one lap uses at most
    output: int
    rounds_vary: bool  # since it sleeps, or calls the stepper


class Compiler:
    """`read` gives the character at a place, or None if compiled code cannot rely on it."""

    def __init__(
        self,
        rules: Rules,
        profile: Profile,
        read: Callable[[Place], str | None],
        loop_headers: set[Position],
        in_herd: bool,
    ) -> None:
        self.rules, self.profile, self.read, self.in_herd = rules, profile, read, in_herd
        self.code = Code()
        self.cells = 0
        self.covered: set[Position] = set()
        self._came_from: dict[Position, Position] = {}  # on the first trace to get there
        self._loop_headers = loop_headers  # which earlier functions found too
        self._labels: dict[Position, int] = {}
        self._unwritten: list[Position] = []

    def compile(self, start: Position, names: dict[str, object]) -> dict[Position, Entry]:
        self._label(start)
        while self._unwritten:
            header = self._unwritten.pop()
            self.code.begin(self._labels[header])
            trace = _Trace(self, header, self._slots(header))
            trace.begin_command(header, self.profile.seen[header].kinds)
            trace.run_command()
            self.follow(trace)
        sizes = {label: len(self._slots(header)) for header, label in self._labels.items()}
        slots = listed(f"s{index}" for index in range(max(sizes.values())))
        loop = self.code.finish(
            "caller, minotaur, held, memory, output, rounds, clock",
            before=[
                "machine, write = caller.machine, caller.printed.append",
                "stack, console, maze = minotaur.stack, machine.console, machine.maze",
                f"{slots} = held + {self.code.constant([0] * max(sizes.values()))}[len(held):]",
                "held = None",
            ],
            after=[f"if held is None: held = {slots}[:{self.code.constant(sizes)}[label]]"],
            result="(held, memory, rounds, lap)",
            functions=NAMES | names,
        )
        most = self.code.most_per_lap
        uses = most["memory"], most["output"], "rounds" in most
        return {
            header: Entry(loop, label, self.profile.seen[header].kinds[::-1], *uses)
            for header, label in self._labels.items()
        }

    def _label(self, header: Position) -> int:
        if header not in self._labels:
            self._labels[header] = self.code.add_header(header)
            self._unwritten.append(header)
        return self._labels[header]

    def _slots(self, header: Position) -> list[Slot]:
        kinds = self.profile.seen[header].kinds[::-1]
        return [slot_of(kind, f"s{index}") for index, kind in enumerate(kinds)]

    def follow(self, trace: "_Trace") -> None:
        """From the command that it has just run, to its end."""
        while not trace.ended:
            previous, position = trace.position, trace.end_command()
            seen = self.profile.seen.get(position)
            trace.begin_command(position, seen.kinds if seen else ())
            if position in trace.passed:
                self._loop_headers.add(position)
            merges = self._came_from.setdefault(position, previous) != previous
            if seen is None or (self.cells > _MOST_CELLS and position not in self._labels):
                trace.leave()
            elif (
                position in self._labels
                or position in self._loop_headers
                or (merges and self.cells > _FREE_CELLS)
                or len(trace.segments) > _LONGEST_TRACE
                or trace.nesting > _MOST_NESTING
            ):
                trace.go_to(self._label(position), self._slots(position))
            else:
                trace.run_command()


class _Trace(Emitter):
    """The `Trace` that operations write to."""

    def __init__(self, compiler: Compiler, header: Position, slots: list[Slot]) -> None:
        super().__init__(compiler.code, header, slots)
        self._compiler = compiler
        self._cell, self.place, self.velocity = header
        self._counts_heat = True  # of this command; else the stepper does
        self._has_turn = False
        self.passed: set[Position] = set()
        self.nesting = 0
        self.ended = False

    def run_command(self) -> None:
        self._has_turn = not self._compiler.in_herd
        self.passed.add(self.position)
        self._compiler.covered.add(self.position)
        character, digits = self._next_character(), ""
        while character in DIGITS and len(digits) < len(str(HIGHEST)):
            digits += character
            character = self._pass_cell()
        operation = self._compiler.rules.operations.get(character or "")
        if not operation or character in DIGITS or int(digits or 0) > HIGHEST:
            return self._interpret_unread()
        if self._compiler.in_herd and operation.scope == "everyone":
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
        characters: list[str] = []
        while (character := self._pass_cell()) != QUOTE:
            if character is None or len(characters) > _MOST_CELLS:
                return self._interpret_unread()
            characters.append(character)
        array = from_text("".join(characters))
        name = self.constant(array)
        self.push(text(name, len(array)) if isinstance(array, str) else Slot(name))

    def _next_character(self) -> str | None:
        self._compiler.cells += 1
        self._cell = self.place = moved(self.place, self.velocity)
        return self._compiler.read(self._cell)

    def _pass_cell(self) -> str | None:
        self.end_command()
        return self._next_character()

    def end_command(self) -> Position:
        if self._counts_heat:
            self.segments += (one_cell(self._cell, self.velocity, self.place),)
        self._counts_heat = True
        return self._cell, self.place, self.velocity

    @contextmanager
    def branch(self, condition: str) -> Iterator["_Trace"]:
        side = copy.copy(self)
        side.slots, side.passed, side.nesting = self.slots[:], set(self.passed), self.nesting + 1
        with self.code.when(condition):
            yield side
            self._compiler.follow(side)

    def leave(self) -> None:
        self.side_exit()
        self.ended = True

    def go_to(self, label: int, targets: list[Slot]) -> None:
        self.load(len(targets))
        pairs = [*zip(reversed(targets), reversed(self.slots), strict=False)]
        if not all(issubclass(source.kind, target.kind) for target, source in pairs):
            return self.leave()
        self.spill(len(self.slots) - len(targets))
        if changes := {to.code: source.code for to, source in pairs if to.code != source.code}:
            self.line(f"{', '.join(changes)} = {', '.join(changes.values())}")
        self.code.go_to(self.segments, label)
        self.ended = True

    @property
    def _now(self) -> str:
        return f"clock - rounds + {STEPS_BEFORE_LAP} + {len(self.segments)}"

    def _wait_for_turn(self) -> None:
        if not self._has_turn:
            self.line(f"yield {self._now}")
            self._has_turn = True

    def _interpret_unread(self) -> None:
        """In a herd each of its cells must be read in its own round, which only the queue can do."""
        return self.leave() if self._compiler.in_herd else self.interpret()

    def interpret(self) -> None:
        self._wait_for_turn()
        self.undo_command()
        self.spill(len(self.slots))
        self.reserve("rounds", 0)
        start, allowances = self.constant(self.position), "memory, output, rounds"
        self.line(f"outcome, {allowances} = caller.interpret(minotaur, {start}, {allowances})")
        for outcome in self._outcomes():
            with self.branch(f"outcome == {self.constant(outcome)}") as side:
                side._cell, side.place, side.velocity = outcome
                side._counts_heat = False
        self.line("held = ()")
        self.code.leave(self.segments, None)
        self.ended = True

    def _outcomes(self) -> list[Position]:
        """Where this command has left minotaurs. A literal ends some cells further on."""
        cell = self._cell
        for _ in range(_LONGEST_TRACE):
            if outcomes := self._compiler.profile.after.get(cell):
                return outcomes
            cell = moved(cell, self.velocity)
        return []

    def jumps_seen(self) -> list[int]:
        axis = 0 if self.velocity[0] else 1
        return [
            (place[axis] - cell[axis]) // velocity[axis]
            for cell, place, velocity in self._outcomes()
            if velocity == self.velocity
        ]

    def write(self, text: Slot, end: str) -> None:
        text = self.let(text)
        self.pay_for("output", text, len(end))
        printed = f"{text} + {self.constant(end)}" if end else text.code
        if self._compiler.in_herd:
            printed = f"({self._now}, minotaur.number, {printed})"
        self.line(f"write({printed})")

    def sleep(self, rounds: Slot) -> None:
        self.reserve("rounds", 0)
        self.spend("rounds", rounds.code)
