"""The tables of %watch as blocks."""

from collections.abc import Sequence

from ..watch import WatchColumn, WatchEntry, WatchTable
from .blocks import Block, column, flow, over, padded, paragraph, row, shape, text

_BLUE = "#2f81f7"
_PADDING = 5
_SMALL = 10


def watches(tables: Sequence[WatchTable], width: int) -> Block:
    return flow((_watch(table, width) for table in tables), width, gap=28, row_gap=10)


def _watch(table: WatchTable, width: int) -> Block:
    title = text(f"%watch {table.place}", "bold")
    if not table.columns:
        return row(title, text(table.caption), gap=8)
    body = row(*(_column(each, table.has_trends) for each in table.columns))
    width = min(width, max(body.width, 280))
    finding = Block()
    if table.finding:
        words = paragraph(table.finding, width - 16, "bold")
        finding = over("bar", padded(words, 8, 0), colour=_BLUE)
    signs = [(WatchEntry("n", pointed=True), table.pointed)] if table.pointed else []
    signs.append((WatchEntry("n", changed=True), "changed since the row above"))
    legend = (
        row(_entry(entry, 18), padded(text(meaning, "faint", _SMALL), 0, 1), gap=4)
        for entry, meaning in signs
    )
    caption = paragraph(table.caption, width)
    return column(title, caption, finding, body, flow(legend, width, gap=10), gap=3)


def _column(watched: WatchColumn, with_trend: bool) -> Block:
    texts = watched.heading, watched.trend, *(entry.text for entry in watched.entries)
    width = max(text(each).width for each in set(texts)) + 2 * _PADDING
    rule = shape("rule", width, 2)
    trend = _at_right(watched.trend, "bold" if watched.is_memory else "faint", width)
    return column(
        _at_right(watched.heading, "bold", width),
        rule,
        *(_entry(entry, width) for entry in watched.entries),
        *((rule, trend) if with_trend else ()),
    )


def _entry(entry: WatchEntry, width: int) -> Block:
    look = "bold" if entry.changed else "plain" if entry.pointed else "faint"
    block = _at_right(entry.text, look, width)
    if entry.pointed:
        block = over("box", block, colour=_BLUE)
    return over("tint", block, colour="#ffa01c", opacity=0.35) if entry.changed else block


def _at_right(words: str, look: str, width: int) -> Block:
    block = text(words, look)
    return Block(width, block.height, children=((width - _PADDING - block.width, 0, block),))
