"""The text in the cells: the source's characters, and the numbers that the program wrote there."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping

from ...engine.steps import Number
from ...engine.stops import Place
from ..text import SPACE, glyph, numbered
from ..value_text import number_text
from .layout import Layout
from .path import Path
from .viewport import Viewport

_PHRASE = re.compile(r"\S+(?: \S+)+")
_WORDS = re.compile(r"(?<!\S)[A-Za-z]{2,}\S* [A-Za-z]{2,}")
_LETTERS = re.compile("[A-Za-z]{2}")

# A text element: its y, the x of each character or of them all together, and its text.
Text = tuple[int, str, str]


def command_in(path: Path, place: Place, number: Number) -> str:
    """The character that a written number stands for if the cell is code, or "" if it is data."""
    character = chr(int(number)) if place in path.rewritten and 32 < number < 0x110000 else ""
    is_text = place in path.quoted and character.isprintable()
    return character if is_text or character in path.commands else ""


def source_texts(
    viewport: Viewport,
    path: Path,
    layout: Layout,
    skipped: Container[Place],
    bold: Container[Place],
) -> dict[str, list[Text]]:
    """The source's characters, grouped by style."""
    texts: dict[str, list[Text]] = defaultdict(list)
    width, quoted = viewport.width, path.quoted
    xs = list(map(str, layout.columns.middles))
    for row, y in enumerate(layout.rows.middles):
        span = slice(row * width, (row + 1) * width)
        plain: dict[str, list[tuple[str, str]]] = defaultdict(list)
        for x, place, character in zip(
            xs, viewport.places[span], viewport.written[span], strict=True
        ):
            if (character in " " and place not in quoted) or place in skipped:
                continue
            look = "quoted" if place in quoted else "ran" if place in bold else "idle"
            if " " < character <= "~":
                plain[look].append((x, character))
            elif character.isprintable():  # only ASCII is sure to take one x for each character
                texts[look].append((y, x, glyph(character.strip(" ") or SPACE)))
            else:
                texts["unseen"].append((y, x, numbered(character).strip("‹›U+")))
        for look, signs in plain.items():
            places, characters = zip(*signs, strict=True)
            texts[look].append((y, " ".join(places), "".join(characters)))
    return texts


def written_texts(
    viewport: Viewport, path: Path, layout: Layout, written: Mapping[Place, Number], digits: int
) -> dict[str, list[Text]]:
    """The written cells' texts, grouped by style.

    A cell's corner shows the number of a written command, or the command that data replaced.
    """
    texts: dict[str, list[Text]] = defaultdict(list)
    for place, number in written.items():
        x, y = layout.middles[place]
        if command := command_in(path, place, number):
            texts["rewritten"].append((y, str(x), glyph(command)))
            corner = number_text(number, 4)
        else:
            # Programs clear an area by writing spaces. Those are drawn faintly, so other data
            # stands out.
            look = "blank" if number == ord(" ") else "data"
            texts[look].append((y - 1, str(x), number_text(number, digits)))
            corner = viewport.written[viewport.spots[place]].strip() * (place in path.counts)
        if corner:
            texts["corner"].append((y - 12, str(x - 12), "".join(map(glyph, corner))))
    return texts


def comment_spots(viewport: Viewport, used: Iterable[Place]) -> set[int]:
    """The spots of phrases that read as words, and that hold none of the used cells."""
    if not _LETTERS.search("".join(viewport.written)):
        return set()
    cells = [each or " " for each in viewport.written]
    for place in used:
        cells[viewport.spots[place]] = "\n"
    text, spots = "".join(cells), set[int]()
    for start in range(0, len(text), viewport.width):
        for phrase in _PHRASE.finditer(text, start, start + viewport.width):
            if _WORDS.search(phrase[0]):
                spots.update(range(*phrase.span()))
    return spots
