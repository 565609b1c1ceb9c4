"""A minotaur as the picture and the debugger see it."""

from collections.abc import Sequence

from ...engine.grid import moved
from ...engine.machine import MemoryRow
from ...engine.steps import Cursor, Registers
from .minotaur import Minotaur, heading_of
from .values import Value, is_character, to_public

_SHOWN_VALUES = 12
_SHOWN_CHARACTERS = 24


def cursor(minotaur: Minotaur) -> Cursor:
    asleep = minotaur.sleep > 0
    place = minotaur.stood if asleep else moved(minotaur.place, minotaur.velocity)
    return Cursor(minotaur.number, place, heading_of(minotaur.velocity), minotaur.colour, asleep)


def registers(minotaur: Minotaur) -> Registers:
    stack = minotaur.stack
    return Registers(to_public(stack[-1]) if stack else None, None, len(stack))


def stack_row(stack: Sequence[Value], owner: Minotaur | None = None) -> MemoryRow:
    top = tuple(map(to_public, stack[-_SHOWN_VALUES:]))
    owned = (cursor(owner), _literal(owner.literal), _label(owner)) if owner else (None, "", "")
    return MemoryRow("stack", top, len(stack) - len(top), len(stack) - 1, False, *owned)


def _label(minotaur: Minotaur) -> str:
    label = f"minotaur {minotaur.number + 1}, colour {minotaur.colour}"
    return f"{label}, asleep" if minotaur.sleep else label


def _literal(literal: int | list[int] | None) -> str:
    if isinstance(literal, list):
        end = literal[-_SHOWN_CHARACTERS:]
        return '"' + "".join(chr(each) if is_character(each) else "?" for each in end)
    return "" if literal is None else str(literal)
