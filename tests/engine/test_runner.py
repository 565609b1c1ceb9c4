"""What whoever watches a run gets from it."""

from dataclasses import replace
from itertools import pairwise
from unittest.mock import patch

import pytest
from programs import Program

from esokernel.engine import clock, history
from esokernel.engine.clock import RunClock
from esokernel.engine.history import OutOfTime, allowance
from esokernel.engine.run import execute
from esokernel.engine.runner import Terminal
from esokernel.engine.stops import LimitReached
from esokernel.languages.registry import find_dialect
from esokernel.plugin import Command, Print


@pytest.mark.parametrize(("keep_output", "kept"), [(True, 30_000), (False, 10_000)])
def test_output_streams_in_pieces_and_its_start_is_always_kept(monkeypatch, keep_output, kept):
    for name in "_POLL_SECONDS", "_FIRST_REPORT_SECONDS", "_REPORT_SECONDS":
        monkeypatch.setattr(f"esokernel.engine.runner.{name}", 0)
    sent, job = [], Program("eso2d", "2#}").job(None, steps=90_000, detect_loops=False)
    run = execute(job, Terminal(sent.append), keep_output)
    assert len(sent) > 1
    assert ("".join(sent), run.output) == ("a" * 30_000, "a" * kept)


def test_runs_with_no_seed_draw_their_own():
    job = replace(Program("eso2d", "?").job(32, steps=1), seed=None)
    seeds = {execute(job).seed for _ in range(20)}
    assert len(seeds) > 15
    assert max(seeds) < 10**6


def test_a_character_left_unfinished_can_reach_the_output_limit():
    source = "(" * 16 + ":x"
    assert execute(Program("plunge", source).job(32, output=1)).output == "ð"
    assert execute(Program("plunge", source).job(32, output=0)).ending.limit == "output"


@pytest.mark.parametrize(
    ("waited", "worked", "runs_out"),
    [(0.9, 0.9, False), (9, 0.9, False), (2, 1.1, True), (11, 0, True)],
)
def test_an_allowance_is_of_cpu_time_unless_that_stands_still(
    monkeypatch, waited, worked, runs_out
):
    monkeypatch.setattr(history, "perf_counter", iter([50, 50 + waited]).__next__)
    monkeypatch.setattr(history, "process_time", iter([7, 7 + worked]).__next__)
    if runs_out:
        with pytest.raises(OutOfTime):
            allowance(1)()
    else:
        assert allowance(1)() is None


@pytest.fixture
def time(monkeypatch):
    """A clock that moves only when a test adds to `time[0]`."""
    now = [0.0]
    monkeypatch.setattr(clock, "perf_counter", lambda: now[0])
    return now


def test_the_time_limit_does_not_count_a_wait(time):
    run_clock = RunClock(10)
    time[0] += 6
    with run_clock.waiting():
        time[0] += 100
    time[0] += 4
    run_clock.check()
    time[0] += 0.1
    with pytest.raises(LimitReached, match="time limit of 10 s"):
        run_clock.check()


def test_checkpoints_are_close_at_first_and_then_evenly_spaced(time):
    def tick(value):
        time[0] += 0.001
        return ""

    commands = {"t": Command(Print(tick), "Take a millisecond")}
    job = Program(replace(find_dialect("eso2d"), commands=commands), "t").job(None, steps=400)
    with patch("esokernel.engine.machine.WORK_SECONDS", 0):
        steps = execute(job).history.checkpoints
    gaps = [later - earlier for earlier, later in pairwise(steps)]
    assert max(gaps[:3]) <= 3
    assert {*gaps[-5:]} <= {30, 31}
