"""What pointing at a cell tells. Empty elements over the drawing carry it, with no script."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from typing import Any

from ...engine.characters import describe
from ...engine.dialect import Dialect
from ...engine.stops import Place
from ..narration import meaning
from ..text import counted, visible
from .drawing import Drawing
from .legend import MARK_NAMES


def hover_texts(dialect: Dialect[Any], drawing: Drawing) -> list[str]:
    """One for each spot of the viewport; empty where there is nothing to tell."""
    viewport, path = drawing.viewport, drawing.path
    remarks: dict[Place, str] = {}
    for at, remark in _remarks(drawing):
        remarks[at] = f"{remarks.get(at, '')} · {remark}"
    texts = []
    for place, now, written in zip(
        viewport.places, drawing.characters, viewport.written, strict=True
    ):
        if place is None or now is None:
            reason = "Cut off before the run" if place else "Ignored"
            texts.append(reason if written.strip() else "")
        else:
            count, quoted = path.counts.get(place, 0), place in path.quoted
            texts.append(_text(dialect, now, written, count, quoted, remarks.get(place, "")))
    for spot in drawing.comments:  # help on each letter would be most of a picture's bytes
        texts[spot] = "A comment\nNever ran"
    return texts


def stretches(texts: list[str], width: int) -> Iterator[tuple[str, int]]:
    """Neighbours in a row that tell the same can share one element."""
    for start in range(0, len(texts), width):
        for text, same in groupby(texts[start : start + width]):
            yield text, len(list(same))


def _remarks(drawing: Drawing) -> Iterator[tuple[Place, str]]:
    for place, ways in drawing.path.branches.items():
        for move, count in ways.most_common(4):
            to = "out"
            if move.then and drawing.machine.cell(*move.then) is not None:
                to = "to {}:{}".format(*drawing.machine.grid.locate(move.then))
            yield place, f"{count:,} {to}"
    for kind, name in MARK_NAMES.items():
        for place in drawing.marked.get(kind, ()):
            yield place, name


@lru_cache(maxsize=1024)
def _text(
    dialect: Dialect[Any], now: str, written: str, count: int, quoted: bool, remarks: str
) -> str:
    ran = (f"Ran {counted(count, 'time')}" if count else "Never ran") + remarks
    if now == (written or " "):
        is_idle_space = now == " " and not (count or remarks)
        return "" if is_idle_space else f"{meaning(dialect, now, quoted=quoted)}\n{ran}"
    was = _holding(dialect, written) if written else "no cell"
    return f"Was {was}\nNow {_holding(dialect, now)}\n{ran}"


def _holding(dialect: Dialect[Any], character: str) -> str:
    does = meaning(dialect, character) if character in dialect.commands else "Not a command"
    return f"{visible(describe(character))}: {does}"
