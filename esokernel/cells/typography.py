"""Characters in a magic's line that only look like plain ones.

A word processor changes dashes and quotes. An input method for Chinese or Japanese types wide
spaces and full-width letters. A web page can leave a space of no width in what is copied from it.
"""

import re
import unicodedata

from ..engine.characters import describe

_PROCESSED = re.compile("([‐-―−])|[‘’“”„«»]")
_ODD_SPACE = re.compile("[\u2000-\u200a\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\u200b\u2060\ufeff]")
# Among other wide characters, a full-width sign is ordinary punctuation.
_FULL_WIDTH = re.compile(r"(?<!\S)[!-~]*([！-～])[!-~！-～]*(?!\S)")
_QUOTED = re.compile(r"""'[^']*'|"[^"]*\"""")


def about_typography(line: str, number: int) -> list[str]:
    if found := _PROCESSED.search(line):
        plain = "'-' or '--'" if found[1] else "straight quotes"
        return [
            f"{_has(line, number, found.start())}, as a word processor writes it. Type {plain}."
        ]
    if advice := about_spaces(line, number):
        return advice
    if found := _FULL_WIDTH.search(_without_quoted(line)):
        plain = unicodedata.normalize("NFKC", found[0][:40])
        return [f"{_has(line, number, found.start(1))}. Type {plain} in half-width characters."]
    return []


def about_spaces(line: str, number: int) -> list[str]:
    """For a space that does not separate words. The one after a magic's name may be any space."""
    name = re.match(r"%*[a-z]*\s?", line)
    start, unquoted = name.end() if name else 0, _without_quoted(line)
    if found := _ODD_SPACE.search(unquoted, start):
        has = _has(line, number, found.start())
        return [f"{has}, which does not separate words. Type a plain space."]
    if found := _INVISIBLE.search(unquoted):
        return [f"{_has(line, number, found.start())}, which cannot be seen. Delete it."]
    return []


def _without_quoted(line: str) -> str:
    return _QUOTED.sub(lambda match: " " * len(match[0]), line)


def _has(line: str, number: int, index: int) -> str:
    return f"Line {number}, column {index + 1} has {describe(line[index])}"
