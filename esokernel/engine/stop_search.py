"""Finds the step at which a breakpoint stops a run, without looking at every step.

Most breakpoints have triggers: cells of which one must run before the run can stop. For `%break *`
they are the `*` cells, and for `tape[3] == 14` the commands that can write tape cell 3. A machine
counts its visits to the cells that it watches. So a stretch of the run is replayed at full speed,
and dismissed if the count stood still. Any other stretch is walked, from visit to visit. If that
takes too many single steps, the stretch is halved. For a stop at step 2,700:

    0..4000      the count rose, and the walk gave up: halve it
    0..2000      the count stood still: dismissed
    2000..4000   it rose: walk it, and stop at 2,700

Going backward, the later half comes first. A condition on the accumulator, with no place, has no
triggers, so every step is looked at.
"""

from collections.abc import Generator
from functools import partial
from typing import TypeVar

from .breakpoints import Breakpoint, Breakpoints
from .heat import visits
from .machine import Machine
from .stops import Place
from .visit_search import is_about_to_run

_MOST_STEPPED = 2_000  # moves in one walk, of all the cursors together
_STEPS_PER_VISIT = 40  # a walk that needs more single steps than this is slower than halving

_Result = TypeVar("_Result")
# It yields every few milliseconds: the machine up to which it has found no stop, or else None.
Search = Generator[Machine | None, None, _Result]


class Stretch:
    """The steps that a machine is about to take. The machine is set to watch the triggers."""

    def __init__(self, breakpoints: Breakpoints, start: Machine) -> None:
        self._triggers = _watch_triggers(breakpoints, start)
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


def _watch_triggers(
    breakpoints: Breakpoints, machine: Machine
) -> list[tuple[Breakpoint, frozenset[Place] | None]]:
    found = [(each, _triggers(each, machine)) for each in breakpoints.active]
    machine.watched = frozenset().union(*(cells or () for _, cells in found))
    return found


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
            budget = min(_MOST_STEPPED, chances * _STEPS_PER_VISIT)
            stops, length = None, until - first.steps
            if length == 1 or chances <= _MOST_STEPPED // 2:
                stops = yield from _walk(breakpoints, first.copy(), until, budget, backward)
            if stops is None:
                middle = yield from _replayed(first, first.steps + length // 2)
                # The later half gets a copy, because it may watch other cells.
                halves = [(first, middle.steps, middle), (middle.copy(), until, last)]
                sooner, later = reversed(halves) if backward else halves
                return (yield from between(*sooner)) or (yield from between(*later))
            if stops:
                return stops[-1]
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


def _walk(
    breakpoints: Breakpoints, machine: Machine, until: int, budget: int, find_all: bool
) -> Search[list[int] | None]:
    """The stops up to step `until`, or only the first. None if it used up its budget of moves."""
    conditions = [condition for each in breakpoints.active for condition in each.conditions]
    on_tape = [each for each in conditions if each.name == "tape"]
    steps = range(machine.steps + 1, until + 1)
    stops: list[int] = []
    flips = any(each.name == "step" and each.may_flip_in(steps) for each in conditions)
    before, truths, can_skip = breakpoints.met_by(machine), None, False
    while machine.steps < until and (find_all or not stops):
        # The triggers depend on which of the conditions on the tape are true.
        now = [each.is_true_of(machine.tape_value(each.tape_cell)) for each in on_tape]
        if now != truths:
            truths, triggers = now, _watch_triggers(breakpoints, machine)
            can_skip = not flips and all(cells is not None for _, cells in triggers)
        is_between_visits = can_skip and not is_about_to_run(machine.watched, machine)
        if is_between_visits and machine.run_toward_watched(until):
            machine.console.take_output()
            yield None
        elif budget <= 0:
            return None
        else:
            budget -= machine.cursor_count
            machine.step()
        after = breakpoints.met_by(machine)
        if any(after) and breakpoints.stopped(before, after):
            stops.append(machine.steps)
        before = after
    return stops
