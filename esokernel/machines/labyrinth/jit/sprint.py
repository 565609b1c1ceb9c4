"""Many rounds of a herd, with each minotaur running ahead on its own.

Compiled code changes one stack and nothing else. Every other turn is the stepper's, taken in the
order of rounds, and what was printed is put into that order at the end.
"""

from heapq import heappop, heappush
from itertools import repeat

from ....engine.history import Poll
from ....engine.stops import Stop
from ..minotaur import Minotaur, moved
from ..stepper import LabyrinthStepper
from ..values import total_weight
from .hot import Compiled

# Effort is counted in the stepper's turns. Each minotaur takes some at either end of a sprint, on
# its way into and out of compiled code, so a larger herd is allowed more.
_EFFORT, _EFFORT_EACH, _MOST_EFFORT = 2_000, 200, 30_000
_ROUNDS_PER_TURN = 400  # of compiled code, for the same effort
_BYTES_PER_TURN = 4_000  # of copying the machine, likewise
_MOST_STRAIN = 4


class Sprint:
    """Spoils its machine if it meets an obstacle, so it is given a copy."""

    def __init__(
        self, machine: LabyrinthStepper, compiled: Compiled, rounds: int, poll: Poll | None
    ) -> None:
        self._poll = machine.console.poll = poll
        self._machine = machine
        self._compiled = compiled
        self._start = machine.steps
        self._horizon = machine.steps + rounds
        self._speech: list[tuple[int, int, str]] = []  # the round, the minotaur and its text
        self._effort = 0
        self._allowance = min(_EFFORT + _EFFORT_EACH * len(machine.minotaurs), _MOST_EFFORT)
        self._allowance += machine.size // _BYTES_PER_TURN
        # Out of step, the values held at any one round are unknown. The sum of all rises is a
        # bound on them, so while that fits the memory limit cannot have been reached.
        self._rise = 0
        self._room = machine.room

    @property
    def strain(self) -> float:
        """How much longer it was than a sprint should be."""
        return max(self._effort / self._allowance, _MOST_STRAIN * self._rise / (self._room + 1))

    def run(self) -> int | None:
        """None if every minotaur reached one round; else how many rounds were clear."""
        machine, furthest = self._machine, self._start
        queue = [(self._start, number) for number in machine.minotaurs]
        while queue:
            if self._poll:
                self._poll()
            done, number = heappop(queue)
            if done >= self._horizon:
                break
            born = machine.born
            if not self._take_turn(machine.minotaurs[number], done):
                return done - self._start
            for each in (number, *range(born, machine.born)):
                if minotaur := machine.minotaurs.get(each):
                    reached = self._run_ahead(minotaur, done + 1)
                    furthest = max(furthest, reached)
                    heappush(queue, (reached, each))
            if self._effort > self._allowance:
                self._horizon = max(furthest, done + 1)  # as soon as all can be in step again
            if self._rise > self._room or self._effort > _MOST_STRAIN * self._allowance:
                return done - self._start
            machine.steps = self._horizon if machine.minotaurs else done + 1
        try:
            machine.console.write("".join([text for _, _, text in sorted(self._speech)]))
        except Stop:
            return (self._horizon - self._start) // 2
        return None

    def _take_turn(self, minotaur: Minotaur, done: int) -> bool:
        machine = self._machine
        character = machine.maze.cell(*moved(minotaur.place, minotaur.velocity))
        operation = machine.rules.operations.get(character or "")
        if operation and operation.involves_everyone and not isinstance(minotaur.literal, list):
            return False
        values = machine.values
        try:
            machine.take_turn(minotaur)
        except Stop:  # even a poll's, which will be raised again
            return False
        if minotaur.number not in machine.minotaurs:
            values -= total_weight(minotaur.stack, self._poll)  # which it held until the turn's end
        self._rise += 1 + max(0, machine.values - values)  # 1 for a number pushed and popped
        self._effort += 1
        if text := machine.console.withdraw():
            self._speech.append((done, minotaur.number, text))
            self._effort += len(text) // 100
        return True

    def _run_ahead(self, minotaur: Minotaur, done: int) -> int:
        slept = min(minotaur.sleep, self._horizon - done)
        minotaur.sleep -= slept
        done += slept
        for _ in range(4):  # then back to the queue, which polls
            texts: list[str] = []
            stamps: list[int] = []
            most = min(self._horizon - done, self._room - self._rise)
            rounds, rise = self._compiled.run(self._machine, minotaur, most, texts, stamps)
            if not rounds:
                break
            self._speech += zip(map(done.__add__, stamps), repeat(minotaur.number), texts)
            self._effort += 1 + rounds // _ROUNDS_PER_TURN + len(texts) // 8
            self._rise += rise
            done += rounds
        return done
