"""Finds a dialect by name or file, among ours and those that other packages add."""

import difflib
import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import PurePath
from typing import Any

from ..engine.dialect import Command, Dialect
from .eso2d import ESO2D
from .labyrinth import LABYRINTH, LABYRINTH_ZIG
from .plunge import PLUNGE
from .plusorminus import ORIGINAL, PLUSORMINUS
from .plusorminus2 import PLUSORMINUS2

BUILT_IN: tuple[Dialect[Any], ...] = (
    PLUSORMINUS,
    ORIGINAL,
    PLUSORMINUS2,
    ESO2D,
    PLUNGE,
    LABYRINTH,
    LABYRINTH_ZIG,
)
_ENTRY_POINTS = "esokernel.dialects"


class UnknownDialect(ValueError):
    """One line that says what to choose instead."""


@dataclass
class Plugins:
    dialects: list[Dialect[Any]] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)


@cache
def plugins() -> Plugins:
    """Loaded only when a name is not one of ours, since scanning packages is slow."""
    from importlib.metadata import entry_points

    found = Plugins()
    for entry in entry_points(group=_ENTRY_POINTS):
        try:
            dialect = entry.load()
            _validate(dialect, [*BUILT_IN, *found.dialects])
        except (Exception, SystemExit) as error:
            cause = f"{type(error).__name__}: {error}"
            found.problems.append(f"The plug-in {entry.name} did not load ({cause}).")
        else:
            found.dialects.append(dialect)
    return found


def _validate(dialect: object, others: list[Dialect[Any]]) -> None:
    if not isinstance(dialect, Dialect):
        raise TypeError("its entry point is not a dialect")
    if not re.fullmatch(r"[a-z0-9][a-z0-9_-]*", dialect.name):
        raise ValueError("its name must be lower-case letters, digits and hyphens")
    if any(_answers_to(other, dialect.name) for other in others):
        raise ValueError(f"the name {dialect.name} is taken")
    for character, command in dialect.commands.items():
        if len(character) != 1 or not isinstance(command, Command):
            raise TypeError(f"{character!r} must be one character, with a Command")


def all_dialects() -> list[Dialect[Any]]:
    return [*BUILT_IN, *plugins().dialects]


def _simplified(name: str) -> str:
    return re.sub(r"[-_\s]", "", name.lower())


def _answers_to(dialect: Dialect[Any], name: str) -> bool:
    return _simplified(name) in map(_simplified, (dialect.name, *dialect.aliases))


def find_dialect(name: str) -> Dialect[Any]:
    for dialects in (lambda: BUILT_IN, lambda: plugins().dialects):
        for dialect in dialects():
            if _answers_to(dialect, name):
                return dialect
    names = {alias: each.name for each in all_dialects() for alias in (each.name, *each.aliases)}
    nearest = difflib.get_close_matches(name.lower()[:60], names, n=1, cutoff=0.5)
    choices = ", ".join(dialect.name for dialect in all_dialects())
    advice = f"Did you mean {names[nearest[0]]}?" if nearest else f"Choose from {choices}."
    raise UnknownDialect(
        " ".join([f"There is no dialect {name[:60]!r}.", advice, *plugins().problems])
    )


def dialect_of_file(name: str) -> Dialect[Any] | None:
    extension = PurePath(name).suffix.lower()
    for dialects in (lambda: BUILT_IN, lambda: plugins().dialects):
        for dialect in dialects():
            if extension in dialect.extensions:
                return dialect
    return None
