"""What a finished run shows, in the form in which a rule of advice asks for it.

A rule looks at the evidence, and returns a sentence if it finds its mistake:

    def doubled(evidence: Evidence) -> str | None:
        if evidence.failed_at and evidence.cell(evidence.failed_at) == "=":
            return f"Write {evidence.name(evidence.failed_at)} only once."
        return None

Each fact is worked out when a rule first wants it, and within a bound, since the editor asks for
advice at every key.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import tee
from typing import NamedTuple

from .characters import describe
from .grid import Direction
from .heat import Heat, Move, moves_within
from .machine import Machine
from .memory import Value
from .run import Run
from .stops import LeftGrid, Place, Stop

_MOST_LINES = 1_000
_MOST_CHARACTERS = 20_000
_MOST_MOVES = 2_000
_MOST_STEPS = 1_000
_MOST_BYTES = 400_000
_MOST_CURSORS = 50
_OUTPUT_START = 1_000
_EVERYWHERE = range(-(2**62), 2**62)


class TooLarge(Exception):
    """The source or the path is too large to examine, so the rule that asked finds nothing."""


class Step(NamedTuple):
    """A cursor is about to run a cell."""

    place: Place
    character: str
    heading: Direction
    value: Value | None  # the accumulator, or the top of the stack
    printed: int  # how many characters so far
    quoted: bool  # it is inside a string, and so no command


class Evidence:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.dialect = run.job.dialect
        self.grid = run.machine.grid
        self.status = run.ending.status
        self.failed_at = run.ending.place
        self.message = run.ending.error.message if run.ending.error else ""
        self.output = run.output[:_OUTPUT_START]
        self._steps = _replay(run)

    @property
    def printed_visibly(self) -> bool:
        return any(each.isprintable() and not each.isspace() for each in self.output)

    @property
    def seems_fine(self) -> bool:
        """It halted, and printed something that can be seen."""
        return self.status == "halted" and self.printed_visibly

    def _require_small(self) -> None:
        lines = self.grid.source.lines
        if len(lines) > _MOST_LINES or sum(map(len, lines)) > _MOST_CHARACTERS:
            raise TooLarge

    @cached_property
    def lines(self) -> dict[int, str]:
        """The source, by the user's own line numbers."""
        self._require_small()
        return dict(zip(self.grid.source.numbers, self.grid.source.lines, strict=True))

    @property
    def text(self) -> str:
        return "\n".join(self.lines.values())

    def cell(self, place: Place) -> str | None:
        return self.run.machine.cell(*place)

    def category(self, place: Place) -> str | None:
        command = self.dialect.commands.get(self.cell(place) or "")
        return command.operation.category if command else None

    def cells(self, category: str) -> list[Place]:
        """Where the program has commands of this category, in reading order."""
        commands = self.dialect.commands.items()
        wanted = {key for key, command in commands if command.operation.category == category}
        self._require_small()
        return [
            (row, column)
            for row, text in enumerate(self.grid.rows)
            for column, character in enumerate(text)
            if character in wanted
        ]

    def where(self, place: Place) -> str:
        """As in "line 2, column 5"."""
        self._require_small()
        return "line {}, column {}".format(*self.grid.locate(place))

    def name(self, place: Place) -> str:
        """As in "the '@' at line 2, column 5"."""
        described = describe(self.cell(place) or " ")
        for article in "a ", "an ", "the ":
            described = described.removeprefix(article)
        return f"the {described} at {self.where(place)}"

    @cached_property
    def _moves(self) -> Counter[Move] | None:
        self._require_small()
        return _count_moves(self.run.machine.heat())

    @property
    def moves(self) -> Counter[Move]:
        """How often a cursor left each cell each way."""
        if self._moves is None:
            raise TooLarge
        return self._moves

    @cached_property
    def lap(self) -> Counter[Move]:
        """The same for one lap of a proven loop. It is empty if there is none."""
        loop = self.run.ending.loop
        # A lap is part of the whole path, so it is small enough if that is.
        return moves_within(loop.lap_heat if loop and self.moves else (), _EVERYWHERE, _EVERYWHERE)

    @cached_property
    def visited(self) -> set[Place]:
        return {move.place for move in self.moves}

    @cached_property
    def left_grid(self) -> tuple[Place, Direction] | None:
        """Where a cursor was going, and which way, if it failed by leaving the grid."""
        if self.run.ending.fault is not LeftGrid:
            return None
        cursors = self.run.machine.cursors(_MOST_CURSORS)
        outside = (each for each in cursors if self.cell(each.place) is None)
        return next(((each.place, each.direction) for each in outside), None)

    def ran(self, category: str) -> list[Place]:
        """Where a command of this category ran."""
        places = (place for place in self.visited if self.category(place) == category)
        return sorted(place for place in places if place not in self._quoted)

    @cached_property
    def _quoted(self) -> set[Place]:
        """The cells that were only ever inside a string, if the whole run can be taken again."""
        quote = self.dialect.quote
        if not quote or quote not in self.text or self.moves.total() > _MOST_STEPS:
            return set()
        steps = list(self.steps())
        return {each.place for each in steps} - {each.place for each in steps if not each.quoted}

    def steps(self) -> Iterator[Step]:
        """The run's first steps, taken again as far as they are wanted."""
        self._steps, steps = tee(self._steps)
        return steps


def _replay(run: Run) -> Iterator[Step]:
    machine = run.history.before(0)
    in_string: set[int] = set()
    for _ in first_steps(machine, run.machine.steps):
        cursors = zip(machine.cursors(_MOST_CURSORS), machine.registers(_MOST_CURSORS), strict=True)
        for cursor, registers in cursors:
            character = machine.cell(*cursor.place)
            if character is None or cursor.asleep:
                continue
            if character == run.job.dialect.quote:
                in_string ^= {cursor.number}
            quoted = cursor.number in in_string
            value, printed = registers.accumulator, machine.console.printed
            yield Step(cursor.place, character, cursor.direction, value, printed, quoted)


def first_steps(machine: Machine, until: int = _MOST_STEPS) -> Iterator[None]:
    """Step a machine, pausing before each step, for as long as that is cheap."""
    budget = _MOST_STEPS
    with suppress(Stop):
        while machine.exit_code is None and machine.steps < until:
            budget -= machine.cursor_count
            if budget < 0 or machine.size > _MOST_BYTES:
                return
            yield
            machine.step()


def _count_moves(heat: Heat) -> Counter[Move] | None:
    segments, length = [], 0
    for segment, count in heat:
        segments.append((segment, count))
        length += segment.length
        if length > _MOST_MOVES:
            return None
    return moves_within(segments, _EVERYWHERE, _EVERYWHERE)
