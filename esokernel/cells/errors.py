"""The failure of a cell, as its user should read it."""

import difflib
from collections.abc import Iterable

from ..views.text import clipped, visible


class CellError(Exception):
    """`kind` stands where Python would show an exception's class."""

    def __init__(self, message: str, kind: str = "UsageError") -> None:
        super().__init__(message)
        self.kind = kind


def quoted(text: str) -> str:
    return f"'{visible(clipped(text, 60))}'"


def suggestion(word: str, known: Iterable[str], cutoff: float = 0.6) -> str:
    """A question to append to a message, if any known word is near."""
    nearest = difflib.get_close_matches(word[:60], list(known), n=1, cutoff=cutoff)
    return f" Did you mean {visible(nearest[0])}?" if nearest else ""
