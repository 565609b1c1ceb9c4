"""Takes a machine's next steps in compiled code, where it can.

The stepper's turns go into a profile, and a position that it passes often is compiled, with all
the profiled paths that lead on from there. When a side exit gets hot in its turn, the function
compiled from there takes in the first one's paths too. So code grows to cover just what runs.
"""

from time import perf_counter

from ....engine.machine import WORK_SECONDS
from ..minotaur import Minotaur
from ..stepper import LabyrinthStepper, Rules
from .cache import CodeCache
from .calls import Caller
from .herd import Batch, Pace


class Jit:
    """Shared by all copies of a machine."""

    def __init__(self, rules: Rules, compile_after: int) -> None:
        self.cache = CodeCache(rules, compile_after)
        self._pace = Pace(compile_after)

    def run(self, machine: LabyrinthStepper, until: int, one_lap: bool) -> bool:
        """Whether it could take any steps. Only a lone minotaur has laps."""
        if len(machine.minotaurs) == 1:
            return _Alone(machine, self.cache).run(until, one_lap)
        rounds = 0 if one_lap else self._pace.next_batch(until - machine.steps)
        return rounds > 0 and self._run_batch(machine, rounds)

    def _run_batch(self, machine: LabyrinthStepper, rounds: int) -> bool:
        if all(minotaur.sleep for minotaur in machine.minotaurs.values()):
            return False  # the stepper passes any number of such rounds at once
        trial = machine.copy()
        trial.console.poll = machine.console.poll
        batch = Batch(trial, self.cache, rounds)
        if (clear_rounds := batch.run()) is not None:
            self._pace.failed(clear_rounds)
            return False
        self._pace.succeeded(rounds, batch.load)
        machine.console.catch_up(trial.console)
        vars(machine).update(vars(trial), console=machine.console)
        return True


class _Alone(Caller):
    """One call of compiled code, for a minotaur that has nobody to wait for."""

    in_herd = False

    def __init__(self, machine: LabyrinthStepper, cache: CodeCache) -> None:
        super().__init__(machine, cache)
        self._assumed = machine.born, cache.drops  # no new minotaur, and no code rewritten
        self._deadline = perf_counter() + WORK_SECONDS

    def run(self, until: int, one_lap: bool) -> bool:
        machine, began = self.machine, self.machine.steps
        (minotaur,) = machine.minotaurs.values()
        if not (entry := self.find(minotaur)):
            return False
        try:  # alone, it never yields
            next(self.call(entry, minotaur, began, until, 1 if one_lap else entry.loop.most_laps))
        except StopIteration as returned:
            machine.steps += returned.value
        self._flush()
        if self.stop:
            raise self.stop
        return machine.steps > began

    def take_turn(self, minotaur: Minotaur) -> bool:
        machine = self.machine
        self._flush()
        machine.take_turn(minotaur)
        unchanged = (machine.born, self.cache.drops) == self._assumed
        return unchanged and machine.exit_code is None and perf_counter() < self._deadline

    def _flush(self) -> None:
        if self.printed:
            self.machine.console.write("".join(self.printed))
            self.printed.clear()
