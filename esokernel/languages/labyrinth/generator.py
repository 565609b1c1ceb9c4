"""One row of strings and numbers to print, which both Labyrinth tables read alike."""

import re
from collections.abc import Iterator
from itertools import groupby

from esokernel.plugin import code_points

# nbgrader finds markers such as BEGIN SOLUTION anywhere in a line, so split a string inside each.
_INSIDE_MARKER = r"(?:(?<=BEGIN)|(?<=END))(?= SOLUTION| HIDDEN TESTS| MARK SCHEME)"


def generate(text: str) -> str:
    code_points(text)
    program: list[str] = []
    for piece in _pieces(text):
        if piece == "\n" and program and program[-1] == "p":
            program[-1] = "P"
        else:
            program += [_literal(piece), "p"]
    return "".join(program) + "Q"


def _fits_in_string(character: str) -> bool:
    """Line breaks, no-break spaces and invisible characters would not survive in a cell."""
    return character.isprintable() and character != '"'


def _pieces(text: str) -> Iterator[str]:
    for fits, characters in groupby(text, _fits_in_string):
        stretch = "".join(characters)
        yield from re.split(_INSIDE_MARKER, stretch) if fits else stretch


def _literal(piece: str) -> str:
    # Two digits are shorter than a string of one character.
    if len(piece) == 1 and (ord(piece) < 100 or not _fits_in_string(piece)):
        return str(ord(piece))
    return f'"{piece}"'
