"""Calls compiled code for one cursor, and takes that code's calls back into the stepper.

While the code runs, `machine.values` leaves out the cursor's slots, and 1 for each item of the list
`cursor.stack`. So the code can push and pop integers without counting them.
"""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

from ....engine.steps import Number
from ....engine.stops import Stop
from ...jit.codegen import Counters
from ..cursor import StackCursor
from ..stepper import StackMachine
from ..values import total_weight
from .cache import CodeCache
from .compiler import LoopEntry
from .profile import Point, point_of
from .trace import Tracer

# The largest budget of memory or of output. The time spent on an array is proportional to its
# length, so this also bounds the time of a call.
_LARGEST_BUDGET = 1 << 19


class Caller(ABC):
    """A call is `plan`, then `start`, then `finish`."""

    tracer: ClassVar[type[Tracer]]  # the kind of tracer that wrote the code
    # The budgets: what the code may spend, beyond what its laps are known to use.
    memory: int
    output: int
    rounds: int

    def __init__(
        self, machine: StackMachine, cache: CodeCache, cursor: StackCursor, printed: list[Any]
    ) -> None:
        self.machine = machine
        self.cache = cache
        self.cursor = cursor
        self.printed = printed  # where the code puts its output
        self.stop: Stop | None = None  # what the stepper raised, when the code called it

    @abstractmethod
    def take_turn(self) -> bool:
        """Have the stepper take the cursor's turn. Says whether compiled code may go on."""

    def plan(self, entry: LoopEntry, rounds: int, most_laps: int) -> bool:
        """Choose how many laps surely fit in `rounds` and the limits. False if none does.

        Each budget is halved: one half bounds the laps, and the compiled code spends the other.
        """
        machine, self._entry = self.machine, entry
        memory = self.memory = min(machine.room // (2 * len(machine.alive)), _LARGEST_BUDGET)
        output = self.output = min(machine.console.room // 2, _LARGEST_BUDGET)
        longest = entry.loop.longest_lap
        laps = self._laps = min(
            most_laps,
            rounds // (2 * longest if entry.rounds_vary else longest),
            memory // entry.memory if entry.memory else most_laps,
            output // entry.output if entry.output else most_laps,
        )
        self.rounds = rounds - laps * longest
        return laps > 0

    def start(self) -> Any:
        """Call the code, and give its result for `finish`."""
        machine, stack, entry = self.machine, self.cursor.stack, self._entry
        loop, height = entry.loop, len(stack) - len(entry.kinds)
        held = stack[height:]
        del stack[height:]
        machine.values -= height + total_weight(held)
        # A read that has to wait takes a side exit, so that the prompt follows the output so far.
        self._wait, machine.console.wait_for_input = machine.console.wait_for_input, None
        counted = machine.counted
        counted.end_stretch(self.cursor)
        counted.compiled = counted.compiled or Counters()
        return loop.run(self, held, entry.label, self._laps, counted.compiled.of(loop))

    def finish(self, result: Any) -> int:
        """Put the cursor where the code left it, and give the rounds taken, which may be none."""
        label, steps, (held, _, rounds_left, _) = result
        cursor, self.machine.console.wait_for_input = self.cursor, self._wait
        self.machine.values += len(cursor.stack)
        if held:
            self.machine.values += total_weight(held)
            cursor.stack += held
        taken: int = steps + self.rounds - rounds_left
        if point := self._entry.loop.exits[label]:
            cursor.stood, cursor.place, cursor.velocity = point
            cursor.idled = False
            if not taken:  # the code's first guard failed
                self.cache.missed(cursor, self.tracer)
        return taken

    def interpret(
        self, point: Point, memory: int, output: int, rounds: int
    ) -> tuple[Point | None, int, int, int]:
        """Run a command that has no inline code, and take what it used from the budget.

        Gives the point after it, or None if compiled code cannot go on.
        """
        machine, console, cursor = self.machine, self.machine.console, self.cursor
        cursor.stood, cursor.place, cursor.velocity = point
        machine.values += len(cursor.stack)
        values, printed, outcome = machine.values, console.printed, None
        console.wait_for_input = self._wait
        try:
            # A literal takes several turns, and so do idle cells.
            while rounds and not outcome and cursor.place not in self.cache.stops:
                going_on = self.take_turn()
                rounds -= 1
                if not going_on or cursor.sleep:
                    break
                if cursor.between_commands:
                    machine.counted.end_stretch(cursor)
                    outcome = point_of(cursor)
        except Stop as stop:
            self.stop = stop
        console.wait_for_input = None
        if outcome:
            self.cache.profile.add_outcome(point, outcome)
        if machine.values > values:
            memory -= machine.values - values
        output -= console.printed - printed
        machine.values -= len(cursor.stack)
        return outcome if memory >= 0 and output >= 0 else None, memory, output, rounds

    def write_cell(self, row: int, column: int, value: Number, memory: int) -> int:
        """Write any cell, unless that would break the code or the budget. Gives the budget left."""
        playfield = self.machine.playfield
        number = playfield.storable(row, column, value)
        if number is None:
            return memory
        cost = playfield.cost(row, column, number)
        if cost > memory or self.cache.assumptions.broken_by(row, column, number):
            raise Stop
        self.machine.values += cost
        playfield.write(row, column, number)
        return memory - max(cost, 0)
