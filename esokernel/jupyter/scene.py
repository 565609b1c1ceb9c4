"""A debugger's state, put into words for its panel."""

from ..engine.breakpoints import Breakpoint
from ..engine.debugger import Debugger
from ..engine.machine import Machine
from ..views.debugger import Scene
from ..views.report import explanation, headline


def scene_of(debugger: Debugger, *, moving: bool = False, problem: str = "") -> Scene:
    machine, breakpoints = debugger.machine, debugger.breakpoints
    notes = [_described(each, machine) for each in breakpoints.declared if each.condition]
    words = _words(debugger, moving, problem)
    return Scene(machine, debugger.ending, *words, debugger.output, breakpoints.places, notes)


def _words(debugger: Debugger, moving: bool, problem: str) -> tuple[str, str, str]:
    """The status, the headline and the detail."""
    step = f"step {debugger.machine.steps:,}"
    if problem:
        return "error", f"at {step}", problem
    if run := debugger.as_run():
        detail = explanation(run) if run.ending.error or run.ending.loop else ""
        return run.ending.status, headline(run), detail
    if moving:
        return "running", f"running, at {step}", ""
    if debugger.at_breakpoint:
        return "breakpoint", f"at a breakpoint, after {step}", ""
    return "paused", f"paused at {step}", ""


def _described(breakpoint: Breakpoint, machine: Machine) -> str:
    places, condition = breakpoint.places, breakpoint.condition
    if not places:
        return f"Stops when {condition} becomes true."
    first = next(iter(places))
    if len(places) > 1:
        return f"Stops at {len(places):,} cells of '{machine.grid.cell(*first)}' if {condition}."
    line, column = machine.grid.locate(first)
    return f"Stops at line {line}, column {column} if {condition}."
