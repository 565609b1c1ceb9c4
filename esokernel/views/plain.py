"""The picture's twin for a terminal."""

from collections.abc import Sequence

from .grid.board import Board
from .memory import MemoryView
from .text import in_columns
from .trace import Trace


def plain_picture(
    heading: str,
    board: Board,
    lanes: Sequence[MemoryView],
    trace: Trace | None,
    notes: Sequence[str],
) -> str:
    window = board.window
    digits = max(map(len, window.line_numbers), default=0)
    lines = [heading]
    for y, number in enumerate(window.line_numbers):
        row = "".join(each or " " for each in window.written[y * window.width :][: window.width])
        lines.append(f"{number:>{digits}} | {in_columns(row)}".rstrip())
    lines += plain_memory(lanes)
    if trace and trace.parts:
        rows = [(str(row.step), *row[2:]) for part in trace.parts for row in part]
        lines.append(
            plain_table([("step", "place", "command", "heading", "memory", "output"), *rows])
        )
    return "\n".join([*lines, *notes])


def plain_memory(lanes: Sequence[MemoryView]) -> list[str]:
    return [f"{lane.label}: {lane.summary}" if lane.summary else lane.label for lane in lanes]


def plain_table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
