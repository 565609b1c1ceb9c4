"""The dashes and quotes that a word processor puts into a magic's line."""

import re

from ..engine.characters import describe

_PROCESSED = re.compile("([‐-―−])|[‘’“”„«»]")


def about_typography(line: str, number: int) -> list[str]:
    found = _PROCESSED.search(line)
    if found is None:
        return []
    plain = "'-' or '--'" if found[1] else "straight quotes"
    place = f"Line {number}, column {found.start() + 1}"
    return [f"{place} has {describe(found[0])}, as a word processor writes it. Type {plain}."]
