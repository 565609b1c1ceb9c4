"""What a finished run shows, in the form in which a rule of advice asks for it.

A rule looks at the evidence, and returns a sentence if it finds its mistake:

    def doubled(evidence: Evidence) -> str | None:
        if evidence.failed_at and evidence.cell(evidence.failed_at) == "=":
            return f"Write {evidence.name(evidence.failed_at)} only once."
        return None

Each fact is worked out when a rule first wants it, and within a bound, since the editor asks for
advice at every key. docs/plugins.md lists the members that a plug-in may rely on.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import takewhile, tee
from typing import NamedTuple

from .characters import describe
from .grid import Direction, moved
from .heat import Move, Segment, moves_within
from .machine import Machine
from .run import Run
from .steps import Shown, Step
from .stops import LeftGrid, Place, StackUnderflow, Stop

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


class SeenStep(NamedTuple):
    """The part of a reported `Step` that rules of advice may rely on."""

    place: Place
    character: str
    heading: Direction  # on arriving at the cell
    value: Shown | None  # the accumulator, or the top of the stack, before the step
    printed: int  # how many characters the program had printed before the step
    quoted: bool  # the cell was between a string's quotes, so it ran no command
    category: str
    height: int | None  # of the stack, before the step
    taken: tuple[Shown, ...]  # the values that the command used, the top one last
    given: tuple[Shown, ...]  # the values that it pushed or stored
    input: str  # what it read
    output: str  # what it printed
    then: Place | None  # the cell that this cursor runs next


class Evidence:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.dialect = run.job.dialect
        self.grid = run.machine.grid
        self.status = run.ending.status
        self.failed_at = run.ending.place
        self.message = run.ending.error.message if run.ending.error else ""
        self.output = run.output[:_OUTPUT_START]
        self.args = run.job.args
        self.exit_code = run.machine.exit_code
        self.step_count = run.machine.steps
        self.cursor_count = run.machine.cursor_count
        self._steps = _replay(run)

    @property
    def printed_visibly(self) -> bool:
        return any(each.isprintable() and not each.isspace() for each in self.output)

    @property
    def seems_fine(self) -> bool:
        """Whether the program halted, and printed something that can be seen."""
        return self.status == "halted" and self.printed_visibly

    @property
    def input(self) -> str:
        """The start of the input that the program was given."""
        return self.run.job.input.text(0, _OUTPUT_START)

    @property
    def is_replayed_whole(self) -> bool:
        """Whether the run is short enough for `steps` to reach its end, if it has one cursor."""
        return self.step_count <= _MOST_STEPS

    @property
    def starved_at(self) -> Place | None:
        """The command that failed because the stack held too few values."""
        return self.failed_at if self.run.ending.fault is StackUnderflow else None

    @property
    def heading(self) -> Direction:
        """Which way the oldest cursor was heading when the run ended."""
        cursors = self.run.machine.cursors(1)
        return cursors[0].direction if cursors else (0, 1)

    @property
    def stack(self) -> Sequence[Shown]:
        """The top few values of the oldest cursor's stack when the run ended, the top one last."""
        return self.run.machine.memory_rows(1)[0].values if self.dialect.has_stack else ()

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

    def beyond(self, place: Place, heading: Direction) -> Iterator[Place]:
        """The cells in a straight line after this one, up to the grid's edge."""
        line = (moved(place, heading, far) for far in range(1, _MOST_MOVES))
        return takewhile(lambda each: self.cell(each) is not None, line)

    def category(self, place: Place) -> str | None:
        command = self.dialect.commands.get(self.cell(place) or "")
        return command.operation.category if command else None

    def cells(self, category: str) -> list[Place]:
        """Where the source has commands of this category, in reading order.

        A cell that was only ever part of a string holds no command.
        """
        commands = self.dialect.commands.items()
        wanted = {key for key, command in commands if command.operation.category == category}
        self._require_small()
        return [
            (row, column)
            for row, text in enumerate(self.grid.rows)
            for column, character in enumerate(text)
            if character in wanted and (row, column) not in self.quoted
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
    def _short_heat(self) -> list[tuple[Segment, int]] | None:
        """The run's heat, or None if its path is too long to examine."""
        self._require_small()
        heat, length = [], 0
        for segment, count in self.run.machine.heat():
            heat.append((segment, count))
            length += segment.length
            if length > _MOST_MOVES:
                return None
        return heat

    @property
    def _heat(self) -> list[tuple[Segment, int]]:
        if self._short_heat is None:
            raise TooLarge
        return self._short_heat

    @cached_property
    def moves(self) -> Counter[Move]:
        """How often a cursor left each cell each way."""
        return moves_within(self._heat, _EVERYWHERE, _EVERYWHERE)

    @cached_property
    def lap(self) -> Counter[Move]:
        """How often it did so in one lap of a proven loop. This is empty if there is no loop."""
        loop = self.run.ending.loop
        # A lap is part of the whole path, so reading `moves` first makes sure that it is short.
        return moves_within(loop.lap_heat if loop and self.moves else (), _EVERYWHERE, _EVERYWHERE)

    @cached_property
    def visited(self) -> set[Place]:
        return {move.place for move in self.moves}

    @cached_property
    def quoted(self) -> set[Place]:
        """The cells that were visited, but only as a string's text."""
        if not self.dialect.quotes:
            return set()
        as_commands = [(segment, count) for segment, count in self._heat if not segment.quoted]
        moves = moves_within(as_commands, _EVERYWHERE, _EVERYWHERE)
        return self.visited - {move.place for move in moves}

    @cached_property
    def left_grid(self) -> tuple[Place, Direction] | None:
        """Where a cursor was going, and which way, if it failed by leaving the grid."""
        if self.run.ending.fault is not LeftGrid:
            return None
        cursors = self.run.machine.cursors(_MOST_CURSORS)
        outside = (each for each in cursors if self.cell(each.place) is None)
        return next(((each.place, each.direction) for each in outside), None)

    @property
    def left_in_string(self) -> bool:
        """Whether a cursor left the grid in the middle of a string."""
        outside = self.left_grid and self.left_grid[0]
        rows = self.run.machine.memory_rows(_MOST_CURSORS)
        literals = (row.literal for row in rows if row.owner and row.owner.place == outside)
        return next(literals, "").startswith(tuple(self.dialect.quotes))

    def ran(self, category: str) -> list[Place]:
        """Where a command of this category ran."""
        return sorted(
            each for each in self.visited - self.quoted if self.category(each) == category
        )

    def steps(self) -> Iterator[SeenStep]:
        """The run's first steps, replayed as far as they are wanted. A step that failed is none."""
        self._steps, steps = tee(self._steps)
        return steps


def _replay(run: Run) -> Iterator[SeenStep]:
    printed = 0
    for step in first_steps(run.history.before(0), run.machine.steps):
        yield SeenStep(
            place=step.cursor.place,
            character=step.character,
            heading=step.cursor.direction,
            value=step.before.accumulator,
            printed=printed,
            quoted=step.category == "quoted",
            category=step.category,
            height=step.before.height,
            taken=step.taken,
            given=step.given,
            input=step.read,
            output=step.printed,
            then=step.then,
        )
        printed += len(step.printed)


def first_steps(machine: Machine, until: int = _MOST_STEPS) -> Iterator[Step]:
    """Run a machine for as long as that is cheap, and give the steps of its waking cursors."""
    budget = _MOST_STEPS
    with suppress(Stop):
        while machine.exit_code is None and machine.steps < until:
            budget -= machine.cursor_count
            if budget < 0 or machine.size > _MOST_BYTES:
                return
            yield from (step for step in machine.report_step() if not step.cursor.asleep)
