"""%save."""

from ...engine.run import Run
from ...views.images.formats import format_of
from ...views.images.saving import save
from ..errors import BadMagic
from ..parser import MagicLine, shell_words
from ..request import Request
from ..running import advice_for
from .files import file_names
from .table import always, magic


@magic(
    "%save FILE",
    "Also write this run's picture to a .svg, .png, .gif or .html file",
    completions=file_names,
    needs_program=always,
    uses_files=True,
    needs_run=True,
)
def save_picture(line: MagicLine, request: Request) -> None:
    name = _file_name(line)
    format_of(name)

    @line.blamed()
    def write(run: Run) -> None:
        save(run, name, advice_for(run, request), request.steps, request.watches)

    request.after_run.append(write)


def _file_name(line: MagicLine) -> str:
    """A name with spaces needs no quotes. A backslash escapes nothing, for Windows paths."""
    if not line.argument:
        raise BadMagic("name a file, as in %save picture.png.")
    if line.argument[0] not in "'\"":
        return line.argument
    name, *others = shell_words(line.text, escapes=False)
    if others:
        raise BadMagic("name one file. For another, repeat the line.")
    return name
