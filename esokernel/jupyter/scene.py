"""A debugger's state, put into words for its panel."""

from ..engine.breakpoints import Breakpoint
from ..engine.debugger import Debugger
from ..engine.grid import Grid
from ..engine.stops import Place
from ..views.debugger import Scene
from ..views.report import explanation, headline


def scene_of(debugger: Debugger, *, moving: bool = False, problem: str = "") -> Scene:
    machine, breakpoints = debugger.machine, debugger.breakpoints
    conditional = [each for each in breakpoints.declared if each.conditions]
    notes = [_described(each, breakpoints.switched_off, machine.grid) for each in conditional]
    words = _words(debugger, moving, problem)
    output, stopped = debugger.output, debugger.stopped
    return Scene(machine, debugger.ending, *words, output, breakpoints.places, notes, stopped)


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


def _described(breakpoint: Breakpoint, switched_off: frozenset[Place], grid: Grid) -> str:
    condition = " and ".join(map(str, breakpoint.conditions))
    if not breakpoint.places:
        return f"Stops when {condition} becomes true."
    places = breakpoint.places - switched_off if switched_off else breakpoint.places
    if not places:
        where = _where(breakpoint.places, grid)
        return f"Switched off: the stop at {where} if {condition}. Click it to switch it on."
    return f"Stops at {_where(places, grid)} if {condition}."


def _where(places: frozenset[Place], grid: Grid) -> str:
    first = next(iter(places))
    if len(places) > 1:
        return f"{len(places):,} cells of '{grid.cell(*first)}'"
    return "line {}, column {}".format(*grid.locate(first))
