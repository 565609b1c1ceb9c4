"""What a cell's own magics ask of its run."""

import re
import sys
from pathlib import PurePath
from typing import Any

from ..engine.console import Input
from ..engine.dialect import Dialect
from ..engine.memory import Memory
from ..engine.run import Job
from ..views.text import visible
from .checks import Program
from .errors import CellError, quoted
from .files import file_and_arguments, read_program
from .help import dialect_list
from .parser import BadMagic, Cell, Magic
from .settings import Settings, count

# No two of a group can share a cell.
_RIVALS = (("debug", "check", "load", "writefile"), ("run", "load", "writefile"))


def refuse_rivals(cell: Cell) -> None:
    for group in _RIVALS:
        found = [magic for magic in cell.magics if magic.name in group]
        for magic in found[1:]:
            if not magic.name == found[0].name == "check":
                with magic.blamed():
                    raise BadMagic(f"it cannot share a cell with the %{found[0].name} above it.")


def required(dialect: Dialect[Any] | None) -> Dialect[Any]:
    if dialect is None:
        first = "Choose a dialect first: start the cell with a line such as %lang eso2d."
        choices = dialect_list(None)["text/plain"].partition("\n")[2]
        raise CellError(f"{first}\n{choices}")
    return dialect


def program_of(
    cell: Cell, dialect: Dialect[Any] | None, chosen: bool
) -> tuple[Program | None, list[str]]:
    """The cell's program or file, and any arguments that came with the file.

    A dialect that was `chosen` for this very cell comes before the file's extension.
    """
    magic = cell.last("run")
    if magic is None:
        return Program(required(dialect), cell.program) if cell.program.lines else None, []
    with magic.blamed():
        name, args = file_and_arguments(magic)
        source, by_extension = read_program(name)
    if not (chosen or cell.names_dialect):
        dialect = by_extension or dialect
    if dialect is None:
        extension = quoted(PurePath(name).suffix)
        message = f"No dialect has the extension {extension} of {name}. Choose one with %lang."
        raise CellError(visible(f"Line {magic.number}: {message}"), "FileError")
    return Program(dialect, source), args


def name_of(magic: Magic) -> str:
    if not re.fullmatch(r"[^\s-]\S*", magic.argument):
        raise BadMagic("give one word that does not start with '-', as in %name double.")
    return magic.argument


def steps_of(cell: Cell) -> range | None:
    magic = cell.last("trace")
    if magic is None:
        return None
    with magic.blamed():
        first, colon, last = (part.strip() for part in magic.argument.partition(":"))
        if not colon:
            raise BadMagic("give the first and last step, as in %trace 100:200.")
        start = count(first or "1")
        end = count(last) if last else start + sys.maxsize // 2
        if not 1 <= start <= end:
            raise BadMagic("steps count from 1, and FROM cannot be after TO.")
    return range(start, end + 1)


def job_of(cell: Cell, program: Program, args: list[str], settings: Settings, kept: Memory) -> Job:
    for magic in cell.all("args"):
        with magic.blamed():
            args = args + magic.words()
    lines = [magic.text + "\n" for magic in cell.all("input")]
    memory = kept if settings.state == "keep" else Memory()
    input = Input("".join(lines), ended=bool(lines))
    return Job(*program, input, args, settings.seed, memory, settings.limits)
