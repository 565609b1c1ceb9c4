"""Which of a program's commands ran, over many runs."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import compress, groupby
from typing import Any, NamedTuple

from ..engine.dialect import Dialect
from ..engine.grid import Grid
from ..engine.heat import Segment
from ..engine.run import Run
from ..engine.stops import Place
from .grid.viewport import choose_viewport
from .text import clipped, counted, glyph, visible

_MOST_CELLS = 2_400
_NEVER, _QUOTED, _RAN = range(3)


class Coverage:
    def __init__(self, dialect: Dialect[Any]) -> None:
        self.dialect = dialect
        self.grid: Grid | None = None  # known after the first run
        self.segments: set[Segment] = set()

    def add(self, run: Run) -> None:
        self.grid = run.machine.grid
        self.segments.update(segment for segment, count in run.machine.heat() if count)
        if run.ending.place:  # a command that fails takes no step, but the run did reach it
            self.segments.add(Segment(run.ending.place, (0, 1), 1, None))


class CoverageSpan(NamedTuple):
    """Neighbouring characters of a row that look alike."""

    kind: str  # "ran", "missed", or "other" for what is no command
    text: str


class CoverageView(NamedTuple):
    sentence: str
    rows: list[tuple[str, list[CoverageSpan]]]  # each with its line number
    first_missed: str  # its place, or nothing if every command ran
    note: str

    @classmethod
    def of(cls, name: str | None, coverage: Coverage) -> "CoverageView":
        """`name` is None for a program in the same cell as its checks."""
        grid, table = coverage.grid, coverage.dialect.commands
        assert grid
        commands = {key for key, each in table.items() if each.operation.category != "nothing"}
        uses = _uses(grid, coverage.segments)
        ran, quoted = (_count(grid, uses, use, commands) for use in (_RAN, _QUOTED))
        total = sum(map("".join(grid.rows).count, commands)) - quoted
        missed = next(_missed(grid, uses, commands), None) if ran < total else None
        viewport = choose_viewport(grid, table, missed or (0, 0), (), _MOST_CELLS)

        def kind_of(cell: tuple[Place | None, str]) -> str:
            place, character = cell
            if place is None or grid.cell(*place) is None or character not in commands:
                return "other"
            return ("missed", "other", "ran")[uses[place[0]][place[1]] if place[0] in uses else 0]

        rows, cells = [], list(zip(viewport.places, viewport.written, strict=True))
        for index, number in enumerate(viewport.line_numbers):
            row = cells[index * viewport.width : (index + 1) * viewport.width]
            stretches = [
                CoverageSpan(kind, "".join(glyph(character) for _, character in alike if character))
                for kind, alike in groupby(row, kind_of)
            ]
            rows.append((number, stretches))
        program = "the program"
        if name:  # the answer may have been edited since, so say which version was tested
            program = f"{visible(clipped(name, 60))}, as it was when its cell last ran"
        return cls(
            f"The checks ran {ran:,} of {counted(total, 'command')} in {program}.",
            rows,
            "line {}, column {}".format(*grid.locate(missed)) if missed else "",
            viewport.note,
        )


def _uses(grid: Grid, segments: set[Segment]) -> dict[int, bytearray]:
    """How each cell was used, in the rows that ran. Use as a command outranks use in a string."""
    uses: dict[int, bytearray] = defaultdict(bytearray)
    for segment in sorted(segments, key=lambda each: not each.quoted):
        row = segment.start[0]
        if 0 <= row < len(grid.rows):
            width = len(grid.rows[row])
            marks = uses[row] = uses[row] or bytearray(width)
            left, right = sorted((segment.start[1], segment.last[1]))
            span = range(max(0, left), min(width, right + 1))
            marks[span.start : span.start + len(span)] = [
                _QUOTED if segment.quoted else _RAN
            ] * len(span)
    return dict(uses)


def _count(grid: Grid, uses: dict[int, bytearray], use: int, commands: set[str]) -> int:
    used = (
        compress(grid.rows[row], map(use.__eq__, marks))
        for row, marks in uses.items()
        if use in marks
    )
    return sum(character in commands for row in used for character in row)


def _missed(grid: Grid, uses: dict[int, bytearray], commands: set[str]) -> Iterator[Place]:
    for row, text in enumerate(grid.rows):
        marks = uses.get(row)
        for column, character in enumerate(text):
            if character in commands and not (marks and marks[column] != _NEVER):
                yield row, column
