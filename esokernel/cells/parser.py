"""Splits a cell's text into its magics and its program. It knows no magic by name."""

import re
import shlex
from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from ..engine.files import UnreadableFile
from ..engine.source import Source, split_lines
from ..languages.registry import UnknownDialect
from ..views.images.errors import CannotSave
from ..views.text import visible
from .errors import BadMagic, CellError, error_at
from .typography import about_typography

QUARTO_OPTION = re.compile(r"#\| [a-z][a-z0-9._-]*:")
# The editor is sent these three patterns, so they must mean the same in JavaScript.
MAGIC = re.compile(r"(%%?)([a-z]{3,}(?:_[a-z]+)*)(?![A-Za-z0-9])")
MARKER = re.compile(r"\s*%?#+\s*(BEGIN|END) (SOLUTION|HIDDEN TESTS|MARK SCHEME)[\s#]*")
COMMENT = re.compile(
    r"%#"
    # nbgrader may indent its stub. An indented "%#" could be commands, so two words must follow.
    r"|\s+%# +[A-Za-zÀ-ӿ]{2,} +[A-Za-zÀ-ӿ]{2,}"
    f"|{QUARTO_OPTION.pattern}"
)
_MOST_QUOTED = 200_000  # shlex is too slow for a longer line


@dataclass(frozen=True)
class MagicLine:
    name: str
    line: str
    number: int

    @property
    def lasts(self) -> bool:
        """Whether the magic was written with one percent sign, so that a setting lasts."""
        return not self.line.startswith("%%")

    @property
    def text(self) -> str:
        """What follows the name and one space, as typed."""
        rest = self.line.lstrip("%")[len(self.name) :]
        return rest[1:] if rest[:1].isspace() else rest

    @property
    def argument(self) -> str:
        return self.text.strip()

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Turns a magic's error into one that names this line. It also works as a decorator."""
        try:
            yield
        except UnreadableFile as error:
            failure = CellError(visible(f"Line {self.number}: {error}"), "FileError")
        except (BadMagic, CannotSave, UnknownDialect) as error:
            column = len(self.line) - len(self.text.lstrip()) + 1 if self.argument else 1
            failure = error_at(self.line, self.number, column, f"%{self.name}: {error}")
        else:
            return
        raise failure.with_advice(about_typography(self.line, self.number)) from None


@dataclass(frozen=True)
class Cell:
    magics: list[MagicLine]
    program: Source
    body: list[str]  # every line below the magics, as typed
    head: Sequence[str] = ()  # every line above those: the magics, and comments among them


def is_marker(line: str) -> bool:
    """Whether the line is one of nbgrader's markers, such as ### BEGIN SOLUTION."""
    return "#" in line and bool(MARKER.fullmatch(line))


def is_preamble(line: str) -> bool:
    """Whether a line can stand among the magics without starting the program."""
    return not line.strip() or bool(COMMENT.match(line)) or is_marker(line)


def split_cell(text: str, first_number: int = 1, take_body: Container[str] = ()) -> Cell:
    """Below a magic that is named in `take_body`, no line is a magic or a program."""
    lines, magics, start = split_lines(text), [], 0
    for number, line in enumerate(lines, first_number):
        if match := MAGIC.match(line):
            magics.append(MagicLine(match[2], line, number))
        elif not is_preamble(line):
            break
        start += 1
        if match and match[2] in take_body:
            return Cell(magics, Source([], []), lines[start:], lines[:start])
    body = lines[start:]
    return Cell(magics, _program(body, first_number + start), body, lines[:start])


def _program(lines: list[str], first_number: int) -> Source:
    numbers = range(first_number, first_number + len(lines))
    if not any(map(is_marker, lines)):
        return Source.from_lines(lines, numbers)
    kept = [index for index, line in enumerate(lines) if not is_marker(line)]
    return Source.from_lines([lines[index] for index in kept], [numbers[index] for index in kept])


def shell_words(text: str, *, escapes: bool = True) -> list[str]:
    """Words that are quoted as in a shell."""
    if len(text) > _MOST_QUOTED:
        raise BadMagic(f"the line is longer than {_MOST_QUOTED:,} characters.")
    lexer = shlex.shlex(text.replace("\xa0", " "), posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    lexer.escape = "\\" if escapes else ""
    try:
        return list(lexer)
    except ValueError as error:
        unfinished = "a quote is never closed" if "quot" in str(error) else "it ends in '\\'"
        raise BadMagic(f"{unfinished}.") from None
