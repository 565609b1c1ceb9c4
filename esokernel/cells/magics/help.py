"""%help."""

from ...languages.registry import all_dialects, dialect_named
from ...views.html import Bundle
from ...views.tables import dialect_reference, reference
from ..errors import BadMagic, quoted, suggestion
from ..parser import MagicLine
from ..request import Context, Request
from .table import MAGICS, Magic, magic

_LASTING = "With one % a setting lasts for later cells, and with %% for its own cell alone."


@magic(
    "%help [TOPIC]",
    "List the magics, or explain one of them or a dialect",
    completions=lambda typing: _topics(),
)
def explain(line: MagicLine, request: Request) -> None:
    @line.blamed()
    def display(context: Context) -> None:
        context.frontend.display(_help_on(line.argument))

    request.effects.append(display)


def magic_reference(magic: Magic) -> Bundle:
    rows = [(magic.usage, magic.help), *((f"  {typed}", text) for typed, text in magic.details)]
    if magic.is_setting:
        return reference(f"%{magic.name}", "A setting", rows, [_LASTING])
    return reference(f"%{magic.name}", "For its own cell", rows)


def _topics() -> list[str]:
    return [*MAGICS, *(dialect.name for dialect in all_dialects())]


def _help_on(topic: str) -> Bundle:
    name = topic.lower().lstrip("%")
    if name in ("", "magics"):
        listed = sorted(MAGICS.values(), key=lambda each: (not each.is_setting, each.name))
        rows = [(each.usage, each.help) for each in listed]
        notes = [_LASTING, "For a dialect's commands, try %help eso2d."]
        return reference("Magics", "They go at the top of a cell, above the program.", rows, notes)
    if name in MAGICS:
        return magic_reference(MAGICS[name])
    if dialect := dialect_named(topic):
        return dialect_reference(dialect)
    advice = suggestion(name, _topics()) or " Name a magic or a dialect."
    raise BadMagic(f"there is no help on {quoted(topic)}.{advice}")
