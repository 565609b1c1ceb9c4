"""Stretches of a finished run, replayed step by step for the trace and the player."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from math import inf
from typing import NamedTuple

from ..engine.grid import Direction
from ..engine.history import OutOfTime, allowance
from ..engine.machine import Machine, MemoryRow
from ..engine.run import Run
from ..engine.stops import Place
from .memory import MOST_MEMORY_ROWS, MemoryView, views_of
from .text import clipped

PLAYER_STEPS = 2_000
LAST_STEPS = 40
_MOST_STEPS = 10_000  # of a range that the user chose
_MOST_CURSORS = 64
_MOST_TURNS = 60_000  # of all cursors together; a crowd would otherwise take minutes
_MOST_WRITES = 64
_SHOWN_OUTPUT = 400
_SECONDS = 1.5
_HURRIED_SECONDS = 0.015  # whoever interrupts a run is waiting


class Visit(NamedTuple):
    """One cursor's part in a step."""

    number: int
    place: Place
    character: str
    direction: Direction  # as the cursor left
    asleep: bool
    quoted: bool  # the character went into a string


class Frame(NamedTuple):
    step: int
    visits: list[Visit]
    lanes: list[MemoryView]  # after the step
    owners: list[int]  # the cursor that each lane belongs to
    output: str
    writes: list[tuple[Place, str]]


@dataclass(frozen=True)
class Recording:
    """Consecutive steps."""

    start: Machine  # before the first of them
    earlier_output: str
    frames: list[Frame]


def record(run: Run, steps: range | None) -> list[Recording]:
    """The steps asked for, or else the first and the last ones."""
    end = run.machine.steps + 1
    wanted = steps[:_MOST_STEPS] if steps else range(1, PLAYER_STEPS + 1)
    reels = _reel(run, range(max(1, wanted.start), min(wanted.stop, end)))
    if steps is None:
        reached = reels[0].frames[-1].step if reels else 0
        most = max(2, min(LAST_STEPS, _MOST_TURNS // (run.machine.cursor_count + 1)))
        reels += _reel(run, range(max(reached + 1, end - most), end))
    return reels


def _reel(run: Run, steps: range) -> list[Recording]:
    if not steps:
        return []
    hurried = run.ending.status == "interrupted"
    frames: list[Frame] = []
    with suppress(OutOfTime):
        # Reaching a step takes no longer than the run did, so only a hurry cuts that short.
        start = run.history.at(steps.start - 1, allowance(_HURRIED_SECONDS if hurried else inf))
        machine = start.copy()
        machine.console.poll = poll = allowance(_HURRIED_SECONDS if hurried else _SECONDS)
        for frame in islice(_frames(machine), len(steps)):
            frames.append(frame)
            poll()
    if not frames:
        return []
    printed = start.console.printed
    earlier = run.output[max(0, printed - _SHOWN_OUTPUT) : printed]
    return [Recording(start, "…" * (len(earlier) < printed) + earlier, frames)]


def _frames(machine: Machine) -> Iterator[Frame]:
    turns, count, cursors = 0, machine.cursor_count, machine.cursors(_MOST_CURSORS)
    lanes = machine.memory_rows(MOST_MEMORY_ROWS)
    views, quoting = views_of(lanes, count), _quoting(lanes)
    while turns < _MOST_TURNS:
        turns += count
        before = [(cursor, machine.cell(*cursor.place) or " ") for cursor in cursors]
        machine.step()
        count, cursors = machine.cursor_count, machine.cursors(_MOST_CURSORS)
        headings = {cursor.number: cursor.direction for cursor in cursors}
        earlier, lanes, quoted = lanes, machine.memory_rows(MOST_MEMORY_ROWS), quoting
        if lanes != earlier or count > MOST_MEMORY_ROWS:  # most steps only steer
            views, quoting = views_of(lanes, count), _quoting(lanes)
            quoted = quoted & quoting
        visits = [
            Visit(number, place, character, headings.get(number, heading), asleep, number in quoted)
            for (number, place, heading, _, asleep), character in before
        ]
        writes = [(at, machine.cell(*at) or "") for at in machine.rewritten()[:_MOST_WRITES]]
        output = clipped(machine.console.take_output(), _SHOWN_OUTPUT)
        yield Frame(machine.steps, visits, views, list(headings), output, writes)


def _quoting(lanes: list[MemoryRow]) -> set[int]:
    """The cursors that are in the middle of a string."""
    return {lane.owner.number for lane in lanes if lane.owner and lane.literal.startswith('"')}
