"""A cell's text, split into its magics and its program."""

import re
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ..engine.files import UnreadableFile
from ..engine.source import Source, split_lines
from ..languages.registry import UnknownDialect
from ..views.report import pointing_at
from ..views.text import visible
from .errors import CellError, quoted, suggestion
from .magics import MAGICS

MAGIC = re.compile(r"(%%?)([a-z]{3,}(?:_[a-z]+)*)(?![A-Za-z0-9])")
_MISPLACED = re.compile(rf"%%?({'|'.join(MAGICS)})(\s|$)")
_MARKER = re.compile(r"\s*###\s*(BEGIN|END) (SOLUTION|HIDDEN TESTS|MARK SCHEME)\s*")
_MOST_QUOTED = 200_000  # shlex reads one character at a time


class BadMagic(Exception):
    """Raised within `Magic.blamed`, which adds the place."""


@dataclass(frozen=True)
class Magic:
    name: str
    line: str
    number: int
    lasts: bool  # written with one percent sign

    @property
    def text(self) -> str:
        """What follows the name and one space, as typed."""
        rest = self.line.lstrip("%")[len(self.name) :]
        return rest[1:] if rest[:1].isspace() else rest

    @property
    def argument(self) -> str:
        return self.text.strip()

    def words(self, *, escapes: bool = True) -> list[str]:
        """The argument, quoted as in a shell."""
        if len(self.text) > _MOST_QUOTED:
            raise BadMagic(f"the line is longer than {_MOST_QUOTED:,} characters.")
        lexer = shlex.shlex(self.text.replace("\xa0", " "), posix=True)
        lexer.whitespace_split, lexer.commenters = True, ""
        lexer.escape = "\\" * escapes
        try:
            return list(lexer)
        except ValueError as error:
            unfinished = "a quote is never closed" if "quot" in str(error) else "it ends in '\\'"
            raise BadMagic(f"{unfinished}.") from None

    @contextmanager
    def blamed(self) -> Iterator[None]:
        try:
            yield
        except UnreadableFile as error:
            raise CellError(visible(f"Line {self.number}: {error}"), "FileError") from None
        except (BadMagic, UnknownDialect) as error:
            column = len(self.line) - len(self.text.lstrip()) + 1 if self.argument else 1
            raise error_at(self.line, self.number, column, f"%{self.name}: {error}") from None


@dataclass(frozen=True)
class Cell:
    magics: list[Magic]
    program: Source
    body: list[str]  # every line below the magics, as typed

    @property
    def names_dialect(self) -> bool:
        return any(magic.argument for magic in self.all("lang"))

    def all(self, name: str) -> list[Magic]:
        return [magic for magic in self.magics if magic.name == name]

    def last(self, name: str) -> Magic | None:
        return next(reversed(self.all(name)), None)


def error_at(line: str, number: int, column: int, message: str) -> CellError:
    return CellError(f"Line {number}, {visible(message)}\n{pointing_at(line, column)}")


def is_preamble(line: str) -> bool:
    """Whether a line can stand among the magics without starting the program."""
    return not line.strip() or line.startswith("%#") or bool(_MARKER.fullmatch(line))


def parse_cell(text: str, first_number: int = 1) -> Cell:
    lines, magics, start = split_lines(text), [], 0
    for number, line in enumerate(lines, first_number):
        if match := MAGIC.match(line):
            magics.append(_magic(match, line, number))
        elif not is_preamble(line):
            break
        start += 1
        if match and match[2] == "writefile":
            return Cell(magics, Source([], []), lines[start:])
    return Cell(magics, _program(lines[start:], first_number + start, text), lines[start:])


def _magic(match: re.Match[str], line: str, number: int) -> Magic:
    signs, name = match.groups()
    if name not in MAGICS:
        nearest = suggestion(f"%{name}", (f"%{each}" for each in MAGICS), cutoff=0.5)
        advice = nearest or " %help lists them."
        raise error_at(line, number, 1, f"column 1: there is no magic {quoted(match[0])}.{advice}")
    return Magic(name, line, number, signs == "%")


def _program(lines: list[str], first_number: int, text: str) -> Source:
    numbers = range(first_number, first_number + len(lines))
    for number, line in zip(numbers, lines, strict=True):
        if line[:1] == "%" and (match := _MISPLACED.match(line)):
            raise error_at(
                line,
                number,
                1,
                f"column 1: %{match[1]} is below the program's first line. "
                f"Move it up, above line {first_number}.",
            )
    if "###" not in text:
        return Source.from_lines(lines, numbers)
    kept = [index for index, line in enumerate(lines) if not _MARKER.fullmatch(line)]
    return Source.from_lines([lines[index] for index in kept], [numbers[index] for index in kept])
