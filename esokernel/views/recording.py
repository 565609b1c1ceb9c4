"""Stretches of a finished run, replayed step by step for the trace and the player."""

from collections.abc import Callable
from dataclasses import dataclass
from time import perf_counter
from typing import NamedTuple

from ..engine.grid import Direction
from ..engine.machine import Lane, Machine
from ..engine.run import Run
from ..engine.stops import Place
from .lanes import MOST_LANES, LaneView, views_of
from .text import clipped

PLAYER_STEPS = 2_000
LAST_STEPS = 40
_MOST_STEPS = 10_000  # of a range that the user chose
_MOST_CURSORS = 64
_MOST_TURNS = 60_000  # of all cursors together; a crowd would otherwise take minutes
_MOST_WRITES = 64
_SHOWN_OUTPUT = 400
_SECONDS = 1.5
_HURRIED_SECONDS = 0.03  # whoever interrupts a run is waiting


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
    lanes: list[LaneView]  # after the step
    owners: list[int]  # the cursor that each lane belongs to
    output: str
    writes: list[tuple[Place, str]]


@dataclass(frozen=True)
class Reel:
    """Consecutive steps."""

    start: Machine  # before the first of them
    earlier_output: str
    frames: list[Frame]


class _OutOfTime(Exception):
    pass


def record(run: Run, steps: range | None) -> list[Reel]:
    """The steps asked for, or else the first and the last ones."""
    end = run.machine.steps + 1
    wanted = steps[:_MOST_STEPS] if steps else range(1, PLAYER_STEPS + 1)
    reels = _reel(run, range(max(1, wanted.start), min(wanted.stop, end)))
    if steps is None:
        reached = reels[0].frames[-1].step if reels else 0
        most = max(2, min(LAST_STEPS, _MOST_TURNS // (run.machine.cursor_count + 1)))
        reels += _reel(run, range(max(reached + 1, end - most), end))
    return reels


def _reel(run: Run, steps: range) -> list[Reel]:
    if not steps:
        return []
    deadline = perf_counter() + (
        _HURRIED_SECONDS if run.ending.status == "interrupted" else _SECONDS
    )

    def poll() -> None:
        if perf_counter() > deadline:
            raise _OutOfTime

    try:
        # Reaching a chosen step takes no longer than the run did, so it is given the time.
        seeks = steps.stop <= run.machine.steps and run.ending.status != "interrupted"
        start = run.history.at(steps.start - 1, *(() if seeks else (poll,)))
    except _OutOfTime:
        return []
    if seeks:
        deadline = perf_counter() + _SECONDS
    frames = _frames(start.copy(), steps, poll)
    printed = start.console.printed
    earlier = run.output[max(0, printed - _SHOWN_OUTPUT) : printed]
    return [Reel(start, "…" * (len(earlier) < printed) + earlier, frames)] if frames else []


def _frames(machine: Machine, steps: range, poll: Callable[[], None]) -> list[Frame]:
    frames: list[Frame] = []
    turns, cursors = 0, machine.cursors(_MOST_CURSORS)
    quoting = _quoting(machine.lanes(MOST_LANES))
    machine.console.poll = poll
    try:
        while machine.steps + 1 < steps.stop and turns < _MOST_TURNS:
            turns += machine.cursor_count
            characters = [machine.cell(*cursor.place) or " " for cursor in cursors]
            machine.step()
            before, cursors = cursors, machine.cursors(_MOST_CURSORS)
            headings = {cursor.number: cursor.direction for cursor in cursors}
            lanes = machine.lanes(MOST_LANES)
            was_quoting, quoting = quoting, _quoting(lanes)
            visits = [
                Visit(
                    number,
                    place,
                    character,
                    headings.get(number, direction),
                    asleep,
                    number in was_quoting and number in quoting,
                )
                for (number, place, direction, _, asleep), character in zip(
                    before, characters, strict=True
                )
            ]
            writes = [(at, machine.cell(*at) or "") for at in machine.rewritten()[:_MOST_WRITES]]
            output = clipped(machine.console.take_output(), _SHOWN_OUTPUT)
            views = views_of(lanes, machine.cursor_count)
            frames.append(Frame(machine.steps, visits, views, list(headings), output, writes))
            poll()
    except _OutOfTime:
        pass
    return frames


def _quoting(lanes: list[Lane]) -> list[int]:
    """The cursors that are in the middle of a string."""
    return [lane.owner.number for lane in lanes if lane.owner and lane.literal.startswith('"')]
