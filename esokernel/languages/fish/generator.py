"""Pushes a text's characters, the last one first, and prints them, with a loop if they are many."""

import re

from esokernel.plugin import code_points

_LOOP = "01.\n>:?!;o"  # jumps to a second row, which prints until it meets a 0
_DIGITS = "0123456789abcdef"
# nbgrader finds markers such as BEGIN SOLUTION anywhere in a line, so split a string inside each.
_INSIDE_MARKER = r"(?:(?<=BEGIN)|(?<=END))(?= )"


def generate(text: str) -> str:
    code_points(text)
    pushes = "".join(map(_push, text[::-1])).replace('""', "")
    pushes = re.sub(_INSIDE_MARKER, '""', pushes)
    if len(text) <= len(_LOOP):
        return pushes + "o" * len(text) + ";"
    return f"0{pushes}{_LOOP}"


def _push(character: str) -> str:
    """Line breaks, no-break spaces and invisible characters would not survive in a cell."""
    if character == '"':
        return _number(ord(character))
    if character.isprintable():
        return f'"{character}"'
    return _number(ord(character)) if character != "\0" else "12,"  # 0.5 prints as a NUL too


def _number(number: int) -> str:
    if number < len(_DIGITS):
        return _DIGITS[number]
    fifteens, rest = divmod(number, 15)
    return f"{_number(fifteens)}f*" + (f"{_DIGITS[rest]}+" if rest else "")
