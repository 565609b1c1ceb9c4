"""A hot loop meets a limit or an error in the same round as the stepper, with the same stack."""

from dataclasses import replace

import pytest
from labyrinth_programs import (
    ZIG,
    ring,
    small_labyrinth,
)
from programs import Program
from stack_runs import LINES, Compared, herd, with_command

from esokernel.languages.registry import find_dialect
from esokernel.plugin.stack import Effect

LOWEST, HIGHEST = -(2**62), 2**62 - 1


@pytest.mark.parametrize("herd_size", [1, 3])
@pytest.mark.parametrize(
    "body", [".", ".s$", '"abc"$', ".s.$;$", '$"ab"&$', "V,", "65-9-999-3@_e", "U$", ".2m@$"]
)
def test_memory_runs_out_in_the_same_round(body, herd_size):
    source = herd(herd_size, body, '"a"999')
    lang = find_dialect(ZIG)
    reading = replace(lang, commands={**lang.commands, "U": find_dialect("pc").commands["U"]})
    for limit in 990, 991:
        with small_labyrinth(limit):
            run = Compared(Program(reading, source, LINES * 3))
        assert (run.ending.limit, run.compiled.total() > 100) == ("memory", True)


@pytest.mark.parametrize("body", [".N", '"abc"p', ".s.&.&.&.&P", ".2mKd.n", "65p"])
@pytest.mark.parametrize("herd_size", [1, 3])
def test_output_runs_out_at_the_same_character(body, herd_size):
    limit = 20_000 if "d" in body else 800
    for output in limit, limit + 1:
        assert (
            Compared(Program(ZIG, herd(herd_size, body, "999")), output=output).ending.limit
            == "output"
        )


@pytest.mark.parametrize("body", ["X", "X.3mz", "X20z", "XV,", 'X"ab",12,'])
def test_a_step_limit_falls_anywhere_in_a_lap(body):
    for steps in range(900, 925):
        assert Compared(Program(ZIG, ring("0", body)), steps).machine.steps == steps


@pytest.mark.parametrize(
    ("start", "body", "last"),
    [
        (f"{HIGHEST - 99}", "X", HIGHEST),
        (f"{HIGHEST - 99}~", "x", LOWEST),
        (f"{HIGHEST - 99}", "1+", HIGHEST),
        (f"{HIGHEST - 99}~", "1_", LOWEST),
        (f"{HIGHEST - 99}~", "1~+", LOWEST),
        ("1", "2*", 2**61),
        ("1~", "2*", LOWEST),
        (f"{HIGHEST - 99}~", "x.~,", LOWEST),
        (f"{HIGHEST - 99}~", "x.1~%,", LOWEST),
        ("0", f"r{2**54}+,", 2**54),
        ("0", f"C{HIGHEST - 80}+", HIGHEST - 80),
        ("0", "X0-:2mKx:2m2@60g+H@,", -1),
        ("99", "x5:%,", 0),
        ("99", "x.z", -1),
        ("99", "x.0E,", -1),
        ("99", "x.65$50e", -1),
        ("55200", "X.p", 0xD800),
        ("55200", "X.5-0e", 0xD800),
        ("0", 'X"' + "a" * 70 + '":1G,', 71),
        ('"' + "a" * 70 + '"', ")", ()),
        ("1-" * 70, "+", 70),
        ("1-" * 70 + "0", "X.@,", 71),
        ("1-" * 70 + "0", "X.'1$", 71),
    ],
)
def test_a_hot_loop_fails_where_the_stepper_does(start, body, last):
    run = Compared(Program(ZIG, ring(start, body)), compile_after=2)
    assert run.ending.status == "error"
    assert run.compiled.total() > 100
    assert last in run.machine.memory().stack[-3:]


def _push_much(machine, minotaur):
    machine.push(minotaur, "m" * 100)


def _print_much(machine, minotaur):
    machine.console.write("m" * 100)


LITERAL = f'"{"a" * 30}"'


@pytest.mark.parametrize("body", [f"w{LITERAL}", f".{LITERAL}$"])
def test_laps_and_what_else_they_push_fit_in_memory_together(body):
    subject = Program(with_command(Effect(_push_much)), ring(LITERAL, body))
    for limit in range(1900, 2030, 15):
        with small_labyrinth(limit):
            assert Compared(subject, compile_after=2).ending.limit == "memory"


@pytest.mark.parametrize("body", [f"w{LITERAL}p", f".p{LITERAL}p"])
def test_laps_and_what_else_they_print_fit_in_the_output_together(body):
    subject = Program(with_command(Effect(_print_much)), ring(LITERAL, body))
    for limit in range(1900, 2030, 15):
        assert Compared(subject, output=limit, compile_after=2).ending.limit == "output"
