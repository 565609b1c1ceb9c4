"""What the drawing's signs mean."""

from functools import cache
from typing import NamedTuple

from ..html import render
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
    if path.branches and drawing.finished:
        signs.append(Sign("count", "times it went that way"))
    kinds = {note.kind for notes in drawing.values.values() for note in notes}
    on_stack = drawing.machine.memory_rows(1)[0].kind == "stack"
    meanings = {
        "value": f"{'top of the stack' if on_stack else 'accumulator'} after the cell",
        "tested": "value tested",
        "read": "read",
        "printed": "printed",
    }
    signs += [Sign(kind, meaning) for kind, meaning in meanings.items() if kind in kinds]
    if any(len(notes) > 1 for notes in drawing.values.values()):
        signs.append(Sign("lines", "a line for each time it ran (…n is the last)"))
    return signs


@cache
def _sign_svg(kind: str) -> str:
    return render("sign.svg", kind=kind, tints=TINTS)
