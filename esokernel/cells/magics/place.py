"""The PLACE of %break and %watch: LINE:COLUMN, or one character."""

import re
from typing import Any

from ...engine.dialect import Dialect
from ...engine.grid import Grid
from ...engine.places import BadPlace, WrittenPlace, find_places
from ...engine.stops import Place
from ..errors import BadMagic, quoted

PLACE_HELP = ("PLACE", "LINE:COLUMN in this cell, or one character for every cell that holds it")


def read_place(text: str, hint: str = "Try 3:5, or @.") -> WrittenPlace:
    if len(text) == 1:
        return text
    if match := re.fullmatch(r"([0-9]{1,9}):([0-9]{1,9})", text):
        return int(match[1]), int(match[2])
    raise BadMagic(f"{quoted(text)} is neither LINE:COLUMN nor one character. {hint}")


def cells_at(written: WrittenPlace, dialect: Dialect[Any], grid: Grid) -> frozenset[Place]:
    try:
        return find_places(written, dialect, grid)
    except BadPlace as error:
        raise BadMagic(str(error)) from None
