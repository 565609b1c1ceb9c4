"""What the drawing's signs mean."""

from collections.abc import Iterator
from functools import cache
from itertools import starmap
from typing import NamedTuple

from ..html import render
from ..text import SPACE
from .drawing import Drawing
from .tints import TINTS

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
    """Only the signs that this drawing has, and that do not explain themselves."""
    path = drawing.path
    signs = [Sign(kind, name) for kind, name in MARK_NAMES.items() if kind in drawing.marked]
    if any(pen.jumps for pen in drawing.pens.values()):
        signs.append(Sign("jump", "jump"))
    if (most := max(path.counts.values(), default=0)) > 1:
        signs.append(Sign("tints", f"ran 1 to {most:,} times"))
    if path.branches and drawing.labelled:
        has_times = any(note.kind == "times" for each in drawing.values.values() for note in each)
        signs.append(
            Sign("count", "times that way, or with that value" if has_times else "times that way")
        )
    if any(starmap(drawing.shows_number, path.written.items())):
        signs.append(Sign("data", "a number that the program wrote"))
    if not all(starmap(drawing.shows_number, path.written.items())):
        signs.append(Sign("rewritten", "a command that the program wrote"))
    return signs + list(_value_signs(drawing))


def _value_signs(drawing: Drawing) -> Iterator[Sign]:
    notes = [note for column in drawing.values.values() for note in column]
    cells = [note.text if note.kind == "heading" else note.cell for note in notes]
    notes = [note for note in notes if note.kind != "heading"]
    kinds = {note.kind for note in notes}
    if kinds & {"value", "literal"}:
        has_stack = drawing.machine.memory_rows(1)[0].kind == "stack"
        value = "top of the stack" if has_stack else "accumulator"
        beneath = " (grey: under it)" if any(note.beneath for note in notes) else ""
        lines = ", a line for each visit" if len(notes) > len(drawing.values) else ""
        has_last = any(note.text.startswith("…") and note.text != "…" for note in notes)
        last = " (…n is the last)" if has_last else ""
        yield Sign("value", f"{value} afterward{beneath}{lines}{last}")
    if any(cell.startswith("t[") for cell in cells):
        repeats = any(note.cell for note in notes)  # else each cell is named once, in a heading
        yield Sign("cell", "tape cell n, which the pointer is on" + " (grey: as above)" * repeats)
    elif any(cells):
        yield Sign("place", "the cell (line:column) read or written")
    spaced = [note.kind for note in notes if SPACE in note.text]
    for kind in "tested", "read", "printed":
        if kind in kinds:
            names_space = spaced and kind == ("read" if "read" in spaced else "printed")
            yield Sign(kind, f"{kind} ({SPACE} is a space)" if names_space else kind)


@cache
def _sign_svg(kind: str) -> str:
    return render("sign.svg", kind=kind, tints=TINTS)
