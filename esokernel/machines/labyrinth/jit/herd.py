"""Runs many rounds of a herd as one batch, in which each minotaur runs ahead on its own.

Compiled code in a herd touches only its own minotaur, so it need not keep in step. Every other
turn is the stepper's, and a queue takes those in their true order: by round, then by age. Prints
are sorted into that order at the end.

    round        0   1   2   3   4   5   6
    minotaur 0   [compiled-----] r   [-----       The two draws of `r` wait in the queue, so the
    minotaur 1   [-----] r   [-------------       younger minotaur's comes first, as it should.

An error, a limit or a dump needs everyone in the same round. So a batch works on a copy of the
machine, which is thrown away if it meets such an obstacle. The next batch then stops short of it.
"""

from heapq import heappop, heappush
from time import perf_counter

from ....engine.machine import WORK_SECONDS
from ....engine.stops import Stop
from ..minotaur import Minotaur, moved
from ..stepper import LabyrinthStepper
from ..values import total_weight
from .cache import CodeCache
from .calls import Caller

_FEWEST_ROUNDS = 32  # fewer do not pay for the copy
# Each minotaur takes some time at either end of a batch, on its way into and out of compiled code.
_SECONDS, _SECONDS_EACH, _SECONDS_A_BYTE, _MOST_SECONDS = 0.005, 0.0005, 1e-9, 0.1
_MOST_OVERRUN = 4
_MOST_SETBACKS = 12


class Pace:
    """How many rounds the next batch should have."""

    def __init__(self, compile_after: int) -> None:
        self._fewest = min(_FEWEST_ROUNDS, compile_after + 1)
        self._rounds = 4 * _FEWEST_ROUNDS
        self._pause = 0  # rounds for the stepper, while obstacles keep coming
        self._setbacks = 0

    def next_batch(self, most: int) -> int:
        self._pause -= 1
        return min(self._rounds, most) if self._pause < 0 and most >= self._fewest else 0

    def succeeded(self, rounds: int, load: float) -> None:
        self._setbacks = max(0, self._setbacks - 1)
        if rounds == self._rounds:
            self._rounds = max(self._fewest, int(rounds / max(load, 1 / _MOST_OVERRUN)))

    def failed(self, clear_rounds: int) -> None:
        self._rounds = max(self._fewest, clear_rounds)
        if clear_rounds < 4 * self._fewest:
            self._setbacks = min(self._setbacks + 2, _MOST_SETBACKS)
            self._pause = clear_rounds + 2**self._setbacks


class Batch:
    def __init__(self, machine: LabyrinthStepper, cache: CodeCache) -> None:
        self._machine = machine
        self._cache = cache
        self._caller = Caller(machine, cache, in_herd=True)
        self._began = perf_counter()
        seconds = _SECONDS + _SECONDS_EACH * len(machine.minotaurs)
        self._seconds = min(seconds, _MOST_SECONDS) + _SECONDS_A_BYTE * machine.size
        # Out of step, the values held in any one round are unknown. But they cannot reach the
        # limit while all that was ever pushed would fit.
        self._room = machine.room

    @property
    def load(self) -> float:
        """How much of its time or its memory it has used. A batch should come to about 1."""
        memory = _MOST_OVERRUN * self._caller.memory_used / (self._room + 1)
        return max(memory, (perf_counter() - self._began) / self._seconds)

    def run(self, rounds: int) -> int | None:
        """None if all went well, and otherwise how many rounds to try next."""
        machine, caller, minotaurs = self._machine, self._caller, self._machine.minotaurs
        queue = [(0, number) for number in minotaurs]
        now, born, poll_due = 0, machine.born, 0.0
        try:
            while queue:
                now, number = heappop(queue)
                minotaur = minotaurs[number]
                taken = minotaur.sleep and self._sleep(minotaur, rounds - now)
                taken = taken or caller.run(minotaur, now, rounds) or self._turn(minotaur, now)
                if not taken:
                    return now
                if now + taken < rounds:
                    if number in minotaurs:
                        heappush(queue, (now + taken, number))
                    for child in range(born, machine.born):
                        heappush(queue, (now + 1, child))
                born = machine.born
                if caller.memory_used > self._room:
                    return now // _MOST_OVERRUN
                if perf_counter() > poll_due:
                    poll_due = perf_counter() + WORK_SECONDS
                    if self.load > _MOST_OVERRUN:
                        return now // _MOST_OVERRUN
                    if machine.console.poll:
                        machine.console.poll()
        except Stop:  # even a poll's, which will be raised again
            return now
        output = "".join([text for _, _, text in sorted(caller.printed)])
        if len(output) > machine.console.room:
            return rounds // 2
        machine.console.write(output)
        machine.steps += rounds if minotaurs else now + 1
        return None

    def _sleep(self, minotaur: Minotaur, most: int) -> int:
        rounds = min(minotaur.sleep, most)
        minotaur.sleep -= rounds
        return rounds

    def _turn(self, minotaur: Minotaur, now: int) -> int:
        """Take one turn with the stepper, or none if it is an obstacle."""
        machine, values, drops = self._machine, self._machine.values, self._cache.drops
        character = machine.maze.cell(*moved(minotaur.place, minotaur.velocity))
        operation = machine.rules.operations.get(character or "")
        if operation and operation.scope == "everyone" and not isinstance(minotaur.literal, list):
            return 0
        printed = machine.console.printed
        machine.take_turn(minotaur)
        if minotaur.number not in machine.minotaurs:
            values -= total_weight(minotaur.stack)  # which it held until the turn's end
        # The 1 is for a number that was pushed and popped again.
        self._caller.memory_used += 1 + max(0, machine.values - values)
        if machine.console.printed != printed:
            self._caller.printed.append((now, minotaur.number, machine.console.withdraw()))
        return int(self._cache.drops == drops)  # or others have run ahead through the old cell
