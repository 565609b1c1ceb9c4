"""Runs many rounds of several cursors (a herd) as one batch, in which each cursor runs ahead.

This is a discrete-event simulation. Each cursor is a generator, and so is its compiled code, which
yields its round number before it touches anything shared. A queue resumes them in the true order:
by round, then by age. Prints are sorted into that order at the end.

    round        0   1   2   3   4   5   6
    cursor 0     ----------------r--------        Both wait at `r`, so the younger one draws
    cursor 1     --------r----------------        its number first, as it should.

An error, a limit or a command that looks at other cursors needs all cursors in the same round. So a
batch works on a copy of the machine, and the copy is thrown away if the batch meets such an
obstacle. The next batch then stops before the obstacle.
"""

from collections.abc import Iterator
from heapq import heappop, heappush, heapreplace
from time import perf_counter
from typing import Any

from ....engine.machine import WORK_SECONDS
from ....engine.stops import Stop
from ..cursor import StackCursor
from ..stepper import StackMachine, StackOperation
from ..values import total_weight
from .cache import CodeCache
from .calls import Caller
from .compiler import LoopEntry
from .emitter import Code
from .profile import MOST_HELD
from .slots import Slot
from .trace import Tracer

_FEWEST_ROUNDS = 32  # a shorter batch saves less time than copying the machine takes
_MOST_SETBACKS = 12
# A batch's effort is counted in events of the queue. Each cursor needs some events to enter and
# leave compiled code, so a larger herd is allowed more.
_EFFORT, _EFFORT_EACH, _MOST_EFFORT = 3_000, 300, 30_000
_ROUNDS_AN_EVENT = 400  # this many rounds of compiled code count as one event
_BYTES_AN_EVENT = 4_000  # copying this many bytes of the machine counts as one event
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
        self._rounds = max(self._fewest, clear_rounds - 1)  # the stepper takes one round first
        if clear_rounds < 4 * self._fewest:
            self._setbacks = min(self._setbacks + 2, _MOST_SETBACKS)
            self._pause = clear_rounds + 2**self._setbacks


class _Obstacle(Stop):
    """Ends a batch, because what comes next needs all cursors to be in the same round."""


class HerdTracer(Tracer):
    """Writes a generator, which yields its round number before it touches anything shared."""

    _has_turn = False

    @staticmethod
    def prologue(code: Code) -> list[str]:
        return ["yield from ()", f"clock, usual_lap = caller.now + rounds, {code.usual_lap}"]

    @property
    def _rounds(self) -> int:
        return sum(segment.length for segment in self.segments)

    @property
    def _now(self) -> str:
        """The round of this cell. `clock` makes up for laps that are not of the usual length."""
        return f"clock + lap * usual_lap - rounds + {self._rounds}"

    def run_command(self) -> None:
        self._has_turn = False
        super().run_command()

    def perform(self, operation: StackOperation, *operands: Slot) -> None:
        if operation.scope == "everyone":
            return self.leave()
        super().perform(operation, *operands)

    def wait_for_turn(self) -> None:
        if not self._has_turn:
            self.line(f"yield {self._now}")
            self._has_turn = True
            self.remembered = {}  # others may write cells meanwhile

    def write(self, text: str) -> None:
        super().write(f"({self._now}, cursor.number, {text})")

    def end_lap(self, label: int) -> None:
        self.code.usual_lap = self.code.usual_lap or self._rounds
        if self._rounds != self.code.usual_lap:
            self.line(f"clock += {self._rounds - self.code.usual_lap}")
        super().end_lap(label)

    def interpret(self) -> None:
        self.wait_for_turn()
        super().interpret()

    # A cell that may change must be read in its own round, which only the stepper does.

    def run_changing_cell(self, digits: int | None) -> None:
        self.leave()

    def push_changing_cell(self, quote: str) -> bool:
        return False

    def interpret_unread(self) -> None:
        self.leave()


class _HerdCaller(Caller):
    """Runs one cursor through a batch.

    A program may spawn a cursor on every lap, so this code avoids even calls of `min` and `max`.
    """

    tracer = HerdTracer

    def __init__(self, batch: "Batch", cursor: StackCursor) -> None:
        super().__init__(batch.machine, batch.cache, cursor, batch.printed)
        self._batch = batch

    def run(self, now: int) -> Iterator[int]:
        """Starts in round `now`, and yields each later round in which it must wait for others."""
        batch, cursor = self._batch, self.cursor
        while (left := batch.rounds - now) > 0:
            taken = 0
            if cursor.sleep:
                taken = min(cursor.sleep, left)
                cursor.sleep -= taken
            elif (entry := self.cache.find(cursor, HerdTracer)) and self.plan(
                entry, left, entry.most_laps
            ):
                self.now = now
                taken = self._finish_call(entry, (yield from self.start()))
            if not taken:
                if self._needs_everyone():
                    raise _Obstacle
                self.take_turn()
            if cursor.number not in self.machine.alive:
                return
            now += taken or 1
            yield now

    def _finish_call(self, entry: LoopEntry, result: Any) -> int:
        _, _, (_, memory_left, _, lap) = result
        # Without spills, all that laps leave behind is in the slots.
        laps = 1 + (lap if entry.spills or lap < MOST_HELD else MOST_HELD)
        self._batch.memory_used += self.memory - memory_left + laps * entry.memory
        if self.stop:
            raise _Obstacle
        taken = self.finish(result)
        self._batch.effort += taken // _ROUNDS_AN_EVENT
        return taken

    def _needs_everyone(self) -> bool:
        character = self.machine.playfield.character(*self.cursor.place)
        operation = self.machine.rules.operations.get(character or "")
        return operation is not None and operation.scope == "everyone" and not self.cursor.quote

    def take_turn(self) -> bool:
        batch, machine, cursor = self._batch, self.machine, self.cursor
        values, printed = machine.values, machine.console.printed
        machine.take_turn(cursor)
        if self.cache.drops != batch.drops:  # others may have run ahead through the old cell
            raise _Obstacle
        if not (alive := cursor.number in machine.alive) and cursor.stack:
            values -= total_weight(cursor.stack)  # the cursor held its stack until the turn's end
        # The 1 is for a number that was pushed and popped again.
        batch.memory_used += 1 + (machine.values - values if machine.values > values else 0)
        if machine.console.printed != printed:
            self.printed.append((batch.now, cursor.number, machine.console.withdraw()))
        return alive


class Batch:
    def __init__(self, machine: StackMachine, cache: CodeCache, rounds: int) -> None:
        cache.use(machine.playfield)
        self.machine = machine
        self.cache = cache
        self.printed: list[tuple[int, int, str]] = []  # the round, the cursor and the text
        self.memory_used = 0  # an upper bound, which ignores what was freed
        self.rounds = rounds
        self.now = 0
        self.drops = cache.drops
        self.effort = 0
        self._usual_effort = min(_EFFORT + _EFFORT_EACH * len(machine.alive), _MOST_EFFORT)
        self._usual_effort += machine.size // _BYTES_AN_EVENT
        # The cursors run out of step, so the memory in use in any one round is unknown. But the
        # limit cannot be reached while everything that the batch pushed would fit.
        self._room = machine.room

    @property
    def load(self) -> float:
        """The batch's use of effort or memory, as a multiple of the amount to aim for."""
        memory = _MOST_LOAD * self.memory_used / (self._room or 0.5)
        return max(memory, self.effort / self._usual_effort)

    def run(self) -> int | None:
        """Run the batch. Gives None on success, or else how many rounds to try next."""
        machine = self.machine
        try:
            self._simulate()
        except Stop:  # including a Stop from `poll`, which the next poll raises again
            return int(self.now / max(1, self.load))
        output = "".join([text for _, _, text in sorted(self.printed)])
        if len(output) > machine.console.room or self.memory_used > self._room:
            return self.rounds // 2
        machine.console.write(output)
        machine.steps += self.rounds if machine.alive else self.now + 1
        return None

    def _simulate(self) -> None:
        machine, born, poll_due = self.machine, self.machine.born, 0.0
        queue = [
            (0, number, _HerdCaller(self, each).run(0)) for number, each in machine.alive.items()
        ]
        while queue:
            self.now, number, life = queue[0]
            self.effort += 1
            if (due := next(life, None)) is None:
                heappop(queue)
            else:
                heapreplace(queue, (due, number, life))
            while born < machine.born:
                first = self.now + 1
                heappush(queue, (first, born, _HerdCaller(self, machine.alive[born]).run(first)))
                born += 1
            if perf_counter() > poll_due:
                poll_due = perf_counter() + WORK_SECONDS
                if self.load > _MOST_LOAD:
                    raise _Obstacle
                if machine.console.poll:
                    machine.console.poll()
