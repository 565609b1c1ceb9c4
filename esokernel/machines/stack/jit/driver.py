"""Takes a machine's next steps in compiled code, where it can.

The stepper's commands go into a profile, and a point that it passes often is compiled, with all the
profiled paths that lead on from there. When a side exit becomes hot, a new function is compiled
from there, which includes the old function's paths. So code grows to cover just what runs.

Profiling and compiling cost time, which a program that keeps rewriting itself may never repay.
So that time is counted, and while it is more than what compiled code has saved, the stepper runs
on its own.
"""

from time import perf_counter

from ....engine.machine import WORK_SECONDS
from ....engine.stops import Place
from ..cursor import StackCursor
from ..stepper import StackMachine, StackRules
from .cache import CodeCache
from .calls import Caller
from .compiler import LoopEntry
from .herd import Batch, Pace
from .trace import Tracer

# Time is counted in turns of the stepper.
_MOST_CREDIT = 400_000
_COMMAND_COST = 4  # of profiling a command, or of a call between compiled code and the stepper
_LINE_COST = 30  # of compiling a line
_REPAYMENT = 1 / 50  # the credit that is regained for each turn that the stepper takes alone
_TURNS_AT_ONCE = 256


class Jit:
    """Shared by all copies of a machine."""

    def __init__(self, rules: StackRules, compile_after: int, stops: frozenset[Place]) -> None:
        self.cache = CodeCache(rules, compile_after, stops)
        self._fewest_steps = 4 * compile_after  # for fewer steps than this, the stepper is faster
        self._pace = Pace(compile_after)
        self._credit: float = _MOST_CREDIT

    def run_lap(self, machine: StackMachine, until: int) -> bool:
        """Run one lap of compiled code, and say whether that worked. It needs a lone cursor."""
        if len(machine.alive) != 1 or self._credit < 0:
            return False
        (cursor,) = machine.alive.values()
        return self._run_compiled(machine, cursor, until, one_lap=True)

    def run(self, machine: StackMachine, until: int) -> None:
        if len(machine.alive) == 1:
            self.run_alone(machine, until)
            return
        rounds = self._pace.next_batch(until - machine.steps)
        if not (rounds and self._run_batch(machine, rounds)):
            StackMachine.run_block(machine, until)

    def run_alone(self, machine: StackMachine, until: int) -> None:
        """Take a step or more for a lone cursor, and stop before any of the cache's stops."""
        (cursor,) = machine.alive.values()
        is_resting = self._credit < 0 or until - machine.steps < self._fewest_steps
        if not is_resting and self._run_compiled(machine, cursor, until, one_lap=False):
            return
        began, stops = machine.steps, self.cache.stops
        if is_resting and not stops:
            StackMachine.run_many_blocks(machine, until)
        else:
            StackMachine.run_block(machine, until)
            for _ in range(min(_TURNS_AT_ONCE, until - machine.steps)):  # the rest of the command
                if not (cursor.idled and machine.alive) or cursor.place in stops:
                    break
                machine.take_turn(cursor)
                machine.steps += 1
        if self._credit < 0:
            self._credit += _REPAYMENT * (machine.steps - began)
            if self._credit >= 0:
                self._credit = _MOST_CREDIT // 100

    def _run_compiled(
        self, machine: StackMachine, cursor: StackCursor, until: int, one_lap: bool
    ) -> bool:
        if not cursor.between_commands:
            return False
        cache, size, began = self.cache, self.cache.size, machine.steps
        cache.use(machine.playfield)
        cost = _COMMAND_COST
        if entry := cache.find(cursor, Tracer):
            caller = _LoneCaller(machine, cache, cursor)
            caller.run(entry, until, 1 if one_lap else entry.most_laps)
            cost += _COMMAND_COST * caller.turns
        cost += _LINE_COST * (cache.size - size)
        most = _MOST_CREDIT / (1 + cache.drops / 4)  # code that is often dropped gets fewer tries
        self._credit = min(self._credit + machine.steps - began - cost, most)
        return machine.steps > began

    def _run_batch(self, machine: StackMachine, rounds: int) -> bool:
        if all(cursor.sleep for cursor in machine.alive.values()):
            return False  # the stepper passes any number of such rounds at once
        trial = machine.copy()
        trial.console.poll = machine.console.poll
        batch = Batch(trial, self.cache, rounds)
        if (clear_rounds := batch.run()) is not None:
            self._pace.failed(clear_rounds)
            return False
        self._pace.succeeded(rounds, batch.load)
        machine.catch_up(trial)
        return True


class _LoneCaller(Caller):
    """Makes one call of compiled code while the program has only one cursor."""

    tracer = Tracer

    def __init__(self, machine: StackMachine, cache: CodeCache, cursor: StackCursor) -> None:
        super().__init__(machine, cache, cursor, [])
        self.turns = 0  # how many turns the code has had the stepper take
        self._assumed = machine.born, cache.drops  # changes if a cursor is born or code is dropped
        self._deadline = perf_counter() + WORK_SECONDS

    def run(self, entry: LoopEntry, until: int, most_laps: int) -> None:
        machine = self.machine
        if self.plan(entry, until - machine.steps, most_laps):
            machine.steps += self.finish(self.start())
            self._flush()
            if self.stop:
                raise self.stop

    def take_turn(self) -> bool:
        machine = self.machine
        self._flush()
        self.turns += 1
        machine.take_turn(self.cursor)
        unchanged = (machine.born, self.cache.drops) == self._assumed
        return unchanged and machine.exit_code is None and perf_counter() < self._deadline

    def _flush(self) -> None:
        if self.printed:
            self.machine.console.write("".join(self.printed))
            self.printed.clear()
