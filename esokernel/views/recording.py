"""Stretches of a finished run, replayed step by step to see what each command did.

A run keeps only checkpoints and heat. The values on the path, the trace and the player need more,
so the first and last steps are taken again.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from math import inf
from typing import Any, NamedTuple

from ..engine.console import Console
from ..engine.dialect import Dialect
from ..engine.history import OutOfTime, allowance
from ..engine.machine import Machine, MemoryRow
from ..engine.steps import Cursor
from ..engine.run import Run
from ..engine.stops import Place
from .memory import MOST_MEMORY_ROWS, MemoryView, memory_views, views_of
from .text import clipped
from .visits import MOST_TEXT, Before, Visit, credit_text, stack_visits

PLAYER_STEPS = 2_000
LAST_STEPS = 40
_MOST_STEPS = 10_000  # of a range that the user chose
_MOST_CURSORS = 64
_MOST_TURNS = 60_000  # of all cursors together; a crowd would otherwise take minutes
_MOST_WRITES = 64
_SECONDS = 1.5
_HURRIED_SECONDS = 0.015  # whoever interrupts a run is waiting


class Frame(NamedTuple):
    step: int
    visits: list[Visit]
    memory: list[MemoryView]  # after the step
    cursors: list[Cursor]  # after the step, in the order of their memory
    output: str
    printed: int  # how many characters the run had printed before it
    writes: Sequence[tuple[Place, str]]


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
        most = max(2, min(LAST_STEPS, _MOST_TURNS // (run.machine.cursor_count + 1)))
        recordings += _record(run, range(max(reached + 1, end - most), end))
    return recordings


def _record(run: Run, steps: range) -> list[Recording]:
    if not steps:
        return []
    hurried = run.ending.status == "interrupted"
    frames: list[Frame] = []
    with suppress(OutOfTime):
        # Reaching a step takes no longer than the run did, so only a hurry cuts that short.
        start = run.history.at(steps.start - 1, allowance(_HURRIED_SECONDS if hurried else inf))
        machine = start.copy()
        machine.console.poll = poll = allowance(_HURRIED_SECONDS if hurried else _SECONDS)
        for frame in islice(take_steps(run.job.dialect, machine), len(steps)):
            frames.append(frame)
            poll()
    return [Recording(start, frames)] if frames else []


def take_steps(dialect: Dialect[Any], machine: Machine) -> Iterator[Frame]:
    """Step the machine, for as long as frames are wanted."""
    categories = {key: command.operation.category for key, command in dialect.commands.items()}
    has_stacks = machine.memory_rows(1)[0].kind == "stack"
    return (_stack_steps if has_stacks else _accumulator_steps)(machine, categories)


def _accumulator_steps(machine: Machine, categories: Mapping[str, str]) -> Iterator[Frame]:
    """For a machine with one cursor."""
    console, cell = machine.console, machine.grid.cell
    cursors, (row,), memory = machine.cursors(1), machine.memory_rows(1), memory_views(machine)
    value = _accumulator_in(row)
    while cursors:
        cursor, given = cursors[0], value
        character = cell(*cursor.place) or " "
        category = categories.get(character, "")
        position, printed, draws = console.position, console.printed, console.draws
        machine.step()
        cursors = machine.cursors(1)
        # Most steps in a large grid cross blank cells, which leave the memory alone.
        if character != " " or category != "nothing":
            earlier, (row,) = row, machine.memory_rows(1)
            if row != earlier:
                memory, value = views_of([row], 1), _accumulator_in(row)
        after = cursors[0] if cursors else cursor
        heading, then = after.direction, after.place if cursors else None
        decided = given if console.draws == draws else ""  # or else chance did
        visits = [Visit(cursor, heading, then, character, category, decided, value, given != value)]
        uses_text = console.printed > printed or console.position > position
        output = _take_text(console, position, visits) if uses_text else ""
        yield Frame(machine.steps, visits, memory, cursors, output, printed, ())


def _accumulator_in(row: MemoryRow) -> str:
    return str(row.values[row.focus - row.first])


def _stack_steps(machine: Machine, categories: Mapping[str, str]) -> Iterator[Frame]:
    """For a machine whose cursors each have a stack, and may come and go."""
    console, turns = machine.console, 0
    cursors, rows = machine.cursors(_MOST_CURSORS), machine.memory_rows(_MOST_CURSORS)
    memory = memory_views(machine)
    while turns < _MOST_TURNS:
        turns += machine.cursor_count
        before: list[Before] = []
        for cursor, row in zip(cursors, rows, strict=False):
            character = machine.cell(*cursor.place) or " "
            before.append((cursor, character, categories.get(character, ""), row))
        position, printed = console.position, console.printed
        machine.step()
        earlier, count = rows, machine.cursor_count
        cursors, rows = machine.cursors(_MOST_CURSORS), machine.memory_rows(_MOST_CURSORS)
        if rows != earlier or count > MOST_MEMORY_ROWS:
            memory = views_of(rows, count)
        visits = stack_visits(before, cursors, rows)
        uses_text = console.printed > printed or console.position > position
        output = _take_text(console, position, visits) if uses_text else ""
        writes = [(at, machine.cell(*at) or "") for at in machine.rewritten()[:_MOST_WRITES]]
        yield Frame(machine.steps, visits, memory, cursors, output, printed, writes)


def _take_text(console: Console, position: int, visits: list[Visit]) -> str:
    """Credit the visits with what was read from this position and printed, and return that."""
    texts = console.take_writes()
    read = console.input.text(position, min(console.position, position + MOST_TEXT))
    credit_text(visits, texts, read)
    return clipped("".join(texts), MOST_TEXT)
