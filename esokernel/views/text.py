"""A user's text, made safe to look at: nothing invisible, and nothing that moves its neighbours."""

import re
import unicodedata
from functools import lru_cache

NEWLINE, SPACE = "↵", "␣"

# Common fonts lack these signs, so they are used only in the trace and where just one sign fits.
_CONTROL_PICTURES = {chr(code): chr(0x2400 + code) for code in range(0x20)}
_CONTROL_PICTURES |= {"\x7f": "␡", "\n": NEWLINE}
_TO_CONTROL_PICTURES = str.maketrans(_CONTROL_PICTURES)
_SURROGATE = re.compile("[\ud800-\udfff]")
_LEFT_TO_RIGHT_MARK = "\u200e"


@lru_cache(maxsize=4096)
def glyph(character: str) -> str:
    """One character as one visible sign."""
    if not character.isprintable():
        return _CONTROL_PICTURES.get(character, "⍰")
    return "◌" + character if unicodedata.category(character).startswith("M") else character


def numbered(character: str) -> str:
    """A character's number: in decimal below 256, and else as U+XXXX."""
    code = ord(character)
    return f"‹{code}›" if code < 256 else f"‹U+{code:04X}›"


def visible(text: str, *, keep_lines: bool = False) -> str:
    """Replaces newlines by arrows, and other invisible characters by their numbers."""
    if text.isprintable():
        return text
    if "\n" in text:
        return ("\n" if keep_lines else NEWLINE).join(map(visible, text.split("\n")))
    return "".join(each if each.isprintable() else numbered(each) for each in text)


def with_spaces_shown(text: str) -> str:
    return visible(text).replace(" ", SPACE)


def with_control_pictures(text: str) -> str:
    return with_spaces_shown(text.translate(_TO_CONTROL_PICTURES))


def in_columns(text: str) -> str:
    """A program's row for a terminal, with marks that keep right-to-left letters in place."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(
        glyph(each) + _LEFT_TO_RIGHT_MARK if _reads_leftward(each) else glyph(each) for each in text
    )


def _reads_leftward(character: str) -> bool:
    return unicodedata.bidirectional(character) in ("R", "AL", "AN")


def columns_taken(text: str) -> int:
    """How wide `in_columns(text)` is in a terminal."""
    return sum(2 if unicodedata.east_asian_width(glyph(each)[0]) in "WF" else 1 for each in text)


def without_surrogates(text: str) -> str:
    """Replace lone surrogates, which cannot be encoded and so can be neither sent nor saved."""
    return text if text.isascii() else _SURROGATE.sub("\ufffd", text)


def clipped(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"
