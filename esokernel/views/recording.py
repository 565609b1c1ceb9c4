"""Stretches of a finished run, replayed step by step to see what each command did.

A run keeps only checkpoints and heat. The values on the path, the trace and the player need more,
so the first and last steps are taken again, and the machine is compared before and after each.
Nothing here knows a language: a ` that finds 2 in the accumulator and goes on is recorded as
`Visit(character="`", category="branch", given="2", result="2", then=<the next cell>, ...)`.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from math import inf
from typing import Any, NamedTuple

from ..engine.dialect import Dialect
from ..engine.grid import Direction
from ..engine.history import OutOfTime, allowance
from ..engine.machine import Cursor, Machine, MemoryRow
from ..engine.run import Run
from ..engine.stops import Place
from .memory import MOST_MEMORY_ROWS, MemoryView, describe_value, memory_views, views_of
from .text import clipped

PLAYER_STEPS = 2_000
LAST_STEPS = 40
_MOST_STEPS = 10_000  # of a range that the user chose
_MOST_CURSORS = 64
_MOST_TURNS = 60_000  # of all cursors together; a crowd would otherwise take minutes
_MOST_WRITES = 64
_MOST_TEXT = 400  # that one step is shown to read or print
_SECONDS = 1.5
_HURRIED_SECONDS = 0.015  # whoever interrupts a run is waiting


class Visit(NamedTuple):
    """One cursor's part in a step."""

    cursor: Cursor  # as it was before the step
    character: str
    category: str  # its command's, or "asleep", or "quoted" if it went into a string
    heading: Direction  # as the cursor left
    then: Place | None  # the cell that it runs next, unless it ended
    # Values are described in words, and are empty where there is none.
    given: str  # the accumulator before the step, or the values taken from the stack
    result: str  # the accumulator or the top of the stack, after it
    changed: bool  # its memory, that is
    number: str = ""  # one whose digits ended just before this cell
    fork: Direction | None = None  # the way that a new cursor left this cell
    printed: str = ""
    read: str = ""

    @property
    def runs_command(self) -> bool:
        return self.category not in ("asleep", "quoted")


class Frame(NamedTuple):
    step: int
    visits: list[Visit]
    memory: list[MemoryView]  # after the step
    cursors: list[Cursor]  # after the step, in the order of their memory
    output: str
    printed: int  # how many characters the run had printed before it
    writes: list[tuple[Place, str]]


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
    console, turns = machine.console, 0
    cursors, rows = machine.cursors(_MOST_CURSORS), machine.memory_rows(_MOST_CURSORS)
    count, memory = machine.cursor_count, memory_views(machine)
    while turns < _MOST_TURNS:
        turns += count
        earlier_cursors, earlier_rows = cursors, rows
        characters = [machine.cell(*cursor.place) or " " for cursor in cursors]
        position, printed, draws = console.position, console.printed, console.draws
        machine.step()
        cursors, rows = machine.cursors(_MOST_CURSORS), machine.memory_rows(_MOST_CURSORS)
        count = machine.cursor_count
        if rows != earlier_rows or count > MOST_MEMORY_ROWS:  # most steps only steer
            memory = views_of(rows, count)
        moved = {cursor.number: (cursor, rows[at]) for at, cursor in enumerate(cursors)}
        ended = None, rows[0]  # once no cursor is left, that row is the last one's
        visits = [
            _visit(
                cursor,
                characters[at],
                categories,
                earlier_rows[at],
                *moved.pop(cursor.number, ended),
            )
            for at, cursor in enumerate(earlier_cursors)
        ]
        for child, _ in moved.values():
            _credit_fork(visits, child)
        if console.draws > draws and rows[0].kind != "stack":
            visits = [visit._replace(given="") for visit in visits]  # chance chose, and no value
        output = ""
        if console.printed > printed or console.position > position:
            texts = console.take_writes()
            read = console.input.text(position, min(console.position, position + _MOST_TEXT))
            _credit_text(visits, texts, read)
            output = clipped("".join(texts), _MOST_TEXT)
        writes = [(at, machine.cell(*at) or "") for at in machine.rewritten()[:_MOST_WRITES]]
        yield Frame(machine.steps, visits, memory, cursors, output, printed, writes)


def _visit(
    cursor: Cursor,
    character: str,
    categories: Mapping[str, str],
    row: MemoryRow,
    moved: Cursor | None,
    new_row: MemoryRow,
) -> Visit:
    category = categories.get(character, "")
    heading, then = (moved.direction, moved.place) if moved else (cursor.direction, None)
    if row.kind != "stack":
        given, result = (
            row.values[row.focus - row.first],
            new_row.values[new_row.focus - new_row.first],
        )
        return Visit(
            cursor, character, category, heading, then, str(given), str(result), given != result
        )
    if moved is None and new_row.owner:  # it ended, and its stack went with it
        new_row = row._replace(literal="")
    if cursor.asleep:
        category = "asleep"
    elif row.literal.startswith('"') and new_row.literal:
        category = "quoted"
    return Visit(cursor, character, category, heading, then, *_stack_effect(row, new_row))


def _stack_effect(row: MemoryRow, new_row: MemoryRow) -> tuple[str, str, bool, str]:
    """A visit's `given`, `result`, `changed` and `number`."""
    values, number = row.values, ""
    if row.literal.isdigit() and not new_row.literal.isdigit():
        # A number is pushed only when its digits end, just before this cell runs.
        values, number = (*values, int(row.literal)), row.literal
    growth = new_row.first + len(new_row.values) - row.first - len(values)
    given = " ".join(map(describe_value, values[growth:])) if growth < 0 else ""
    result = describe_value(new_row.values[-1]) if new_row.values else ""
    return given, result, growth != 0 or values[-2:] != new_row.values[-2:], number


def _credit_fork(visits: list[Visit], child: Cursor) -> None:
    (row, column), (down, right) = child.place, child.direction
    for at, visit in enumerate(visits):
        if visit.cursor.place == (row - down, column - right) and visit.heading != child.direction:
            visits[at] = visit._replace(fork=child.direction)


def _credit_text(visits: list[Visit], texts: list[str], read: str) -> None:
    """Say which visits printed and read. Cursors take their turns in order, and so do the texts."""
    users = [at for at, visit in enumerate(visits) if visit.category == "io"] or [0]
    if read:
        reader = next((at for at in users if not visits[at].given), users[0])
        visits[reader] = visits[reader]._replace(read=read)
        users = [at for at in users if at != reader] or users
    if len(texts) != len(users):
        texts = ["".join(texts)]
    for at, text in zip(users, texts, strict=False):
        visits[at] = visits[at]._replace(printed=clipped(text, _MOST_TEXT))
