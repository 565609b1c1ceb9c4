"""Finds a dialect by name or file, among ours and those that other packages add."""

import os.path
import re
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple

from ..engine.dialect import Command, Dialect
from ..engine.spelling import nearest

# Our modules, with the names and extensions for which each is tried first, so that a run loads only
# its own language. This only orders the search: each dialect lists its own names.
_MODULES = {
    "plusorminus": "plusorminus pom .pom plusorminusoriginal pomoriginal",
    "plusorminus2": "plusorminus2 pom2 .pom2",
    "eso2d": "eso2d e2d .e2d",
    "plunge": "plunge .plunge",
    "labyrinth": "labyrinth pc .pc labyrinthzig lb zig .lb",
    "befunge": "befunge93 befunge b93 .b93 .befunge .bf befunge93wide",
    "fish": "fish ><> .fish",
}
# These languages were added after plug-ins became possible, so an installed plug-in that has one of
# their names or extensions keeps it.
_YIELDING = ("befunge", "fish")
_ENTRY_POINTS = "esokernel.dialects"


class UnknownDialect(ValueError):
    """One line that says what to choose instead."""


class Plugins(NamedTuple):
    dialects: list[Dialect[Any]]
    problems: list[str]


@cache
def _dialects_in(module: str) -> list[Dialect[Any]]:
    values = vars(import_module(f".{module}", __package__)).values()
    return [value for value in values if isinstance(value, Dialect)]


def built_in() -> list[Dialect[Any]]:
    return [dialect for module in _MODULES for dialect in _dialects_in(module)]


def _keeping_their_names() -> list[Dialect[Any]]:
    return [each for name in _MODULES if name not in _YIELDING for each in _dialects_in(name)]


@cache
def plugins() -> Plugins:
    """Loaded only when a plug-in could have a name, since scanning packages is slow."""
    from importlib.metadata import entry_points

    found = Plugins([], [])
    for entry in entry_points(group=_ENTRY_POINTS):
        try:
            dialect = entry.load()
            _validate(dialect, [*_keeping_their_names(), *found.dialects])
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
    added = plugins().dialects
    ours = [each for each in built_in() if not any(_answers_to(one, each.name) for one in added)]
    return ours + added


def _candidates(key: str) -> Iterator[Dialect[Any]]:
    """Every dialect, the likeliest for `key` first. Each is imported only when it is reached."""
    modules = sorted(_MODULES, key=lambda module: key not in _MODULES[module].split())
    if modules[0] in _YIELDING:
        yield from plugins().dialects
    for module in modules:
        yield from _dialects_in(module)
    yield from plugins().dialects


def _simplified(name: str) -> str:
    return "".join(name.lower().split()).replace("-", "").replace("_", "")


def _answers_to(dialect: Dialect[Any], name: str) -> bool:
    return _simplified(name) in map(_simplified, (dialect.name, *dialect.aliases))


def dialect_named(name: str) -> Dialect[Any] | None:
    return next((each for each in _candidates(_simplified(name)) if _answers_to(each, name)), None)


def find_dialect(name: str) -> Dialect[Any]:
    """Raises UnknownDialect if there is none."""
    if dialect := dialect_named(name):
        return dialect
    names = {alias: each.name for each in all_dialects() for alias in (each.name, *each.aliases)}
    if meant := nearest(name.strip("\"'“”‘’=:(.) "), names):
        advice = f"Did you mean {names[meant]}?"
    else:
        choices = ", ".join(dialect.name for dialect in all_dialects())
        advice = f"Choose from {choices}. A plug-in can add another language."
    raise UnknownDialect(
        " ".join([f"There is no dialect {name[:60]!r}.", advice, *plugins().problems])
    )


def dialect_of_file(name: str) -> Dialect[Any] | None:
    extension = os.path.splitext(name)[1].lower()
    return next((each for each in _candidates(extension) if extension in each.extensions), None)
