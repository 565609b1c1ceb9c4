"""Compiled code equals the stepper for any choice of edges, numbers, literals and empty stack."""

import random
from functools import partial

import pytest
from labyrinth_programs import small_labyrinth
from programs import Program
from stack_runs import LINES, Compared

from esokernel.languages.registry import find_dialect
from esokernel.plugin import Command, stack

PLAYFIELDS = [
    stack.Walled,
    partial(stack.Walled, halts=True),
    stack.WrappingRows,
    partial(stack.Torus, grows=True),
    partial(stack.Torus, width=9, height=5, cell_bits=8),
    partial(stack.Torus, grows=True, cell_bits=16),
]
NUMBERS = [
    *(kind(bits) for kind in (stack.CheckedIntegers, stack.WrappingIntegers) for bits in (8, 32)),
    stack.WrappingIntegers(64),
    stack.LargeNumbers(),
]


def fork(machine, cursor):
    if len(machine.alive) < 3:
        machine.spawn(cursor.child(stack.left))


MORE = {
    "A": stack.Digit(1),
    "B": stack.Digit(7),
    "D": stack.Apply(stack.quotient, 2, by_zero=3),
    "F": stack.Effect(fork, category="branch", scope="shared"),
    "G": stack.Branch(stack.Jump(), negative=stack.Steer(stack.right)),
    "J": stack.Jump(counted=True),
    "M": stack.Apply(stack.remainder, 2),
    "N": stack.Nth(),
    "R": stack.RandomInteger(9, -200),
    "S": stack.Apply(lambda a: a * a - 1),
    "T": stack.Branch(stack.Steer(stack.right), stack.Apply(stack.logical_not)),
    "X": stack.Nth(0, drops=True),
    "Z": stack.Sleep(),
}


def random_program(chance):
    fish, numbers = find_dialect("fish"), chance.choice(NUMBERS)
    commands = {**fish.commands, **{key: Command(each, "") for key, each in MORE.items()}}
    if numbers.only_integers:
        del commands[","]
    dialect = stack.StackDialect(
        name="any",
        title="Any",
        summary="",
        commands=commands,
        playfield=chance.choice(PLAYFIELDS),
        numbers=numbers,
        empty_stack=chance.choice([None, 0, 0, 0, 2, 2]),
        ignores_unknown=chance.random() < 0.8,
        variables=fish.variables,
    )
    cells = [*commands.keys() - set(";.<>^v/\\|_#x"), *"1234::**+-gggppp  "]
    cells.sort()
    body = "".join(chance.choices(cells, k=chance.randint(2, 14)))
    body = body.replace('"', '"a"').replace("'", "'&'")
    back = "".join(chance.choices("<<<  x^", k=len(body))) if {*"GT"} & {*body} else " " * len(body)
    return Program(dialect, f"{'l' * 6}>{body} v\n{' ' * 6}^{back} <\n", LINES)


@pytest.mark.parametrize("first", [0, 150])
def test_random_dialects_run_alike(first):
    compiled = 0
    for number in range(first, first + 150):
        chance = random.Random(number)
        with small_labyrinth(chance.choice([20_000, 20_000, 300])):
            run = Compared(random_program(chance), 1_200, compile_after=chance.choice([0, 2, 4]))
        compiled += run.compiled.total() > 300
    assert compiled > 30
