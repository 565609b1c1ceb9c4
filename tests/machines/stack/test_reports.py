"""What the stack machine says of each step, and of values that its language cannot hold."""

import gc
import tracemalloc

import pytest
from programs import Program

import esokernel
from esokernel import Memory
from esokernel.engine.console import Console, Input
from esokernel.engine.stops import InputNeeded


def reported(lang, source, input=""):
    machine, steps = Program(lang, source, input).job(None).start(), []
    while machine.exit_code is None:
        steps += machine.report_step()
    return steps


@pytest.mark.parametrize(
    ("lang", "source", "taken", "given"),
    [
        ("befunge93", "72-@", (7, 2), (5,)),
        ("befunge93", "7\\@", (0, 7), (7, 0)),
        ("befunge93", "_@", (0,), ()),
        ("befunge93", "10g@", (1, 0), (ord("0"),)),
        ("fish", "12,;", (1, 2), (0.5,)),
        ("fish", "7&;", (7,), ()),
        ("fish", "7&&;", (), (7,)),
        ("fish", "123r;", (), ()),
        ("labyrinth", '"ab"Q', (), ((97, 98),)),
        ("labyrinth", "7 12+Q", (7, 12), (19,)),
    ],
)
def test_a_step_has_the_values_that_it_took_and_gave(lang, source, taken, given):
    step = reported(lang, source)[-2]
    assert (step.taken, step.given) == (taken, given)


def test_only_the_cells_between_quotes_are_quoted():
    steps = reported("fish", "'\"a'~;")
    categories = ["literal", "quoted", "quoted", "literal", "memory", "halt"]
    assert [step.category for step in steps] == categories
    assert [step.given for step in steps[:4]] == [(), (34,), (97,), ()]


def test_a_step_names_the_cell_that_it_touched():
    *_, write, _, _, read, _ = reported("befunge93", '"d"2*35p35g@')
    assert (write.grid_cell, write.stored) == ((5, 3), -56)
    assert (read.grid_cell, read.stored) == ((5, 3), None)


def test_a_step_says_where_a_child_went():
    assert [step.fork for step in reported("lb", "-v\nQ-Q")] == [None, None, (0, 1), None, None]


@pytest.mark.parametrize(
    ("lang", "kept", "message"),
    [
        ("befunge93", (1, 0.5), "value 2 of the kept stack is the fraction 0.5"),
        ("befunge93", (2**63,), f"value 1 of the kept stack, {2**63}, is out of range"),
        ("labyrinth", (2**62,), f"value 1 of the kept stack, {2**62}, is out of range"),
        ("labyrinth", (2**999,), "a number of 1,000 bits"),
        ("fish", ((104, 105),), "value 1 of the kept stack is the array [104, 105]"),
    ],
)
def test_a_kept_value_that_the_language_cannot_hold_is_named(lang, kept, message):
    result = esokernel.run("1", lang, memory=Memory(stack=kept))
    assert (result.status, result.steps, result.memory.stack) == ("error", 0, kept)
    assert message in result.error.message


@pytest.mark.parametrize(
    ("lang", "argument", "stack"),
    [
        ("befunge93", str(-(2**63)), (-(2**63),)),
        ("befunge93", str(2**63), None),
        ("befunge93", "é1", (233, 49)),
        ("fish", "1" + "0" * 5_000, (10**5_000,)),
        ("fish", "9" * 80_000, None),
    ],
    ids=lambda value: str(value)[:20] if isinstance(value, str) else "",
)
def test_an_argument_is_pushed_or_refused(lang, argument, stack):
    result = esokernel.run(";" if lang == "fish" else "@", lang, args=[argument])
    assert (result.memory.stack if result.status == "halted" else None) == stack


def test_a_number_waits_for_its_digits_and_no_longer():
    console = Console(Input(" \n", ended=False), 0, None)
    with pytest.raises(InputNeeded):
        console.read_match(rb"\s*[0-9]*")
    console.input.answer("12")
    assert (console.read_match(rb"\s*[0-9]*"), console.read_character()) == (b" \n12", "\n")


def test_drawing_long_arrays_takes_little_memory_and_keeps_none():
    source = '"😀😀😀"' + ".&" * 18 + ")" * 20 + "Q"
    esokernel.run('"a"Q', "lb")._repr_mimebundle_()
    result = esokernel.run(source, "lb")
    tracemalloc.start()
    result._repr_mimebundle_()
    del result
    gc.collect()
    kept, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (kept < 5_000_000, peak < 150_000_000) == (True, True), (kept, peak)
