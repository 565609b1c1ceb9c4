"""Replays a run from one visit of a place to the next, at full speed.

Most machines can run up to a watched cell and stop. Any machine counts its visits to those cells,
so for the others a copy runs ahead. If its count stood still, the copy is kept, and the next stride
is longer. If its count rose, the copy is dropped, and the stride is halved. A loop's laps are often
equally long, so the first stride is the gap between the previous two visits.
"""

from collections.abc import Iterator

from .history import History, Poll, replay
from .machine import Machine
from .steps import Step
from .stops import Place

_STEPS_PER_COPY = 16  # this many single steps cost as much as copying a small machine
_BYTES_PER_STEP = 5_000  # copying this much more costs as much as one more step


def visits_to(
    places: frozenset[Place], machine: Machine, until: int, poll: Poll = lambda: None
) -> Iterator[tuple[Machine, list[Step]]]:
    """For each step in which a place ran: the machine after it, and what ran at the places.

    The run must have reached step `until`, which is the last one looked at. The machine that is
    given and those that are yielded are run further, so copy any that must stay as it is.
    """
    machine.watched, gap = places, 0
    while True:
        began = machine.steps
        machine = _run_to_visit(machine, began + gap, until, poll)
        if machine.steps >= until:
            return
        gap = machine.steps - began
        awake = (step for step in machine.report_step() if not step.cursor.asleep)
        steps = [step for step in awake if step.cursor.place in places]
        machine.console.take_output()
        poll()
        yield machine, steps


def before_last_visits(
    places: frozenset[Place], history: History, until: int, count: int, poll: Poll = lambda: None
) -> Machine:
    """A machine with the last `count` visits up to step `until` still ahead, and few others."""
    while True:
        machine = history.before(max(0, until - 1))
        machine.watched = places
        at_end = replay(machine.copy(), until, poll).watched_visits()
        found = at_end - machine.watched_visits()
        if found >= count or machine.steps == 0:
            break
        until, count = machine.steps, count - found
    while at_end - machine.watched_visits() > count and until - machine.steps > 1:
        middle = replay(machine.copy(), (machine.steps + until) // 2, poll)
        if at_end - middle.watched_visits() >= count:
            machine = middle
        else:
            until = middle.steps
    return machine


def is_about_to_run(places: frozenset[Place], machine: Machine) -> bool:
    cursors = machine.cursors(machine.cursor_count)
    return any(cursor.place in places and not cursor.asleep for cursor in cursors)


def _run_to_visit(machine: Machine, expected: int, until: int, poll: Poll) -> Machine:
    """The machine just before its next visit to a watched cell, or else at step `until`."""
    began, visited_by = machine.steps, None
    shortest = _STEPS_PER_COPY + machine.size // _BYTES_PER_STEP
    while machine.steps < until and not is_about_to_run(machine.watched, machine):
        if machine.run_toward_watched(until):
            machine.console.take_output()
            poll()
            continue
        if visited_by is None:
            stride = max(expected - machine.steps, (machine.steps - began) // 4)
        else:
            stride = (visited_by - machine.steps) // 2
        if stride < shortest:
            machine.step()
            poll()
            continue
        ahead = replay(machine.copy(), min(machine.steps + stride, until), poll)
        if ahead.watched_visits() == machine.watched_visits():
            machine = ahead
        else:
            visited_by = ahead.steps
    return machine
