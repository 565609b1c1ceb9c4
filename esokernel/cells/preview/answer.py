"""Reads a cell as it would be read if its notebook ran from the top, and previews it."""

from collections.abc import Sequence
from functools import lru_cache, reduce
from typing import Any

from ...engine.dialect import Dialect
from ...languages.registry import dialect_of_file
from ..checks.models import names_given
from ..magics import MAGICS
from ..reader import parse_request
from ..request import Request
from ..state import Settings
from .trial import outcome
from .unfinished import unfinished_magic


def preview(text: str, above: Sequence[str], first: Settings) -> dict[str, Any]:
    """`above` has the cells before this one, and `first` is the settings before them all.

    Of a program above, only the rows that look like magics matter, since they can get it refused.
    """
    request = parse_request(text, reduce(_settings_after, above, first))
    dialect = _dialect_shown(request, above, first)
    ignored = [index for index, each in enumerate(above) if _lang_is_ignored(each)]
    if request.problem and _lang_is_ignored(text):
        ignored.append(len(above))
    return {
        "dialect": dialect and dialect.name,
        "ignored": ignored,
        "unfinished": unfinished_magic(request),
        **outcome(request),
    }


@lru_cache(maxsize=1024)
def _settings_after(settings: Settings, text: str) -> Settings:
    return parse_request(text, settings).lasting


def _lang_is_ignored(text: str) -> bool:
    """Whether the cell seems to choose a dialect for later cells, and does not."""
    return "%lang" in text and _settings_after(Settings(), text).dialect is None


def _dialect_shown(request: Request, above: Sequence[str], first: Settings) -> Dialect[Any] | None:
    """A cell that writes or runs a file, or runs a named program, takes the dialect of that."""
    for line in request.cell.magics:
        target = line.argument.strip("\"'")
        if line.name in MAGICS and MAGICS[line.name].takes_body:
            return dialect_of_file(target)
        if line.name == "run" and not request.names_dialect:
            name = target.partition(" ")[0]
            dialect = dialect_of_file(name) or _dialect_of_named(name, above, first)
            return dialect or request.settings.dialect
    return request.settings.dialect


def _dialect_of_named(name: str, above: Sequence[str], settings: Settings) -> Dialect[Any] | None:
    dialect = None
    for text in above:
        request = parse_request(text, settings)
        if request.problem is None and name in names_given(request):
            dialect = request.settings.dialect
        settings = request.lasting
    return dialect
