"""The compiled fast path does exactly what the stepper does."""

import random
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st
from programs import (
    DIALECTS,
    GRID_DIALECTS,
    Program,
    outcome,
    program,
    seeded,
    small_memory,
)

import esokernel
from esokernel.engine.run import execute
from esokernel.languages.registry import find_dialect
from esokernel.machines.jit.codegen import Counters


@pytest.mark.parametrize("lang", DIALECTS)
@seeded(80)
@given(number=st.integers(0, 2**32))
def test_random_programs_run_alike(lang, number):
    # One number decides everything, or Hypothesis would try each program under many limits.
    chance = random.Random(number)
    subject = program(lang, chance)
    steps = chance.randint(0, chance.choice([300, 1200 if lang.startswith("labyrinth") else 6000]))
    output = chance.choice([None, None, chance.randint(0, 300)])
    with small_memory(chance.choice([100_000, 2_000, chance.randint(20, 300)])):
        stepped = outcome(execute(subject.job(None, steps, output)))
        fast = outcome(execute(subject.job(chance.choice([0, 0, 2]), steps, output)))
    assert fast == stepped, subject


CHORUS = "4>x.X?-o-v\n ^---QJ|J<\n       >40>x.?.7mnv\n          ^--|J---<\n             Q"
HOARDERS = "4>x.X?-o-v\n ^---QJ|J<\n       >>X.v\n        ^--<"
MECHANISMS = {
    "a herd that prints": ("labyrinth-zig", CHORUS),
    "a herd that fills memory": ("labyrinth-zig", HOARDERS),
}


@pytest.mark.parametrize("name", MECHANISMS)
@pytest.mark.parametrize(("steps", "output"), [(5000, None), (333, None), (5000, 61)])
def test_each_mechanism_stops_where_the_stepper_does(name, steps, output):
    lang, code = MECHANISMS[name]
    subject = Program(lang, code)
    with small_memory(600):
        stepped, fast = (outcome(execute(subject.job(way, steps, output))) for way in (None, 0))
    assert stepped["steps"] > 200
    assert fast == stepped


@pytest.mark.parametrize("lang", GRID_DIALECTS)
def test_the_random_programs_are_worth_comparing(lang):
    """A generator whose programs all failed at once would make the comparison empty."""
    runs, compiled, steps = [], 0, 250 if lang.startswith("labyrinth") else 1500
    with (
        small_memory(),
        patch.object(Counters, "of", autospec=True, side_effect=Counters.of) as used,
    ):
        for number in range(40):
            used.reset_mock()
            runs.append(execute(program(lang, random.Random(number)).job(0, steps)))
            compiled += used.called
    assert compiled >= 5
    assert sum(run.ending.limit == "steps" for run in runs) >= 8
    if lang.startswith("labyrinth"):
        assert sum(run.machine.cursor_count > 2 for run in runs) >= 3


@pytest.mark.parametrize("lang", DIALECTS)
@seeded(40)
@given(data=st.data(), input=st.text(), args=st.lists(st.text(max_size=30), max_size=2))
def test_any_text_gives_a_result(lang, data, input, args):
    commands = st.sampled_from([*find_dialect(lang).commands, *"\n\n\r\t\ud800\ufeff\xa0"])
    source = "".join(data.draw(st.lists(commands | st.characters() | commands, max_size=80)))
    with small_memory():
        result = esokernel.run(source, lang, input=input, args=args, seed=0, max_steps=500)
    assert result.status in ("halted", "looping", "limit", "error")
    assert (result.error is not None) == (result.status == "error")
    assert result.steps <= 500
    assert isinstance(result.memory, esokernel.Memory)
