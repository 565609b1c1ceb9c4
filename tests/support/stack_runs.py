"""Runs a stack language's program with the compiler and without, and sees what the compiler did."""

from collections import Counter
from dataclasses import replace
from unittest.mock import patch

from labyrinth_programs import ZIG
from programs import moves, outcome

from esokernel.engine.dialect import Command
from esokernel.engine.run import execute
from esokernel.languages.registry import find_dialect
from esokernel.machines.stack.jit.calls import Caller
from esokernel.machines.stack.stepper import StackMachine

LINES = "7\n\nmaze é\n" * 100


class Compared:
    """A program's run with the compiler, which has been found equal to the stepper's."""

    def __init__(self, subject, steps=50_000, output=None, compile_after=4, detect_loops=False):
        self.turns = 0  # that the stepper took on its own
        self.called = Counter()  # the cells for which compiled code called it
        stepped = execute(subject.job(None, steps, output, detect_loops))
        take_turn, interpret = StackMachine.take_turn, Caller.interpret

        def counting_turn(machine, cursor):
            self.turns += 1
            take_turn(machine, cursor)

        def counting_call(call, *arguments):
            turns, result = self.turns, interpret(call, *arguments)
            self.turns = turns
            self.called[call.cursor.stood] += 1
            return result

        with (
            patch.object(StackMachine, "take_turn", counting_turn),
            patch.object(Caller, "interpret", counting_call),
        ):
            self.run = execute(subject.job(compile_after, steps, output, detect_loops))
        assert _all_of(self.run) == _all_of(stepped), subject
        self.machine, self.ending = self.run.machine, self.run.ending

    @property
    def compiled(self):
        """How often compiled code ran each command."""
        cells = self.called.copy()
        for move, count in moves(self.machine.counted.compiled_segments()).items():
            cells[move.place] += count
        return _by_command(self.machine, cells)

    @property
    def share_compiled(self):
        return 1 - self.turns / moves(self.machine.heat()).total()


def _by_command(machine, cells):
    commands = Counter()
    for place, count in cells.items():
        commands[machine.cell(*place)] += count
    return commands


def _all_of(run):
    machine, ending = run.machine, run.ending
    forks = Counter()
    for move, count in machine.forks():
        forks[move] += count
    between_rounds = ending.status == "halted" or ending.limit == "steps"
    return outcome(run) | {
        "ending": (ending.status, ending.limit, ending.error, ending.loop and ending.loop.period),
        "forks": forks,
        "values": between_rounds and machine.values,
    }


def herd(size, body, start="200"):
    """Minotaurs that each count down from `start` in this loop, a few rounds apart."""
    indent = " " * (8 + len(start))
    return f"""{size - 1}>x.X?-o-v
 ^---vJ|J<
     >->{start}>x.?{body}v
{indent}^--|J{"-" * (len(body) - 1)}<
{indent}   Q"""


def with_command(operation):
    lang = find_dialect(ZIG)
    return replace(lang, commands={**lang.commands, "w": Command(operation, "A new command")})
