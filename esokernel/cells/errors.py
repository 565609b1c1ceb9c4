"""The failure of a cell, as its user should read it."""

from collections.abc import Iterable

from ..engine.spelling import nearest
from ..views.report import pointing_at
from ..views.text import clipped, visible


class CellError(Exception):
    """`kind` is shown as the error's name, where Python would show an exception's class."""

    def __init__(self, message: str, kind: str = "UsageError") -> None:
        super().__init__(message)
        self.kind = kind

    def with_advice(self, advice: Iterable[str]) -> "CellError":
        return CellError("\n".join([str(self), *map(visible, advice)]), self.kind)


class BadMagic(Exception):
    """A magic was used wrongly. Raise it inside `MagicLine.blamed`, which adds the place."""


def error_at(line: str, number: int, column: int, message: str) -> CellError:
    return CellError(f"Line {number}, {visible(message)}\n{pointing_at(line, column)}")


def quoted(text: str) -> str:
    return f"'{visible(clipped(text, 60))}'"


def suggestion(word: str, known: Iterable[str]) -> str:
    """A question to append to a message, if any known word is near."""
    meant = nearest(word, known)
    return f" Did you mean {visible(meant)}?" if meant else ""
