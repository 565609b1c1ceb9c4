"""Keeps a grade from depending on whether a long loop was proven in time.

A run gives the search for a loop a share of its time, so a slow computer may run on to the step
limit where a fast one proves a loop. Short loops are always proven. For a long one:

- a check that expects `looping` finishes the search, with a budget in steps;
- any other check treats the loop as a run that reaches the limit.
"""

from ...engine.ending import Ending
from ...engine.history import Poll
from ...engine.loops import LoopSearch, first_return, next_lap
from ...engine.machine import ENDLESS, Machine
from ...engine.run import Run
from ...engine.stops import Stop

_SURELY_PROVEN_PERIOD = 5_000
_SETTLING_BLOCKS = 200  # after these, blocks end at the same places on every lap


def is_long_loop(run: Run) -> bool:
    return run.ending.loop is not None and run.ending.loop.period > _SURELY_PROVEN_PERIOD


def with_loop_proven(run: Run, poll: Poll) -> Run:
    """The same run, but ending as looping if a loop's first lap was over before the limit."""
    if run.ending.limit not in ("steps", "output"):
        return run
    steps = run.machine.steps
    try:
        period = _period(run.history.at(steps, poll), steps, poll)
    except Stop:
        return run
    if not (period and (first := first_return(run.history, period, range(steps + 1), poll))):
        return run
    ending = Ending("looping", loop=next_lap(first, period, poll))
    return run._replace(machine=first, ending=ending, output=run.output[: first.console.printed])


def _period(probe: Machine, most_steps: int, poll: Poll) -> int | None:
    """The loop's period, or None. A probe that is on a loop repeats its state within a lap."""
    probe.console.max_output = None
    mark, blocks = probe, 0
    while probe.exit_code is None and probe.steps - mark.steps <= most_steps:
        probe.run_block(ENDLESS)
        probe.console.take_output()
        poll()
        blocks += 1
        if blocks == _SETTLING_BLOCKS:
            mark = probe.copy()
        elif blocks > _SETTLING_BLOCKS and probe.same_state(mark):
            return LoopSearch().shortest_period(probe, probe.steps - mark.steps, poll)
    return None
