"""All that the editor needs to colour a cell and steer through it without asking again."""

from typing import Any

from ...engine.console import Console, Input
from ...engine.dialect import Dialect
from ...engine.memory import Memory
from ...engine.source import Source
from ...languages.registry import all_dialects
from ..magics import MAGICS
from ..parser import COMMENT, MAGIC, MARKER

_HEADINGS = {"right": (0, 1), "down": (1, 0), "left": (0, -1), "up": (-1, 0)}
_NAMES = {direction: name for name, direction in _HEADINGS.items()}


def catalogue(first: Dialect[Any] | None) -> dict[str, Any]:
    """`first` is the dialect that the kernel starts in."""
    return {
        "syntax": {"magic": MAGIC.pattern, "comment": COMMENT.pattern, "marker": MARKER.pattern},
        "magics": {name: magic.help for name, magic in MAGICS.items()},
        "dialects": [_table(dialect) for dialect in all_dialects()],
        "first": first and first.name,
    }


def _table(dialect: Dialect[Any]) -> dict[str, Any]:
    empty = dialect.start(Source([], []), Console(Input(), 0, None), Memory(), compile_after=None)
    commands = {
        character: {
            "category": command.operation.category,
            "help": command.help,
            "turns": _turns(dialect, character),
        }
        for character, command in dialect.commands.items()
    }
    return {
        "name": dialect.name,
        "aliases": dialect.aliases,
        "title": dialect.title,
        "flows": empty.grid.flows,
        "padding": dialect.padding,
        "quotes": dialect.quotes,
        "commands": commands,
    }


def _turns(dialect: Dialect[Any], character: str) -> dict[str, dict[str, str]]:
    """For each heading that this command changes: the cell that comes next, and the new heading."""
    turns = {}
    for name, heading in _HEADINGS.items():
        step = dialect.step_after(character, heading)
        if step != heading:
            after = dialect.heading_after(character, heading)
            turns[name] = {"step": _NAMES[step], "heading": _NAMES[after]}
    return turns
