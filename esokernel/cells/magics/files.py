"""%run, %load and %%writefile."""

import glob
import os.path
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...engine.dialect import Dialect
from ...engine.files import PATH_ERRORS, UnreadableFile, read_file
from ...engine.source import Source
from ...engine.writing import why_unwritten, write_whole
from ...languages.registry import built_in, dialect_of_file
from ...views.text import visible, without_surrogates
from ..errors import BadMagic, CellError, quoted, suggestion
from ..parser import MagicLine, shell_words
from ..request import Context, Request
from ..state import NotebookState, Program
from .table import Typing, always, magic

_MOST_FILES = 200


def file_names(typing: Typing) -> list[str]:
    """File names that complete the word. Each keeps the word's `~` or opening quote."""
    if not typing.word.isprintable():
        return []
    begun = os.path.expanduser(typing.word.lstrip("'\""))
    if typing.word.startswith("~") and os.sep not in typing.word:
        return [typing.word + os.sep] if os.path.isdir(begun) else []
    return [
        typing.word + path[len(begun) :] + (os.sep if os.path.isdir(path) else "")
        for path in sorted(glob.glob(glob.escape(begun) + "*"))[:_MOST_FILES]
    ]


@magic(
    "%run FILE [ARG ...]",
    "Run a program file, or else the program of that %name",
    completions=lambda typing: [*file_names(typing), *_runnable_names(typing.state)],
    uses_files=True,
    claims=["program"],
)
def run_file(line: MagicLine, request: Request) -> None:
    _refuse_program(request)

    @line.blamed()
    def read(context: Context) -> None:
        name, args = _file_and_arguments(line)
        if named := _named_program(name, context.state):
            request.source, dialect = named.source, None if request.names_dialect else named.dialect
        else:
            request.source = Source.from_text(read_file(name), name)
            dialect = dialect_for_file(name, request)
        request.args[:0] = args
        if dialect:
            request.settings = replace(request.settings, dialect=dialect)
        if request.settings.dialect is None:
            extension = quoted(Path(name).suffix)
            message = f"No dialect has the extension {extension} of {name}. Choose one with %lang."
            raise CellError(visible(f"Line {line.number}: {message}"), "FileError")

    request.effects.insert(0, read)  # other magics may need the program


def _runnable_names(state: NotebookState) -> list[str]:
    return [name for name in state.programs if name not in state.hidden_names]


def _named_program(name: str, state: NotebookState) -> Program | None:
    """None if %run should read a file instead. A file comes before a named program."""
    if state.files and _is_file(name):
        return None
    if name in state.hidden_names:
        raise BadMagic(f"{quoted(name)} was named in a cell of checks, so only checks run it.")
    if name in state.programs:
        return state.programs[name]
    if not state.files:
        raise BadMagic(f"no program is named {quoted(name)}.")
    if state.programs and not os.path.lexists(os.path.expanduser(name)):
        guess = suggestion(name, _runnable_names(state))
        raise UnreadableFile(f"There is no file {name}, and no program of that %name.{guess}")
    return None


def dialect_for_file(name: str, request: Request) -> Dialect[Any] | None:
    """The dialect that a file's extension chooses, or None if the cell's dialect stands."""
    dialect, chosen = dialect_of_file(name), request.settings.dialect
    if request.names_dialect:
        return None
    if chosen and name.lower().endswith(".bf"):
        # Befunge and Brainfuck both use .bf. A plug-in that claims it yields to Befunge alone.
        return None if dialect in built_in() or chosen.name.startswith("befunge") else dialect
    return dialect


@magic(
    "%load FILE",
    "Put a program file into this cell",
    completions=file_names,
    uses_files=True,
    claims=["program", "run", "new cell"],
)
def load_file(line: MagicLine, request: Request) -> None:
    _refuse_program(request)

    @line.blamed()
    def load(context: Context) -> None:
        name, extra = _file_and_arguments(line)
        if extra:
            raise BadMagic("name one file, in quotes if it has spaces.")
        program = Source.from_text(read_file(name), name).lines
        kept = [each for each in request.cell.head if each.strip()]
        magics = [f"%# {each}" if each == line.line else each for each in kept]
        if dialect := dialect_for_file(name, request):
            magics.append(f"%%lang {dialect.name}")
        context.frontend.offer_cell("\n".join([*magics, *program]), replace=True)

    request.effects.append(load)


@magic(
    "%%writefile [-a] FILE",
    "Write the rest of the cell to a file; -a appends",
    completions=file_names,
    needs_program=always,
    takes_body=True,
    uses_files=True,
    claims=["program", "run"],
)
def write_file(line: MagicLine, request: Request) -> None:
    words = shell_words(line.text, escapes=False)
    names = [word for word in words if word not in ("-a", "--append")]
    if len(names) != 1:
        raise BadMagic("name one file, in quotes if it has spaces.")
    name, append = names[0], len(words) > 1

    @line.blamed()
    def write(context: Context) -> None:
        text = without_surrogates("\n".join(request.cell.body))
        verb = "Appending to" if append else "Overwriting" if _is_file(name) else "Writing"
        try:
            write_whole(name, (text.removesuffix("\n") + "\n").encode(), append=append)
        except PATH_ERRORS as error:
            raise BadMagic(why_unwritten(name, error)) from None
        context.frontend.write(visible(f"{verb} {name}") + "\n")

    request.effects.append(write)


def _refuse_program(request: Request) -> None:
    if request.cell.program.lines:
        raise BadMagic("this cell has a program already. Use a cell of its own.")


def _file_and_arguments(line: MagicLine) -> tuple[str, list[str]]:
    """A name with spaces needs no quotes if the file exists. A backslash stays, for Windows."""
    if _is_file(line.argument):
        return line.argument, []
    words = shell_words(line.text, escapes=False)
    if not words:
        raise BadMagic("name a file.")
    return words[0], words[1:]


def _is_file(name: str) -> bool:
    try:
        return Path(name).expanduser().is_file()
    except PATH_ERRORS:
        return False
