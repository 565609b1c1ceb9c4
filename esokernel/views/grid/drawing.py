"""The grid as one self-contained SVG: characters, tints, the path, its values and the marks.

The notebook shows it in an `img`, because an untrusted notebook keeps that and drops inline SVG.
An `img` cannot see the page's colours, so the drawing brings its own background.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, groupby
from typing import NamedTuple

from ...engine.machine import Machine
from ...engine.steps import Cursor, Number
from ...engine.stops import Place
from ..html import render
from ..memory import hue_of
from ..text import SPACE, glyph, numbered
from .arrows import ANGLES, Arrows, Pen
from .layout import HALF_CELL, Layout, text_width
from .path import Path, Way, way_out
from .values import Note
from .viewport import Viewport

TINTS = (0.14, 0.22, 0.3, 0.39, 0.48)  # opacities, from a cell that ran once to the hottest
_ALL_NUMBERED = 30  # columns; a wider grid has a number on every fifth
_PHRASE = re.compile(r"\S+(?: \S+)+")
_WORDS = re.compile(r"(?<!\S)[A-Za-z]{2,}\S* [A-Za-z]{2,}")


class Moment(NamedTuple):
    """The grid in the middle of a run."""

    cursors: Sequence[Cursor]
    cells: Mapping[Place, str] = {}  # those that hold something else than the machine's do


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

    @cached_property
    def layout(self) -> Layout:
        if not self.labelled:
            return Layout(self.viewport, {}, {}, None)
        used = chain(self.path.counts, *self.marked.values())
        return Layout(self.viewport, self.values, self._ways(), used)

    def _ways(self) -> dict[Place, list[Way]]:
        grid = self.machine.grid
        return {
            place: [way_out(move, count, grid) for move, count in ways.items()]
            for place, ways in self.path.branches.items()
        }

    @cached_property
    def characters(self) -> list[str | None]:
        """What each spot of the viewport holds now. None is no cell."""
        cell = self.machine.cell
        return [place and cell(*place) for place in self.viewport.places]

    @cached_property
    def marked(self) -> dict[str, list[Place]]:
        """The places of each kind of mark that shows."""
        spots, written = self.viewport.spots, self.viewport.written
        cut = (at for at, spot in spots.items() if not self.characters[spot])
        marks = {
            "start": [(0, 0)] if self.machine.grid.cell(0, 0) else [],
            "cut": [at for at in cut if written[spots[at]].strip()],
            "loop": {move.place for move in self.path.lap},
            **self.marks,
        }
        shown = {kind: sorted(spots.keys() & places) for kind, places in marks.items()}
        return {kind: places for kind, places in shown.items() if places}

    @cached_property
    def comments(self) -> set[int]:
        """The spots of phrases that never ran and that read as words."""
        viewport, cells = self.viewport, [each or " " for each in self.viewport.written]
        if self.machine.grid.flows or not re.search("[A-Za-z]{2}", "".join(cells)):
            return set()
        for place in chain(self.path.counts, *self.marked.values()):
            cells[viewport.spots[place]] = "\n"
        text, spots = "".join(cells), set[int]()
        for start in range(0, len(text), viewport.width):
            for phrase in _PHRASE.finditer(text, start, start + viewport.width):
                if _WORDS.search(phrase[0]):
                    spots.update(range(*phrase.span()))
        return spots

    def sign(self, place: Place, number: Number | None) -> str:
        """What a cell shows once this number is written there. None is the source's character."""
        if number is None:
            return glyph(self.viewport.written[self.viewport.spots[place]] or " ")
        return glyph(chr(int(number)))

    def svg(self, moment: Moment | None = None) -> str:
        """At a moment it shows the cursors, and no last cell."""
        layout, viewport = self.layout, self.viewport
        marks = {
            kind: [layout.middles[at] for at in places] for kind, places in self.marked.items()
        }
        if moment:
            marks.pop("last", None)
        return render(
            "drawing.svg",
            layout=layout,
            tiles=self._tiles,
            bands=self._bands(),
            ruler=self._ruler(),
            line_numbers=zip(layout.rows.middles, viewport.line_numbers, strict=True),
            pens=self.pens,
            texts=self._texts(moment or Moment(())),
            labels=self._labels(),
            marks=marks,
            rings=self.rings(moment.cursors) if moment else (),
        )

    def _labels(self) -> dict[str, list[tuple[int, int, str, int]]]:
        """By kind, each with its middle, its baseline, its text and the width of its background."""
        layout, spots, width = self.layout, self.viewport.spots, self.viewport.width
        labels, headings = defaultdict(list), {}
        for place, each in layout.labels.items():
            x, y = layout.middles[place]
            for kind, text, right, down in each:
                if kind == "heading":
                    headings[spots[place]] = text, y + down
                else:
                    labels[kind].append((x + right, y + down, text, text_width(text) + 4))
        # Neighbours in a row share a heading that they have in common.
        numbered_spots = enumerate(sorted(headings))
        for (_, (text, y)), run in groupby(numbered_spots, lambda n: (n[1] - n[0], headings[n[1]])):
            columns = [spot % width for _, spot in run]
            left, right = layout.columns.edges[columns[0]], layout.columns.edges[columns[-1] + 1]
            labels["cell"].append(((left + right) // 2, y, text, right - left - 2))
        return labels

    def _ruler(self) -> Iterator[tuple[int, int]]:
        if self.viewport.has_ruler:
            for x, column in zip(self.layout.columns.middles, self.viewport.columns, strict=True):
                if column % 5 == 4 or column == 0 or self.viewport.width <= _ALL_NUMBERED:
                    yield x, column + 1

    def _bands(self) -> Iterator[tuple[int, int]]:
        """The top and height of the room that each row has for values. It is tinted less."""
        rows = self.layout.rows
        for middle, bottom in zip(rows.middles, rows.edges[1:], strict=True):
            if bottom > middle + HALF_CELL:
                yield middle + HALF_CELL - 2, bottom - middle - HALF_CELL + 2

    @cached_property
    def _tiles(self) -> dict[float, list[str]]:
        """Rectangles by their tint, which is 0 for cells that never ran."""
        counts, spots, width = self.path.counts, self.viewport.spots, self.viewport.width
        scale = (len(TINTS) - 1) / math.log(max([8, *counts.values()]))
        tints: list[float | None] = [None if each is None else 0 for each in self.characters]
        for place, count in counts.items():
            tints[spots[place]] = TINTS[round(math.log(count) * scale)]
        tiles, xs, ys = defaultdict(list), self.layout.columns.edges, self.layout.rows.edges
        for row in range(self.viewport.height):
            end = 0
            for tint, run in groupby(tints[row * width : (row + 1) * width]):
                start, end = end, end + len(list(run))
                if tint is not None:
                    tiles[tint].append(
                        f"M{xs[start]} {ys[row]}H{xs[end]}V{ys[row + 1]}H{xs[start]}"
                    )
        return tiles

    @cached_property
    def pens(self) -> dict[str, Pen]:
        spaces = {place for place, character in self.path.characters.items() if character == " "}
        blanks = spaces - self.path.quoted
        return Arrows(self.machine.grid, self.viewport, self.layout, self.path, blanks).pens()

    def _texts(self, moment: Moment) -> dict[str, list[tuple[int, str, str]]]:
        """Text elements by their look, each with its y, the x of every character, and its text."""
        viewport, path, layout = self.viewport, self.path, self.layout
        prominent = {*path.counts, *self.marked.get("error", ())}
        prominent.update(cursor.place for cursor in moment.cursors)
        rows: dict[tuple[str, int, int], list[tuple[int, str]]] = defaultdict(list)
        everything = zip(viewport.places, self.characters, viewport.written, strict=True)
        for spot, (place, character, written) in enumerate(everything):
            character = (place and moment.cells.get(place)) or character or written
            if place in path.quoted:
                look, character = "quoted", SPACE if character == " " else character
            elif character in " ":
                continue
            elif character != written:
                look = "rewritten"
            else:
                look = "ran" if place in prominent else "idle"
            if not character.isprintable():
                look, character = "unseen", numbered(character).strip("‹›U+")
            row, column = divmod(spot, viewport.width)
            # Only ASCII is sure to take one x for each character; the rest stands alone.
            group = -1 if character.isascii() and len(character) == 1 else column
            sign = glyph(character) if len(character) == 1 else character
            rows[look, row, group].append((layout.columns.middles[column], sign))
        texts = defaultdict(list)
        for (look, row, _), signs in rows.items():
            xs = " ".join([str(x) for x, _ in signs])
            texts[look].append((layout.rows.middles[row], xs, "".join([s for _, s in signs])))
        return texts

    def rings(self, cursors: Sequence[Cursor]) -> Iterator[Ring]:
        many = any(cursor.number for cursor in cursors)
        for number, place, direction, colour, asleep in cursors:
            if place in self.viewport.spots:
                angle = ANGLES[direction] if self.machine.grid.has_headings and not asleep else None
                badge = (str(number + 1) if many and number < 99 else "") + ("z" if asleep else "")
                yield Ring(*self.layout.middles[place], hue_of(colour), angle, badge)
