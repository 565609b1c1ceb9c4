"""Compiled code does exactly what the stepper does, and hot loops stay in it."""

import random
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from labyrinth_programs import (
    LABYRINTHS,
    ZIG,
    counted_loop,
    hot_loop,
    phrases,
    ring,
    small_labyrinth,
)
from programs import Program, program, state
from stack_runs import LINES, Compared, herd, with_command

import esokernel
from esokernel.engine.history import replay
from esokernel.languages.labyrinth.arrays import elements, pack, to_array
from esokernel.languages.registry import find_dialect
from esokernel.plugin.stack import Apply, Effect, Shuffle, Write


@pytest.mark.parametrize(
    ("lang", "phrase"), [(lang, phrase) for lang in LABYRINTHS for phrase in phrases(lang)]
)
def test_no_command_sends_a_hot_loop_back_to_the_stepper(lang, phrase):
    laps = 200 if set(phrase) & set("hHoOt`") else 100
    run = Compared(Program(lang, counted_loop(lang, [phrase], laps), LINES), compile_after=2)
    assert run.ending.status == "halted"
    assert run.share_compiled > 0.6


HERDS = {
    "prints": ".7mn",
    "prints after laps of two lengths": ".3mKJJ-.n",
    "draws": "r9mn",
    "reads and writes one cell": "9-0EX.n99m9-0e",
    "sleeps": ".3mz.n",
    "sleeps for long": ".70m!999*z.n",
    "saves timelines": "Vn",
    "dumps now and then": ".90mKd",
    "rewrites its own code now and then": "X.n.90m!32*88+2-15e1_",
    "holds strings": '.s"ab"&.p,',
}


@pytest.mark.parametrize("name", HERDS)
def test_a_herd_runs_ahead_and_stays_in_order(name):
    run = Compared(Program(ZIG, herd(3, HERDS[name])), steps=5_000)
    assert run.machine.steps > 2_000
    assert run.compiled.total() > 3_000


def test_children_born_in_a_batch_print_in_their_own_rounds():
    source = """300>x.?-o.nv
   ^--|J|J-<
      Q .
        ~
        n
        Q"""
    run = Compared(Program(ZIG, source))
    assert (run.ending.status, run.share_compiled > 0.8) == ("halted", True)


REWRITES = {
    # From lap 50 the loop's `1` is a `2`.
    "once": ("0-0", "$1+.n$X.50g49+0-5e"),
    "on every lap": ("0-0", "$1+.n$X.7m49+0-5e"),
    "with more characters than are guessed": ("0-0", '$"a"p$X.26m97+0-6e'),
    "from a digit to a command and back": ("0-0", "$11,.n$X.2m39*49+0-6e"),
    "into no command": ("0-0", "$X.n$X.80g88*88$_0-5e"),
    "by a command with no inline code": ("0-0", "$1+.n$X.50g49+0-5w"),
}


@pytest.mark.parametrize("name", REWRITES)
def test_a_loop_runs_the_code_that_it_has_written(name):
    lang = with_command(Effect(find_dialect(ZIG).commands["e"].operation.run, 3))
    run = Compared(Program(lang, ring(*REWRITES[name])), steps=8_000)
    assert run.share_compiled > 0.6


def test_a_rewritten_digit_needs_no_call():
    assert not Compared(Program(ZIG, ring("0-0", "$1+$X.2m49+0-5e")), steps=8_000).called


def test_a_checkpoint_does_not_run_code_compiled_for_a_later_maze():
    subject = Program(ZIG, ring("0-0", "$1+$X"))
    machine = subject.job(4).start()
    early = replay(machine, 1_000).copy()
    machine.write_cell(0, 5, ord("2"))
    replay(machine, 20_000)
    assert state(replay(early, 5_000)) == state(replay(subject.job(None).start(), 5_000))


def _turn_back(machine, minotaur, value):
    if value % 2:
        machine.push(minotaur, len(minotaur.stack))
        machine.console.write(f"{minotaur.stack}{minotaur.place}")
        machine.values -= 1
        minotaur.stack.pop()


class _Unswap(Shuffle):
    def run(self, machine, minotaur, *values):
        machine.push(minotaur, values[0])
        machine.push(minotaur, values[1])
        machine.console.write("not swapped")


NEW_COMMANDS = {
    "a function": (Apply(lambda value: pack(elements(to_array(value))[::-1])), ".wp"),
    "a form of print": (Write(hex), ".w"),
    "an effect": (Effect(_turn_back, 1, scope="own"), ".w"),
    "a variant of an operation with inline code": (_Unswap("ab", "ba"), "7w,"),
}


@pytest.mark.parametrize("name", NEW_COMMANDS)
@pytest.mark.parametrize("herd_size", [1, 3])
def test_a_new_command_compiles_by_itself(name, herd_size):
    operation, body = NEW_COMMANDS[name]
    run = Compared(Program(with_command(operation), herd(herd_size, body)))
    assert run.run.output
    assert run.compiled["w"] > 150 * herd_size


@pytest.mark.parametrize(
    "body",
    [
        "X" + ".3mHX" * 30,
        "X" + ".?" * 130,
        "X" + "Xx" * 700,
        "X.40mj" + "-" * 40,
        "X" + "".join(f"{number}-" for number in range(20)) + "19@n19'" + "," * 19,
        "X$:3mHs:2mHi:7mHA$",
    ],
    ids=["branches", "nested branches", "long", "jumps", "deep", "mixed types"],
)
def test_a_large_or_varied_loop_compiles(body):
    run = Compared(Program(ZIG, ring("5-0", body)), steps=40_000)
    assert run.share_compiled > 0.6


def test_a_loop_is_proven_with_its_shortest_period():
    run = Compared(Program(ZIG, ring("1-2-3-4-0", "X50m.sp")), detect_loops=True)
    assert run.ending.loop.period == 50 * 18


def test_no_text_of_the_program_goes_into_the_code():
    run = Compared(Program(ZIG, ring("0", 'X"import"p')), steps=1_000)
    sources = [loop.source for loop in run.machine.counted.compiled._counts]
    assert sources
    assert not any("import" in source for source in sources)


def test_work_on_long_arrays_keeps_polling():
    machine = Program(ZIG, ring('"11"' + ".&" * 9, "Xx")).job(2).start()
    polls = []
    machine.console.poll = lambda: polls.append(1)
    replay(machine, 800)
    assert len(polls) >= 190


def test_the_compiler_is_loaded_only_for_a_hot_loop():
    script = """if True:
        import sys, esokernel
        for source in sys.argv[1:]:
            esokernel.run(source, "labyrinth")
            print(any(".jit" in name for name in sys.modules))
    """
    sources = ["1," * 5000 + "Q", "9>x.?v\n ^   <\n    Q", "9999>x.?v\n    ^   <\n       Q"]
    done = subprocess.run(
        [sys.executable, "-c", script, *sources],
        capture_output=True,
        text=True,
        cwd=Path(__file__).parents[3],
    )
    assert done.stdout.split() == ["False", "False", "True"], done.stderr


@pytest.mark.parametrize("lang", LABYRINTHS)
def test_random_programs_run_alike_and_use_every_command_in_compiled_code(lang):
    compiled, endings = Counter(), Counter()
    for number in range(250):
        chance = random.Random(number)
        subject, steps = program(lang, chance), chance.randint(0, chance.choice([500, 2000, 2000]))
        for phrase in phrases(lang)[number : number + 1]:  # so that none is left to chance
            subject, steps = replace(subject, source=hot_loop(lang, chance, phrase)), 1500
        output = chance.choice([None, None, chance.randint(0, 300)])
        with small_labyrinth(chance.choice([100_000, 2_000, chance.randint(20, 300)])):
            run = Compared(subject, steps, output, chance.choice([0, 2, 4]), chance.random() < 0.1)
        compiled += run.compiled
        endings[run.ending.limit or run.ending.status] += 1
    # Among others, `D` stops a herd's batch; alone, it ends the program. So it is never hot.
    assert [key for key in find_dialect(lang).commands if compiled[key] < 10] == ["D"]
    assert all(endings[each] >= 3 for each in ("steps", "output", "memory", "halted", "error"))


def test_a_string_that_could_double_past_every_bound_compiles():
    row = '"a"0>$' + ".&)" * 41 + "$X.99gHQv"
    result = esokernel.run(f"{row}\n----^{'-' * (len(row) - 6)}<", ZIG)
    assert (result.status, result.steps) == ("halted", 26_570)


@pytest.mark.parametrize(
    ("lang", "source", "place"),
    [
        (ZIG, ring("0", 'X"a",12,'), (0, 4)),
        (ZIG, ring("0", "X12,"), (0, 4)),
        ("befunge93", "1+ :05p", (0, 2)),
        ("befunge93", ':9%68*+9p"x"$1+', (0, 10)),
        ("fish", "01.\n 1+:2%68*+d1p ~", (1, 13)),
    ],
)
def test_compiled_code_stops_before_a_watched_cell(lang, source, place):
    job = Program(lang, source, args=("0",) * (lang == "fish")).job(2, 6_000)
    machine, stepped = job.start(), replace(job, compile_after=None).start()
    replay(machine, 1_000).watched = frozenset([place])
    expected = [
        stepped.steps
        for _ in range(6_000)
        if stepped.report_step()[0].cursor.place == place and stepped.steps > 1_000
    ]
    found = []
    while machine.steps < 6_000:
        if machine.cursors(1)[0].place == place:
            machine.step()
            found.append(machine.steps)
        else:
            assert machine.run_toward_watched(6_000)
    assert found == expected
    assert len(found) > 50
    assert state(machine) == state(stepped)
