"""The steps of a run that an animation shows, and how the run stood at each."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...engine.heat import Move, moves_within
from ...engine.history import OutOfTime, Poll, allowance
from ...engine.machine import Machine
from ...engine.run import Run
from ...engine.steps import Number
from ...engine.stops import Place
from ...engine.visit_search import is_about_to_run
from ..grid.viewport import Viewport
from ..recording import Frame, take_steps
from ..transcript import SHORT

_SHORTEST_STRIDE = 4  # steps from one frame to the next, once the opening is over
_LONGEST_LAP = 300  # steps; shots that are further apart wait for the same cell of the lap
_SECONDS, _HURRIED_SECONDS = 15, 0.05  # after an interrupt, the user is waiting


class Shot(NamedTuple):
    frame: Frame
    output: str  # the end of what the run has printed so far
    written: Mapping[Place, Number]  # the cells in view that the run has written so far
    trail: Sequence[Place]  # the cells that ran since the previous shot, if steps were skipped


def choose_steps(total: int, asked: range | None, most: int) -> list[int]:
    """A range is covered evenly. A whole run opens step by step, and then speeds up.

    So 1,700 steps in 200 frames are 1, 2, ... 100, and then 116, 132, ... 1,700.
    """
    steps = range(asked.start, min(asked.stop, total + 1)) if asked else range(1, total + 1)
    count = max(0, steps.stop - steps.start)
    if count <= most:
        return list(steps)
    affordable = (_SHORTEST_STRIDE * most - count) // (_SHORTEST_STRIDE - 1)
    opening = 1 if asked else max(most // 2, affordable)
    stride = math.ceil((count - opening) / (most - opening))
    return [*steps[:opening], *steps[opening - 1 + stride : -1 : stride], steps[-1]]


def take_shots(run: Run, steps: Sequence[int], viewport: Viewport) -> list[Shot]:
    """As many as there is time for."""
    shots = []
    poll = allowance(_HURRIED_SECONDS if run.ending.status == "interrupted" else _SECONDS)
    with suppress(OutOfTime):
        for shot in _shots(run, steps, viewport, poll) if steps else ():
            shots.append(shot)
            poll()
    return shots


def _shots(run: Run, steps: Sequence[int], viewport: Viewport, poll: Poll) -> Iterator[Shot]:
    machine = run.history.at(steps[0] - 1, poll)
    console, hottest = machine.console, _hottest_cell(run)
    console.poll = poll
    # The output of a run that only streamed it is not there to be looked up.
    output = run.output[: console.printed][-SHORT:] if len(run.output) >= console.printed else ""
    for step in steps:
        skipped = step - 1 - machine.steps
        before = _moves(machine, viewport) if skipped else Counter()
        # Memory changes smoothly from shot to shot if each is taken at the same point of a lap.
        slack = _LONGEST_LAP if skipped > _LONGEST_LAP and step != steps[-1] else 0
        while machine.steps < step - 1 - slack:
            machine.run_time_slice(step - 1 - slack)
            output = (output + console.take_output())[-SHORT:]
            poll()
        while machine.steps < step - 1 and not is_about_to_run(hottest, machine):
            machine.step()
        output += console.take_output()
        trail = {move.place for move in _moves(machine, viewport) - before} if skipped else set()
        frame = next(take_steps(machine))
        output = (output + frame.output)[-SHORT:]
        cells = machine.written_cells()
        written = {place: cells[place] for place in viewport.spots if place in cells}
        yield Shot(frame, output, written, sorted(trail))


def _hottest_cell(run: Run) -> frozenset[Place]:
    hottest = max(run.machine.heat(), key=lambda counted: counted[1], default=None)
    return frozenset([hottest[0].start] if hottest else [])


def _moves(machine: Machine, viewport: Viewport) -> Counter[Move]:
    return moves_within(machine.heat(), viewport.rows, viewport.columns)
