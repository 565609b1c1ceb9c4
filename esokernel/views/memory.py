"""Memory as rows of labelled boxes."""

import colorsys
from functools import lru_cache
from typing import NamedTuple

from ..engine.machine import Machine, MemoryRow
from ..engine.memory import Memory, Value
from .text import visible

MOST_MEMORY_ROWS = 24
_SHOWN_ELEMENTS = 16
_SUMMARY_REACH = 5
_GOLDEN_TURN = 0.381966  # hues this far apart stay distinct for longest

_ShortValue = int | str  # an array is described at once, so that nothing holds on to a huge one


class Slot(NamedTuple):
    value: str
    character: str = ""  # what the value prints as
    caption: str = ""
    focused: bool = False


class MemoryView(NamedTuple):
    label: str
    colour: str
    slots: tuple[Slot, ...]
    summary: str  # the same on one line, around the focus


@lru_cache(maxsize=256)
def cursor_colour(number: int) -> str:
    """Of middling lightness, so that it shows on light and dark pages."""
    channels = colorsys.hls_to_rgb((0.6 + number * _GOLDEN_TURN) % 1, 0.5, 0.7)
    return "#" + "".join(f"{round(channel * 235):02x}" for channel in channels)


def memory_views(machine: Machine) -> list[MemoryView]:
    return views_of(machine.memory_rows(MOST_MEMORY_ROWS), machine.cursor_count)


def views_of(lanes: list[MemoryRow], cursor_count: int) -> list[MemoryView]:
    views = list(map(_view_of, lanes))
    if (hidden := cursor_count - MOST_MEMORY_ROWS) > 0:
        views.append(MemoryView(f"and {hidden:,} more", "#888888", (), ""))
    return views


def kept_memory_views(memory: Memory) -> list[MemoryView]:
    """Every part of a kept memory."""
    first, base = max(0, memory.pointer - 16), max(0, len(memory.stack) - 24)
    tape = memory.tape[first : first + 32]
    lanes = [
        MemoryRow("tape", tape, first, memory.pointer, len(memory.tape) > first + 32),
        MemoryRow("stack", memory.stack[base:], base, len(memory.stack) - 1),
        *(MemoryRow(name, (value,)) for name, value in memory._own_accumulators),
    ]
    return views_of(lanes, 0)


def _view_of(lane: MemoryRow) -> MemoryView:
    kind, values, first, focus, continues, owner, literal = lane
    if kind != "stack":
        return _view(kind, kind, 0, values, first, focus, continues, literal)
    short = tuple([each if isinstance(each, int) else describe_value(each) for each in values])
    if owner is None:
        return _view(kind, kind, 0, short, first, focus, continues, literal)
    label = f"minotaur {owner.number + 1}, colour {owner.colour}{', asleep' * owner.asleep}"
    return _view(kind, label, owner.number, short, first, focus, continues, literal)


@lru_cache(maxsize=1024)
def _view(
    kind: str,
    label: str,
    number: int,
    values: tuple[_ShortValue, ...],
    first: int,
    focus: int,
    continues: bool,
    literal: str,
) -> MemoryView:
    slots = [_slot(kind, value, at, at == focus) for at, value in enumerate(values, first)]
    low, high = max(0, focus - first - _SUMMARY_REACH), focus - first + _SUMMARY_REACH + 1
    words = [
        f"[{slot.value}]" if slot.focused and kind == "tape" else slot.value
        for slot in slots[low:high]
    ]
    words = ["…"] * (first + low > 0) + words + ["…"] * (continues or high < len(slots))
    if first:
        slots.insert(0, Slot("…", caption=f"{first:,} more"))
    if continues:
        slots.append(Slot("…"))
    if literal:
        slots.append(Slot(visible(literal), caption="reading"))
        words.append(f"(reading {visible(literal)})")
    shown = tuple(slots) or (Slot("empty"),)
    return MemoryView(label, cursor_colour(number), shown, " ".join(words) or "empty")


@lru_cache(maxsize=4096)
def _slot(kind: str, value: _ShortValue, index: int, focused: bool) -> Slot:
    if kind == "stack":
        return Slot(str(value), "", "top" * focused, focused)
    character = (
        f"‘{chr(value)}’" if focused and isinstance(value, int) and 32 <= value < 127 else ""
    )
    return Slot(str(value), character, str(index) * (kind == "tape"), focused)


def describe_value(value: Value | None) -> str:
    """An array appears as a string where it reads as one."""
    if not isinstance(value, tuple):
        return "nothing" if value is None else str(value)
    head = value[:_SHOWN_ELEMENTS]
    more = f"… ({len(value):,} long)" if len(value) > len(head) else ""
    if head and all(0 < each < 0x110000 and _is_text(chr(each)) for each in head):
        return f'"{visible("".join(map(chr, head)))}"{more}'
    more = more or "…" * (len(head) > 6)
    return f"[{', '.join(map(str, head[:6]))}{more}]"


def _is_text(character: str) -> bool:
    return character.isprintable() or character == "\n"
