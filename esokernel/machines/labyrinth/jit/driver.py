"""Takes a machine's next steps in compiled code, where it can.

The stepper's turns go into a profile, and a position that it passes often is compiled, with all
the profiled paths that lead on from there. When a side exit gets hot in its turn, the function
compiled from there takes in the first one's paths too. So code grows to cover just what runs.
"""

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
            return self._run_alone(machine, until, one_lap)
        rounds = 0 if one_lap else self._pace.next_batch(until - machine.steps)
        return rounds > 0 and self._run_batch(machine, rounds)

    def _run_alone(self, machine: LabyrinthStepper, until: int, one_lap: bool) -> bool:
        (minotaur,) = machine.minotaurs.values()
        caller = Caller(machine, self.cache, in_herd=False)
        rounds = caller.run(minotaur, machine.steps, until, one_lap)
        machine.steps += rounds
        caller.flush()
        if caller.stop:
            raise caller.stop
        return rounds > 0

    def _run_batch(self, machine: LabyrinthStepper, rounds: int) -> bool:
        if all(minotaur.sleep for minotaur in machine.minotaurs.values()):
            return False  # the stepper passes any number of such rounds at once
        trial = machine.copy()
        trial.console.poll = machine.console.poll
        batch = Batch(trial, self.cache)
        if (clear_rounds := batch.run(rounds)) is not None:
            self._pace.failed(clear_rounds)
            return False
        self._pace.succeeded(rounds, batch.load)
        machine.console.catch_up(trial.console)
        vars(machine).update(vars(trial), console=machine.console)
        return True
