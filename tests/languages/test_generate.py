"""The programs that `%generate` writes, and the examples that `%help` shows."""

import random
import re
from itertools import product

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import esokernel
from esokernel.engine.dialect import Unprintable
from esokernel.languages.registry import built_in, find_dialect

NAMES = [dialect.name for dialect in built_in()]
HIGHEST = {"plusorminus": 255, "plusorminus-original": 461, "plusorminus2": 255, "eso2d": 255}
HELLO = "Hello, World!"
AWKWARD = [
    "",
    " ",
    "\n",
    "\n\n\na\n\n",
    "a\r\nb\r",
    '"',
    'say "12" twice""',
    "\xa0a\xa0",
    "\t \0\x0c\x1c\x85\xff\xff\0",
    "#!x",
    "%lang eso2d\n%%view none",
    "### BEGIN SOLUTION\n### END HIDDEN TESTS",
    "NOITULOS NIGEB STSET NEDDIH DNE " * 9,
    "BEGIN SOLUTION END SOLUTION " * 9,
]


def generate(name, text):
    return find_dialect(name).generate(text)


def assert_round_trip(name, text):
    program = generate(name, text)
    result = esokernel.run(program, name, timeout=None)
    assert (result.status, result.exit_code, result.output) == ("halted", 0, text)
    assert all(line.isprintable() for line in program.split("\n"))
    assert not re.search(r"^\s*%|(BEGIN|END) (SOLUTION|HIDDEN TESTS)", program, re.MULTILINE)


@pytest.mark.parametrize("name", NAMES)
@settings(derandomize=True, deadline=None, max_examples=50, database=None)
@given(data=st.data())
def test_any_text_in_range_round_trips(name, data):
    characters = st.characters(codec="utf-8", max_codepoint=HIGHEST.get(name))
    assert_round_trip(name, data.draw(st.text(characters | st.sampled_from('"\n 1'), max_size=40)))


@pytest.mark.parametrize("name", NAMES)
def test_text_that_a_cell_would_alter_round_trips(name):
    for text in AWKWARD:
        assert_round_trip(name, text)


@pytest.mark.parametrize("name", [name for name in NAMES if name not in HIGHEST])
def test_any_unicode_round_trips(name):
    assert_round_trip(name, "\ufeffΩ ≠ 🐂\u2028e\u0301\U0010ffff")


@pytest.mark.parametrize("name", NAMES)
def test_long_text_round_trips(name):
    assert_round_trip(name, "".join(random.Random(0).choices('etaoin SHR,."\n', k=1_000)))


@settings(derandomize=True, deadline=None, max_examples=50, database=None)
@given(st.text(st.characters(max_codepoint=255), max_size=12))
@example(HELLO)
def test_a_plusorminus2_grid_is_a_rectangle_so_nothing_is_cut(text):
    assert len({len(row) for row in generate("plusorminus2", text).split("\n")}) == 1


@pytest.mark.parametrize(
    ("name", "size"), [("eso2d", 60), ("plunge", 320), ("plusorminus2", 750), ("labyrinth", 18)]
)
def test_hello_world_is_short(name, size):
    assert len(generate(name, HELLO)) < size


def test_no_shorter_eso2d_sum_prints_the_same_character():
    for length in range(4):
        for commands in product(",012_453", repeat=length):
            program = "".join(commands) + "#@"
            assert len(generate("eso2d", esokernel.run(program, "eso2d").output)) <= len(program)


@pytest.mark.parametrize(("name", "highest"), HIGHEST.items())
def test_a_character_out_of_range_is_named_with_its_position(name, highest):
    assert_round_trip(name, chr(highest))
    with pytest.raises(Unprintable, match=rf"U\+{highest + 1:04X}.* position 3: .*0 to {highest}"):
        generate(name, "ab" + chr(highest + 1))


@pytest.mark.parametrize("name", NAMES)
def test_a_lone_surrogate_is_refused(name):
    with pytest.raises(Unprintable, match=r"U\+D800 at position 2"):
        generate(name, "a\ud800")


EXAMPLE_OUTPUTS = {
    "plusorminus": "CBA",
    "plusorminus-original": "CBA",
    "plusorminus2": "CBA",
    "eso2d": "5 4 3 2 1 ",
    "plunge": "ABC",
    "labyrinth": "3\n2\n1\nGo!\n",
    "labyrinth-zig": "3\n2\n1\nGo!\n",
    "befunge93": "3 2 1 Go!",
    "befunge93-wide": "3 2 1 Go!",
    "fish": "321Go!",
}


@pytest.mark.parametrize("name", NAMES)
def test_the_example_in_the_help_halts_and_prints(name):
    result = esokernel.run(find_dialect(name).example, name)
    assert (result.status, result.exit_code, result.output) == ("halted", 0, EXAMPLE_OUTPUTS[name])
