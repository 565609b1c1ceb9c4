"""%run, %load and %%writefile."""

from pathlib import Path
from typing import Any

from ..engine.dialect import Dialect
from ..engine.files import PATH_ERRORS, cause_of, read_file
from ..engine.source import Source
from ..languages.registry import dialect_of_file
from ..views.text import without_surrogates
from .parser import BadMagic, Cell, Magic


def file_and_arguments(magic: Magic) -> tuple[str, list[str]]:
    """A name with spaces needs no quotes if the file exists. Backslashes are Windows's."""
    if _is_file(magic.argument):
        return magic.argument, []
    words = magic.words(escapes=False)
    if not words:
        raise BadMagic("name a file.")
    return words[0], words[1:]


def _is_file(name: str) -> bool:
    try:
        return Path(name).expanduser().is_file()
    except PATH_ERRORS:
        return False


def read_program(name: str) -> tuple[Source, Dialect[Any] | None]:
    """With the dialect that its extension stands for."""
    return Source.from_text(read_file(name), name), dialect_of_file(name)


def loaded_cell(cell: Cell, magic: Magic) -> str:
    """The cell's text with the file in it. The magic stays, as a comment."""
    name, extra = file_and_arguments(magic)
    if extra:
        raise BadMagic("name one file, in quotes if it has spaces.")
    source, dialect = read_program(name)
    lines = [f"%# {each.line}" if each is magic else each.line for each in cell.magics]
    if dialect and not cell.names_dialect:
        lines.append(f"%%lang {dialect.name}")
    return "\n".join([*lines, *source.lines])


def write_file(magic: Magic, body: list[str]) -> str:
    """Returns what it did."""
    words = magic.words(escapes=False)
    names = [word for word in words if word not in ("-a", "--append")]
    if len(names) != 1:
        raise BadMagic("name one file, in quotes if it has spaces.")
    text, append = without_surrogates("\n".join(body)), len(names) < len(words)
    verb = "Appending to" if append else "Overwriting" if _is_file(names[0]) else "Writing"
    try:
        with Path(names[0]).expanduser().open("ab" if append else "wb") as stream:
            stream.write((text.removesuffix("\n") + "\n").encode())
    except PATH_ERRORS as error:
        raise BadMagic(f"cannot write {names[0]}: {cause_of(error)}.") from None
    return f"{verb} {names[0]}"
