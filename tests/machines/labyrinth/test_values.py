"""Arrays have one form each, and a function's formula gives what the function does."""

import itertools
import random

import pytest

from esokernel.engine.stops import Fault
from esokernel.machines.labyrinth import arithmetic, arrays, inline
from esokernel.machines.labyrinth.values import (
    HIGHEST,
    LOWEST,
    from_text,
    is_character,
    pack,
    to_public,
    total_weight,
)

EDGES = [-1, 0, 0xD7FF, 0xD800, 0xDFFF, 0xE000, 0x10FFFF, 0x110000, 2**32]
INTEGERS = [*range(-3, 4), -7, 7, *EDGES, LOWEST, HIGHEST]
TEXTS = ["", "a", "12", "maze", "é€😀", "x" * 300]


def test_the_characters_are_the_unicode_scalar_values():
    assert [*filter(is_character, EDGES)] == [0, 0xD7FF, 0xE000, 0x10FFFF]


@pytest.mark.parametrize("number", [*EDGES, 0xFEFF])
@pytest.mark.parametrize("length", [1, 300])
def test_an_array_is_a_string_exactly_when_it_is_text(number, length):
    array = pack([number] * length)
    assert isinstance(array, str) == is_character(number)
    assert to_public(array) == (number,) * length
    assert arrays.to_characters(number) == pack([number])


def test_text_with_a_lone_surrogate_is_a_tuple():
    assert [from_text(text) for text in ("é", "a\ud800", "\udfff")] == [
        "é",
        (97, 0xD800),
        (0xDFFF,),
    ]


def test_an_array_becomes_text_again_when_its_odd_element_goes():
    odd = arrays.join(arrays.to_characters(-1), "hi")
    assert odd == (-1, 104, 105)
    assert (
        arrays.tail(odd) == arrays.get_slice(odd, 1, 9) == arrays.set_slice(odd, 0, 1, "") == "hi"
    )
    assert arithmetic.elementwise(arithmetic.increment, None, odd) == "\0ij"


@pytest.mark.parametrize(
    ("array", "number"),
    [
        *[("", 0), ("-", 0), ("x1", 0), ("١", 0), ("²", 0), ("- 1", 0), ("+1", 0), ("1_0", 1)],
        *[("\u3000\x1c-007x", -7), ("0" * 5000 + "4", 4), (str(HIGHEST), HIGHEST)],
        *[((0x3000, 52, 50, -1, 49), 42), ((-1, 49), 0), ((49, 2**40), 1)],
    ],
)
def test_an_array_reads_as_the_number_that_it_starts_with(array, number):
    assert arrays.to_integer(array) == number


@pytest.mark.parametrize("number", [HIGHEST + 1, LOWEST - 1, 10**30])
def test_a_number_in_a_string_must_be_in_range(number):
    with pytest.raises(Fault, match="the number in the string is out of range"):
        arrays.to_integer(str(number))


def test_an_empty_array_weighs_one():
    assert total_weight([5, "", "abc", (-1, 2)] * 10_000) == 70_000


def _operand(name, kind, chance):
    """A value, and a slot with bounds that are true of it."""
    if kind is str or (kind is object and chance.random() < 0.5):
        value = chance.choice(TEXTS)
        return value, inline.text(name, len(value) + chance.choice([0, 9]))
    value = chance.choice(INTEGERS[: chance.choice([7, 99])])
    low = chance.choice([each for each in INTEGERS if each <= value] + [value] * 5)
    high = chance.choice([each for each in INTEGERS if each >= value] + [value] * 5)
    return value, inline.integer(name, low, high)


FORMULAS = [(function, *each) for function, all_ in inline._FORMULAS.items() for each in all_]


@pytest.mark.parametrize(
    ("function", "kinds", "formula"), FORMULAS, ids=[each[0].__name__ for each in FORMULAS]
)
def test_a_formula_agrees_with_its_function(function, kinds, formula):
    chance = random.Random(0)
    for _ in range(400):
        values, slots = zip(*map(_operand, "abcd", kinds, itertools.repeat(chance)), strict=True)
        names, result = dict(zip("abcd", values, strict=False)), formula(*slots)
        try:
            expected = function(*values)
        except (Fault, ZeroDivisionError):
            expected = None
        if not eval(result.guard or "True", names):
            assert not isinstance(expected, result.kind), f"a needless side exit for {values}"
            continue
        actual = eval(result.code, names)
        assert (actual, type(actual)) == (expected, result.kind), values
        assert result.low <= (actual if result.kind is int else len(actual)) <= result.high, slots
        assert bool(eval(result.truthy, names)) == bool(expected)
