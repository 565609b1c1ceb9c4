"""A program that runs away is stopped by the limit that it breaks, within 1 GB."""

import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from clients import Kernel
from labyrinth_programs import ring
from programs import Program

import esokernel
from esokernel.engine.memory import Memory
from esokernel.engine.run import execute
from esokernel.engine.runner import Terminal

# Reads a program as pieces with their repeats, so that a vast one is quick to send.
CAPPED = """
import json, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
import esokernel
lang, pieces, options = json.load(sys.stdin)
result = esokernel.run("".join(text * times for text, times in pieces), lang, **options)
result.memory
after = esokernel.run("2#@", "eso2d").output
reason = result._run.ending.reason
print(json.dumps([result.status, result.limit, reason, result.steps, len(result.output), after]))
"""
ZIG = "labyrinth-zig"
HUGE = 2**62 - 1
VALUES = "memory limit of 4,000,000 values"
MINOTAURS = "memory limit of 10,000 minotaurs"
TAPE = "memory limit of 16,000,000 tape cells"
OUTPUT = "output limit of 100,000 characters"
MILLION_ONES = '"11"' + ".&" * 19

capped = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory cap")


def run_capped(lang, *pieces, **options):
    request = json.dumps([lang, pieces, {"timeout": None, **options}])
    done = subprocess.run(
        [sys.executable, "-c", CAPPED],
        input=request,
        capture_output=True,
        text=True,
        cwd=Path(__file__).parents[2],
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
    *ending, after = json.loads(done.stdout)
    assert after == "a", "the next program did not run"
    return dict(zip(["status", "limit", "reason", "steps", "printed"], ending, strict=True))


RUNAWAYS = {
    "endless output": ("eso2d", "#}", OUTPUT),
    "a vast print": (ZIG, f"{MILLION_ONES}.d", OUTPUT),
    "a vast grid, printed": (ZIG, "65-3900000-0e1f", OUTPUT),
    "a growing tape": ("eso2d", ",}", TAPE),
    "a growing tape, with a test": ("eso2d", ",>`},v\n ^   <", TAPE),
    "a growing stack": ("labyrinth", ring("", "1."), VALUES),
    "forks": (ZIG, ">>v<\n-^-^", MINOTAURS),
    "travellers": (ZIG, ring("V", "0-0t"), MINOTAURS),
    "timelines": (ZIG, ring("", "V"), VALUES),
    "a doubling array": (ZIG, ring('"a"', ".&"), VALUES),
    "a far column": (ZIG, f"65-0-{HUGE}eQ", VALUES),
    "a far row": (ZIG, f"65-{HUGE}-0eQ", VALUES),
    "a growing Befunge stack": ("befunge93", "1" * 80, VALUES),
    "written cells": ("befunge93-wide", "1+:::1p::2p::3p::4p$", VALUES),
    "squaring": ("fish", "2v\n*>:", "memory limit of 262,144 bits in one integer"),
    "stacks": ("fish", "0[", VALUES),
    "large integers": ("fish", "f" + ":*" * 15 + "v\n" + " " * 31 + ">:1+", VALUES),
}


@capped
@pytest.mark.parametrize("name", RUNAWAYS)
def test_a_runaway_names_its_limit(name):
    lang, source, limit = RUNAWAYS[name]
    ending = run_capped(lang, (source, 1))
    assert (ending["status"], ending["reason"]) == ("limit", f"reached the {limit}")
    assert ending["printed"] == (100_000 if limit == OUTPUT else 0)


@capped
def test_a_source_over_the_size_limit_is_refused():
    ending = run_capped("eso2d", ("@", 16 * 2**20 + 1))
    assert (ending["reason"], ending["steps"]) == ("reached the source limit of 16 MB", 0)


@capped
@pytest.mark.parametrize(
    ("lang", "down", "filler", "end"),
    [
        ("eso2d", "v", " ", "@"),
        ("plusorminus2", "V", "+", "<"),
        ("plunge", "v", ".", "x"),
        ("labyrinth", "v", " ", "Q"),
        (ZIG, "v", "-", "Q"),
    ],
)
def test_one_long_row_among_many_short_ones_costs_its_text(lang, down, filler, end):
    rows = [(down, 1), (filler, 2_000_000), (f"!\n{down}\n{end}", 1), ("\n+", 500_000)]
    ending = run_capped(lang, *rows)  # whose area is a million million cells
    assert (ending["status"], ending["steps"]) == ("halted", 3)


@capped
@pytest.mark.parametrize(("lang", "end"), [("befunge93-wide", "g.@"), ("fish", "gn;")])
def test_a_write_at_a_huge_place_takes_little_memory(lang, end):
    far = "9:*:*:*:*:"
    ending = run_capped(lang, (f"7{far}p{far}{end}", 1))
    assert (ending["status"], ending["printed"]) == ("halted", 1 + (lang != "fish"))


def test_a_number_of_70_000_digits_prints():
    output = esokernel.run("a" + ":*" * 16 + "a" + ":*" * 13 + "*1-0$-n;", "fish").output
    assert output == "-" + "9" * (2**16 + 2**13)


def test_a_huge_sleep_passes_at_once():
    result = esokernel.run(f"{HUGE}zQ", "labyrinth", timeout=None)
    assert (result.status, result.steps) == ("halted", 19 + 1 + HUGE + 1)


def test_a_huge_jump_leaves_the_grid():
    result = esokernel.run(f"{HUGE}jQ", "labyrinth", timeout=None)
    assert (result.status, result.error.column) == ("error", 20)


ENDLESS = {
    "a compiled loop": ("labyrinth", ring("0", "X")),
    "a herd": (ZIG, "0o>Xv\n v^-<\n >Xv\n ^-<"),
    "a sleeper": (ZIG, ring("0", f"X{HUGE}z")),
    "chance": ("eso2d", "?"),
    "a rewritten loop": ("befunge93", "1+:9%68*+99+0p"),
    "large divisions": ("fish", "f" + ":*" * 15 + "v\n" + " " * 31 + ">1+:::*$%~"),
    "a walk through empty space": ("fish", "00f:*:*:*:*pv"),
}


@pytest.mark.parametrize("name", ENDLESS)
def test_the_time_limit_ends_what_nothing_else_does(name):
    lang, source = ENDLESS[name]
    result = esokernel.run(source, lang, timeout=0.1)
    assert (result.status, result.limit) == ("limit", "seconds")


@pytest.mark.parametrize("name", ENDLESS)
def test_an_interrupt_ends_it_too(name):
    terminal = Terminal(progress=lambda machine, seconds: signal.raise_signal(signal.SIGINT))
    run = execute(Program(*ENDLESS[name]).job(32, detect_loops=True), terminal)
    assert run.ending.status == "interrupted"
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.parametrize(
    ("command", "deep"),
    [("X", False), ("n", False), ("d", False), *((each, True) for each in "doVQ")],
)
def test_one_command_on_very_many_values_can_be_stopped_part_way(command, deep):
    many = (49,) * 100_000
    memory = Memory(stack=many if deep else (many,))
    machine = Program(ZIG, command, memory=memory).job(32).start()
    polls = []
    machine.console.poll = lambda: polls.append(machine.steps)
    machine.step()
    assert polls.count(0) > 5


@pytest.mark.slow
@capped
def test_a_capped_kernel_draws_each_runaway_and_keeps_its_memory():
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))

    large_values = ZIG, ring("999999999999", "X."), VALUES
    others = "endless output", "a growing tape", "forks", "a doubling array", "a far column"
    with Kernel(preexec_fn=cap) as kernel:
        kernel.run("%lang eso2d\n%state keep\n%limit seconds=none\n2@")
        for lang, source, limit in [large_values, *map(RUNAWAYS.get, others)]:
            answer = kernel.run(f"%%lang {lang}\n{source}")
            assert limit in answer.error
            assert "eso-grid" in answer.html
            assert kernel.run("#@").output == "a"


def test_a_loop_too_long_to_compile_does_not_grow_with_each_lap(monkeypatch):
    monkeypatch.setattr("esokernel.machines.tape.jit.graph.MAX_COUNTED_MOVES", 5_000)
    column = Program("eso2d", "v" + "\n," * 3_000)
    heat = list(execute(column.job(32, 25 * 3_001)).machine.heat())
    assert sum(count for _, count in heat) == 25 * 3_001
    assert len(heat) < 10 * 3_001
