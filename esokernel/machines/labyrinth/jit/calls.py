"""Calls compiled code for one minotaur, and takes its calls back into the stepper."""

from collections.abc import Callable
from time import perf_counter
from typing import Any

from ....engine.machine import WORK_SECONDS
from ....engine.stops import Stop
from ...jit.codegen import Counters
from ..minotaur import Minotaur
from ..stepper import LabyrinthStepper
from ..values import total_weight
from .cache import CodeCache
from .profile import Position, position_of

# Of memory or of output. Work on arrays is about as much as their length, so this bounds time too.
_MOST_ALLOWANCE = 1 << 19


class Caller:
    """Runs one machine's minotaurs through compiled code, and gathers what they print."""

    def __init__(self, machine: LabyrinthStepper, cache: CodeCache, in_herd: bool) -> None:
        self.printed: list[Any] = []  # texts; in a herd, each after its round and minotaur
        self.memory_used = 0  # at most, whatever was freed meanwhile
        self.stop: Stop | None = None
        self._machine = machine
        self._cache = cache
        self._counters = machine.counted.compiled = machine.counted.compiled or Counters()
        self._in_herd = in_herd
        self._height = 0
        cache.check(machine.maze)

    def run(self, minotaur: Minotaur, now: int, until: int, one_lap: bool = False) -> int:
        """Run from one round toward another. Returns the rounds taken, which may be none."""
        if minotaur.literal is not None or minotaur.sleep:
            return 0
        machine, stack, entries = self._machine, minotaur.stack, self._cache.entries
        key = position_of(minotaur), self._in_herd
        if entry := entries.get(key):
            loop, label, kinds, memory_per_lap, output_per_lap, rounds_vary = entry
            # A quarter of each room is for the laps, and one for what only the code can tell.
            memory, output, rounds = machine.room // 4, machine.console.room // 4, until - now
            laps = min(
                1 if one_lap else loop.most_laps,
                (rounds // 2 if rounds_vary else rounds) // loop.longest_lap,
                memory // (memory_per_lap or 1),
                min(output, _MOST_ALLOWANCE) // output_per_lap if output_per_lap else rounds,
            )
            if laps <= 0:
                return 0
            height = len(stack) - len(kinds)
            held = stack[height:]
            if height >= 0 and all(map(isinstance, held, kinds)):
                del stack[height:]
                machine.values -= total_weight(held)
                machine.counted.catch_up(minotaur)
                self._height = height
                memory, output = min(memory, _MOST_ALLOWANCE), min(output, _MOST_ALLOWANCE)
                rounds -= laps * loop.longest_lap
                interpret = rounds_vary and self._interpreter(
                    minotaur, memory + laps * memory_per_lap, output + laps * output_per_lap
                )
                allowances = memory, output, rounds, now + rounds
                counts = self._counters.of(loop)
                label, steps, (held, memory_left, rounds_left, lap) = loop.run(
                    machine,
                    minotaur,
                    held,
                    self.printed.append,
                    interpret,
                    *allowances,
                    label,
                    laps,
                    counts,
                )
                machine.values += len(stack) - self._height + total_weight(held)
                stack += held
                if position := loop.exits[label]:
                    minotaur.stood, minotaur.place, minotaur.velocity = position
                self.memory_used += memory - memory_left + (lap + 1) * memory_per_lap
                if (taken := steps + rounds - rounds_left) or self.stop:
                    return int(taken)
        elif key in entries:
            return 0
        self._cache.missed(machine.maze, key[0], stack, self._in_herd)
        return 0

    def flush(self) -> None:
        if self.printed:
            self._machine.console.write("".join(self.printed))
            self.printed.clear()

    def _interpreter(
        self, minotaur: Minotaur, memory: int, output: int
    ) -> Callable[[Position, int], tuple[Position | None, int]]:
        """The function that runs a command with no inline code.

        It gives the position after that command, or None if compiled code cannot go on.
        """
        machine, stack, drops = self._machine, minotaur.stack, self._cache.drops
        born, deadline = machine.born, perf_counter() + WORK_SECONDS

        def interpret(position: Position, rounds: int) -> tuple[Position | None, int]:
            minotaur.stood, minotaur.place, minotaur.velocity = position
            machine.values += len(stack) - self._height
            self.flush()
            try:
                while rounds:
                    machine.take_turn(minotaur)
                    rounds -= 1
                    if (
                        machine.born != born
                        or not machine.minotaurs
                        or minotaur.sleep
                        or self._cache.drops != drops
                        or machine.room < memory
                        or machine.console.room < output
                        or perf_counter() > deadline
                    ):
                        break
                    if minotaur.literal is None:
                        machine.counted.catch_up(minotaur)
                        return position_of(minotaur), rounds
            except Stop as stop:
                self.stop = stop
            finally:
                self._height = len(stack)
            return None, rounds

        return interpret
