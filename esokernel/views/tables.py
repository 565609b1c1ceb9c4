"""Reference tables, notices and the kept memory."""

from collections.abc import Sequence
from typing import Any

from ..engine.dialect import Dialect
from ..engine.memory import Memory
from .html import Bundle, bundle
from .key import command_key
from .memory import kept_memory_views
from .plain import plain_memory, plain_table
from .text import visible


def notice(*lines: str) -> Bundle:
    return {"text/plain": visible("\n".join(lines), keep_lines=True)}


def reference(
    title: str,
    summary: str,
    rows: Sequence[tuple[str, str]],
    notes: Sequence[str] = (),
    example: str = "",
) -> Bundle:
    """Things to type, each with its meaning."""
    blocks = f"{title}: {summary}", plain_table(rows), *notes, example and f"Example:\n{example}"
    text = "\n\n".join(filter(None, blocks))
    return bundle(
        "reference.html",
        text,
        title=title,
        summary=summary,
        rows=rows,
        notes=notes,
        example=example,
    )


def dialect_reference(dialect: Dialect[Any]) -> Bundle:
    rows = command_key(dialect, dialect.commands)
    example = dialect.example and f"%%lang {dialect.name}\n{dialect.example}"
    return reference(dialect.title, dialect.summary, rows, example=example)


def kept_memory(setting: str, memory: Memory) -> Bundle:
    views = kept_memory_views(memory)
    text = "\n".join([setting, *plain_memory(views)])
    return bundle("memory.html", text, setting=setting, memory=views)
