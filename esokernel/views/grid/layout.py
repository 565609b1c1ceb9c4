"""Where everything stands in the drawing, in pixels.

The grid is laid out like a table. A cell's character has labels around it, and each row and
column is as large as its labels need:

          ┌───────────┐
     ───▶ │  `  x4 ───┼─▶     how often the branch went right
          │  4        │
          │  3        │       the values that it tested
          │  │x1      │       how often it went down
          └──▼────────┘
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...engine.grid import Direction
from ...engine.stops import Place
from ..text import columns_taken
from .path import Way
from .values import Note
from .viewport import Viewport

HALF_CELL = 13
_HALF_LETTER = 5
_WIDE = 30  # columns
CLEAR = 7  # from a character's middle to where a line no longer touches it
_LETTER, _LINE = 6, 11  # the width and height that a label's characters take
FIRST_LINE = 20
# A wider gap before the name of a tape cell shows that it belongs to the value after it.
_PADDING = {"heading": 1, "cell": 7, "same-cell": 7}
_MARGIN, _TOP = 10, 18


class Label(NamedTuple):
    """Text near a cell. `x` and `y` place the middle of its baseline, from the cell's middle."""

    kind: str
    text: str
    x: int
    y: int


class Axis(NamedTuple):
    edges: list[int]  # one more than there are rows or columns
    middles: list[int]  # of their characters

    @property
    def sizes(self) -> list[int]:
        return [end - start for start, end in pairwise(self.edges)]

    @classmethod
    def of(cls, start: int, before: Sequence[int], after: Sequence[int]) -> "Axis":
        edges = list(accumulate(map(sum, zip(before, after, strict=True)), initial=start))
        return cls(edges, [edge + room for edge, room in zip(edges, before, strict=False)])


class Layout:
    def __init__(
        self,
        viewport: Viewport,
        values: Mapping[Place, list[Note]],
        branches: Mapping[Place, list[Way]],
        used: Iterable[Place] | None,
        numbers: Iterable[tuple[Place, str]] = (),
    ) -> None:
        """In a wide grid, columns with no cell in `used` are narrow: mostly they hold comments.

        `numbers` are all the texts that written cells ever show, so that each cell is wide enough.
        """
        self._viewport = viewport
        self._lines = {place: len(notes) for place, notes in values.items()}
        self.labels: dict[Place, list[Label]] = defaultdict(list)
        for place, notes in values.items():
            self.labels[place] += _column(notes)
        for place, ways in branches.items():
            self.labels[place] += _counts(ways, self.depth(place))
        left = [HALF_CELL] * viewport.width
        if used is not None and viewport.width > _WIDE:
            wanted = {viewport.spots[place] % viewport.width for place in used}
            left = [HALF_CELL if at in wanted else _HALF_LETTER for at in range(viewport.width)]
        for place, text in numbers:
            column = viewport.spots[place] % viewport.width
            left[column] = max(left[column], HALF_CELL, text_width(text) // 2 + 4)
        right = left[:]
        above, below = [HALF_CELL] * viewport.height, [HALF_CELL] * viewport.height
        for place, labels in self.labels.items():
            row, column = divmod(viewport.spots[place], viewport.width)
            for kind, text, x, y in labels:
                reach = text_width(text) // 2 + _PADDING.get(kind, 3)
                if reach - x > left[column]:
                    left[column] = reach - x
                if reach + x > right[column]:
                    right[column] = reach + x
                if y + 7 > below[row]:
                    below[row] = y + 7
                if _LINE - y > above[row]:
                    above[row] = _LINE - y
        gutter = max(map(text_width, viewport.line_numbers), default=0)
        self.columns = Axis.of(gutter + _MARGIN + 4, left, right)
        self.rows = Axis.of(_TOP if viewport.has_ruler else _MARGIN, above, below)
        self.width, self.height = self.columns.edges[-1] + _MARGIN, self.rows.edges[-1] + _MARGIN
        points = [(x, y) for y in self.rows.middles for x in self.columns.middles]
        self.middles = {at: points[spot] for at, spot in viewport.spots.items()}

    def left_edge(self, place: Place) -> int:
        return self.columns.edges[self._viewport.spots[place] % self._viewport.width]

    def depth(self, place: Place) -> int:
        """How far a cell's character and values reach below the character's middle."""
        lines = self._lines.get(place)
        return FIRST_LINE + (lines - 1) * _LINE + 3 if lines else CLEAR


@lru_cache(maxsize=4096)
def text_width(text: str) -> int:
    return _LETTER * (len(text) if text.isascii() else columns_taken(text))


def _column(notes: list[Note]) -> Iterator[Label]:
    """A line for each value. To its left stands its cell's name, or the values beneath it."""
    indent = max(
        (text_width(note.text) // 2 for note in notes if note.beneath or note.cell), default=0
    )
    aside = max([text_width(note.cell) for note in notes])
    shift = aside and aside // 2 + 2  # centres the pair of columns under the character
    for line, (kind, text, beneath, cell) in enumerate(notes):
        y = FIRST_LINE + line * _LINE
        if text:
            yield Label(kind, text, shift, y)
        if cell:  # highlighted where it changes, so that a drift stands out
            is_new = not line or cell != notes[line - 1].cell
            yield Label(
                "cell" if is_new else "same-cell",
                cell,
                shift - indent - 4 - text_width(cell) // 2,
                y,
            )
        elif beneath:
            yield Label("beneath", beneath, -indent - 5 - text_width(beneath) // 2, y)


def _counts(ways: list[Way], depth: int) -> Iterator[Label]:
    """How often a branch went each way, beside the line that leaves it that way."""
    by_side: dict[tuple[Direction, bool], list[str]] = defaultdict(list)
    for side, is_jump, times in sorted(ways):
        by_side[side, is_jump].append(f"×{_rounded(times)}")
    for ((down, right), jumps), counts in by_side.items():
        text = " ".join(counts[:3])
        half = text_width(text) // 2
        if right:
            # A jump arches over the line that goes straight on.
            straight_y = 11 if ((down, right), True) in by_side else -3
            yield Label(
                "count",
                text,
                right * (half + 10),
                (-16 if right > 0 else -20) if jumps else straight_y,
            )
        else:
            x = -half - 14 if jumps else half + 5
            yield Label("count", text, x, depth + 10 if down > 0 else -15)


def _rounded(count: int) -> str:
    for size, letter in (10**9, "G"), (10**6, "M"), (10**3, "k"):
        if count >= 10 * size:
            return f"{count // size}{letter}"
    return str(count)
