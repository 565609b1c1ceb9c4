"""%help, and the list of dialects."""

from typing import Any

from ..engine.dialect import Dialect
from ..languages.registry import UnknownDialect, all_dialects, find_dialect, plugins
from ..views.html import Bundle
from ..views.tables import dialect_reference, reference
from ..views.text import visible
from .checks import OPTIONS
from .errors import quoted, suggestion
from .magics import MAGICS, SETTINGS
from .parser import BadMagic

_LASTING = "With one % a setting lasts for later cells, and with %% for its own cell alone."


def topics() -> list[str]:
    return [*MAGICS, *(dialect.name for dialect in all_dialects())]


def help_on(topic: str) -> Bundle:
    name = topic.lower().lstrip("%")
    if name in ("", "magics"):
        rows = [(manual.usage, manual.help) for manual in MAGICS.values()]
        notes = [_LASTING, "For a dialect's commands, try %help eso2d."]
        return reference("Magics", "They go at the top of a cell, above the program.", rows, notes)
    if name in MAGICS:
        rows = [(MAGICS[name].usage, MAGICS[name].help)]
        if name == "check":
            rows += [(f"  {flag} {each.placeholder}", each.help) for flag, each in OPTIONS.items()]
        kind = "A setting" if name in SETTINGS else "For its own cell"
        return reference(f"%{name}", kind, rows, [_LASTING] * (name in SETTINGS))
    try:
        return dialect_reference(find_dialect(topic))
    except UnknownDialect:
        advice = suggestion(name, topics()) or " Name a magic or a dialect."
        raise BadMagic(f"there is no help on {quoted(topic)}.{advice}") from None


def dialect_list(current: Dialect[Any] | None) -> Bundle:
    chosen = f"The dialect is {current.name}." if current else "None is chosen yet."
    rows = [(dialect.name, dialect.summary) for dialect in all_dialects()]
    notes = [visible(problem) for problem in plugins().problems]
    return reference("Dialects", f"{chosen} Choose one with %lang NAME.", rows, notes)
