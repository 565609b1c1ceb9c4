"""Finds the step at which a breakpoint stops a run, without looking at every step.

Compiled code knows nothing of breakpoints, but a machine counts its visits to the watched cells.
So a stretch of the run is replayed at full speed, and dismissed if the count stood still. Any
other stretch is halved until it is short enough to step through. For a stop at step 270:

    0..400     the count rose: halve it
    0..200     it stood still: dismissed
    200..400   it rose: halve it
    200..300   short: step through it, and stop at 270

Going backward, the later half comes first. For `tape[3] == 14`, the watched cells are the commands
that can write tape cell 3. A condition on the accumulator, with no place, can turn true at any
step, so it dismisses nothing.
"""

from collections.abc import Generator, Iterator
from functools import partial
from typing import TypeVar

from .breakpoints import Breakpoint, Breakpoints
from .heat import visits
from .machine import Machine
from .stops import Place
from .visit_search import is_about_to_run

_MOST_STEPPED = 1_000  # moves, of all the cursors together
_STEPS_PER_VISIT = 40  # where visits are rarer than this, halving is quicker than stepping

_Result = TypeVar("_Result")
# It yields every few milliseconds: the machine up to which it has found no stop, or else None.
Search = Generator[Machine | None, None, _Result]


class Stretch:
    """Some steps that a machine is about to take. This sets the cells that the machine watches."""

    def __init__(self, breakpoints: Breakpoints, start: Machine) -> None:
        self._triggers = [(each, _triggers(each, start)) for each in breakpoints.active]
        start.watched = frozenset().union(*(cells or () for _, cells in self._triggers))
        self._since = start.steps
        self._visits = start.watched_visits() if start.watched else 0

    def chances_to_stop(self, end: Machine) -> int:
        """Roughly how many of the steps up to `end` need a closer look. 0 means surely none."""
        steps = range(self._since + 1, end.steps + 1)
        visited = end.watched_visits() - self._visits if end.watched else 0
        visited += is_about_to_run(end.watched, end)
        chances = 0
        for (places, conditions), triggers in self._triggers:
            on_step = [each for each in conditions if each.name == "step"]
            if all(each.may_flip_in(steps) or each.is_true_of(steps.start) for each in on_step):
                flips = not places and any(each.may_flip_in(steps) for each in on_step)
                chances = max(chances, len(steps) if triggers is None else visited + flips)
        return chances


def _triggers(breakpoint: Breakpoint, machine: Machine) -> frozenset[Place] | None:
    """Cells of which one must be visited before the breakpoint stops the run, `step` aside.

    None means that no such cells are known.
    """
    on_memory = [each for each in breakpoint.conditions if each.name != "step"]
    writers = {
        each: cells
        for each in on_memory
        if each.name == "tape" and (cells := machine.tape_writers(each.tape_cell)) is not None
    }
    # A false condition has to change first, and a place has to be reached. Either will do.
    choices = [breakpoint.places] if breakpoint.places else []
    for each, cells in writers.items():
        if not each.is_true_of(machine.tape_value(each.tape_cell)):
            choices.append(cells)
    if len(choices) > 1:
        return min(choices, key=partial(visits, list(machine.heat())))
    if choices:
        return choices[0]
    return frozenset().union(*writers.values()) if writers.keys() == {*on_memory} else None


def find_stop(
    breakpoints: Breakpoints, start: Machine, until: int, *, backward: bool = False
) -> Search[int | None]:
    """The first stop after `start` and up to step `until`, or with `backward` the last."""

    def between(first: Machine, until: int, last: Machine | None = None) -> Search[int | None]:
        stretch = Stretch(breakpoints, first)
        if last is None or last.watched != first.watched:
            last = yield from _replayed(first, until)
        if chances := stretch.chances_to_stop(last):
            length = until - first.steps
            moves = length * max(first.cursor_count, last.cursor_count)
            if length > 1 and moves > min(_MOST_STEPPED, chances * _STEPS_PER_VISIT):
                middle = yield from _replayed(first, first.steps + length // 2)
                # The later half gets a copy, because it may watch other cells.
                halves = [(first, middle.steps, middle), (middle.copy(), until, last)]
                sooner, later = reversed(halves) if backward else halves
                return (yield from between(*sooner)) or (yield from between(*later))
            stops = _stops(breakpoints, first.copy(), until)
            if found := max(stops, default=None) if backward else next(stops, None):
                return found
        yield first if backward else last
        return None

    return (yield from between(start, until))


def _replayed(start: Machine, until: int) -> Search[Machine]:
    machine = start.copy()
    while machine.steps < until:
        machine.run_time_slice(until)
        machine.console.take_output()
        yield None
    return machine


def _stops(breakpoints: Breakpoints, machine: Machine, until: int) -> Iterator[int]:
    before = breakpoints.met_by(machine)
    while machine.steps < until:
        machine.step()
        after = breakpoints.met_by(machine)
        if any(after) and breakpoints.stopped(before, after):
            yield machine.steps
        before = after
