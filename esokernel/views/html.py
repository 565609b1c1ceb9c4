"""Renders the templates."""

import re
from binascii import b2a_base64
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from .scripts import player_script, static_file

if TYPE_CHECKING:
    from jinja2 import BytecodeCache, Environment
    from jinja2.bccache import Bucket
    from markupsafe import Markup

Bundle = dict[str, str]  # one display, by MIME type

_HERE = Path(__file__).parent
_FIELD = re.compile(r"%[.\d]*[sd]")


def render(template: str, **values: object) -> str:
    compiled = _environment().get_template(template)
    context = compiled.new_context(values)
    try:
        return "".join(compiled.root_render_func(context))
    finally:
        # Macros and their context form a reference cycle. If it is not broken, all the values stay
        # alive, and garbage collection adds a sixth to the time of drawing a long run.
        context.vars.clear()
        context.parent.clear()


def bundle(template: str, text: str, **values: object) -> Bundle:
    return {"text/html": render(template, **values), "text/plain": text}


def formatted(rows: Iterable[Sequence[object]], pattern: str) -> "Markup":
    """A filter that joins `pattern % row` for each row, and escapes the text for each `%s`.

    Values beyond the pattern's fields are ignored. It is several times as fast as a template's
    loop, which escapes every number too.
    """
    from markupsafe import Markup

    columns = (
        map(_escaped, column) if field == "%s" else column
        for field, column in zip(_FIELD.findall(pattern), zip(*rows, strict=True), strict=False)
    )
    return Markup("".join(map(pattern.__mod__, zip(*columns, strict=True))))


_escaped = lru_cache(maxsize=4096)(escape)


def data_url(svg: str) -> str:
    return "data:image/svg+xml;base64," + b2a_base64(svg.encode(), newline=False).decode()


@cache
def _environment() -> "Environment":
    # Imported here so that neither the kernel's start nor the command pays for it.
    from jinja2 import Environment, FunctionLoader, StrictUndefined

    environment = Environment(
        loader=FunctionLoader(_template_source),
        autoescape=True,
        undefined=StrictUndefined,
        auto_reload=False,
        bytecode_cache=_compiled_templates(),
    )
    environment.globals.update(static_file=static_file, player_script=player_script)
    environment.filters.update(data_url=data_url, formatted=formatted)
    environment.policies["json.dumps_kwargs"] = {
        "separators": (",", ":"),
        "ensure_ascii": False,
        "check_circular": False,
    }
    return environment


def _compiled_templates() -> "BytecodeCache | None":
    """Caches compiled templates in a temporary folder: compiling takes as long as ten pictures."""
    from jinja2 import FileSystemBytecodeCache

    class OptionalCache(FileSystemBytecodeCache):
        def dump_bytecode(self, bucket: "Bucket") -> None:
            with suppress(OSError):  # the disk is full, or the folder was cleaned away
                super().dump_bytecode(bucket)

    try:
        return OptionalCache()
    except (OSError, RuntimeError):
        return None


def _template_source(name: str) -> tuple[str, str, None]:
    """A template without its line breaks and indentation, which only lay out the file."""
    path = _HERE / "templates" / name
    return re.sub(r"\n *", "", path.read_text(encoding="utf-8")), str(path), None
