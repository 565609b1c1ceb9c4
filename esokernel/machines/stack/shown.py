"""A cursor and its memory, as the picture and the debugger see them."""

from collections.abc import Sequence

from ...engine.machine import MemoryRow
from ...engine.steps import Cursor, Registers
from .cursor import StackCursor, heading_of
from .values import Value, is_character, shown_value

_SHOWN_VALUES = 12
_SHOWN_CHARACTERS = 24


def cursor(source: StackCursor) -> Cursor:
    asleep, colour = source.sleep > 0, source.variables.get("colour", 0)
    place = source.stood if asleep else source.place
    return Cursor(source.number, place, heading_of(source.velocity), colour, asleep)


def registers(source: StackCursor) -> Registers:
    stack = source.stack
    return Registers(shown_value(stack[-1]) if stack else None, None, len(stack))


def row(kind: str, label: str, values: Sequence[Value]) -> MemoryRow:
    top = tuple(map(shown_value, values[-_SHOWN_VALUES:]))
    return MemoryRow(kind, top, len(values) - len(top), len(values) - 1, label=label)


def stack_row(owner: StackCursor, cursor_name: str, has_company: bool) -> MemoryRow:
    label = []
    if has_company or "colour" in owner.variables:
        label.append(f"{cursor_name} {owner.number + 1}")
    if "colour" in owner.variables:
        label.append(f"colour {owner.variables['colour']}")
    if owner.sleep:
        label.append("asleep")
    stack = row("stack", ", ".join(label), owner.stack)
    return stack._replace(owner=cursor(owner), literal=_literal(owner))


def _literal(owner: StackCursor) -> str:
    if owner.collected is not None:
        end = owner.collected[-_SHOWN_CHARACTERS:]
        return owner.quote + "".join(chr(each) if is_character(each) else "?" for each in end)
    return "" if owner.digits is None else str(owner.digits)
