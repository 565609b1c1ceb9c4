"""The parts of the picture as blocks, for the still image and the animation alike."""

from collections.abc import Sequence

from ..content import Picture
from ..memory import MemoryView
from ..transcript import Piece
from .blocks import (
    Block,
    Span,
    centred,
    column,
    flow,
    inset,
    line,
    over,
    padded,
    paragraph,
    row,
    shape,
    text,
    wrap,
)

SMALL = 10
_NARROWEST, _WIDEST = 590, 1000  # for text, whatever the width of the grid
_LEFT_TO_RIGHT_MARK = "\u200e"
_LABEL = 60
_TINTS = {"Given": "#888888", "Read": "#a05af0", "Printed": "#1fa463"}


def text_width(grid_width: int) -> int:
    return max(_NARROWEST, min(grid_width, _WIDEST))


def card(*sections: Block, width: int) -> Block:
    """The sections on an opaque background, since the colour of the page is unknown."""
    body = column(*sections, gap=7)
    return over("card", padded(body._replace(width=max(body.width, width)), 16, 12))


def heading(title: str, status: str, headline: str, width: int, size: str = "") -> Block:
    start = row(text(title, "bold", 13), shape("status", 14, 20, status=status), gap=8)
    ending, size_note = paragraph(headline, width, size=13), padded(text(size, "faint"), 8, 1)
    return flow([start, ending, size_note] if size else [start, ending], width, gap=6)


def problems(picture: Picture, width: int) -> Block:
    advice = (callout(sentence, "#d9730d", width) for sentence in picture.advice)
    error = callout(picture.error, "#e5484d", width) if picture.error else Block()
    return column(error, *advice, gap=5)


def callout(message: str, colour: str, width: int) -> Block:
    lines = message.split("\n")
    # A caret stands under its character only if neither line is broken.
    unbroken = lines[-2:] if lines[-1].strip() == "^" else []
    prose = paragraph("\n".join(lines[: len(lines) - len(unbroken)]), width - 24)
    # Each span has its own position, so right-to-left text needs no direction marks here.
    source = (line(map(Span, each.split(_LEFT_TO_RIGHT_MARK))) for each in unbroken)
    return over("callout", padded(column(prose, *source), 12, 4), colour=colour)


def inputs(picture: Picture, width: int) -> Block:
    given = [Piece(picture.start)] if picture.start else []
    labelled = ("Given", given), ("Read", picture.read)
    return column(
        *(transcript(label, rows_of(pieces, width)) for label, pieces in labelled if pieces), gap=4
    )


def rows_of(pieces: Sequence[Piece], width: int, *, keep_lines: bool = False) -> list[list[Span]]:
    """The pieces, wrapped into rows that fit beside the label of a `transcript`."""
    lines: list[list[Span]] = [[]]
    for piece in pieces:
        lines[-1].append(Span(piece.shown, "plain" if piece.kind == "seen" else "faint"))
        if keep_lines and piece.text == "\n":
            lines.append([])
    return [each for spans in lines if spans for each in wrap(spans, width - _LABEL - 14)]


def transcript(label: str, rows: Sequence[Sequence[Span]]) -> Block:
    body = column(*map(line, rows or [[Span("nothing", "faint")]]))
    name = padded(text(label, "faint"), 0, 1)._replace(width=_LABEL)
    return row(name, over("tint", padded(body, 7, 1), colour=_TINTS[label]))


def legend(picture: Picture, width: int) -> Block:
    signs = []
    for sign in picture.legend:
        sample = inset(sign.svg)
        meaning = paragraph(sign.meaning, width - sample.width - 4, "faint", SMALL)
        signs.append(row(sample, padded(meaning, 0, 1), gap=4))
    return flow(signs, width, gap=12, row_gap=0)


def memory(views: Sequence[MemoryView], width: int) -> Block:
    return column(*(_memory_row(view, width) for view in views), gap=4)


def _memory_row(view: MemoryView, width: int) -> Block:
    label = over("bar", padded(text(view.label), 9, 2), colour=view.hue)
    label = label._replace(width=max(label.width, _LABEL))
    boxes = []
    for index, (value, character, caption) in enumerate(view.boxes):
        focused = index == view.focus
        spans = (
            Span(value, "bold" if focused else "plain"),
            Span(character and f" {character}", "faint"),
        )
        content = centred(padded(line(spans), 6, 2), 28)
        box = over("box", content, colour=view.hue if focused else None)
        under = text(caption, "faint", 9) if caption else Block()
        boxes.append(column(centred(box, under.width), centred(under, box.width)))
    return row(label, flow(boxes, width - label.width, gap=2))


def notes(sentences: Sequence[str], width: int) -> Block:
    return column(*(paragraph(each, width, "faint") for each in sentences), gap=3)


def key(picture: Picture, width: int) -> Block:
    """The commands that ran, and then, muted, those on the branches that were not taken."""
    if not (picture.key or picture.untaken):
        return Block()
    entries = [_command(*each, "plain", width) for each in picture.key]
    untaken = [_command(*each, "faint", width) for each in picture.untaken]
    if untaken:
        untaken.insert(0, text("Did not run:", "faint", 11))
    return column(
        shape("rule", width, 2),
        paragraph(f"{picture.summary}.", width, "faint", 11),
        *(flow(each, width, gap=16, row_gap=3) for each in (entries, untaken)),
        gap=4,
    )


def _command(names: str, meaning: str, look: str, width: int) -> Block:
    name = padded(paragraph(names, width // 2, "bold", 11), 5, 0)
    name = over("tint", name, colour="#ffa01c" if look == "plain" else "#888888")
    return row(name, paragraph(meaning, width - name.width - 6, look, 11), gap=6)
