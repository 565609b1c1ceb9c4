"""The grid as one self-contained SVG: characters, tints, the path, its values and the marks.

The notebook shows it in an `img`, because an untrusted notebook keeps that and drops inline SVG.
An `img` cannot see the page's colours, so the drawing brings its own background.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from ...engine.machine import Machine
from ...engine.steps import Cursor, Number, Step
from ...engine.stops import Place
from ..html import render
from ..memory import hue_of
from ..text import glyph
from ..value_text import number_text
from . import tints
from .arrows import ANGLES, Arrows, Pen
from .layout import FIRST_LINE, Layout, text_width
from .lettering import command_in, comment_spots, source_texts, written_texts
from .path import Path, way_out
from .values import Note
from .viewport import Viewport

_ALL_NUMBERED = 30  # columns; a wider grid has a number on every fifth
_DIGITS, _DIGITS_IN_EVEN_CELLS = 10, 4  # of a written number; a longer one is rounded


class Moment(NamedTuple):
    """The grid in the middle of a run."""

    cursors: Sequence[Cursor]
    written: Mapping[Place, Number] | None = None  # the written cells then, if not the machine's
    touches: Sequence[Step] = ()  # steps that point at the cell that they read or write


class Ring(NamedTuple):
    """A cursor, as it is drawn."""

    x: int
    y: int
    hue: str
    angle: int | None
    badge: str


@dataclass(frozen=True)
class Drawing:
    machine: Machine
    viewport: Viewport
    path: Path
    # Places by kind of mark: "last", "error" or "breakpoint".
    marks: Mapping[str, Iterable[Place]] = field(default_factory=dict)
    values: Mapping[Place, list[Note]] = field(default_factory=dict)
    labelled: bool = False  # with values and counts, for which the cells grow
    writes: Sequence[tuple[Place, Number]] = ()  # earlier writes, which the player will show

    @cached_property
    def layout(self) -> Layout:
        if not self.labelled:
            return Layout(self.viewport, {}, {}, None)
        path, grid, spots = self.path, self.machine.grid, self.viewport.spots
        ways = {
            place: [way_out(move, count, grid) for move, count in moves.items()]
            for place, moves in path.branches.items()
        }
        writes = {*path.written.items(), *(each for each in self.writes if each[0] in spots)}
        numbers = [(place, self.sign(place, number)) for place, number in writes]
        return Layout(self.viewport, self.values, ways, self._used(), numbers)

    def _used(self) -> Iterator[Place]:
        return chain(self.path.counts, self.path.written, *self.marked.values())

    @property
    def characters(self) -> list[str | None]:
        """What each spot of the viewport holds now. None is no cell."""
        return self.path.cells

    @cached_property
    def marked(self) -> dict[str, list[Place]]:
        """The places of each kind of mark that shows."""
        viewport = self.viewport
        cells = zip(viewport.places, self.characters, viewport.written, strict=True)
        marks = {
            "start": [(0, 0)] if self.machine.grid.cell(0, 0) else [],
            "cut": [at for at, now, written in cells if now is None and at and written.strip()],
            "loop": self.path.lap_places,
            **self.marks,
        }
        shown = {kind: sorted(viewport.spots.keys() & places) for kind, places in marks.items()}
        return {kind: places for kind, places in shown.items() if places}

    @cached_property
    def comments(self) -> set[int]:
        """The spots that hold comments: words that never ran."""
        return set() if self.machine.grid.flows else comment_spots(self.viewport, self._used())

    @cached_property
    def pens(self) -> dict[str, Pen]:
        path = self.path
        spaces = {place for place, character in path.characters.items() if character == " "}
        blanks = spaces.difference(path.quoted, path.written)
        return Arrows(self.machine.grid, self.viewport, self.layout, path, blanks).pens()

    def shows_number(self, place: Place, number: Number) -> bool:
        """Whether a cell with this written in it is drawn as data, and not as a command."""
        return not command_in(self.path, place, number)

    def sign(self, place: Place, number: Number | None) -> str:
        """What a cell shows once this number is written there. None is the source's character."""
        if number is None:
            return glyph(self.viewport.written[self.viewport.spots[place]] or " ")
        command = command_in(self.path, place, number)
        return glyph(command) if command else number_text(number, self._digits)

    @property
    def _digits(self) -> int:
        return _DIGITS if self.labelled else _DIGITS_IN_EVEN_CELLS

    def svg(self, moment: Moment | None = None) -> str:
        """The drawing as SVG. With a `moment`, it shows the cursors and no last cell."""
        layout, viewport, path = self.layout, self.viewport, self.path
        middles, (cursors, written, touches) = layout.middles, moment or Moment(())
        written = path.written if written is None else written
        written = {place: number for place, number in written.items() if place in middles}
        marks = {kind: [middles[at] for at in places] for kind, places in self.marked.items()}
        if moment:
            marks.pop("last", None)
        bold = {*path.counts, *self.marked.get("error", ()), *(each.place for each in cursors)}
        data = [
            place
            for place, number in written.items()
            if number != ord(" ") and self.shows_number(place, number)
        ]
        return render(
            "drawing.svg",
            layout=layout,
            tiles=tints.tiles(viewport, path, layout),
            bands=tints.bands(layout),
            gaps=tints.gaps(layout),
            backgrounds=tints.backgrounds,
            chips=tints.chips(viewport, layout, data),
            ruler=self._ruler(),
            pens=self.pens,
            texts=source_texts(viewport, path, layout, written, bold)
            | written_texts(viewport, path, layout, written, self._digits),
            labels=self._labels(),
            marks=marks,
            touches=[
                (*middles[step.cursor.place], *middles[step.grid_cell], step.stored is not None)
                for step in touches
                if step.grid_cell and step.grid_cell in middles and step.cursor.place in middles
            ],
            rings=self.rings(cursors),
        )

    def _labels(self) -> dict[str, list[tuple[int, int, str, int]]]:
        """The labels by kind. Each is its middle, baseline, text and background width."""
        layout, labels, headings = self.layout, defaultdict(list), {}
        for place, each in layout.labels.items():
            x, y = layout.middles[place]
            for kind, text, right, down in each:
                if kind == "heading":
                    headings[place] = text
                else:
                    labels[kind].append((x + right, y + down, text, text_width(text) + 4))
        for left, right, y, text in tints.stretches(self.viewport, layout, headings):
            labels["cell"].append(((left + right) // 2, y + FIRST_LINE, text, right - left - 2))
        return labels

    def _ruler(self) -> Iterator[tuple[int, int, str]]:
        """The numbers of the columns and of the lines, each with its middle."""
        viewport, columns = self.viewport, self.layout.columns
        if viewport.has_ruler:
            for x, column in zip(columns.middles, viewport.columns, strict=True):
                is_short = viewport.width <= _ALL_NUMBERED and viewport.columns.stop < 1000
                if column % 5 == 4 or column == 0 or is_short:
                    yield x, 12, str(column + 1)
        for y, number in zip(self.layout.rows.middles, viewport.line_numbers, strict=True):
            if number:
                yield columns.edges[0] - 9 - text_width(number) // 2, y + 3, number

    def rings(self, cursors: Sequence[Cursor]) -> Iterator[Ring]:
        many = any(cursor.number for cursor in cursors)
        for number, place, direction, colour, asleep in cursors:
            if place in self.viewport.spots:
                angle = ANGLES[direction] if self.machine.grid.has_headings and not asleep else None
                badge = (str(number + 1) if many and number < 99 else "") + ("z" if asleep else "")
                yield Ring(*self.layout.middles[place], hue_of(colour), angle, badge)
