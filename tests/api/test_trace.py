"""What a `Result` answers about its run: its steps, its visits and its memory at any step."""

import json
import pickle
import tracemalloc
from collections import Counter
from itertools import islice

import pandas
import pytest
from hypothesis import given
from hypothesis import strategies as st
from programs import DIALECTS, programs, seeded, small_memory

import esokernel
from esokernel.engine import counts, history, trace

COUNTDOWN = "$>*_`v\n ^   <\n    @"


def countdown(start):
    return esokernel.run(COUNTDOWN, "eso2d", input=f"{start}\n")


def run(program, steps):
    given = {name: getattr(program, name) for name in ("input", "args", "seed", "memory")}
    return esokernel.run(program.source, program.lang, **given, max_steps=steps, timeout=None)


def test_a_result_knows_its_program():
    result = esokernel.run("\r\n0*v  \r\n  @\r\n", "E2D")
    assert (result.source, result.lang, result.size) == ("\r\n0*v  \r\n  @\r\n", "eso2d", 7)
    assert list(result.visits.items()) == [((2, 1), 1), ((2, 2), 1), ((2, 3), 1), ((3, 3), 1)]


def test_the_steps_of_a_tape_program():
    assert list(esokernel.run("$},*@", "eso2d", input="7\n").trace()) == [
        (1, 1, 1, 1, "$", "7\n", "", 7, 0, None),
        (2, 1, 1, 2, "}", "", "", 0, 1, None),
        (3, 1, 1, 3, ",", "", "", 1, 1, None),
        (4, 1, 1, 4, "*", "", "1 ", 1, 1, None),
        (5, 1, 1, 5, "@", "", "", 1, 1, None),
    ]


def test_the_steps_of_a_stack_program():
    steps = list(esokernel.run('"hi".PQ', "labyrinth").trace(4, 6))
    assert steps == [
        (4, 1, 1, 4, '"', "", "", (104, 105), None, 1),
        (5, 1, 1, 5, ".", "", "", (104, 105), None, 2),
        (6, 1, 1, 6, "P", "", "hi\n", (104, 105), None, 1),
    ]
    assert type(steps[0].accumulator) is tuple


def test_each_cursor_has_its_own_row():
    forked = esokernel.run("-v\nQ-Q", "labyrinth").trace(4)
    assert [(each.step, each.cursor, each.command) for each in forked] == [(4, 1, "Q"), (4, 2, "Q")]


def test_a_long_sleep_is_passed_at_once():
    result = esokernel.run("1000000000000zQ", "labyrinth-zig")
    assert result.steps > 10**12
    for at in None, "Q":
        assert [each.step for each in result.trace(15, at=at)] == [result.steps]


@pytest.mark.parametrize("source", [">9z1,v\n^    <", "-v\nv-v\n3 7\nz z\n1 1\nQ Q"])
def test_no_step_is_lost_around_a_sleep(source):
    result = esokernel.run(source, "labyrinth", max_steps=6000, detect_loops=False)
    assert result.error is None
    assert result.visits == Counter((each.line, each.column) for each in result.trace())


def test_a_round_that_fails_is_no_step_though_one_cursor_ran():
    result = esokernel.run("-v\nv-v\n  w\nw  ", "labyrinth")
    other = esokernel.run("-v\nv-v\nw  \n  w", "labyrinth")
    for each in result, other:
        assert (each.status, each.steps, sum(each.visits.values())) == ("error", 4, 5)


def test_a_trace_makes_a_data_frame():
    frame = pandas.DataFrame(countdown(3).trace(at="*"))
    names = "step cursor line column command read printed accumulator pointer height"
    assert list(frame.columns) == names.split()
    assert (list(frame.step), list(frame.accumulator)) == ([3, 13, 23], [3, 2, 1])
    assert countdown(3).memory_at(frame.step[1]).tape == (2,)


def test_results_make_a_data_frame():
    frame = pandas.DataFrame(countdown(start).to_dict() for start in (1, 2, 3))
    assert list(frame.steps) == [7, 17, 27]


@pytest.mark.parametrize("lang", DIALECTS)
@seeded(25)
@given(data=st.data())
def test_every_answer_agrees_with_the_run(lang, data):
    program = data.draw(programs(lang))
    with small_memory(300):
        result = run(program, 700)
        if data.draw(st.booleans()):
            result = pickle.loads(pickle.dumps(result))
        steps = list(result.trace())
        assert result.visits == Counter((each.line, each.column) for each in steps)
        if result.status in ("halted", "looping") or result.limit == "steps":
            assert "".join(each.printed for each in steps) == result.output
            assert result.memory_at(result.steps) == result.memory
        if not steps:
            return
        first, last = sorted(data.draw(st.sampled_from(steps)).step for _ in range(2))
        within = [each for each in steps if first <= each.step <= last]
        assert list(result.trace(first, last)) == within
        chosen = data.draw(st.sampled_from(steps))
        place = chosen.line, chosen.column
        there = [each for each in within if (each.line, each.column) == place]
        assert list(result.trace(first, last, at=place)) == there
        same = [each for each in steps if each.command == chosen.command]
        assert list(result.trace(at=chosen.command)) == same
        for step in last, first, 0, last:
            assert result.memory_at(step) == run(program, step).memory


def test_a_range_is_cut_to_the_run():
    result = countdown(1)
    assert [each.step for each in result.trace(6, 10**40)] == [6, 7]
    assert list(result.trace(8)) == list(esokernel.run("", "eso2d").trace()) == []


def test_a_cell_of_padding_can_be_asked_for():
    result = esokernel.run("v\n\n@", "eso2d")
    assert [each.step for at in ((2, 1), " ") for each in result.trace(at=at)] == [2, 2]


def test_a_character_means_the_cells_that_hold_it_when_they_run():
    result = esokernel.run('"."88+0p"@"89+0p$$', "befunge93", args=[4])
    assert (result.output, list(result.trace(at="$"))) == ("4 ", [])
    assert [(each.column, each.printed) for each in result.trace(at=".")] == [(2, ""), (17, "4 ")]


def test_floats_and_large_integers_stay_as_they_are():
    result = esokernel.run("a" + ":*" * 16 + "12,;", "fish")
    stack = [10**65_536, 0.5]
    assert result.to_dict()["memory"]["stack"] == stack
    assert list(pickle.loads(pickle.dumps(result)).memory_at(36).stack) == stack
    steps = list(result.trace(33, 36))
    assert list(pandas.DataFrame(steps).accumulator) == [stack[0], 1, 2, 0.5]
    assert hex(stack[0]) in repr(steps)


def test_an_unfinished_character_is_printed_by_the_last_step():
    result = esokernel.run("?:x", "plunge", input="é")
    assert [each.printed for each in result.trace()] == ["", "", "Ã"]
    cut = esokernel.run("?:?:?:?:?:x", "plunge", input="é€", max_output=1)
    assert "".join(each.printed for each in cut.trace()) == cut.output == "é"


def test_traces_and_memories_do_not_disturb_each_other():
    result = countdown(9)
    one, other = result.trace(at="*"), result.trace(at="*")
    assert [next(one).accumulator for _ in range(3)] == [9, 8, 7]
    assert result.memory_at(80).accumulator == 1
    assert (next(other).accumulator, next(one).accumulator) == (9, 6)
    assert pickle.loads(pickle.dumps(result)).memory_at(4).accumulator == 8


@pytest.mark.parametrize("at", [None, "*"])
def test_a_trace_takes_constant_memory(at):
    program = f">,*{' ' * 3}v\n^{' ' * 5}<"
    result = esokernel.run(program, "eso2d", max_steps=10**5, detect_loops=False, max_output=None)
    steps, held = result.trace(at=at), []
    tracemalloc.start()
    try:
        for count in 500, 5_000:
            assert sum(1 for _ in islice(steps, count)) == count
            held.append(tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
    assert held[1] - held[0] < 30_000


def test_a_trace_keeps_little_for_each_cell_of_a_long_path():
    steps = esokernel.run(" " * 30_000 + "@", "eso2d").trace()
    tracemalloc.start()
    try:
        assert sum(1 for _ in islice(steps, 30_000)) == 30_000
        held = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert held < 2_000_000


def test_the_memory_at_each_lap_replays_the_run_once(monkeypatch):
    result, replayed, replay = countdown(200), [], history.replay

    def counting(machine, until, *poll):
        replayed.append(until - machine.steps)
        return replay(machine, until, *poll)

    monkeypatch.setattr(history, "replay", counting)
    laps = [result.memory_at(step).accumulator for step in range(3, result.steps, 10)]
    assert laps == list(range(200, 0, -1))
    assert sum(replayed) <= result.steps
    replayed.clear()
    assert [result.memory_at(each.step).accumulator for each in result.trace(at="*")] == laps
    assert sum(replayed) == 0


def test_visits_are_exact_for_a_path_with_more_moves_than_a_machine_counts(monkeypatch):
    for module in counts, trace:
        monkeypatch.setattr(module, "MAX_COUNTED_MOVES", 400)
    monkeypatch.setattr("esokernel.engine.machine.WORK_SECONDS", 0)
    zigzag = "\n".join(f"{'-' * row}>v" for row in range(300)) + f"\n{'-' * 300}Q"
    result = esokernel.run(zigzag, "labyrinth")
    assert sum(result.visits.values()) == result.steps > 400


def test_to_dict_is_plain_data_and_the_callers_own():
    result = esokernel.run('"hi"7+', "labyrinth")
    fields = result.to_dict()
    assert json.loads(json.dumps(fields)) == fields
    fields["error"].clear()
    fields["advice"].append("more")
    assert (result.error.line, result.to_dict()["advice"]) == (1, fields["advice"][:-1])


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        ("trace(0)", ValueError, "start must be 1 or more"),
        ("trace(5, 4)", ValueError, "stop cannot come before start"),
        ("trace(1.5)", TypeError, "start must be a whole number, not 1.5"),
        ("trace('*')", TypeError, r"start must be a whole number, not '\*'"),
        ("trace(stop=True)", TypeError, "stop must be a whole number, not True"),
        ("trace(at=3)", TypeError, r"\(line, column\) or one character, not 3"),
        ("trace(at='1:3')", ValueError, "or one character, not '1:3'"),
        ("trace(at='')", ValueError, "or one character, not ''"),
        ("trace(at=(1, 2, 3))", ValueError, r"one character, not \(1, 2, 3\)"),
        ("trace(at=(1, 'a'))", TypeError, "the column must be a whole number"),
        ("trace(at=(0, 0))", ValueError, "no command at line 0, column 0"),
        ("trace(at=(9, 1))", ValueError, "The program is on lines 1 to 3"),
        ("trace(at='#')", ValueError, "no command '#' in this program"),
        ("memory_at(-1)", ValueError, "from 0 to 27, not -1"),
        ("memory_at(28)", ValueError, "from 0 to 27, not 28"),
        ("memory_at(10**5000)", ValueError, "from 0 to 27, not 0x"),
        ("memory_at(None)", TypeError, "step must be a whole number, not None"),
        ("save('a.svg', steps=5)", TypeError, r"a pair \(FROM, TO\), not 5"),
        ("save('a.svg', steps='1:5')", TypeError, r"a pair \(FROM, TO\), not '1:5'"),
        ("save('a.svg', steps=(0, 5))", ValueError, "FROM in steps must be 1 or more"),
        ("save('a.svg', steps=(5, 4))", ValueError, "TO in steps cannot come before FROM"),
    ],
)
def test_a_wrong_argument_raises_at_once(call, error, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(error, match=words):
        eval(f"result.{call}", {"result": countdown(3)})
    assert list(tmp_path.iterdir()) == []
