"""The debugger agrees with a plain run, in both directions. tests/jupyter clicks it."""

import operator
import time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from esokernel.engine import stop_search
from esokernel.engine.breakpoints import Breakpoint, Breakpoints
from esokernel.engine.conditions import COMPARISONS, Condition
from esokernel.engine.console import Input
from esokernel.engine.debugger import Debugger
from esokernel.engine.limits import Limits
from esokernel.engine.run import Job
from esokernel.engine.source import Source
from esokernel.languages.registry import built_in, find_dialect

WANDERERS = {
    "eso2d": ">$*v\n?,?<\n^}?^",
    "plunge": "?:)#v :(:^",
    "befunge93": ">&?v\n^.+<",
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


BUSY = [
    ("eso2d", ">,?}v\n^ _,<"),
    ("eso2d", ">,}0>_`v\n    ^  <\n^    {<"),
    ("eso2d", ">,}},{,{ v\n^        <"),
    ("plunge", ")#v ))~(^"),
    ("befunge93", ">1+:5%v\n^  p04<"),
    ("befunge93", ">:2%47**4+50p1+v\n^              <"),  # it rewrites its own loop
    ("fish", "0v\n >12,+:&&01."),
    ("labyrinth", "1>X.3%?v\n ^    <.\n ^     <"),
    ("labyrinth-zig", "0>X-o-v\n ^--XJ<\nQz9.<"),
]
OPERATORS = dict(zip(COMPARISONS, ["eq", "ne", "lt", "le", "gt", "ge"], strict=True))


def true_by_hand(condition, machine, registers):
    tape = machine.memory().tape + (0,) * 9
    values = {"step": machine.steps, "tape": tape[condition.tape_cell], **registers._asdict()}
    value = values[condition.name]
    compare = getattr(operator, OPERATORS[condition.comparison])
    return value is not None and compare(value, condition.number)


def stops_by_hand(debugger, places, conditions, until):
    """The manual's two rules, applied at every step."""
    stops, held = [], True
    while (machine := debugger.machine).steps <= until:
        pairs = zip(machine.cursors(99), machine.registers(99), strict=True)
        holds = any(
            all(true_by_hand(each, machine, registers) for each in conditions)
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


CONDITIONS = st.builds(
    Condition,
    st.sampled_from(["tape", "step", "tape", "accumulator", "pointer", "height"]),
    st.sampled_from(list(COMPARISONS)),
    st.integers(0, 12) | st.integers(0, 600),
    st.integers(0, 2),
)


@settings(derandomize=True, database=None, deadline=None, max_examples=100)
@given(
    st.sampled_from(BUSY),
    st.frozensets(st.tuples(st.integers(0, 2), st.integers(0, 9)), max_size=3),
    st.lists(CONDITIONS, min_size=1, max_size=3).map(tuple),
)
def test_conditions_stop_at_the_same_steps_both_ways(program, places, conditions):
    (lang, source), until = program, 600
    debugger = debugger_of(source, lang, steps=until)
    expected = stops_by_hand(debugger, places, conditions, until)
    debugger.set_breakpoints(Breakpoints([Breakpoint(places, conditions)]))
    earlier = [step for step in expected if step < until]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(stop_search, "_MOST_STEPPED", 8)
        backward = [*reversed(earlier), 0][:5]
        assert [run_on(debugger, backward=True) for _ in backward] == backward
        debugger.go_to(0)
        for step in expected[:5]:
            assert (run_on(debugger), debugger.at_breakpoint) == (step, True)


def break_if(debugger, *conditions, places=()):
    conditions = tuple(Condition(*each) for each in conditions)
    debugger.set_breakpoints(Breakpoints([Breakpoint(frozenset(places), conditions)]))


@pytest.mark.parametrize(("comparison", "late"), [(">", 1), (">=", 0), ("==", 0), ("!=", 1)])
@pytest.mark.parametrize("number", [1, 1000, 2000, 2001])
def test_a_condition_on_the_step_is_found_at_the_edge_of_a_stretch(comparison, late, number):
    debugger = debugger_of(">?<\n ^", steps=4000)
    run_on(debugger)
    break_if(debugger, ("step", comparison, number))
    assert run_on(debugger, backward=True) == number + late
    debugger.go_to(number - 1 + late)
    assert (run_on(debugger), debugger.at_breakpoint) == (number + late, True)


# Cell 0 counts the outer laps. Each takes 2,054 steps, and counts cell 1 down from 256.
NESTED = ">,}>_`v\n   ^  <\n^   {<"


@pytest.mark.parametrize(
    ("conditions", "places", "lap", "within"),
    [
        ([("tape", "==", 200, 0)], [], 199, 2),
        ([("tape", "==", 200, 0), ("accumulator", "==", 255)], [], 199, 5),
        ([("tape", "==", 200, 0), ("tape", "==", 0, 1)], [(0, 4)], 199, 4),
        ([("tape", "==", 0, 1), ("tape", "==", 200, 0)], [(2, 4)], 199, 2048),
        ([("step", ">", 410_000), ("accumulator", "==", 200)], [], 199, 2049),
    ],
)
def test_a_condition_far_into_a_run_takes_few_single_steps(
    conditions, places, lap, within, monkeypatch
):
    debugger, looks = debugger_of(NESTED, steps=500_000, seconds=None), []
    met_by = Breakpoints.met_by
    monkeypatch.setattr(Breakpoints, "met_by", lambda *both: looks.append(1) or met_by(*both))
    break_if(debugger, *conditions, places=places)
    assert (run_on(debugger), debugger.at_breakpoint) == (lap * 2054 + within, True)
    assert len(looks) < 30_000


def test_a_click_switches_a_conditional_breakpoint_off_and_on():
    debugger = debugger_of(">,*v\n^  <", steps=100)
    break_if(debugger, ("accumulator", "==", 3), places=[(0, 2)])
    debugger.toggle_breakpoint((0, 2))
    assert (debugger.breakpoints.places, run_on(debugger)) == (frozenset(), 100)
    debugger.toggle_breakpoint((0, 2))
    assert [run_on(debugger, backward=True) for _ in range(2)] == [18, 0]


def test_a_kept_click_yields_to_a_break_that_is_now_written_for_its_cell():
    debugger = debugger_of(">,*v\n^  <", steps=100)
    written = Breakpoint(frozenset([(0, 2)]), (Condition("accumulator", "==", 3),))
    debugger.set_breakpoints(Breakpoints([written], clicked=[(0, 2)]))
    assert run_on(debugger) == 18


def test_a_cursor_that_sleeps_on_a_breakpoint_stops_there_once():
    debugger = debugger_of("5z-Q", "labyrinth")
    debugger.toggle_breakpoint((0, 1))
    assert [run_on(debugger), run_on(debugger), debugger.finished] == [1, 9, True]


def test_a_typed_step_is_reached_past_breakpoints_or_else_the_run_ends():
    debugger = debugger_of("$>*_`v\n ^   <\n    @", input="200")
    debugger.toggle_breakpoint((0, 2))
    for typed, reached in (1500, 1500), (7, 7), (-3, 0), (88888, 1997), (88888, 1997):
        debugger.run_to(typed)
        while debugger.running:
            debugger.work(1)
        assert debugger.machine.steps == reached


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
        debugger.set_breakpoints(Breakpoints([Breakpoint(frozenset(), (condition,))]))
        assert (run_on(debugger), debugger.at_breakpoint) == (step, True)


def test_the_time_limit_counts_only_the_debuggers_own_work(monkeypatch):
    debugger = debugger_of(">?<\n ^", seconds=1000)
    debugger.resume()
    debugger.work(0)
    for module in "debugger", "clock":  # another cell takes an hour
        name = f"esokernel.engine.{module}.perf_counter"
        monkeypatch.setattr(name, lambda: time.perf_counter() + 3600)
    debugger.work(0.05)
    assert debugger.running


def test_the_time_limit_keeps_what_a_condition_has_searched():
    debugger = debugger_of(">?<\n ^", seconds=0.2)
    never = Condition("accumulator", "==", 1)
    debugger.set_breakpoints(Breakpoints([Breakpoint(frozenset(), (never,))]))
    while debugger.machine.steps < 5000:
        run_on(debugger)
        assert debugger.ending.limit == "seconds"
