"""Each rare case that compiled code must notice, in a program of its own."""

import pytest
from programs import Program, state
from stack_runs import Compared

import esokernel
from esokernel.engine.console import Input
from esokernel.engine.history import replay
from esokernel.engine.run import Job, execute
from esokernel.engine.runner import Terminal
from esokernel.engine.source import Source
from esokernel.languages.registry import find_dialect
from esokernel.machines.stack.jit.assumptions import Assumptions
from esokernel.plugin.stack import LargeNumbers, Walled

WIDE = "befunge93-wide"
LARGE = "f:*:*:*:*:*:*"


def loop(start, body):
    return f"{start}>{body}v\n{' ' * len(start)}^{' ' * len(body)}<"


LATE = {
    "a row is added below a cursor that wraps": (
        "fish",
        '0v\n >1+:"d")0$0$7*3+pv\n v' + " " * 16 + "<",
    ),
    "a variable was large": ("fish", loop("0", f"1+:9%0={LARGE}*05p105p")),
    "a difference wraps to 0": (WIDE, loop("0", "1+:2:*:*:*:*:*:2/**4*0-!.")),
    "a dividend turns negative": (WIDE, loop('"d"', "1-::7/.7%.")),
    "a divisor reaches 0 and turns negative": (WIDE, loop('"d"', '1-:"~"\\/.:"~"\\%.')),
    "a stored variable is then run": (
        WIDE,
        '0>1+:"x"/68*+41p:"d"`#v_v\n ^ .X                 <\n ^                      <',
    ),
    "a line is no text": ("labyrinth", "0>Ui,Xv\n ^    <"),
}


@pytest.mark.parametrize("name", LATE)
def test_it_runs_as_in_the_stepper(name):
    lang, source = LATE[name]
    lines = "7\n" * 150 + "\ud800\n" + "8\n" * 999
    assert Compared(Program(lang, source, lines), 9_000).compiled.total() > 500


@pytest.mark.parametrize(
    "source",
    [loop('"d"3*', "1-:7/$"), loop('"' + "x" * 300 + '"', "$    ")],
    ids=["a negative dividend", "a shorter stack"],
)
def test_code_that_has_begun_to_guess_wrong_is_soon_replaced(source):
    run = Compared(Program(WIDE, source), 20_000, compile_after=32)
    assert run.share_compiled > 0.8


def test_a_large_integer_that_is_overwritten_stops_counting():
    machine = replay(Program("fish", loop("0", "1+:05p")).job(2).start(), 1_000)
    for _ in range(20):
        machine.write_cell(5, 0, LargeNumbers().fit(2**999))
        machine.run_many_blocks(machine.steps + 100)
        replay(machine, machine.steps + 17)
        assert machine.values == len(machine.memory().stack) + 1


def test_a_list_grows_past_a_far_cell(monkeypatch):
    monkeypatch.setattr("esokernel.machines.stack.store._FREE_SLOTS", 50)
    run = Compared(Program(WIDE, loop('7"d"3*5p0', "1+::5p")), 9_000)
    assert run.machine.playfield.written.far == {(5, 300): 300}


def test_a_checkpoint_does_not_run_code_compiled_for_a_longer_row():
    subject = Program("fish", '001.\n 1+:"d"=0$f*2*1p  ')
    machine = subject.job(2).start()
    early = replay(machine, 900).copy()
    replay(machine, 9_000)
    assert state(replay(early, 1_400)) == state(replay(subject.job(None).start(), 1_400))


def test_code_that_stops_and_code_that_does_not_each_see_the_other_s_writes():
    subject = Program(WIDE, loop("0", '1+:"d"-!!9*"7"\\55*\\p   0+'))  # lap 100 writes over the 0
    machine, stepped = subject.job(2).start(), subject.job(None).start()
    machine.watched = frozenset([(9, 9)])
    for until, stops in (500, False), (3_000, True), (8_000, False), (12_000, True):
        while stops and machine.steps < until:
            machine.run_toward_watched(until)
        assert state(replay(machine, until)) == state(replay(stepped, until))


def test_one_cursor_sees_what_another_has_just_written():
    slow, quick = "9-0EX9-0e---------9-0En--", "9-0EX9-0e9-0En"
    source = f"0o>{slow}v\n v^{'-' * len(slow)}<\n >{quick}v\n ^{'-' * len(quick)}<"
    assert Compared(Program("lb", source), 3_000).compiled.total() > 3_000


def test_a_prompt_comes_after_all_that_a_hot_loop_has_printed():
    input, written, at_prompt = Input("a" * 999, ended=False), [], []

    def ask():
        at_prompt.append("".join(written))
        input.answer(None)

    job = Job(find_dialect("fish"), Source.from_text("i:0(?;o"), input)
    execute(job, Terminal(written.append, ask))
    assert at_prompt == ["a" * 999]


def test_the_register_is_part_of_the_state():
    machine = replay(Program("fish", "0&01.\n &1+&").job(None).start(), 9)
    assert not replay(machine.copy(), 14).same_state(machine)


@pytest.mark.parametrize(
    ("source", "period"),
    [("0&01.\n &1+7%&", 7 * 7), ("01.\n 01-:g1+7%01-:p", 7 * 15), ("01.\n 05g1+7%05p", 7 * 11)],
)
def test_the_register_and_every_cell_are_part_of_the_state(source, period):
    assert esokernel.run(source, "fish").period == period


def test_a_fraction_below_one_runs_as_a_space():
    assert esokernel.run("12,60p;1n;", "fish").output == "1"


def test_code_never_relies_on_a_cell_that_other_code_stores_without_a_test():
    playfield, assumptions = Walled(Source.from_text("12")), Assumptions()
    playfield.write(0, 0, ord("3"))
    playfield.write(0, 1, ord("4"))
    assert assumptions.hold_for(playfield)
    assert assumptions.may_store((0, 0))
    assert (assumptions.character((0, 0)), assumptions.character((0, 1))) == (None, "4")
    assert not assumptions.may_store((0, 1))
