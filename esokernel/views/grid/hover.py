"""The cells' tooltips. Empty elements over the drawing carry them, so they need no script."""

from collections.abc import Iterator
from functools import lru_cache
from html import escape
from itertools import groupby
from typing import Any

from ...engine.characters import describe
from ...engine.dialect import Dialect
from ...engine.steps import Number
from ...engine.stops import Place
from ..narration import meaning
from ..text import counted, visible
from ..value_text import number_text
from .drawing import Drawing
from .legend import MARK_NAMES


def hover_texts(dialect: Dialect[Any], drawing: Drawing) -> list[str]:
    """A tooltip for each spot of the viewport, empty where there is nothing to say."""
    viewport, path = drawing.viewport, drawing.path
    alike = list(zip(path.cells, viewport.written, path.counts_by_spot, strict=True))
    usual = {each: _text(dialect, *each) for each in set(alike)}
    texts = list(map(usual.__getitem__, alike))
    if drawing.machine.grid.flows:
        texts = [
            text if at or not text else "Ignored"
            for at, text in zip(viewport.places, texts, strict=True)
        ]
    for spot in drawing.comments:  # help on each letter would be most of a picture's bytes
        texts[spot] = "A comment\nNever ran"
    for place in path.quoted - path.written.keys():
        texts[viewport.spots[place]] = f"Part of a string\n{_ran(path.counts[place])}"
    for place, number in path.written.items():
        spot = viewport.spots[place]
        texts[spot] = _written_text(
            dialect, number, drawing.shows_number(place, number), *alike[spot]
        )
    for place, remark in _remarks(drawing):
        spot = viewport.spots[place]
        texts[spot] = f"{texts[spot] or _ran(0)} · {remark}"
    return texts


def hover_elements(texts: list[str], width: int) -> str:
    """The tooltips as HTML. Neighbours in a row with the same text share one element."""
    rows = (groupby(texts[start : start + width]) for start in range(0, len(texts), width or 1))
    return "".join([_element(text, len(list(same))) for row in rows for text, same in row])


@lru_cache(maxsize=1024)
def _element(text: str, cells: int) -> str:
    span = f' style="grid-column:span {cells}"' if cells > 1 else ""
    return f'<i{span} title="{escape(text)}"></i>' if text else f"<i{span}></i>"


def _remarks(drawing: Drawing) -> Iterator[tuple[Place, str]]:
    for place, ways in drawing.path.branches.items():
        for move, count in ways.most_common(4):
            to = "out"
            if move.then and drawing.machine.cell(*move.then) is not None:
                to = "to {}:{}".format(*drawing.machine.grid.locate(move.then))
            yield place, f"{count:,} {to}"
    for kind, name in MARK_NAMES.items():
        for place in drawing.marked.get(kind, ()) if kind != "cut" else ():
            yield place, name


def _ran(count: int) -> str:
    return f"Ran {counted(count, 'time')}" if count else "Never ran"


def _text(dialect: Dialect[Any], now: str | None, source: str, count: int) -> str:
    if now is None:
        return "Cut off before the run" if source.strip() else ""
    return "" if now == " " and not count else f"{meaning(dialect, now)}\n{_ran(count)}"


def _written_text(
    dialect: Dialect[Any], number: Number, is_data: bool, now: str | None, source: str, count: int
) -> str:
    lines = [f"Holds {number_text(number)}"]
    if not is_data:
        lines = [f"Now {_holding(dialect, now or ' ')}"]
    elif 32 < number < 127 and now:
        lines[0] += f", which is {describe(now)}"
    if source.strip() and (count or not is_data):
        lines.insert(0, f"Was {_holding(dialect, source)}")
    return "\n".join([*lines, _ran(count)] if count else lines)


def _holding(dialect: Dialect[Any], character: str) -> str:
    does = meaning(dialect, character) if character in dialect.commands else "Not a command"
    return f"{visible(describe(character))}: {does}"
