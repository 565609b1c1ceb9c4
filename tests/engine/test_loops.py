"""Loop proof: the shortest period, what a lap prints, and no false alarms."""

import math
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st
from programs import GRID_DIALECTS, Program, moves, programs, seeded, small_memory

import esokernel
from esokernel.engine.history import History, replay
from esokernel.engine.loops import first_return
from esokernel.engine.prover import LoopProver
from esokernel.engine.run import execute
from esokernel.engine.runner import Terminal
from esokernel.engine.stops import Stop
from esokernel.languages.registry import find_dialect

CURSOR_STATE = "place", "velocity", "stack", "variables", "sleep", "digits", "quote", "collected"


def frozen(value):
    if isinstance(value, dict):
        return frozen([*value.items()])
    return tuple(map(frozen, value)) if isinstance(value, list | tuple) else value


def whole_state(machine):
    """Written without `same_state`, which is what these tests check."""
    console = machine.console.position, machine.console.draws
    if not hasattr(machine, "alive"):
        return console, machine.position, machine.pointer, machine.memory().tape
    herd = [[getattr(each, part) for part in CURSOR_STATE] for each in machine.alive.values()]
    written = frozenset(machine.written_cells().items())
    return console, frozen(herd), len(machine.saved), written


def first_lap(subject, most):
    """The steps at which the first lap starts and ends, found by remembering every state."""
    machine, seen = subject.job(None).start(), {}
    try:
        while machine.exit_code is None and machine.steps <= most:
            began = seen.setdefault(whole_state(machine), machine.steps)
            if began < machine.steps:
                return began, machine.steps
            machine.step()
    except Stop:
        pass
    return None


@pytest.mark.parametrize("lang", GRID_DIALECTS)
@seeded(40)
@given(data=st.data(), compile_after=st.sampled_from([None, 0, 32]))
def test_proof_agrees_with_remembering_every_state(lang, data, compile_after):
    subject = data.draw(programs(lang))
    # On a busy machine the return to the first lap could otherwise run out of time.
    with small_memory(300), patch("esokernel.engine.prover._REWIND_SECONDS", math.inf):
        lap = first_lap(subject, 400)
        if lap is None:
            run = execute(subject.job(compile_after, steps=400, detect_loops=True))
            assert run.ending.status != "looping"
            return
        run = execute(subject.job(compile_after, detect_loops=True))
        before, after = (execute(subject.job(None, steps=step)) for step in lap)
    loop = run.ending.loop
    assert (run.ending.status, loop.period) == ("looping", lap[1] - lap[0])
    assert run.machine.steps >= lap[1]
    assert moves(loop.lap_heat) == moves(after.machine.heat()) - moves(before.machine.heat())
    if not find_dialect(lang).prints_bytes:  # whose bytes may join up across the end of a lap
        assert run.output.startswith(after.output)
        assert loop.lap_output == after.output[len(before.output) :]


@pytest.mark.parametrize(
    ("lang", "source", "period", "lap_output"),
    [
        ("eso2d", ">", 1, ""),
        ("eso2d", ",", 256, ""),
        ("eso2d", "2#_4444444444444444444_", 23, "a"),
        ("plunge", "?", 1, ""),
        ("labyrinth", '>"ab"pv\n^     <', 14, "ab"),
        ("labyrinth", ">1000000000000zv\n^              <", 10**12 + 32, ""),
        ("labyrinth-zig", ">UXuv\n^---<", 2560, ""),
    ],
)
def test_period_and_lap(lang, source, period, lap_output):
    loop = execute(Program(lang, source).job(32, detect_loops=True)).ending.loop
    assert (loop.period, loop.lap_output) == (period, lap_output)


@pytest.mark.parametrize(
    ("lang", "source", "input"),
    [
        ("eso2d", "$`\n @", "1\n" * 3000 + "0\n"),
        ("plunge", "?#v<\n..x", "a" * 3000 + "b"),
        ("labyrinth", ">U?v\n^  <\n  Q", "a\n" * 3000),
    ],
    ids=["eso2d", "plunge", "labyrinth"],
)
def test_a_program_that_still_reads_is_not_looping(lang, source, input):
    result = esokernel.run(source, lang, input=input, timeout=None)
    assert result.status == "halted"
    assert result.steps > 6000


@pytest.mark.parametrize(
    ("lang", "source"),
    [("eso2d", "?"), ("labyrinth", ">R,v\n^  <"), ("labyrinth-zig", "-v-\n>R<\n-^-")],
)
def test_a_program_that_still_draws_is_not_looping(lang, source):
    result = esokernel.run(source, lang, max_steps=5000, timeout=None)
    assert (result.status, result.steps) == ("limit", 5000)


def test_a_rare_chance_to_halt_is_waited_for():
    result = esokernel.run(">R2000%?v\n^       <\n       Q", "labyrinth", seed=1, timeout=None)
    assert result.status == "halted"
    assert result.steps > 1000


@pytest.mark.parametrize(
    ("lang", "source"),
    [
        ("eso2d", "}"),
        ("labyrinth-zig", ">V,v\n^--<"),
        ("labyrinth-zig", ">2-0EX2-0ev\n^---------<\nA"),
    ],
    ids=["pointer", "timelines", "grid"],
)
def test_state_that_is_out_of_sight_counts(lang, source):
    assert esokernel.run(source, lang, max_steps=5000, timeout=None).status == "limit"


def test_proof_can_be_turned_off():
    result = esokernel.run("<", "plunge", max_steps=900, detect_loops=False)
    assert (result.status, result.steps, result.period) == ("limit", 900, None)


@pytest.fixture
def unwatched(monkeypatch):
    """As if the machine always happened to be running at full speed."""
    monkeypatch.setattr("esokernel.engine.prover._SEARCH_SHARE", -1)


@pytest.mark.parametrize("limit", [{"max_steps": 512}, {"max_output": 256}, {"max_output": 5000}])
def test_a_loop_that_closed_before_a_limit_is_found_there(unwatched, limit):
    result = esokernel.run(",#", "eso2d", **limit)
    assert (result.status, result.period, result.steps) == ("looping", 512, 512)
    assert result.output == "".join(map(chr, [*range(1, 256), 0]))


@pytest.mark.parametrize("source", ["0", ",v\n^<", "0`v\n^ <"])
def test_a_brief_run_proves_a_small_loop_with_no_share_of_its_time(unwatched, monkeypatch, source):
    monkeypatch.setattr("esokernel.engine.prover._BRIEF_SECONDS", 11)
    began, ended = first_lap(Program("eso2d", source), 1000)
    result = esokernel.run(source, "eso2d", timeout=10)
    assert (result.status, result.period) == ("looping", ended - began)


@pytest.mark.parametrize("limit", [{"max_steps": 511}, {"max_output": 255}])
def test_a_loop_that_would_close_after_a_limit_is_not(unwatched, limit):
    assert esokernel.run(",#", "eso2d", **limit).status == "limit"


@pytest.mark.parametrize("lead_in", [*range(30), 77, 200, 201])
def test_the_run_ends_exactly_where_its_first_lap_does(lead_in):
    source = ")" * lead_in + "v ;)):"
    result, expected = esokernel.run(source, "plunge"), first_lap(Program("plunge", source), 300)
    assert (result.status, result.steps, result.period) == ("looping", expected[1], 4)


@pytest.mark.parametrize("delay", [0, 0.03])
def test_a_streamed_loop_prints_one_lap_however_late_it_is_seen(unwatched, monkeypatch, delay):
    monkeypatch.setattr("esokernel.engine.runner._POLL_SECONDS", 0)
    monkeypatch.setattr("esokernel.engine.runner._CHECKPOINT_SECONDS", 0)
    monkeypatch.setattr("esokernel.engine.runner._FIRST_REPORT_SECONDS", delay)
    subject, sent = Program("eso2d", "2#,>*v\n   ^ <"), []
    run = execute(subject.job(32, steps=10**8, detect_loops=True), Terminal(sent.append))
    assert (run.ending.status, "".join(sent), run.machine.steps) == ("looping", "a98 ", 10)


@pytest.mark.parametrize("last", [1099, 1100, 3000])
@pytest.mark.parametrize("checkpoints", [[], [400, 999], [1000], [400, 1001, 1090]])
def test_the_first_lap_is_found_from_any_checkpoints(checkpoints, last):
    machine = Program("plunge", "." * 999 + "v " + "." * 100).job(None).start()
    history = History(machine)
    for step in checkpoints:
        history.save(replay(machine, step))
    first = first_return(history, 100, range(last + 1), lambda: None)
    assert (first and first.steps) == (1100 if last >= 1100 else None)


@pytest.mark.parametrize("waits_for", ["a98 ", "a98 98 "])
def test_output_that_was_sent_before_the_proof_stays(unwatched, monkeypatch, waits_for):
    """It ends with its first lap only if no later output has gone."""
    for name in "_POLL_SECONDS", "_FIRST_REPORT_SECONDS", "_REPORT_SECONDS":
        monkeypatch.setattr(f"esokernel.engine.runner.{name}", 0)
    monkeypatch.setattr("esokernel.engine.machine.WORK_SECONDS", 0)
    sent, look_ahead = [], LoopProver.before_output

    def late(prover, machine):
        return look_ahead(prover, machine) if "".join(sent).startswith(waits_for) else None

    monkeypatch.setattr(LoopProver, "before_output", late)
    job = Program("eso2d", "2#,>*v\n   ^ <").job(None, steps=1000, detect_loops=True)
    run = execute(job, Terminal(sent.append))
    assert (run.ending.status, run.machine.console.printed) == ("looping", len(run.output))
    assert (run.machine.steps == 10) == (waits_for != "a98 98 ")
