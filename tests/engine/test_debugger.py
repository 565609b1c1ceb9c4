"""The debugger agrees with a plain run, in both directions. tests/jupyter clicks it."""

import time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from esokernel.engine import stop_search
from esokernel.engine.breakpoints import COMPARISONS, Breakpoint, Breakpoints, Condition
from esokernel.engine.console import Input
from esokernel.engine.debugger import Debugger
from esokernel.engine.limits import Limits
from esokernel.engine.run import Job
from esokernel.engine.source import Source
from esokernel.languages.registry import built_in, find_dialect

WANDERERS = {
    "eso2d": ">$*v\n?,?<\n^}?^",
    "plunge": "?:)#v :(:^",
    "labyrinth": ">U.pRn v\n^     H<\n      Q",
    "labyrinth-zig": ">rn-o-v\n^---QJ<",
}


def debugger_of(source, lang="eso2d", input=None, **limits):
    input = Input(input or "", ended=input is not None)
    return Debugger(
        Job(find_dialect(lang), Source.from_text(source), input, (), None, limits=Limits(**limits))
    )


def run_on(debugger, backward=False):
    debugger.reverse() if backward else debugger.resume()
    while debugger.running:
        debugger.work(0.01)
    return debugger.machine.steps


def state(debugger):
    machine = debugger.machine
    return machine.steps, machine.cursors(99), machine.memory_rows(99), debugger.output


def step_with_input(debugger, prompts):
    debugger.step()
    while debugger.waiting:
        prompts.append(debugger.machine.steps)
        debugger.give_input(f"{len(prompts)}")
        debugger.step()


@settings(derandomize=True, database=None, deadline=None, max_examples=40)
@given(st.sampled_from(list(WANDERERS)), st.lists(st.integers(0, 1200), min_size=1, max_size=6))
def test_going_back_gives_the_state_that_stepping_gave(lang, targets):
    debugger, prompts = debugger_of(WANDERERS[lang], lang), []
    states = [state(debugger)]
    while len(states) <= max(targets):
        step_with_input(debugger, prompts)
        states.append(state(debugger))
    assert not debugger.finished
    asked = len(prompts)
    for target in targets:
        debugger.go_to(target)
        assert state(debugger) == states[target]
        if target:
            debugger.step_back()
            assert state(debugger) == states[target - 1]
            step_with_input(debugger, prompts)
            assert state(debugger) == states[target]
    assert len(prompts) == asked


@pytest.mark.parametrize("dialect", built_in(), ids=lambda dialect: dialect.name)
def test_continue_stops_wherever_stepping_meets_the_breakpoint(dialect):
    stepping = debugger_of(dialect.example, dialect.name)
    places = []
    while not stepping.finished:
        places.append(stepping.machine.cursors(1)[0].place)
        stepping.step()
    for place in set(places):
        debugger = debugger_of(dialect.example, dialect.name)
        debugger.toggle_breakpoint(place)
        stops = [step for step, each in enumerate(places) if each == place and step]
        assert [run_on(debugger) for _ in [*stops, "end"]] == [*stops, len(places)]
        assert debugger.output == stepping.output
        for stop in [*reversed(stops), 0]:
            assert run_on(debugger, backward=True) == stop


def test_a_breakpoint_is_found_far_into_compiled_code_in_both_directions():
    debugger = debugger_of(">,=v\n   }\n   ,\n   {\n^  <", steps=10**6)
    debugger.toggle_breakpoint((2, 3))
    first, second, third = (run_on(debugger) for _ in range(3))
    assert (first, second - first, third - second) == (770, 779, 779)
    debugger.toggle_breakpoint((2, 3))
    end = run_on(debugger)
    debugger.toggle_breakpoint((2, 3))
    assert run_on(debugger, backward=True) == end - (end - first - 1) % 779 - 1
    assert debugger.at_breakpoint


def test_continue_stops_at_a_loop_and_at_each_limit():
    looping = debugger_of("0>*<")
    run_on(looping)
    assert (looping.ending.status, looping.output) == ("looping", "5 5 ")
    looping.step()
    assert looping.ending is None
    for limit, value in ("steps", 5000), ("output", 3000), ("seconds", 0.05):
        debugger = debugger_of(">?*<\n ^  " if limit != "seconds" else ">?<\n ^", **{limit: value})
        reached = run_on(debugger)
        assert debugger.ending.limit == limit
        debugger.step()
        assert debugger.machine.steps == reached + (limit == "seconds")
        debugger.go_to(3)
        assert (debugger.machine.steps, debugger.ending) == (3, None)


def test_a_round_that_waits_for_input_prints_only_once():
    debugger = debugger_of("7  v\nQpU-n Q", "labyrinth")
    run_on(debugger)
    assert debugger.waiting
    debugger.give_input("x")
    run_on(debugger)
    assert (debugger.ending.status, debugger.output) == ("halted", "7x")


def test_a_breakpoint_on_a_read_comes_before_the_prompt():
    debugger = debugger_of(",,,$@")
    debugger.toggle_breakpoint((0, 3))
    assert (run_on(debugger), debugger.waiting) == (3, False)
    assert (run_on(debugger), debugger.waiting) == (3, True)


def test_an_error_can_be_left_and_met_again():
    debugger = debugger_of("0*$", input="")
    for _ in range(2):
        assert run_on(debugger) == 2
        assert (debugger.ending.error.column, debugger.output) == (3, "5 ")
        debugger.step_back()
        assert (debugger.ending, debugger.output) == (None, "")


BUSY = {
    "eso2d": ">,?}v\n^ _,<",
    "plunge": ")#v ))~(^",
    "labyrinth": "1>X.3%?v\n ^    <.\n ^     <",
    "labyrinth-zig": "0>X-o-v\n ^--XJ<\nQz9.<",
}


def stops_by_hand(debugger, places, condition, until):
    """The manual's two rules, applied at every step."""
    stops, held = [], True
    while (machine := debugger.machine).steps <= until:
        pairs = zip(machine.cursors(99), machine.registers(99), strict=True)
        holds = any(
            condition.holds(machine.steps, registers)
            for cursor, registers in pairs
            if not places or (cursor.place in places and not cursor.asleep)
        )
        if holds and machine.steps and (places or not held):
            stops.append(machine.steps)
        if machine.steps == until:
            return stops
        held = holds
        debugger.step()
        assert debugger.ending is None


@settings(derandomize=True, database=None, deadline=None, max_examples=50)
@given(
    st.sampled_from(list(BUSY)),
    st.frozensets(st.tuples(st.integers(0, 2), st.integers(0, 9)), max_size=3),
    st.sampled_from(["accumulator", "pointer", "height", "step"]),
    st.sampled_from(list(COMPARISONS)),
    st.integers(0, 12) | st.integers(0, 600),
)
def test_conditions_stop_at_the_same_steps_both_ways(lang, places, name, comparison, number):
    condition, until = Condition(name, comparison, number), 600
    debugger = debugger_of(BUSY[lang], lang, steps=until)
    expected = stops_by_hand(debugger, places, condition, until)
    debugger.set_breakpoints(Breakpoints([Breakpoint(places, condition)]))
    earlier = [step for step in expected if step < until]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(stop_search, "_MOST_STEPPED", 8)
        backward = [*reversed(earlier), 0][:5]
        assert [run_on(debugger, backward=True) for _ in backward] == backward
        debugger.go_to(0)
        for step in expected[:5]:
            assert (run_on(debugger), debugger.at_breakpoint) == (step, True)


@pytest.mark.parametrize(("lang", "filler", "halt"), [("eso2d", " ", "@"), ("labyrinth", "-", "Q")])
def test_a_breakpoint_beyond_all_the_moves_that_heat_counts(lang, filler, halt, monkeypatch):
    monkeypatch.setattr("esokernel.engine.counts.MAX_COUNTED_MOVES", 100)
    length = 5_000
    source = Source.from_text(f"2{filler * length}{halt}")
    debugger = Debugger(Job(find_dialect(lang), source, compile_after=None))
    debugger.toggle_breakpoint((0, length - 5))
    assert (run_on(debugger), debugger.at_breakpoint) == (length - 5, True)
    assert run_on(debugger) == length + 2
    assert run_on(debugger, backward=True) == length - 5


def test_a_step_is_reached_through_a_proven_loop_and_a_long_sleep():
    for source, lang in ("><", "eso2d"), ("99999999999zQ", "labyrinth"):
        debugger, step = (
            debugger_of(source, lang, seconds=None),
            10**5 if lang == "eso2d" else 10**10,
        )
        condition = Condition("step", "==", step)
        debugger.set_breakpoints(Breakpoints([Breakpoint(frozenset(), condition)]))
        assert (run_on(debugger), debugger.at_breakpoint) == (step, True)


def test_the_time_limit_counts_only_the_debuggers_own_work(monkeypatch):
    debugger = debugger_of(">?<\n ^", seconds=1000)
    debugger.resume()
    debugger.work(0)
    for module in "debugger", "runner":  # another cell takes an hour
        name = f"esokernel.engine.{module}.perf_counter"
        monkeypatch.setattr(name, lambda: time.perf_counter() + 3600)
    debugger.work(0.05)
    assert debugger.running


def test_the_time_limit_keeps_what_a_condition_has_searched():
    debugger = debugger_of(">?<\n ^", seconds=0.2)
    never = Condition("accumulator", "==", 1)
    debugger.set_breakpoints(Breakpoints([Breakpoint(frozenset(), never)]))
    while debugger.machine.steps < 5000:
        run_on(debugger)
        assert debugger.ending.limit == "seconds"
