"""Compiled Befunge and ><> do exactly what the stepper does, though they rewrite their grid."""

import random
from collections import Counter
from dataclasses import replace

import pytest
from labyrinth_programs import small_labyrinth
from programs import Program, program, state
from self_modifying_programs import BEFUNGES, FISH, counted_loop, hot_loop, phrases
from stack_runs import LINES, Compared

from esokernel.engine.history import replay
from esokernel.languages.registry import find_dialect
from esokernel.machines.stack.jit.compiler import RegionCompiler

LANGS = [*BEFUNGES, FISH]
WIDE = "befunge93-wide"


@pytest.mark.parametrize("lang", [WIDE, FISH])
def test_each_phrase_compiles_without_a_call_of_the_stepper(lang):
    for phrase in set(phrases(lang)) - {"f:*:*:*:*:*+"}:
        run = Compared(Program(lang, counted_loop(lang, [phrase], 120), LINES), compile_after=2)
        assert run.ending.status == "halted", phrase
        assert run.share_compiled > 0.6, phrase
        assert run.called.total() < 3, phrase


@pytest.mark.parametrize("lang", LANGS)
def test_random_programs_run_alike_and_use_every_command_in_compiled_code(lang):
    compiled, endings = Counter(), Counter()
    for number in range(250):
        chance = random.Random(number)
        subject, steps = program(lang, chance), chance.randint(0, chance.choice([500, 3000, 3000]))
        for phrase in phrases(lang)[number : number + 1]:  # so that none is left to chance
            subject, steps = replace(subject, source=hot_loop(lang, chance, phrase)), 1500
        output = chance.choice([None, None, chance.randint(0, 300)])
        with small_labyrinth(chance.choice([100_000, 2_000, chance.randint(20, 300)])):
            run = Compared(subject, steps, output, chance.choice([0, 2, 4]), chance.random() < 0.1)
        compiled += run.compiled
        endings[run.ending.limit or run.ending.status] += 1
    assert {key for key in find_dialect(lang).commands if compiled[key] < 10} <= set("@;")
    assert all(endings[each] for each in ("steps", "output", "memory", "halted")), endings


@pytest.mark.parametrize(
    ("lang", "source"),
    [
        # The loop writes a digit, a variable between quotes, or an arrow into itself.
        (WIDE, "0>1+:.:9%68*+1+20p:1+:9%68*+10g+$$v\n ^" + " " * 32 + "<"),
        ("befunge93", '>"a":.1+4%"a"+20pv\n^                <'),
        ("befunge93", '0>1+:2%"^"" "-*" "+:30g+$73*1pv\n ^' + " " * 28 + "<"),
        # It writes characters that are no commands, and now and then a digit, along its own path.
        (WIDE, '1+::"d"%"~"+\\9%"!"+0p'),
        (WIDE, '1+::"d"%"_"`"N"*"~"\\-\\9%"!"+0p'),
        # A variable that compiled code stores becomes code, when the cursor first goes that way.
        (WIDE, '0>1+:9%68*+41p:"d"`#v_v\n ^  X              .< \n ^                    <'),
        # An array grows until it reaches the code.
        (WIDE, '0>1+:" "\\"d"\\-1pv\n ^   1.         <'),
        # The row that the cursor wraps in grows, and so does the number of rows.
        (FISH, "0v\n >1+:0$:8%-8,f+f+1p"),
        (FISH, "0v\n 1\n +\n :\n >:8%-8,0$0$6+pv\n v             <"),
        # Returns to one of three places.
        (FISH, "001.\n 1+:3%2+0$.\n 01.\n 3+01.\n 1+01."),
    ],
)
@pytest.mark.parametrize("compile_after", [4, 16])
def test_a_loop_runs_the_code_that_it_has_written(lang, source, compile_after):
    run = Compared(Program(lang, source), steps=12_000, compile_after=compile_after)
    assert run.compiled.total() > 1_000


@pytest.mark.parametrize(
    ("lang", "source"),
    [
        (WIDE, '0>1+:"d"`#v_v\n ^  p55:  < \n ^          <'),
        (FISH, '0v\n >1+:"d"=?v11.\n v p1*ff 0<\n >11.'),
    ],
)
def test_a_checkpoint_does_not_run_code_compiled_for_a_later_grid(lang, source):
    subject = Program(lang, source)
    machine = subject.job(2).start()
    early = replay(machine, 300).copy()
    assert not early.written_cells()
    assert replay(machine, 20_000).written_cells()
    assert state(replay(early, 9_000)) == state(replay(subject.job(None).start(), 9_000))


def test_a_loop_that_compiled_code_cannot_help_is_left_to_the_stepper(monkeypatch):
    monkeypatch.setattr("esokernel.machines.stack.jit.driver._MOST_CREDIT", 2_000)
    compiled, compile = [], RegionCompiler.compile
    monkeypatch.setattr(
        RegionCompiler, "compile", lambda *arguments: compiled.append(1) or compile(*arguments)
    )
    # Each lap adds a row, which moves the edge at which the cursor wraps.
    run = Compared(Program(FISH, "0v\n 1\n +\n :\n >0$0$6+pv\n v       <"), steps=60_000)
    assert run.ending.limit == "steps"
    assert 0 < len(compiled) < 10


def test_a_loop_too_large_for_one_function_runs_in_several(monkeypatch):
    monkeypatch.setattr("esokernel.machines.stack.jit.compiler.MOST_SIZE", 40)
    run = Compared(Program(WIDE, counted_loop(WIDE, [":7%5g+", ":05p", ":."] * 12, 120)))
    assert run.ending.status == "halted"
    assert run.share_compiled > 0.8
