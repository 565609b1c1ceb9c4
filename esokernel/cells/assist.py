"""Help at the cursor: completion, inspection, and whether a console has a whole cell."""

import glob
import os.path
import re
from typing import Any, NamedTuple

from ..engine.dialect import Dialect
from ..languages.registry import UnknownDialect, all_dialects, find_dialect
from ..views.html import Bundle
from ..views.tables import dialect_reference, notice
from ..views.text import glyph
from .checks import OPTIONS, STATUSES
from .help import help_on, topics
from .magics import MAGICS
from .parser import MAGIC, BadMagic, is_preamble
from .workspace import Workspace

_NEEDS_PROGRAM = ("input", "args", "trace", "debug", "name", "writefile")
_MOST_FILES = 200


class Completion(NamedTuple):
    matches: list[str]
    start: int


class _Spot(NamedTuple):
    before: str  # the cursor's line up to the cursor
    line: str
    among_magics: bool
    dialect: Dialect[Any] | None


def _spot(workspace: Workspace, code: str, cursor: int) -> _Spot:
    *above, before = code[:cursor].split("\n")
    dialect, among_magics = workspace.settings.dialect, True
    for line in above:
        match = MAGIC.match(line)
        if not (match or is_preamble(line)):
            among_magics = False
            break
        if match and match[2] == "lang":
            dialect = _dialect(line[match.end() :]) or dialect
    return _Spot(before, before + code[cursor:].partition("\n")[0], among_magics, dialect)


def _dialect(name: str) -> Dialect[Any] | None:
    try:
        return find_dialect(name.strip())
    except UnknownDialect:
        return None


def complete(workspace: Workspace, code: str, cursor: int) -> Completion:
    spot = _spot(workspace, code, cursor)
    word = re.split(r"\s", spot.before)[-1]
    choices: list[str] = []
    if spot.among_magics and re.fullmatch(r"%%?[a-z]*", spot.before):
        signs = "%%" if word.startswith("%%") else "%"
        choices = [signs + name for name in MAGICS if (signs, name) != ("%", "writefile")]
    elif spot.among_magics and (match := MAGIC.match(spot.before)):
        previous = spot.before.removesuffix(word).split()[-1:]
        choices = _arguments(workspace, match[2], "".join(previous), word)
    matches = [each for each in choices if each.lower().startswith(word.lower())]
    return Completion(matches, cursor - len(word) if matches else cursor)


def _arguments(workspace: Workspace, magic: str, previous: str, word: str) -> list[str]:
    if magic == "lang" or (magic, previous) == ("check", "--lang"):
        return [dialect.name for dialect in all_dialects()]
    if magic == "help":
        return topics()
    if magic == "name":
        return list(workspace.programs)
    if magic == "check":
        if previous in OPTIONS and OPTIONS[previous].read:
            return list(STATUSES) if previous == "--status" else []
        return [*(workspace.programs if previous.startswith("%") else ()), *OPTIONS]
    if magic in ("run", "load", "writefile") and word.isprintable():
        paths = sorted(glob.glob(glob.escape(word) + "*"))[:_MOST_FILES]
        return [path + os.sep * os.path.isdir(path) for path in paths]
    return list(MAGICS[magic].words) if magic in MAGICS else []


def inspect(workspace: Workspace, code: str, cursor: int, detailed: bool) -> Bundle | None:
    spot = _spot(workspace, code, cursor)
    if spot.among_magics and (match := MAGIC.match(spot.line)):
        argument = spot.line[match.end() :].strip()
        on_dialect = match[2] == "lang" and len(spot.before) > match.end() and _dialect(argument)
        try:
            return help_on(argument if on_dialect else match[2])
        except BadMagic:
            return None
    if spot.dialect is None or (spot.among_magics and is_preamble(spot.line)):
        return None
    # The character after the cursor, as a block cursor would cover it; at a gap, the one before.
    after, before = spot.line[len(spot.before) :][:1], spot.before[-1:]
    character = after.strip() or before.strip() or after or before
    if not character:
        return None
    command = spot.dialect.commands.get(character)
    meaning = command.help if command else spot.dialect.explain_unknown(character)
    text = f"{glyph(character)}  {meaning}  ({spot.dialect.title})"
    table = ["", dialect_reference(spot.dialect)["text/plain"]] if detailed else []
    return notice(text, *table)


def is_complete(code: str) -> bool:
    """A program ends with an empty line, since any row might be followed by another."""
    lines = code.split("\n")
    if len(lines) > 1 and not lines[-1]:
        return True
    for line in lines:
        match = MAGIC.match(line)
        if not match:
            if not is_preamble(line):
                return False
        elif (
            match[2] in _NEEDS_PROGRAM
            or (match[1] == "%%" and match[2] in MAGICS)
            or (match[2] == "check" and line[match.end() :].lstrip()[:1] in ("-", ""))
        ):
            return False
    return True
