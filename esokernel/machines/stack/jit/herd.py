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

from collections.abc import Generator, Iterator
from heapq import heappop, heappush, heapreplace
from time import perf_counter

from ....engine.machine import WORK_SECONDS
from ....engine.stops import Stop
from ..cursor import StackCursor
from ..stepper import StackMachine, StackOperation
from ..values import total_weight
from .cache import CodeCache
from .calls import Call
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
        return ["yield from ()", f"clock, usual_lap = call.now + rounds, {code.usual_lap}"]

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


class _HerdCall(Call):
    tracer = HerdTracer

    def __init__(self, batch: "Batch", cursor: StackCursor, entry: LoopEntry, now: int) -> None:
        super().__init__(batch.machine, batch.cache, cursor, entry)
        self.printed = batch.printed
        self.now = now
        self._batch = batch

    def run(self, rounds: int) -> Generator[int, None, int]:
        """Yields each round that must wait for the others, and returns the rounds taken."""
        if not self.plan(rounds, self.entry.most_laps):
            return 0
        result = yield from self.start()
        _, _, (_, memory_left, _, lap) = result
        # Without spills, all that laps leave behind is in the slots.
        laps = 1 + (lap if self.entry.spills else min(lap, MOST_HELD))
        self._batch.memory_used += self.budget.memory - memory_left + laps * self.entry.memory
        if self.stop:
            raise _Obstacle
        return self.finish(result)

    def take_turn(self) -> bool:
        return self._batch.take_turn(self.cursor)


class Batch:
    def __init__(self, machine: StackMachine, cache: CodeCache, rounds: int) -> None:
        cache.use(machine.playfield)
        self.machine = machine
        self.cache = cache
        self.printed: list[tuple[int, int, str]] = []  # the round, the cursor and the text
        self.memory_used = 0  # an upper bound, which ignores what was freed
        self._rounds = rounds
        self._now = 0
        self._drops = cache.drops
        self._effort = 0
        self._usual_effort = min(_EFFORT + _EFFORT_EACH * len(machine.alive), _MOST_EFFORT)
        self._usual_effort += machine.size // _BYTES_AN_EVENT
        # The cursors run out of step, so the memory in use in any one round is unknown. But the
        # limit cannot be reached while everything that the batch pushed would fit.
        self._room = machine.room

    @property
    def load(self) -> float:
        """The batch's use of effort or memory, as a multiple of the amount to aim for."""
        memory = _MOST_LOAD * self.memory_used / (self._room or 0.5)
        return max(memory, self._effort / self._usual_effort)

    def run(self) -> int | None:
        """Run the batch. Gives None on success, or else how many rounds to try next."""
        machine = self.machine
        try:
            self._simulate()
        except Stop:  # including a Stop from `poll`, which the next poll raises again
            return int(self._now / max(1, self.load))
        output = "".join([text for _, _, text in sorted(self.printed)])
        if len(output) > machine.console.room or self.memory_used > self._room:
            return self._rounds // 2
        machine.console.write(output)
        machine.steps += self._rounds if machine.alive else self._now + 1
        return None

    def _simulate(self) -> None:
        machine, born, poll_due = self.machine, self.machine.born, 0.0
        queue = [(0, number, self._life(each, 0)) for number, each in machine.alive.items()]
        while queue:
            self._now, number, life = queue[0]
            self._effort += 1
            if (due := next(life, None)) is None:
                heappop(queue)
            else:
                heapreplace(queue, (due, number, life))
            while born < machine.born:
                first = self._now + 1
                heappush(queue, (first, born, self._life(machine.alive[born], first)))
                born += 1
            if perf_counter() > poll_due:
                poll_due = perf_counter() + WORK_SECONDS
                if self.load > _MOST_LOAD:
                    raise _Obstacle
                if machine.console.poll:
                    machine.console.poll()

    def _life(self, cursor: StackCursor, now: int) -> Iterator[int]:
        """Run one cursor from round `now`, and yield each later round that it must wait for."""
        while now < self._rounds:
            taken = min(cursor.sleep, self._rounds - now)
            cursor.sleep -= taken
            if not taken and (entry := self.cache.find(cursor, HerdTracer)):
                taken = yield from _HerdCall(self, cursor, entry, now).run(self._rounds - now)
                self._effort += taken // _ROUNDS_AN_EVENT
            if not taken:
                if self._needs_everyone(cursor):
                    raise _Obstacle
                self.take_turn(cursor)
            if cursor.number not in self.machine.alive:
                return
            now += taken or 1
            yield now

    def _needs_everyone(self, cursor: StackCursor) -> bool:
        character = self.machine.playfield.character(*cursor.place)
        operation = self.machine.rules.operations.get(character or "")
        return operation is not None and operation.scope == "everyone" and not cursor.quote

    def take_turn(self, cursor: StackCursor) -> bool:
        """Have the stepper take a cursor's turn, and say whether the cursor is still alive."""
        machine = self.machine
        values, printed = machine.values, machine.console.printed
        machine.take_turn(cursor)
        if self.cache.drops != self._drops:  # others may have run ahead through the old cell
            raise _Obstacle
        if not (alive := cursor.number in machine.alive):
            values -= total_weight(cursor.stack)  # the cursor held its stack until the turn's end
        # The 1 is for a number that was pushed and popped again.
        self.memory_used += 1 + max(0, machine.values - values)
        if machine.console.printed != printed:
            self.printed.append((self._now, cursor.number, machine.console.withdraw()))
        return alive
