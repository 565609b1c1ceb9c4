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
    programs,
    seeded,
    small_memory,
)

import esokernel
from esokernel.dialects.registry import find_dialect
from esokernel.engine.codegen import Tallies
from esokernel.engine.run import execute

STEP_LIMITS = st.sampled_from([200, 700, 2000]).flatmap(lambda most: st.integers(most // 4, most))


@pytest.mark.parametrize("lang", DIALECTS)
@seeded(80)
@given(
    data=st.data(),
    steps=STEP_LIMITS,
    output=st.none() | st.integers(0, 300),
    values=st.sampled_from([100_000, 2_000]) | st.integers(20, 200),
    compile_after=st.sampled_from([0, 0, 2]),
)
def test_random_programs_run_alike(lang, data, steps, output, values, compile_after):
    subject = data.draw(programs(lang))
    with small_memory(values):
        stepped = outcome(execute(subject.job(None, steps, output)))
        assert outcome(execute(subject.job(compile_after, steps, output))) == stepped


@pytest.mark.parametrize("lang", GRID_DIALECTS)
def test_the_random_programs_are_worth_comparing(lang):
    """A generator whose programs all failed at once would make the comparison empty."""
    runs, compiled, steps = [], 0, 250 if lang.startswith("labyrinth") else 1500
    with small_memory(), patch.object(Tallies, "of", autospec=True, side_effect=Tallies.of) as used:
        for number in range(40):
            used.reset_mock()
            runs.append(execute(program(lang, random.Random(number)).job(0, steps)))
            compiled += used.called
    assert compiled >= 5
    assert sum(run.ending.limit == "steps" for run in runs) >= 8
    if lang.startswith("labyrinth"):
        assert sum(run.machine.cursor_count > 2 for run in runs) >= 3


@pytest.mark.parametrize("length", [11, 12, 13, 15, 16, 17, 18, 30])
def test_a_row_that_runs_off_the_grid_stops_at_any_step(length):
    row = "+-++" * length
    for source in row[:length], f"{row[:length]}V\n{row[:length]}<":
        for steps in range(2 * length + 4):
            stepped, fast = (Program("plusorminus2", source).job(way, steps) for way in (None, 0))
            assert outcome(execute(fast)) == outcome(execute(stepped))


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
