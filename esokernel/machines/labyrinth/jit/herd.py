"""Runs many rounds of a herd as one batch, in which each minotaur runs ahead on its own.

This is a discrete-event simulation. Each minotaur is a generator, and so is its compiled code,
which yields the round before it touches anything shared. A queue resumes them in the true order:
by round, then by age. Prints are sorted into that order at the end.

    round        0   1   2   3   4   5   6
    minotaur 0   ----------------r--------        Both wait at `r`, so the younger one draws
    minotaur 1   --------r----------------        its number first, as it should.

An error, a limit or a dump needs everyone in the same round. So a batch works on a copy of the
machine, which is thrown away if it meets such an obstacle. The next batch then stops short of it.
"""

from collections.abc import Iterator
from heapq import heappop, heappush, heapreplace
from time import perf_counter

from ....engine.grid import moved
from ....engine.machine import WORK_SECONDS
from ....engine.stops import Stop
from ..minotaur import Minotaur
from ..stepper import LabyrinthStepper
from ..values import total_weight
from .cache import CodeCache
from .calls import Caller

_FEWEST_ROUNDS = 32  # fewer do not pay for the copy
_MOST_SETBACKS = 12
# Effort is counted in events. Each minotaur takes some at either end of a batch, on its way into
# and out of compiled code, so a larger herd is allowed more.
_EFFORT, _EFFORT_EACH, _MOST_EFFORT = 3_000, 300, 30_000
_ROUNDS_AN_EVENT = 400  # of compiled code, for the same effort
_BYTES_AN_EVENT = 4_000  # of copying the machine, likewise
_MOST_LOAD = 4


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
            self._rounds = max(self._fewest, int(rounds / max(load, 1 / _MOST_LOAD)))

    def failed(self, clear_rounds: int) -> None:
        self._rounds = max(self._fewest, clear_rounds - 1)  # the stepper takes one first
        if clear_rounds < 4 * self._fewest:
            self._setbacks = min(self._setbacks + 2, _MOST_SETBACKS)
            self._pause = clear_rounds + 2**self._setbacks


class _Obstacle(Stop):
    """The minotaurs must be in step for what comes next."""


class Batch(Caller):
    in_herd = True

    def __init__(self, machine: LabyrinthStepper, cache: CodeCache, rounds: int) -> None:
        super().__init__(machine, cache)
        self._rounds = rounds
        self._now = 0
        self._drops = cache.drops
        self._effort = 0
        self._usual_effort = min(_EFFORT + _EFFORT_EACH * len(machine.minotaurs), _MOST_EFFORT)
        self._usual_effort += machine.size // _BYTES_AN_EVENT
        # Out of step, the values held in any one round are unknown. But they cannot reach the
        # limit while all that was ever pushed would fit.
        self._room = machine.room

    @property
    def load(self) -> float:
        """How much effort or memory it has used. A batch should come to about 1."""
        memory = _MOST_LOAD * self.memory_used / (self._room or 0.5)
        return max(memory, self._effort / self._usual_effort)

    def run(self) -> int | None:
        """None if all went well, and otherwise how many rounds to try next."""
        machine = self.machine
        try:
            self._simulate()
        except Stop:  # even a poll's, which will be raised again
            return int(self._now / max(1, self.load))
        output = "".join([text for _, _, text in sorted(self.printed)])
        if len(output) > machine.console.room or self.memory_used > self._room:
            return self._rounds // 2
        machine.console.write(output)
        machine.steps += self._rounds if machine.minotaurs else self._now + 1
        return None

    def _simulate(self) -> None:
        machine, born, poll_due = self.machine, self.machine.born, 0.0
        queue = [(0, number, self._life(each, 0)) for number, each in machine.minotaurs.items()]
        while queue:
            self._now, number, life = queue[0]
            self._effort += 1
            if (due := next(life, None)) is None:
                heappop(queue)
            else:
                heapreplace(queue, (due, number, life))
            while born < machine.born:
                first = self._now + 1
                heappush(queue, (first, born, self._life(machine.minotaurs[born], first)))
                born += 1
            if perf_counter() > poll_due:
                poll_due = perf_counter() + WORK_SECONDS
                if self.load > _MOST_LOAD:
                    raise _Obstacle
                if machine.console.poll:
                    machine.console.poll()

    def _life(self, minotaur: Minotaur, now: int) -> Iterator[int]:
        """Starts in its turn of round `now`, and yields each later round that it waits for."""
        while now < self._rounds:
            taken = min(minotaur.sleep, self._rounds - now)
            minotaur.sleep -= taken
            if not taken and (entry := self.find(minotaur)):
                taken = yield from self.call(
                    entry, minotaur, now, self._rounds, entry.loop.most_laps
                )
                self._effort += taken // _ROUNDS_AN_EVENT
            if self.stop or (not taken and self._needs_everyone(minotaur)):
                raise _Obstacle
            if not taken:
                self.take_turn(minotaur)
            if minotaur.number not in self.machine.minotaurs:
                return
            now += taken or 1
            yield now

    def _needs_everyone(self, minotaur: Minotaur) -> bool:
        character = self.machine.maze.cell(*moved(minotaur.place, minotaur.velocity))
        operation = self.machine.rules.operations.get(character or "")
        in_string = isinstance(minotaur.literal, list)
        return operation is not None and operation.scope == "everyone" and not in_string

    def take_turn(self, minotaur: Minotaur) -> bool:
        machine = self.machine
        values, printed = machine.values, machine.console.printed
        machine.take_turn(minotaur)
        if self.cache.drops != self._drops:  # others may have run ahead through the old cell
            raise _Obstacle
        if not (alive := minotaur.number in machine.minotaurs):
            values -= total_weight(minotaur.stack)  # which it held until the turn's end
        # The 1 is for a number that was pushed and popped again.
        self.memory_used += 1 + max(0, machine.values - values)
        if machine.console.printed != printed:
            self.printed.append((self._now, minotaur.number, machine.console.withdraw()))
        return alive
