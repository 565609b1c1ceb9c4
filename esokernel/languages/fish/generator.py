"""Pushes a text's characters, the last one first, and prints them. Many are printed by a loop."""

import re

from esokernel.plugin import code_points

_LOOP = "01.\n>:?!;o"  # jumps to a second row, which prints until it meets a 0
_DIGITS = "0123456789abcdef"
# nbgrader finds its markers anywhere in a line, so a string is broken inside each.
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
    return _number(ord(character)) if character != "\0" else "12,"  # a half does not end the loop


def _number(number: int) -> str:
    if number < len(_DIGITS):
        return _DIGITS[number]
    fifteens, rest = divmod(number, 15)
    return f"{_number(fifteens)}f*" + (f"{_DIGITS[rest]}+" if rest else "")
