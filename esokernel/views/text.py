"""A user's text, made safe to look at: nothing invisible, and nothing that moves its neighbours."""

import re
import unicodedata
from functools import lru_cache

_CONTROL_PICTURES = {chr(code): chr(0x2400 + code) for code in range(0x20)} | {"\x7f": "␡"}
_SURROGATE = re.compile("[\ud800-\udfff]")
_LEFT_TO_RIGHT_MARK = "\u200e"


@lru_cache(maxsize=4096)
def glyph(character: str) -> str:
    """One character as one visible sign, for a cell of the grid."""
    if not character.isprintable():
        return _CONTROL_PICTURES.get(character, "⍰")
    return "◌" + character if unicodedata.category(character).startswith("M") else character


def visible(text: str, *, keep_lines: bool = False) -> str:
    """Control characters as their pictures, and other unprintable ones by number."""
    if text.isprintable():
        return text
    if keep_lines and "\n" in text:
        return "\n".join(map(visible, text.split("\n")))
    return "".join(
        each if each.isprintable() else _CONTROL_PICTURES.get(each) or f"‹U+{ord(each):04X}›"
        for each in text
    )


def with_spaces_shown(text: str) -> str:
    return visible(text).replace(" ", "␣")


def in_columns(text: str) -> str:
    """A row of a program for a terminal, in the order in which it was written."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(
        glyph(each) + _LEFT_TO_RIGHT_MARK * (unicodedata.bidirectional(each) in ("R", "AL", "AN"))
        for each in text
    )


def columns_taken(text: str) -> int:
    """How wide `in_columns(text)` is in a terminal."""
    return sum(1 + (unicodedata.east_asian_width(glyph(each)[0]) in "WF") for each in text)


def without_surrogates(text: str) -> str:
    """Half of a surrogate pair cannot be encoded, so it can be neither sent nor saved."""
    return text if text.isascii() else _SURROGATE.sub("\ufffd", text)


def clipped(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
