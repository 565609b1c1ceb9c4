"""The picture as plain text, for a terminal."""

from collections.abc import Iterator, Sequence

from .content import Options, Picture
from .grid.viewport import Viewport
from .memory import MemoryView
from .text import in_columns
from .trace import StepTable
from .transcript import plain_text

_TRACE_COLUMNS = "step", "place", "command", "heading", "memory", "output"


def plain_picture(picture: Picture, options: Options, trace: StepTable | None) -> str:
    lines = [f"{picture.title}: {picture.headline}"]
    if picture.error and options.with_output:
        lines.append(picture.error)
    lines += picture.advice
    if picture.start:
        lines.append(f"started with {picture.start}")
    if picture.read:
        lines.append(f"read: {plain_text(picture.read)}")
    if picture.printed:
        lines.append(f"printed: {plain_text(picture.printed, keep_lines=options.with_output)}")
    lines += plain_grid(picture.drawing.viewport)
    lines += plain_memory(picture.memory)
    lines += [line for table in picture.watches for line in table.plain_lines()]
    lines.append(f"size: {picture.size}")
    for heading, commands in ([], picture.key), (["did not run:"], picture.untaken):
        if commands:
            lines += *heading, plain_table([(f"  {names}", text) for names, text in commands])
    if picture.help:
        lines.append(f"{picture.help} lists the rest.")
    if trace and trace.parts and options.steps:
        rows = [(str(row.step), *row[2:]) for part in trace.parts for row in part]
        lines.append(plain_table([_TRACE_COLUMNS, *rows]))
    return "\n".join([*lines, *picture.notes])


def plain_grid(viewport: Viewport) -> Iterator[str]:
    digits, width = max(map(len, viewport.line_numbers), default=0), viewport.width
    for y, number in enumerate(viewport.line_numbers):
        row = "".join([each or " " for each in viewport.written[y * width : (y + 1) * width]])
        yield f"{number:>{digits}} | {in_columns(row)}".rstrip()


def plain_memory(memory: Sequence[MemoryView]) -> list[str]:
    return [f"{view.label}: {view.summary}" if view.boxes else view.label for view in memory]


def plain_table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
