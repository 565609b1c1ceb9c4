"""The expression that compiled code uses for a function gives what the function does."""

import random

import pytest

from esokernel.engine.stops import Fault
from esokernel.languages.registry import built_in
from esokernel.machines.stack import arithmetic
from esokernel.machines.stack.formulas import FORMULAS
from esokernel.machines.stack.jit.expressions import expression
from esokernel.machines.stack.jit.slots import Slot
from esokernel.machines.stack.values import decimal

EDGES = [0xD7FF, 0xD800, 0xDFFF, 0xE000, 0x10FFFF, 0x110000, 2**32, -(2**62), 2**62 - 1]
INTEGERS = [*range(-3, 4), -7, 7, *EDGES]
FLOATS = [0.5, -2.25, 1e-300, 2**51 + 0.5, -1 / 3]
TEXTS = ["", "a", "12", "maze", "é€😀", "x" * 300]

built_in()  # whose functions bring their formulas
OF_TWO = [arithmetic.add, arithmetic.subtract, arithmetic.multiply, arithmetic.modulo]
OF_TWO += [arithmetic.divide, arithmetic.less, arithmetic.greater, arithmetic.equal]
CASES = [
    *[(function, [kind, kind]) for function in OF_TWO for kind in (int, float)],
    *[(function, [int, int]) for function in (arithmetic.quotient, arithmetic.remainder)],
    *[
        (function, [kind])
        for function in (arithmetic.logical_not, decimal)
        for kind in (int, float)
    ],
    *[(function, each.takes) for function, formulas in FORMULAS.items() for each in formulas],
]


def operand(name, kind, chance):
    """A value, and a slot with bounds that are true of it."""
    if kind is str:
        value = chance.choice(TEXTS)
        return value, Slot(name, str, 0, len(value) + chance.choice([0, 9]))
    if kind is float:
        return chance.choice(FLOATS + INTEGERS), Slot(name, float)
    value = chance.choice(INTEGERS[: chance.choice([7, 99])])
    low = chance.choice([each for each in INTEGERS if each <= value] + [value] * 5)
    high = chance.choice([each for each in INTEGERS if each >= value] + [value] * 5)
    return value, Slot(name, int, low, high)


@pytest.mark.parametrize(("function", "kinds"), CASES, ids=[each.__name__ for each, _ in CASES])
def test_an_expression_agrees_with_its_function(function, kinds):
    chance, used = random.Random(0), 0
    for _ in range(400):
        operands = [operand(name, kind, chance) for name, kind in zip("abcd", kinds, strict=False)]
        values, slots = zip(*operands, strict=True)
        names, result = dict(zip("abcd", values, strict=False)), expression(function, *slots)
        try:
            expected = function(*[None] * (function.__name__ == "as_text"), *values)
        except (Fault, ZeroDivisionError):
            expected = None
        if not eval(result.guard or "True", names):
            continue
        used += 1
        actual = eval(result.code, names)
        assert (actual, type(actual)) == (expected, type(expected)), values
        assert bool(eval(result.truthy, names)) == bool(expected)
        if result.kind is not float:
            assert type(actual) is result.kind
            assert result.low <= (actual if result.kind is int else len(actual)) <= result.high
    assert used > 20
