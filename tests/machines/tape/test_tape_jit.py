"""Every command of the tape machine runs in compiled loops, exactly as in the stepper."""

import random
import subprocess
import sys
from dataclasses import replace

import pytest
from programs import (
    Program,
    hot_loop,
    moves,
    nest,
    nested_loops,
    outcome,
    program,
    small_memory,
    state,
)

from esokernel.engine.console import Input
from esokernel.engine.dialect import Command
from esokernel.engine.history import replay
from esokernel.engine.memory import Memory
from esokernel.engine.run import execute
from esokernel.engine.runner import Terminal
from esokernel.engine.stops import Fault
from esokernel.engine.visit_search import visits_to
from esokernel.languages.registry import find_dialect
from esokernel.machines.tape.jit import hot
from esokernel.machines.tape.operations import (
    Add,
    HeadAtRandom,
    Operation,
    Print,
    ReadByte,
    ReadLine,
    Set,
    Shift,
    when,
)


class Triple(Add):
    """A subclass may do anything."""

    def execute(self, tape):
        tape.accumulator = 3 * tape.accumulator + self.amount


class Wander(Operation):
    def execute(self, tape):
        tape.shift(tape.accumulator % 3 - 1)


class Shout(Operation):
    def execute(self, tape):
        tape.console.write("!" * (tape.accumulator % 9))


def digit(value):
    if value == 177:
        raise Fault("it has no digit.")
    return str(value % 10)


PLUGIN_OPERATIONS = {
    "t": Triple(1),
    "w": Wander(),
    "s": Shout(),
    "d": Print(digit),
    "r": ReadByte(at_end=7),
    "z": Set(3),
    "c": when(lambda value: value % 4 == 1, HeadAtRandom()),
    "l": when(lambda value: value % 2, when(lambda value: value < 99, ReadLine(lambda _: [1, 2]))),
    "j": when(lambda value: value % 5 == 2, Shift(1)),
}
ESO2D = find_dialect("eso2d")
PLUGIN = replace(
    ESO2D,
    commands={
        **ESO2D.commands,
        **{key: Command(each, "") for key, each in PLUGIN_OPERATIONS.items()},
    },
)


def plugin_program(chance):
    extra = "".join(chance.sample([*PLUGIN_OPERATIONS], 2)) + chance.choice("#*$")
    source = chance.choice([nest, hot_loop])("eso2d", chance, f"{extra},")
    return replace(program("eso2d", chance), lang=PLUGIN, source=source)


def run_in_pieces(job, size):
    """The input arrives a few bytes at a time. Also gives what had been printed at each wait."""
    data, printed, waits = job.input.data, [], []
    job = replace(job, input=Input(ended=False))

    def ask():
        waits.append("".join(printed))
        piece = data[len(job.input.data) :][:size]
        job.input.data += piece
        job.input.ended = not piece

    return execute(job, Terminal(printed.append, ask)), waits


def compiled_commands(run):
    executor = run.machine._executor
    heat = executor._counters.heat() if executor and executor._counters else ()
    return {run.machine.cell(*move.place) for move in moves(heat)}


def compare(subject, steps, output=None, piece=10**6):
    """Returns the fast run."""
    (stepped, expected), (fast, waits) = (
        run_in_pieces(subject.job(after, steps, output), piece) for after in (None, 0)
    )
    assert (outcome(fast), waits) == (outcome(stepped), expected), subject
    return fast


@pytest.fixture
def count_steps(monkeypatch):
    """Chooses whether code near a step limit counts its steps from the first call, or never."""
    return lambda counts: monkeypatch.setattr(hot, "_CALLS_NEAR_LIMIT", 0 if counts else 10**9)


@pytest.mark.parametrize("lang", ["plusorminus2", "eso2d", "plunge", "plug-in"])
def test_random_hot_loops_use_every_command_and_run_alike(lang, count_steps):
    compiled = set()
    for number in range(150):
        count_steps(number % 3 == 0)
        chance = random.Random(number)
        subject = plugin_program(chance) if lang == "plug-in" else program(lang, chance)
        output = chance.choice([None, None, chance.randint(0, 400)])
        with small_memory(chance.choice([100_000, chance.randint(20, 300)])):
            run = compare(subject, chance.randint(0, 4000), output, chance.choice([1, 5, 10**6]))
        compiled |= compiled_commands(run)
    commands = (PLUGIN if lang == "plug-in" else find_dialect(lang)).commands
    wanted = PLUGIN_OPERATIONS if lang == "plug-in" else commands
    assert {key for key in wanted if commands[key].operation.category != "halt"} <= compiled


@pytest.mark.parametrize("lang", ["plusorminus", "plusorminus-original"])
def test_random_prose_runs_alike(lang):
    for number in range(40):
        chance = random.Random(number)
        output = chance.choice([None, None, chance.randint(0, 200)])
        compare(program(lang, chance), chance.randint(0, 1500), output)


LOOPS = {
    "a scan that adds to the next cell": ",}" * 20 + "_}," + "{" * 21 + "[},]*@",
    "a scan off the tape's start": ",}" * 40 + "{[,{]",
    "printing off the tape's start": ",}" * 40 + "{[*{]",
    "far along the tape and back": ",[" + "}" * 60 + "," * 60 + "*" + "{" * 60 + "]",
    "off the tape's end": ",[*}}},]",
    "loops in a row, inside a loop": "00[}0[_}*{]0[_}[_},{],{]{_]@",
    "tosses that print": ">,?*v\n^ _ <\n^}?{<",
    "a toss that comes back to itself": "?,\n}*",
    "a toss that only adds": "?,\n0 ",
    "tosses until an error": "}}}}}}}}}v\n    >*{,v?\n        >^",
    "reading until the input ends": ",[},{$*,]",
    "reading lines into cells that the loop holds": ",[}:#}#},#{{{]",
    "reading lines off the tape's end": ",[}}}}}}}:]",
    "reading bytes beyond the end": ",[}r#{]",
    "a call that moves the pointer off the start": ",}" * 40 + ",[z_______w,]",
    "a call that moves the pointer off the end": ",[z_w}}}}}},]",
    "a call that prints, beside a print": ",[},s#{]",
    "a call that fails": ",[},d{]",
    "printing a cell that was set": ",[}z,#,#,#,#,#,#,#*{]",
}


@pytest.mark.parametrize("name", LOOPS)
@pytest.mark.parametrize(("steps", "output"), [(5000, None), (333, None), (5000, 61)])
@pytest.mark.parametrize("counts", [False, True])
def test_each_kind_of_loop_stops_where_the_stepper_does(name, steps, output, counts, count_steps):
    count_steps(counts)
    code = LOOPS[name]
    subject = Program(PLUGIN, nested_loops(code) if "[" in code else code, "12\né€x\n" * 60)
    with small_memory(600):
        run = compare(subject, steps, output, piece=50)
    assert run.machine.steps > 100
    assert compiled_commands(run) or output or steps < 5000 or name.startswith("a scan")


@pytest.mark.parametrize("code", ["00[}0[_}*{]0[_}[_},{],{]{_]@", ",[}1[_},{]}=,*{]"])
def test_code_that_counts_steps_stops_at_the_exact_step(code, count_steps):
    count_steps(True)
    stepped, fast = (Program("eso2d", nested_loops(code)).job(after).start() for after in (None, 0))
    replay(fast.copy(), 5000)
    for step in range(0, 1500, 3):
        assert state(replay(fast.copy(), step)) == state(replay(stepped, step))


def test_code_that_counts_steps_gets_near_a_limit_in_a_few_calls(count_steps):
    count_steps(True)
    machine, calls = Program("eso2d", nested_loops(",[}0[_},{]{]")).job(0).start(), 0
    replay(machine, 5000)
    while machine.steps < 7000:
        machine.run_many_blocks(7000)
        calls += 1
    assert calls < 25


@pytest.mark.parametrize("lang", ["plusorminus", "plusorminus2", "eso2d", "plunge", "plug-in"])
def test_the_fast_path_stops_before_each_watched_cell(lang):
    for number in range(20):
        chance = random.Random(number)
        subject = plugin_program(chance) if lang == "plug-in" else program(lang, chance)
        last = execute(subject.job(0, 1200)).machine.steps
        stepped = subject.job(None).start()
        steps = [(number + 1, stepped.report_step()[0]) for number in range(last)]
        places = frozenset(each.cursor.place for _, each in chance.sample(steps, min(last, 2)))
        found = [(at.steps, each) for at, [each] in visits_to(places, subject.job(0).start(), last)]
        assert found == [each for each in steps if each[1].cursor.place in places], subject


def test_a_watched_cell_does_not_slow_the_loops_before_it():
    machine, calls = Program("eso2d", nested_loops("1[}1[_*]{_]@")).job(0).start(), 0
    machine.watched = frozenset([halt := (0, len(machine.grid.rows[0]) - 1)])
    while machine.cursors(1)[0].place != halt:
        calls += machine.run_toward_watched(10**9)
    assert machine.steps > 100 * calls


@pytest.mark.parametrize("move", ["}", "}}", "{"])
@pytest.mark.parametrize("laps_ahead", [-1, 0, 1, 2, 3])
def test_a_scan_may_change_a_cell_that_a_later_lap_tests(move, laps_ahead):
    back = move.translate(str.maketrans("{}", "}{"))
    there, home = (move, back) if laps_ahead > 0 else (back, move)
    code = f"[{there * abs(laps_ahead)}_{home * abs(laps_ahead)}{move}]@"
    tape = [9] * 200
    tape[80] = tape[120] = 1  # which ends the loop only if an earlier lap has made it 0
    compare(Program("eso2d", nested_loops(code), memory=Memory(tape=tape, pointer=100)), 5000)


def test_bytes_that_are_copied_join_up_into_characters():
    text = "é€😀 plain\n" * 200
    for piece, output in (3, None), (10**6, None), (10**6, 1001):
        run = compare(Program("plunge", "?)~vx ...(:^", text), None, output, piece)
        assert (run.output, compiled_commands(run)) == (text[:output], set("?)~v(:^"))


@pytest.mark.parametrize("length", [1, 2, 3, 47, 49, 51, 70, 300])
def test_a_row_that_runs_off_the_grid_stops_at_any_step(length):
    row = ("+-++" * length)[:length]
    for source in row, f"{row}V\n{row}<":
        for steps in {*range(0, 2 * length, 7), *range(2 * length - 3, 2 * length + 4)} - {-1}:
            compare(Program("plusorminus2", source), steps)


@pytest.mark.parametrize("odd", ["é", "?", "€"])
def test_a_row_may_hold_commands_and_strays_beyond_ascii(odd):
    commands = {",": Command(Add(1), ""), "é": Command(Add(7), ""), "?": Command(Add(9), "")}
    compare(Program(replace(ESO2D, commands=commands), "," * 60 + odd + "," * 60), 300)


def test_a_loop_of_more_branches_than_python_can_nest_compiles():
    assert compiled_commands(compare(Program("eso2d", ",*" + "= " * 120), 20_000)) == set(",*=")


@pytest.mark.parametrize(
    ("source", "most_strides"),
    [
        ("," * 5000, 3),
        (",}" * 200 + "{" * 200, 200),
        (",}", 20),
        (",>`},v\n ^   <", 20),
        (",*", 10),
    ],
    ids=["a long row", "a row that moves", "a scan", "a scan with a test", "a compiled loop"],
)
def test_the_fast_path_is_really_taken(source, most_strides):
    """Any tier gives the right result, so only a count shows that one has stopped working."""
    machine, strides = Program("eso2d", source).job(0).start(), 0
    while machine.steps < 10_000:
        machine.run_many_blocks(10**9)
        strides += 1
    assert strides <= most_strides
    assert len(list(machine.heat())) < 20


def test_a_short_run_imports_no_compiler_and_no_chance():
    script = "import esokernel, sys; esokernel.run('2#@', 'eso2d'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert "esokernel.machines.tape.stepper" in loaded.split()
    assert not {"hashlib", "random", "esokernel.machines.tape.jit.graph"} & set(loaded.split())
