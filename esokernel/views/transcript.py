"""What a run read and printed, in pieces that each record their cell and step."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ..engine.run import Run
from ..engine.stops import Place
from .recording import Frame
from .text import NEWLINE, counted, numbered

SHORT = 240  # characters
_NAMES = {"\n": "a newline", " ": "a space", "\t": "a tab"}
_MOST_TIED = 600  # pieces that are linked to their cells; later text has no links


class Piece(NamedTuple):
    text: str
    kind: str = "seen"  # or "gap", or for one character "newline" or "unseen"
    place: Place | None = None
    step: int | None = None

    @property
    def shown(self) -> str:
        if self.kind == "newline":
            return NEWLINE
        return numbered(self.text) if self.kind == "unseen" else self.text


def printed_pieces(run: Run, frames: Sequence[Frame], most: int) -> list[Piece]:
    """The whole output, or its start and its end if it has more than `most` characters."""
    output, total = run.output, run.machine.console.printed
    origins = list(_printing(frames))
    if total <= most and total <= len(output):
        return _pieces(output, range(len(output)), origins)
    head = range(min(len(output), most * 2 // 3))
    tail = range(total - most // 3, total) if len(output) >= total else range(0)
    gap = Piece(f" … {counted(total - len(head) - len(tail), 'more character')} … ", "gap")
    return [*_pieces(output, head, origins), gap, *_pieces(output, tail, origins)]


def read_pieces(run: Run, frames: Sequence[Frame]) -> list[Piece]:
    console = run.machine.console
    text = console.input.text(0, min(console.position, SHORT))
    origins, offset = [], 0
    for expected, frame in enumerate(frames, 1):
        if frame.step != expected or offset >= len(text):
            break
        for visit in frame.visits:
            # A read of one byte of a multi-byte character matches no text, and gets no cell.
            if visit.read and text.startswith(visit.read[: len(text) - offset], offset):
                origins.append((offset, Piece(visit.read, "seen", visit.cursor.place, frame.step)))
                offset += len(visit.read)
    more = [Piece(" …", "gap")] if console.position > SHORT else []
    return _pieces(text, range(len(text)), origins) + more


def _printing(frames: Sequence[Frame]) -> Iterator[tuple[int, Piece]]:
    for frame in frames:
        offset = frame.printed
        for visit in frame.visits if frame.output else ():
            if visit.printed:
                yield offset, Piece(visit.printed, "seen", visit.cursor.place, frame.step)
                offset += len(visit.printed)


def _pieces(text: str, span: range, origins: list[tuple[int, Piece]]) -> list[Piece]:
    """A span of the text. `origins` are the pieces whose cells are known, with their offsets."""
    pieces: list[Piece] = []
    reached = span.start
    within = [(at, each) for at, each in origins if span.start - len(each.text) < at < span.stop]
    for offset, origin in within[:_MOST_TIED]:
        start, end = max(reached, offset), min(span.stop, offset + len(origin.text))
        if reached < start:
            pieces += split_unseen(Piece(text[reached:start]))
        pieces += split_unseen(Piece(text[start:end], "seen", origin.place, origin.step))
        reached = end
    pieces += split_unseen(Piece(text[reached : span.stop]))
    if not text.strip(" \n"):  # spaces and newlines alone would look like no output
        return [each._replace(text=one, kind="unseen") for each in pieces for one in each.text]
    return pieces


def split_unseen(piece: Piece) -> Iterator[Piece]:
    text, _, place, step = piece
    # Line by line, since a long output is mostly lines that can be seen whole.
    for part in filter(None, re.split("(\n)", text)):
        if part == "\n":
            yield Piece(part, "newline", place, step)
        elif part.isprintable():
            yield Piece(part, "seen", place, step)
        else:
            for seen, characters in groupby(part, str.isprintable):
                if seen:
                    yield Piece("".join(characters), "seen", place, step)
                else:
                    yield from (Piece(each, "unseen", place, step) for each in characters)


def plain_text(pieces: Sequence[Piece], *, keep_lines: bool = False) -> str:
    return "".join("\n" if keep_lines and each.text == "\n" else each.shown for each in pieces)


def explain_unseen(pieces: Sequence[Piece]) -> str:
    """What the numbers among these pieces stand for, if there are any."""
    unseen = {piece.text for piece in pieces if piece.kind == "unseen"}
    words = [f"{numbered(each)} is {name}" for each, name in _NAMES.items() if each in unseen]
    if any(piece.kind == "newline" for piece in pieces):
        words.insert(0, f"{NEWLINE} is character 10, a newline")
    if others := unseen - _NAMES.keys():
        first = min(others)
        words.append(f"{numbered(first)} is character {ord(first)}, which cannot be seen")
    return "; ".join(words)
