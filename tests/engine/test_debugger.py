"""The debugger agrees with a plain run, in both directions. test_lab.py clicks it."""

import pytest
from clients import Panel
from hypothesis import given, settings
from hypothesis import strategies as st

from esokernel.engine.console import Input
from esokernel.engine.debugger import Debugger
from esokernel.engine.limits import Limits
from esokernel.engine.run import Job
from esokernel.engine.source import Source
from esokernel.languages.registry import BUILT_IN, find_dialect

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


def run_on(debugger):
    debugger.resume()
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


@pytest.mark.parametrize("dialect", BUILT_IN, ids=lambda dialect: dialect.name)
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
            debugger.reverse()
            assert debugger.machine.steps == stop


def test_a_breakpoint_is_found_far_into_compiled_code_in_both_directions():
    debugger = debugger_of(">,=v\n   }\n   ,\n   {\n^  <", steps=10**6)
    debugger.toggle_breakpoint((2, 3))
    first, second, third = (run_on(debugger) for _ in range(3))
    assert (first, second - first, third - second) == (770, 779, 779)
    debugger.toggle_breakpoint((2, 3))
    end = run_on(debugger)
    debugger.toggle_breakpoint((2, 3))
    debugger.reverse()
    assert debugger.machine.steps == end - (end - first - 1) % 779 - 1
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


def test_the_kernel_runs_cells_while_a_debugger_continues(kernel):
    panel = Panel(kernel, "%%limit seconds=none\n%debug\n>?<\n ^")
    panel.press("Continue")
    panel.wait_for("running, at step")
    assert kernel.run("0*@").output == "5 "
    panel.press("Pause")
    panel.wait_for("paused at step")
    panel.click_cell(1)
    panel.press("Continue back")
    panel.wait_for("at a breakpoint")


def test_a_fault_in_a_callback_shows_in_the_panel(kernel):
    panel = Panel(kernel, "%debug\n@")
    panel.click_cell("not a number")
    assert "TypeError" in panel.wait_for("The debugger failed")
