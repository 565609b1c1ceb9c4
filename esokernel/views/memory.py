"""Memory as rows of labelled boxes."""

import colorsys
from functools import lru_cache
from itertools import count, islice, repeat
from typing import NamedTuple

from ..engine.machine import Machine, MemoryRow
from ..engine.memory import Memory, own_accumulators
from ..engine.steps import Shown
from .grid_cells import cell_name, written_places
from .text import visible
from .value_text import describe_value

_MOST_ROWS = 24
_MOST_FAR_CELLS = 6
_GREY = "#888888"
_SUMMARY_REACH = 5
# A fork usually adds 3 to the colour. That turns the hue by the golden angle, so hues stay apart.
_TURN_PER_COLOUR = 0.381966 / 3


class Box(NamedTuple):
    value: str
    character: str = ""  # what the value prints as
    caption: str = ""


class MemoryView(NamedTuple):
    kind: str
    label: str
    hue: str
    boxes: tuple[Box, ...]
    focus: int  # which box is the accumulator or the top
    owner: int | None = None  # the number of the cursor whose memory this is

    @property
    def summary(self) -> str:
        """The boxes around the focus, as one line of text."""
        if self.kind == "cells":
            return ", ".join(
                f"{box.value} at {box.caption}".removesuffix(" at ") for box in self.boxes
            )
        low, high = max(0, self.focus - _SUMMARY_REACH), self.focus + _SUMMARY_REACH + 1
        words = [box.value for box in self.boxes[low:high]]
        if self.kind == "tape":
            words[self.focus - low] = f"[{words[self.focus - low]}]"
        elif self.boxes and self.boxes[-1].caption == "reading" and high >= len(self.boxes):
            words[-1] = f"(reading {words[-1]})"
        if low:
            words.insert(0, "…")
        if high < len(self.boxes):
            words.append("…")
        return " ".join(words)


@lru_cache(maxsize=256)
def hue_of(colour: int) -> str:
    """A cursor's colour number as a CSS colour that shows on both light and dark pages."""
    channels = colorsys.hls_to_rgb((0.6 + colour * _TURN_PER_COLOUR) % 1, 0.5, 0.7)
    return "#" + bytes(round(channel * 235) for channel in channels).hex()


def memory_views(machine: Machine) -> list[MemoryView]:
    return cursor_views(machine) + far_cell_views(machine)


def cursor_views(machine: Machine) -> list[MemoryView]:
    """The memory of the oldest cursors."""
    views = list(map(view_of, machine.memory_rows(_MOST_ROWS)[:_MOST_ROWS]))
    if (hidden := machine.cursor_count - _MOST_ROWS) > 0:
        views.append(MemoryView("", f"and {hidden:,} more", _GREY, (), -1))
    return views


def far_cell_views(machine: Machine) -> list[MemoryView]:
    """A row for the written cells that lie too far from the text to be drawn, if there are any."""
    grid, written = machine.grid, machine.written_cells()
    places = list(islice(written_places(grid, written, near=False), _MOST_FAR_CELLS + 1))
    boxes = [Box(describe_value(written[at]), caption=cell_name(grid, at)) for at in places]
    if len(boxes) > _MOST_FAR_CELLS:
        boxes[-1] = Box("…")
    return [MemoryView("cells", "far cells", _GREY, tuple(boxes), -1)] if boxes else []


def kept_memory_views(memory: Memory) -> list[MemoryView]:
    """Every part of a kept memory."""
    first, base = max(0, memory.pointer - 16), max(0, len(memory.stack) - 24)
    tape = memory.tape[first : first + 32]
    rows = [
        MemoryRow("tape", tape, first, memory.pointer, len(memory.tape) > first + 32),
        MemoryRow("stack", memory.stack[base:], base, len(memory.stack) - 1),
        *(MemoryRow(name, (value,)) for name, value in own_accumulators(memory).items()),
    ]
    return list(map(view_of, rows))


def view_of(row: MemoryRow) -> MemoryView:
    kind, values, first, focus, continues, owner, literal, label = row
    # The cache's key is the values' descriptions, so that it holds no huge array or integer.
    short = values if kind in ("tape", "accumulator") else tuple(map(describe_value, values))
    boxes = _boxes(kind, short, first, continues, literal)
    focus = focus - first + 1 if first else focus
    if owner is None:
        return MemoryView(kind, label or kind, hue_of(0), boxes, focus)
    return MemoryView(kind, label or kind, hue_of(owner.colour), boxes, focus, owner.number)


@lru_cache(maxsize=1024)
def _boxes(
    kind: str, values: tuple[Shown | str, ...], first: int, continues: bool, literal: str
) -> tuple[Box, ...]:
    indexes = count(first) if kind == "tape" else repeat(None)
    boxes = list(map(_box, values, indexes))
    if kind == "stack" and boxes:
        boxes[-1] = Box(boxes[-1].value, caption="top")
    if first:
        boxes.insert(0, Box("…", caption=f"{first:,} more"))
    if continues:
        boxes.append(Box("…"))
    if literal:
        boxes.append(Box(visible(literal), caption="reading"))
    return tuple(boxes) or (Box("empty"),)


@lru_cache(maxsize=4096)
def _box(value: Shown | str, index: int | None) -> Box:
    character = f"‘{chr(value)}’" if isinstance(value, int) and 32 <= value < 127 else ""
    return Box(str(value), character, "" if index is None else str(index))
