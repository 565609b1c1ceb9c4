"""Page layout for SVG, which has none of its own.

A block is a rectangle that holds a shape, other blocks, or both. Text is monospaced, so its width
is known without asking a font:

    column(row(text("Printed"), text("3 2 1", "bold"), gap=8), inset(drawing.svg()))

Only a block's parent knows where it stands. So equal blocks look the same anywhere, and an
animation draws each of them once.
"""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..html import render
from ..text import columns_taken, visible

TEXT_SIZE = 12
_LETTER, _LINE = 0.602, 1.5  # a character's width and a line's height, for a text size of 1
_SIGNS = "\u2190-\u2bff"  # arrows, mathematical signs, control pictures and shapes
_NARROW_SIGNS = "⋮"
# Each sign and each run of non-ASCII text is placed by itself, since its font may be another.
_ONE_SCRIPT = re.compile(f"[ -~]+|[{_SIGNS}]|[^ -~{_SIGNS}]+(?: +[^ -~{_SIGNS}]+)*")
_WORD = re.compile(r"[^ ]+ *| +")
_SIZE = re.compile(r'<svg[^>]* width="([\d.]+)"[^>]* height="([\d.]+)"')


class Block(NamedTuple):
    width: int = 0
    height: int = 0
    shape: str = ""  # SVG, under the children
    children: tuple[tuple[int, int, "Block"], ...] = ()

    def shapes(self, x: int = 0, y: int = 0) -> Iterator[tuple[int, int, "Block"]]:
        """Each shape as a block by itself, with its top left corner, from the back to the front."""
        if self.shape:
            yield x, y, self._replace(children=())
        for right, down, child in self.children:
            yield from child.shapes(x + right, y + down)

    def svg(self, title: str = "") -> str:
        return render("images/sheet.svg", block=self, title=title)


class Span(NamedTuple):
    text: str
    look: str = "plain"  # see shape.svg


def shape(kind: str, width: int, height: int, **values: object) -> Block:
    markup = render("images/shape.svg", kind=kind, width=width, height=height, **values)
    return Block(width, height, markup)


def text(words: str, look: str = "plain", size: int = TEXT_SIZE) -> Block:
    return line([Span(words, look)], size)


def line(spans: Iterable[Span], size: int = TEXT_SIZE) -> Block:
    parts, columns = [], 0
    for words, look in spans:
        for part in _ONE_SCRIPT.findall(visible(words)):
            # A sign such as ↵ comes from a proportional font, so it is fitted to its columns.
            taken = columns_taken(part)
            fits = part.isascii() or taken > len(part) or part in _NARROW_SIGNS
            fitted = 0 if fits else round(taken * size * _LETTER, 1)
            parts.append((round(columns * size * _LETTER, 1), part, look, fitted))
            columns += taken
    width = math.ceil(columns * size * _LETTER)
    return shape("text", width, round(size * _LINE), parts=parts, size=size)


def paragraph(words: str, width: int, look: str = "plain", size: int = TEXT_SIZE) -> Block:
    rows = (row for each in words.split("\n") for row in wrap([Span(each, look)], width, size))
    return column(*(line(row, size) for row in rows))


def wrap(spans: Iterable[Span], width: int, size: int = TEXT_SIZE) -> list[list[Span]]:
    """Rows that break between words, and within a word only if no row could hold it."""
    most = int(width / size / _LETTER)
    rows: list[list[Span]] = [[]]
    taken = 0
    for words, look in spans:
        for word in _WORD.findall(words):
            for part in [word] if columns_taken(word) <= most else word:
                if taken + columns_taken(part) > most:
                    rows.append([])
                    taken = 0
                row = rows[-1]
                before = row.pop().text if row and row[-1].look == look else ""
                row.append(Span(before + part, look))
                taken += columns_taken(part)
    return rows


def inset(svg: str) -> Block:
    """A whole SVG image, at its own size."""
    size = _SIZE.match(svg)
    assert size, "the image does not state its size"
    return Block(math.ceil(float(size[1])), math.ceil(float(size[2])), svg)


def row(*blocks: Block, gap: int = 0) -> Block:
    children, x = [], 0
    for block in blocks:
        children.append((x, 0, block))
        x += block.width + gap
    return _around(children)


def column(*blocks: Block, gap: int = 0) -> Block:
    """The blocks from top to bottom. An empty block is left out, with its gap."""
    children, y = [], 0
    for block in blocks:
        if block.height:
            children.append((0, y, block))
            y += block.height + gap
    return _around(children)


def flow(blocks: Iterable[Block], width: int, gap: int, row_gap: int = 2) -> Block:
    """The blocks from left to right, starting a new row where the next would not fit."""
    rows: list[list[Block]] = [[]]
    for block in blocks:
        if sum(each.width + gap for each in rows[-1]) + block.width > width:
            rows.append([])
        rows[-1].append(block)
    return column(*(row(*each, gap=gap) for each in rows), gap=row_gap)


def padded(block: Block, x: int, y: int) -> Block:
    return Block(block.width + 2 * x, block.height + 2 * y, children=((x, y, block),))


def centred(block: Block, width: int) -> Block:
    """The block in the middle of this width, or as it is if it is wider."""
    return padded(block, max(0, width - block.width) // 2, 0)


def over(kind: str, block: Block, **values: object) -> Block:
    """The block, on a shape of its own size."""
    return shape(kind, block.width, block.height, **values)._replace(children=((0, 0, block),))


def _around(children: Sequence[tuple[int, int, Block]]) -> Block:
    width = max((x + block.width for x, _, block in children), default=0)
    height = max((y + block.height for _, y, block in children), default=0)
    return Block(width, height, children=tuple(children))
