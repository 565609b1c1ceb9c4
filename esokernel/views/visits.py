"""What each cursor did in a step, found by comparing the machine before and after it.

Nothing here knows a language. A ` that finds 2 in the accumulator and goes on becomes
`Visit(character="`", category="branch", given="2", result="2", then=<the next cell>, ...)`.
"""

from typing import NamedTuple

from ..engine.grid import Direction
from ..engine.machine import MemoryRow
from ..engine.steps import Cursor
from ..engine.stops import Place
from .memory import describe_value
from .text import clipped

MOST_TEXT = 400  # that one step is shown to read or print

# A cursor before a step, its cell's character and category, and its memory.
Before = tuple[Cursor, str, str, MemoryRow]


class Visit(NamedTuple):
    """One cursor's part in a step."""

    cursor: Cursor  # as it was before the step
    heading: Direction  # as the cursor left
    then: Place | None  # the cell that it runs next, unless it ended
    character: str
    category: str  # its command's, or "asleep", or "quoted" if it went into a string
    # Values are described in words, and are empty where there is none.
    given: str  # the accumulator before the step, or the values taken from the stack
    result: str  # the accumulator or the top of the stack, after it
    changed: bool  # its memory, that is
    beneath: str = ""  # the values just under the top, after it
    number: str = ""  # one whose digits ended just before this cell
    fork: Direction | None = None  # the way that a new cursor left this cell
    printed: str = ""
    read: str = ""

    @property
    def runs_command(self) -> bool:
        return self.category not in ("asleep", "quoted")


def stack_visits(before: list[Before], cursors: list[Cursor], rows: list[MemoryRow]) -> list[Visit]:
    """For a machine whose cursors each have a stack, and may come and go."""
    after = {cursor.number: (cursor, rows[at]) for at, cursor in enumerate(cursors)}
    visits = []
    for cursor, character, category, row in before:
        then: Place | None
        if cursor.number in after:
            moved, new_row = after.pop(cursor.number)
            heading, then = moved.direction, moved.place
        else:  # it ended, and its stack went with it
            heading, then, new_row = cursor.direction, None, row._replace(literal="")
        if cursor.asleep:
            category = "asleep"
        elif row.literal.startswith('"') and new_row.literal:
            category = "quoted"
        visits.append(
            Visit(cursor, heading, then, character, category, *_stack_effect(row, new_row))
        )
    for child, _ in after.values():
        _credit_fork(visits, child)
    return visits


def _stack_effect(row: MemoryRow, new_row: MemoryRow) -> tuple[str, str, bool, str, str]:
    """A visit's `given`, `result`, `changed`, `beneath` and `number`."""
    values, number = row.values, ""
    if row.literal.isdigit() and not new_row.literal.isdigit():
        # A number is pushed only when its digits end, just before this cell runs.
        values, number = (*values, int(row.literal)), row.literal
    growth = new_row.first + len(new_row.values) - row.first - len(values)
    given = " ".join(map(describe_value, values[growth:])) if growth < 0 else ""
    result = describe_value(new_row.values[-1]) if new_row.values else ""
    changed = growth != 0 or values[-2:] != new_row.values[-2:]
    beneath = " ".join(map(describe_value, new_row.values[-3:-1]))
    return given, result, changed, beneath, number


def _credit_fork(visits: list[Visit], child: Cursor) -> None:
    (row, column), (down, right) = child.place, child.direction
    for at, visit in enumerate(visits):
        if visit.cursor.place == (row - down, column - right) and visit.heading != child.direction:
            visits[at] = visit._replace(fork=child.direction)


def credit_text(visits: list[Visit], texts: list[str], read: str) -> None:
    """Say which visits printed and read. Cursors take their turns in order, and so do the texts."""
    users = [at for at, visit in enumerate(visits) if visit.category == "io"] or [0]
    if read:
        reader = next((at for at in users if not visits[at].given), users[0])
        visits[reader] = visits[reader]._replace(read=read)
        users = [at for at in users if at != reader] or users
    if len(texts) != len(users):
        texts = ["".join(texts)]
    for at, text in zip(users, texts, strict=False):
        visits[at] = visits[at]._replace(printed=clipped(text, MOST_TEXT))
