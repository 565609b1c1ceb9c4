"""Input, output and chance, at their edges."""

import pytest

from esokernel.engine.console import Console, Input
from esokernel.engine.stops import InputNeeded, LimitReached


def console(input="", seed=0, max_output=None, prints_bytes=False, ended=True):
    made = Console(Input(input, ended=ended), seed, max_output)
    made.prints_bytes = prints_bytes
    return made


def test_a_seed_gives_the_numbers_that_it_always_has():
    chance = console(seed=7)
    numbers = [chance.draw(63) for _ in range(600)]
    assert [numbers[index] for index in (0, 255, 256, 599)] == [
        1537529773130078774,
        6334756786651110116,
        6402511872410845734,
        120668413810007308,
    ]
    assert [chance.toss() for _ in range(430)][420:] == [0, 3, 0, 1, 2, 2, 2, 2, 0, 1]
    assert chance.draw(31) == 1589351462


@pytest.mark.parametrize("draw", [Console.toss, lambda each: each.draw(64)])
def test_chance_depends_on_the_count_of_draws_alone(draw):
    first = console()
    drawn = [draw(first) for _ in range(1100)]
    for count in 1099, 1024, 1023, 256, 255, 3, 0:
        first = first.copy()
        first.draws = count
        assert draw(first) == drawn[count]


def test_lines_lose_their_endings_and_the_last_needs_none():
    reader = console("a\r\n\né\ud800\r\nlast")
    assert [reader.read_line() for _ in range(5)] == ["a", "", "é\ud800", "last", None]


def test_a_line_that_starts_within_a_character_has_its_bytes():
    reader = console("é!\n")
    assert (reader.read_byte(), reader.read_line(), reader.read_byte()) == (0xC3, "\xa9!", None)


@pytest.mark.parametrize("read", [Console.read_line, Console.read_byte])
def test_a_read_that_cannot_wait_consumes_nothing(read):
    reader = console("a" if read is Console.read_line else "", ended=False)
    with pytest.raises(InputNeeded):
        read(reader)
    assert reader.position == 0


def test_nothing_is_typed_after_the_end():
    typed = Input(ended=False)
    for line in "a", None, "b":
        typed.answer(line)
    assert (typed.text(), typed.ended) == ("a\n", True)


def test_bytes_join_across_writes_and_stray_ones_are_code_points():
    writer = console(prints_bytes=True, max_output=8)
    for text in "\xe2\x82", "\xac", "a\xff", "\xf0\x9f":
        writer.write(text)
    assert (writer.take_output(), writer.room) == ("€aÿ", 3)
    writer.close()
    assert writer.take_output() == "ð\x9f"


def test_output_may_reach_its_limit_and_is_cut_there():
    writer = console(max_output=3)
    writer.write("ab")
    exact = writer.copy()
    exact.write("c")
    with pytest.raises(LimitReached, match="output limit of 3 characters"):
        writer.write("cd")
    assert (writer.take_writes(), writer.printed, writer.room) == (["ab", "c"], 3, 0)
