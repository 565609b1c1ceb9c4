"""The first and last steps of a finished run, replayed so that the machine can report them.

A run keeps only checkpoints and heat. The values on the path, the trace and the player need to
know what each step did.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from math import inf
from typing import NamedTuple

from ..engine.history import OutOfTime, allowance
from ..engine.machine import Machine
from ..engine.run import Run
from ..engine.steps import Number, Step
from ..engine.stops import Place, Stop
from .grid_cells import is_near
from .memory import MemoryView, cursor_views, far_cell_views
from .text import clipped
from .value_text import Excerpt

PLAYER_STEPS = 2_000
_LAST_STEPS = 40
_MOST_STEPS = 10_000  # of a range that the user chose
_MOST_CURSORS = 64
_MOST_TURNS = 60_000  # of all cursors together; thousands of cursors would otherwise take minutes
_MOST_TEXT = 400  # characters that one step is shown to read or print
_SECONDS = 1.5
_HURRIED_SECONDS = 0.015  # after an interrupt, when the user is waiting
_PLAIN_TYPES = frozenset({int, float, type(None)})


class Frame(NamedTuple):
    """One step of the machine."""

    step: int
    visits: list[Step]  # what each of the oldest cursors did
    memory: list[MemoryView]  # after the step; the previous frame's list, if nothing changed
    output: str
    printed: int  # how many characters the run had printed before the step
    writes: Sequence[tuple[Place, Number]]


@dataclass(frozen=True)
class Recording:
    """Consecutive steps."""

    start: Machine  # before the first of them
    frames: list[Frame]


def record(run: Run, steps: range | None) -> list[Recording]:
    """The steps asked for, or else the first and the last ones."""
    end = run.machine.steps + 1
    wanted = steps[:_MOST_STEPS] if steps else range(1, PLAYER_STEPS + 1)
    recordings = _record(run, range(max(1, wanted.start), min(wanted.stop, end)))
    if steps is None:
        reached = recordings[0].frames[-1].step if recordings else 0
        most = max(2, min(_LAST_STEPS, _MOST_TURNS // (run.machine.cursor_count + 1)))
        recordings += _record(run, range(max(reached + 1, end - most), end))
    return recordings


def _record(run: Run, steps: range) -> list[Recording]:
    if not steps:
        return []
    hurried = run.ending.status == "interrupted"
    frames: list[Frame] = []
    with suppress(OutOfTime):
        # Reaching a step takes no longer than the run did, so only an interrupt limits that time.
        start = run.history.at(steps.start - 1, allowance(_HURRIED_SECONDS if hurried else inf))
        machine = start.copy()
        machine.console.poll = allowance(_HURRIED_SECONDS if hurried else _SECONDS)
        frames.extend(islice(take_steps(machine), len(steps)))
        if machine.steps == run.machine.steps:
            frames[-1] = _with_unfinished_output(frames[-1], machine, run)
    return [Recording(start, frames)] if frames else []


def _with_unfinished_output(last: Frame, machine: Machine, run: Run) -> Frame:
    """The bytes of a character that a program never finished are printed when its run ends."""
    if machine.console.printed == run.machine.console.printed:
        return last
    with suppress(Stop):
        machine.console.close()
    rest, (*others, visit) = machine.console.take_output(), last.visits
    visits = [*others, visit._replace(printed=visit.printed + rest)]
    return last._replace(visits=visits, output=last.output + rest)


def take_steps(machine: Machine) -> Iterator[Frame]:
    """Step the machine, for as long as frames are wanted."""
    console, far_cells, turns = machine.console, far_cell_views(machine), 0
    memory = cursor_views(machine) + far_cells
    while machine.exit_code is None and turns < _MOST_TURNS:
        printed = console.printed
        visits = machine.report_step()
        turns += len(visits)
        first = visits[0]
        if first.after is first.before and len(visits) == 1:  # a plain move, as most steps are
            yield Frame(machine.steps, visits, memory, "", printed, ())
            continue
        has_stack = first.after.height is not None
        writes = _writes(visits) if has_stack else ()
        output = clipped(console.take_output(), _MOST_TEXT) if console.printed > printed else ""
        if has_stack or first.read or len(output) == _MOST_TEXT:
            visits = list(map(_abridged, visits[:_MOST_CURSORS]))
        # Many steps only move the cursor, and looking at the memory takes longer than they do.
        changed = first.given or first.category == "memory" or first.before != first.after
        if changed or (has_stack and not _leaves_stack_alone(machine, visits)):
            if console.poll:
                console.poll()
            if writes and not all(is_near(machine.grid, place) for place, _ in writes):
                far_cells = far_cell_views(machine)
            if (latest := cursor_views(machine) + far_cells) != memory:
                memory = latest
        yield Frame(machine.steps, visits, memory, output, printed, writes)


def _leaves_stack_alone(machine: Machine, visits: list[Step]) -> bool:
    """Whether a lone cursor went on, and neither used a value nor fell asleep."""
    step = visits[0]
    is_idle = step.category in ("steer", "nothing") and not step.taken
    return is_idle and step.then != step.cursor.place and len(visits) == machine.cursor_count == 1


def _writes(steps: list[Step]) -> list[tuple[Place, Number]]:
    return [(s.grid_cell, s.stored) for s in steps if s.grid_cell and s.stored is not None]


def _abridged(step: Step) -> Step:
    """A step with its long arrays and texts cut short, or the frames could hold gigabytes."""
    if len(step.read) > _MOST_TEXT or len(step.printed) > _MOST_TEXT:
        read, printed = clipped(step.read, _MOST_TEXT), clipped(step.printed, _MOST_TEXT)
        step = step._replace(read=read, printed=printed)
    before, after = step.before, step.after
    values = before.accumulator, after.accumulator, *step.taken, *step.given
    if _PLAIN_TYPES.issuperset(map(type, values)):
        return step
    return step._replace(
        before=before._replace(accumulator=Excerpt.of(before.accumulator)),
        after=after._replace(accumulator=Excerpt.of(after.accumulator)),
        taken=tuple(map(Excerpt.of, step.taken)),
        given=tuple(map(Excerpt.of, step.given)),
    )
