"""What the drawing's signs mean."""

from functools import cache
from typing import NamedTuple

from ..html import render
from ..text import SPACE
from .drawing import TINTS, Drawing

MARK_NAMES = {
    "start": "start",
    "last": "last cell",
    "loop": "the loop",
    "cut": "cut off",
    "error": "error",
    "breakpoint": "breakpoint",
}


class Sign(NamedTuple):
    kind: str
    meaning: str

    @property
    def svg(self) -> str:
        """The sign by itself, in colours that show on light and dark pages."""
        return _sign_svg(self.kind)


def legend(drawing: Drawing) -> list[Sign]:
    """Only the signs that this drawing has."""
    path = drawing.path
    signs = [Sign(kind, name) for kind, name in MARK_NAMES.items() if kind in drawing.marked]
    most = max(path.counts.values(), default=0)
    if most:
        signs.insert(1, Sign("path", "path"))
        signs.append(Sign("tints", f"ran 1 to {most:,} times") if most > 1 else Sign("tint", "ran"))
    if any(pen.jumps for pen in drawing.pens.values()):
        signs.insert(2, Sign("jump", "jump"))
    if path.branches and drawing.finished:
        signs.append(Sign("count", "times it went that way"))
    return signs + _value_signs(drawing)


def _value_signs(drawing: Drawing) -> list[Sign]:
    notes = [
        note for column in drawing.values.values() for note in column if note.kind != "heading"
    ]
    if any(note.beneath for note in notes):
        value = "top of the stack after the cell, with the values under it to its left"
    elif drawing.machine.memory_rows(1)[0].kind == "stack":
        value = "top of the stack after the cell"
    else:
        value = "accumulator after the cell"
    kinds = {"value" if note.kind == "literal" else note.kind for note in notes}
    meanings = {"value": value, "tested": "value tested", "read": "read", "printed": "printed"}
    spaced = {note.kind for note in notes if SPACE in note.text}
    if first := next((kind for kind in ("read", "printed") if kind in spaced), None):
        meanings[first] += f" ({SPACE} is a space)"
    signs = [Sign(kind, meaning) for kind, meaning in meanings.items() if kind in kinds]
    if len(notes) > len(drawing.values):
        has_last = any(note.text.startswith("…") and note.text != "…" for note in notes)
        ending = " (…n is the last)" if has_last else ""
        signs.append(Sign("lines", f"a line for each time it ran{ending}"))
    return signs


@cache
def _sign_svg(kind: str) -> str:
    return render("sign.svg", kind=kind, tints=TINTS)
