"""Calls compiled code for a minotaur, and takes that code's calls back into the stepper.

While the code runs, `machine.values` leaves out the minotaur's slots, and one value for each item
of its list. So the code pushes and pops integers without counting them.
"""

from abc import ABC, abstractmethod
from collections.abc import Generator
from typing import Any

from ....engine.stops import Stop
from ...jit.codegen import Counters
from ..minotaur import Minotaur
from ..stepper import LabyrinthStepper
from ..values import total_weight
from .cache import CodeCache
from .compiler import Entry
from .profile import MOST_HELD, Position, position_of

# Of memory or of output. Work on arrays is about as much as their length, so this bounds time too.
_MOST_ALLOWANCE = 1 << 19


class Caller(ABC):
    in_herd: bool

    def __init__(self, machine: LabyrinthStepper, cache: CodeCache) -> None:
        self.machine = machine
        self.cache = cache
        self.printed: list[Any] = []
        self.memory_used = 0  # at most, whatever was freed meanwhile
        self.stop: Stop | None = None  # that a turn raised, under compiled code
        self._counters = machine.counted.compiled = machine.counted.compiled or Counters()
        cache.check(machine.maze)

    @abstractmethod
    def take_turn(self, minotaur: Minotaur) -> bool:
        """Whether compiled code may go on after it."""

    def find(self, minotaur: Minotaur) -> Entry | None:
        """The code that fits a minotaur's position and stack."""
        if minotaur.literal is not None or minotaur.sleep:
            return None
        key, stack = (position_of(minotaur), self.in_herd), minotaur.stack
        if entry := self.cache.entries.get(key):
            height = len(stack) - len(entry.kinds)
            if height >= 0 and all(map(isinstance, stack[height:], entry.kinds)):
                return entry
        self.cache.missed(self.machine.maze, key[0], stack, self.in_herd)
        return None

    def call(
        self, entry: Entry, minotaur: Minotaur, now: int, until: int, most_laps: int
    ) -> Generator[int, None, int]:
        """Run from one round toward another, and return the rounds taken, which may be none.

        In a herd, it yields the round of each turn that must wait for the others.
        """
        machine, stack = self.machine, minotaur.stack
        loop, label, kinds, memory_per_lap, output_per_lap, spills, rounds_vary = entry
        # Each allowance is given twice: for the laps, and for what only the code can tell.
        memory = min(machine.room // (2 * len(machine.minotaurs)), _MOST_ALLOWANCE)
        output = min(machine.console.room // 2, _MOST_ALLOWANCE)
        laps = min(
            most_laps,
            (until - now) // (2 if rounds_vary else 1) // loop.longest_lap,
            memory // memory_per_lap if memory_per_lap else most_laps,
            output // output_per_lap if output_per_lap else most_laps,
        )
        if laps <= 0:
            return 0
        rounds = until - now - laps * loop.longest_lap
        held = stack[len(stack) - len(kinds) :]
        del stack[len(stack) - len(kinds) :]
        machine.values -= len(stack) + total_weight(held)
        machine.counted.catch_up(minotaur)
        counts = self._counters.of(loop)
        result: Any = loop.run(
            self, minotaur, held, memory, output, rounds, now + rounds, label, laps, counts
        )
        label, steps, (held, memory_left, rounds_left, lap) = (
            result if isinstance(result, tuple) else (yield from result)
        )
        machine.values += len(stack) + total_weight(held)
        stack += held
        if position := loop.exits[label]:
            minotaur.stood, minotaur.place, minotaur.velocity = position
        # Without spills, all that laps leave behind is in the slots.
        laps = 1 + (lap if spills else min(lap, MOST_HELD))
        self.memory_used += memory - memory_left + laps * memory_per_lap
        if not (taken := steps + rounds - rounds_left) and position:  # its first guard failed
            self.cache.missed(machine.maze, position, stack, self.in_herd)
        return int(taken)

    def interpret(
        self, minotaur: Minotaur, position: Position, memory: int, output: int, rounds: int
    ) -> tuple[Position | None, int, int, int]:
        """Run a command that has no inline code, and take what it used from the allowances.

        Gives the position after it, or None if compiled code cannot go on.
        """
        machine, console = self.machine, self.machine.console
        minotaur.stood, minotaur.place, minotaur.velocity = position
        machine.values += len(minotaur.stack)
        values, printed, outcome = machine.values, console.printed, None
        try:
            while rounds and not outcome:  # a literal takes several
                going_on = self.take_turn(minotaur)
                rounds -= 1
                if not going_on or minotaur.sleep:
                    break
                if minotaur.literal is None:
                    machine.counted.catch_up(minotaur)
                    outcome = position_of(minotaur)
        except Stop as stop:
            self.stop = stop
        if machine.values > values:
            memory -= machine.values - values
        output -= console.printed - printed
        machine.values -= len(minotaur.stack)
        return outcome if memory >= 0 and output >= 0 else None, memory, output, rounds
