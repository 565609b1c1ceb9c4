"""Help at the cursor: completion, inspection, and whether a console has a whole cell."""

import re
from typing import NamedTuple

from ..languages.registry import dialect_named
from ..views.html import Bundle
from ..views.tables import dialect_reference, notice
from ..views.text import glyph
from .magics import MAGICS
from .magics.help import magic_reference
from .magics.table import Typing
from .parser import MAGIC, MagicLine, is_preamble
from .reader import parse_request
from .request import Request
from .state import NotebookState


class Completion(NamedTuple):
    matches: list[str]
    start: int


class _Caret(NamedTuple):
    above: Request  # what the earlier lines ask for
    before: str  # the caret's line, up to the caret
    after: str

    @property
    def among_magics(self) -> bool:
        return not self.above.source.lines


def _caret(state: NotebookState, code: str, cursor: int) -> _Caret:
    above, _, before = code[:cursor].rpartition("\n")
    return _Caret(parse_request(above, state.settings), before, code[cursor:].partition("\n")[0])


def complete(state: NotebookState, code: str, cursor: int) -> Completion:
    caret = _caret(state, code, cursor)
    typed, choices = _choices(state, caret.before) if caret.among_magics else ("", [])
    matches = [each for each in choices if each.lower().startswith(typed.lower())]
    return Completion(matches, cursor - len(typed) if matches else cursor)


def _choices(state: NotebookState, before: str) -> tuple[str, list[str]]:
    """The word that is being typed, and the words that could complete it."""
    if match := re.fullmatch(r"(%%?)[a-z]*", before):
        names = [name for name in MAGICS if match[1] == "%%" or not MAGICS[name].takes_body]
        return before, [match[1] + name for name in names]
    match = MAGIC.match(before)
    magic = MAGICS.get(match[2]) if match else None
    if magic is None or (magic.uses_files and not state.files):
        return "", []
    word = re.split(r"\s", before)[-1]
    earlier = before.removesuffix(word).split()[1:]
    return word, list(magic.completions(Typing(word, earlier, state)))


def inspect(state: NotebookState, code: str, cursor: int, detailed: bool) -> Bundle | None:
    caret = _caret(state, code, cursor)
    line, dialect = caret.before + caret.after, caret.above.settings.dialect
    if caret.among_magics and (match := MAGIC.match(line)):
        return _about_magic(match[2], line[match.end() :] if caret.before[match.end() :] else "")
    if dialect is None or (caret.among_magics and is_preamble(line)):
        return None
    # Explain the character after the caret. If that is a space, explain the one before the caret.
    after, before = caret.after[:1], caret.before[-1:]
    character = after.strip() or before.strip() or after or before
    if not character:
        return None
    command = dialect.commands.get(character)
    meaning = command.help if command else dialect.explain_unknown(character)
    if command is None and dialect.ignores_unknown:
        meaning += " It does nothing."
    text = f"{glyph(character)}  {meaning}  ({dialect.title})"
    table = ["", dialect_reference(dialect)["text/plain"]] if detailed else []
    return notice(text, *table)


def _about_magic(name: str, argument_at_caret: str) -> Bundle | None:
    if dialect := dialect_named(argument_at_caret):
        return dialect_reference(dialect)
    return magic_reference(MAGICS[name]) if name in MAGICS else None


def is_complete(code: str) -> bool:
    """A program ends with an empty line, since any row might be followed by another."""
    lines = code.split("\n")
    return (len(lines) > 1 and not lines[-1]) or all(map(_stands_alone, lines))


def _stands_alone(text: str) -> bool:
    match = MAGIC.match(text)
    if match is None:
        return is_preamble(text)
    line, magic = MagicLine(match[2], text, 1), MAGICS.get(match[2])
    return magic is None or (line.lasts and not magic.needs_program(line))
