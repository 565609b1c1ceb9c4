"""A memory made by hand starts a run as its maker meant, and a result's memory stays as it is."""

import pickle
from dataclasses import asdict, replace

import pytest

import esokernel
from esokernel import Memory

PRINTERS = {"eso2d": "#@", "plunge": ":x", "plusorminus": "-", "plusorminus-original": "-"}


def output(lang, memory):
    return esokernel.run(PRINTERS[lang], lang, memory=memory).output


@pytest.mark.parametrize("lang", PRINTERS)
@pytest.mark.parametrize("pointer", [0, 3])
def test_an_accumulator_alone_is_under_the_pointer(lang, pointer):
    memory = Memory(accumulator=65, pointer=pointer)
    assert memory.tape == (*[0] * pointer, 65)
    assert output(lang, memory) == output(lang, pickle.loads(pickle.dumps(memory))) == "A"


def test_memories_that_start_a_run_differently_are_not_equal():
    alone, on_tape = Memory(accumulator=5), Memory(accumulator=5, tape=(5,))
    endings = [esokernel.run("NQ", "labyrinth", memory=each).status for each in (alone, on_tape)]
    assert endings == ["halted", "error"]
    assert len({alone, on_tape, Memory(accumulator=0), Memory()}) == 4
    assert alone == Memory(5) == pickle.loads(pickle.dumps(alone))
    assert {on_tape} == {esokernel.run("+" * 5, "plusorminus").memory}


def test_a_dialects_own_accumulator_counts_in_equality():
    first, second = (esokernel.run(text, "plusorminus-original").memory for text in ("+", "++"))
    assert replace(first, accumulator=0) != replace(second, accumulator=0)


@pytest.mark.parametrize(
    "given",
    [{}, {"accumulator": 5, "pointer": 2}, {"stack": (1.5, -(2**262_143), (7,), ())}],
    ids=["new", "preset", "huge"],
)
def test_repr_and_pickling_give_back_an_equal_memory(given):
    memory = Memory(**given)
    assert eval(repr(memory)) == pickle.loads(pickle.dumps(memory)) == memory


def test_a_float_with_no_fraction_is_an_integer():
    assert repr(Memory(stack=(2.0, 2.5)).stack) == "(2, 2.5)"


@pytest.mark.parametrize("lang", PRINTERS)
def test_the_tape_machine_refuses_a_fraction_before_its_first_step(lang):
    result = esokernel.run(PRINTERS[lang], lang, memory=Memory(accumulator=2.5))
    assert (result.status, result.steps, "2.5" in result.error.message) == ("error", 0, True)


def test_it_wraps_as_each_dialect_does_and_may_be_zero():
    assert output("eso2d", Memory(accumulator=321)) == "A"
    assert output("plusorminus-original", Memory(accumulator=462 + 321)) == chr(321)
    assert output("plusorminus-original", Memory(accumulator=0)) == "\0"
    assert output("plusorminus-original", Memory()) == chr(18)


def test_it_starts_only_the_first_run():
    after = esokernel.run(",@", "eso2d", memory=Memory(accumulator=65)).memory
    assert (output("eso2d", after), output("plusorminus-original", after)) == ("B", chr(18))


@pytest.mark.parametrize("given", [{"tape": (7,)}, {"tape": (0,)}, {"stack": (7,)}])
def test_a_tape_or_a_stack_overrules_it(given):
    assert output("eso2d", Memory(accumulator=65, **given)) == chr(given.get("tape", [0])[0])


def test_a_new_memory_is_all_zeros():
    assert repr(Memory()) == "Memory(accumulator=0, tape=(0,), pointer=0, stack=())"


def test_the_tape_is_padded_up_to_the_pointer():
    assert Memory(tape=[1, 2], pointer=3).tape == (1, 2, 0, 0)
    assert esokernel.run(",{{{*@", "eso2d", memory=Memory(pointer=3)).memory.tape == (0, 0, 0, 1)


@pytest.mark.parametrize(
    "copy",
    [
        replace,
        lambda memory: replace(memory, stack=()),
        lambda memory: pickle.loads(pickle.dumps(memory)),
        lambda memory: Memory(**asdict(memory)),
    ],
)
@pytest.mark.parametrize(
    ("lang", "source", "accumulator"),
    [("labyrinth", "65Q", 65), ("labyrinth", "Q", None), ("plusorminus-original", "+", 19)],
)
def test_a_results_accumulator_never_moves_to_the_tape(copy, lang, source, accumulator):
    memory = copy(esokernel.run(source, lang).memory)
    assert (memory.accumulator, memory.tape, output("eso2d", memory)) == (accumulator, (0,), "\0")


@pytest.mark.parametrize(
    ("given", "error", "words"),
    [
        ({"pointer": -1}, ValueError, "pointer takes 0 to 15,999,999, not -1"),
        ({"pointer": 1.5}, TypeError, "pointer takes whole numbers, not 1.5"),
        ({"tape": (1, 256)}, ValueError, "tape takes 0 to 255, not 256"),
        ({"tape": "abc"}, TypeError, "tape takes a sequence of numbers, not 'abc'"),
        ({"tape": 5}, TypeError, "tape takes a sequence of numbers, not 5"),
        ({"stack": ("a",)}, TypeError, "stack takes numbers and arrays, not 'a'"),
        ({"stack": [[[1]]]}, TypeError, r"in an array, takes whole numbers, not \[1\]"),
        ({"stack": [[2**62]]}, ValueError, "array, takes -4,611,686,018,427,387,904 to"),
        ({"stack": [2**262_144]}, ValueError, "integers of up to 262,144 bits"),
        ({"tape": [2**20_000]}, ValueError, "not a number of 20,001 bits"),
        ({"stack": [float("nan")]}, ValueError, "finite numbers, not nan"),
        ({"accumulator": "A"}, TypeError, "accumulator takes numbers and arrays, not 'A'"),
    ],
)
def test_what_no_run_could_use_is_refused(given, error, words):
    with pytest.raises(error, match=words):
        Memory(**given)
