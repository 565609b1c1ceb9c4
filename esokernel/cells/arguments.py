"""Readers of the words and numbers that magics take."""

import re
from collections.abc import Sequence

from .errors import BadMagic, quoted, suggestion


def one_of(word: str, choices: Sequence[str]) -> str:
    if word.lower() not in choices:
        listed = f"{', '.join(choices[:-1])} or {choices[-1]}"
        raise BadMagic(f"{quoted(word)} is not {listed}.{suggestion(word, choices)}")
    return word.lower()


def integer(text: str) -> int:
    """Digits may be grouped, as in 1,000, since our own messages write numbers that way."""
    if re.fullmatch(r"[-+]?([0-9]{1,3}([,_][0-9]{3}){1,30}|[0-9]{1,100})", text):
        return int(text.replace(",", ""))
    if power := re.fullmatch(r"([0-9]{1,20})[eE]([0-9]{1,2})", text):
        return int(power[1] + "0" * int(power[2]))
    raise BadMagic(f"{quoted(text)} is not a whole number.")


def count(text: str) -> int:
    if (number := integer(text)) < 0:
        raise BadMagic(f"{quoted(text)} is below 0.")
    return number
