"""Pygments lexers, which colour each command by its category in the dialect's table."""

import re
from collections.abc import Iterator
from typing import Any, ClassVar

from pygments.lexer import Lexer
from pygments.token import (
    Comment,
    Keyword,
    Number,
    Operator,
    Punctuation,
    String,
    Text,
    Whitespace,
    _TokenType,
)

from .cells.parser import MAGIC, is_marker, is_preamble
from .engine.dialect import Category, Dialect
from .languages.befunge import BEFUNGE93, BEFUNGE93_WIDE
from .languages.eso2d import ESO2D
from .languages.fish import FISH
from .languages.labyrinth import LABYRINTH, LABYRINTH_ZIG
from .languages.plunge import PLUNGE
from .languages.plusorminus import ORIGINAL, PLUSORMINUS
from .languages.plusorminus2 import PLUSORMINUS2
from .languages.registry import built_in, dialect_named, dialect_of_file

_Piece = tuple[_TokenType, str]

# JupyterLab's style, which nbconvert uses, colours little beyond these families of token.
_TOKENS: dict[Category, _TokenType] = {
    "steer": Keyword,
    "halt": Keyword.Reserved,
    "branch": Operator.Word,
    "memory": Punctuation,
    "compute": Number,
    "literal": Number.Integer,
    "io": String.Other,
    "nothing": Text,
}


class CellLexer(Lexer):
    """A notebook cell: magics, then a program in the dialect that they name.

    A lexer sees one cell at a time, so where `%lang` was in an earlier cell it guesses.
    """

    name = "esokernel"
    aliases = ["esokernel"]  # noqa: RUF012
    priority = -1  # .pc files stay pkg-config's
    dialect: ClassVar[Dialect[Any] | None] = None

    def __init_subclass__(cls) -> None:
        """A subclass gives the dialect to start in, and is found by that dialect's names."""
        if dialect := cls.dialect:
            cls.name = dialect.title
            cls.__doc__ = f"{dialect.title}: {dialect.summary}."  # for `pygmentize -H`
            cls.aliases = [dialect.name, *dialect.aliases, f"esokernel-{dialect.name}"]
            cls.filenames = [f"*{extension}" for extension in dialect.extensions]

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, _TokenType, str]]:
        index = 0
        for token, piece in _cell(re.findall(r"[^\n]+\n?|\n", text), self.dialect):
            yield index, token, piece
            index += len(piece)


def _cell(lines: list[str], dialect: Dialect[Any] | None) -> Iterator[_Piece]:
    for number, line in enumerate(lines):
        if magic := MAGIC.match(line):
            argument = line[magic.end() :]
            dialect = _chosen(magic[2], argument.strip()) or dialect
            yield Keyword.Namespace, magic[0]
            yield Text, argument
        elif is_preamble(line):
            yield Whitespace if line.isspace() else Comment.Single, line
        else:
            program = lines[number:]
            yield from _program(program, dialect or _likeliest("".join(program)))
            return


def _chosen(magic: str, argument: str) -> Dialect[Any] | None:
    if magic in ("lang", "eso"):
        return dialect_named(argument)
    return dialect_of_file(argument) if magic == "writefile" else None


def _likeliest(program: str) -> Dialect[Any]:
    """The smallest of the tables that explain most of the text, leaving words aside as prose."""
    used = set(re.sub(r"[A-Za-z]{2,}|\s", "", program))

    def doubt(dialect: Dialect[Any]) -> tuple[int, bool, int]:
        commands = dialect.commands
        halts = {key for key, each in commands.items() if each.operation.category == "halt"}
        lacks_halt = dialect.has_stack and halts.isdisjoint(re.sub(r'"[^"]*"', "", program))
        return len(used - commands.keys()), lacks_halt, len(commands)

    return min(built_in(), key=doubt)


def _program(lines: list[str], dialect: Dialect[Any]) -> Iterator[_Piece]:
    # A string that runs down the grid cannot be told from commands, so only a row's strings count.
    strings = [f"{quote}[^{quote}]*{quote}" for quote in map(re.escape, dialect.quotes)]
    pieces = re.compile("|".join([*strings, "."]), re.DOTALL)
    for number, line in enumerate(lines):
        if is_marker(line):
            yield Comment.Single, line
        elif dialect.skips_shebang and number == 0 and line.startswith("#!"):
            yield Comment.Hashbang, line
        else:
            for cells in pieces.findall(line):
                yield _token(cells, dialect), cells


def _token(cells: str, dialect: Dialect[Any]) -> _TokenType:
    if cells.isspace():
        return Whitespace
    if cells[0] not in dialect.commands:
        return Comment  # no error until it runs, so most likely prose
    category: Category = dialect.commands[cells[0]].operation.category
    return String.Double if cells[0] in dialect.quotes else _TOKENS[category]


class PlusOrMinusLexer(CellLexer):
    dialect = PLUSORMINUS


class PlusOrMinusOriginalLexer(CellLexer):
    dialect = ORIGINAL


class PlusOrMinus2Lexer(CellLexer):
    dialect = PLUSORMINUS2


class Eso2DLexer(CellLexer):
    dialect = ESO2D


class PlungeLexer(CellLexer):
    dialect = PLUNGE


class LabyrinthLexer(CellLexer):
    dialect = LABYRINTH


class LabyrinthZigLexer(CellLexer):
    dialect = LABYRINTH_ZIG


class Befunge93Lexer(CellLexer):
    dialect = BEFUNGE93


class Befunge93WideLexer(CellLexer):
    dialect = BEFUNGE93_WIDE


class FishLexer(CellLexer):
    dialect = FISH
