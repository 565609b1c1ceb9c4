"""Labyrinth's arrays have one form each, and read as numbers."""

import pytest

from esokernel.engine.stops import Fault
from esokernel.languages.labyrinth import arithmetic, arrays
from esokernel.languages.labyrinth.arrays import from_text, pack
from esokernel.machines.stack.values import is_character, kept_value, shown_value, total_weight

LOWEST, HIGHEST = -(2**62), 2**62 - 1
EDGES = [-1, 0, 0xD7FF, 0xD800, 0xDFFF, 0xE000, 0x10FFFF, 0x110000, 2**32]


def test_the_characters_are_the_unicode_scalar_values():
    assert [*filter(is_character, EDGES)] == [0, 0xD7FF, 0xE000, 0x10FFFF]


@pytest.mark.parametrize("number", [*EDGES, 0xFEFF])
@pytest.mark.parametrize("length", [1, 300])
def test_an_array_is_a_string_exactly_when_it_is_text(number, length):
    array = pack([number] * length)
    assert isinstance(array, str) == is_character(number)
    assert kept_value(array) == shown_value(array) == (number,) * length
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
