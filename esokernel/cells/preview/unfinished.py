"""Tells a magic that is half typed, such as `%in` or `%lang es`, from one that is wrong."""

import re
from typing import Any

from ..assist import complete
from ..errors import BadMagic
from ..magics import MAGICS
from ..parser import MagicLine, shell_words
from ..request import Request
from ..state import NotebookState

_BLAMED_LINE = re.compile(r"Line (\d+)")
_MOST_CHOICES = 12


def unfinished_magic(request: Request) -> dict[str, Any] | None:
    """The line, and a hint that the editor shows in place of the run while the cursor is there."""
    program = request.cell.program
    # A name of under three letters is no magic yet, so it has become the program's first row.
    if program.lines and (hint := _about_name(program.lines[0])):
        return {"line": program.numbers[0], "hint": hint}
    blamed = _BLAMED_LINE.match(str(request.problem))
    for line in request.cell.magics:
        if blamed and line.number == int(blamed[1]):
            hint = _about_arguments(line) if line.name in MAGICS else _about_name(line.line)
            return {"line": line.number, "hint": hint} if hint else None
    return None


def _about_name(text: str) -> str:
    if not re.fullmatch(r"%%?[a-z]*", text):
        return ""
    matches = _completions(text)
    return _usage(matches[0].lstrip("%")) if len(matches) == 1 else "  ".join(matches)


def _about_arguments(line: MagicLine) -> str:
    if not line.argument or line.line.endswith((" ", "=")) or _has_open_quote(line):
        return _usage(line.name)
    matches = _completions(line.line)
    if matches == line.argument.split()[-1:]:  # the word is whole, and another must follow
        return _usage(line.name)
    return "  ".join(matches[:_MOST_CHOICES])


def _has_open_quote(line: MagicLine) -> bool:
    try:
        shell_words(line.text)
    except BadMagic:
        return True
    return False


def _completions(text: str) -> list[str]:
    return complete(NotebookState(files=False), text, len(text)).matches


def _usage(name: str) -> str:
    return f"{MAGICS[name].usage}: {MAGICS[name].help}"
