"""%%eso, for Python notebooks."""

import re
import sys
from functools import partial
from typing import Any

from IPython.core.error import UsageError
from IPython.core.magic import no_var_expand
from IPython.display import publish_display_data

from ..api import Result
from ..cells.errors import BadMagic, CellError
from ..cells.eso_line import split_eso_line, variable_name
from ..cells.parser import QUARTO_OPTION
from ..cells.workspace import Workspace
from ..engine.debugger import Debugger
from ..engine.run import Run
from ..languages.registry import UnknownDialect, find_dialect
from ..views.html import Bundle
from ..views.images.formats import display_metadata
from ..views.text import without_surrogates
from . import editor
from .assistance import assist_in_eso_cells
from .panels import Panels
from .prompt import read_line

_FIRST_LINE = re.compile(r"\s*%%eso(\s.*|)$", re.DOTALL)


class CellFailed(Exception):
    """IPython shows its message with no traceback."""

    def _render_traceback_(self) -> list[str]:
        return str(self).split("\n")


class _ShellFrontend:
    def __init__(self, extension: "_Extension", arguments: str) -> None:
        self._extension = extension
        self._arguments = arguments  # of the cell's %%eso

    def write(self, text: str) -> None:
        sys.stdout.write(without_surrogates(text))
        sys.stdout.flush()

    def ask(self) -> str | None:
        return read_line(input)

    def display(self, bundle: Bundle, name: str | None = None, *, update: bool = False) -> None:
        transient = {"display_id": name} if name else None
        publish_display_data(bundle, display_metadata(bundle), transient=transient, update=update)

    def offer_cell(self, text: str, *, replace: bool) -> None:
        # A new cell must not overwrite the variable that this cell's --out names.
        arguments = self._arguments if replace else split_eso_line(self._arguments)[0]
        heading = f"%%eso {arguments}".strip()
        self._extension.shell.set_next_input(f"{heading}\n{text}", replace=replace)

    def debug(self, debugger: Debugger) -> None:
        self._extension.debug(debugger, self)


class _Extension:
    def __init__(self, shell: Any) -> None:
        self.shell = shell
        self.workspace = Workspace()
        self._panels = Panels()
        self._cell_id: str | None = None

    def before_cell(self, info: Any) -> None:
        self._cell_id = info.cell_id
        self._panels.close_in_cell(info.cell_id)

    def after_cell(self, result: Any) -> None:
        if isinstance(result.error_in_exec, KeyboardInterrupt):
            self._panels.interrupt()

    @no_var_expand
    def eso(self, line: str, cell: str) -> float | None:
        """%%eso LANG runs the rest of the cell as esokernel would. Put %help in it for more.

        With `--out NAME` after LANG, the run's Result goes into that variable.
        """
        lang, out = split_eso_line(line)
        try:
            dialect = find_dialect(lang) if lang else None
            keep_run = None if out is None else partial(self._assign, variable_name(out))
        except (UnknownDialect, BadMagic) as error:
            raise UsageError(str(error)) from None
        frontend = _ShellFrontend(self, line)
        try:
            return self.workspace.execute(
                cell, frontend, dialect=dialect, line=2, cell_id=self._cell_id, keep_run=keep_run
            )
        except CellError as failure:
            if failure.kind == "KeyboardInterrupt":
                raise KeyboardInterrupt(str(failure)) from None
            raise CellFailed(str(failure)) from None

    def _assign(self, variable: str, run: Run) -> None:
        self.shell.user_ns[variable] = Result(run)

    def debug(self, debugger: Debugger, frontend: _ShellFrontend) -> None:
        # Between cells ipykernel installs this handler, which by default ignores an interrupt.
        if kernel := getattr(self.shell, "kernel", None):
            kernel.saved_sigint_handler = lambda *_: self._panels.interrupt()
        self._panels.open(debugger, frontend, self._cell_id)


def register(shell: Any) -> None:
    extension = _Extension(shell)
    shell.events.register("pre_run_cell", extension.before_cell)
    shell.events.register("post_run_cell", extension.after_cell)
    shell.register_magic_function(extension.eso, "cell")
    if kernel := getattr(shell, "kernel", None):
        assist_in_eso_cells(kernel, extension.workspace)
        editor.register(extension.workspace)
    if _protect not in shell.input_transformers_cleanup:
        shell.input_transformers_cleanup.insert(0, _protect)


def _protect(lines: list[str]) -> list[str]:
    """Turn the cell into a call before IPython strips what looks like prompts and indentation."""
    filled = (line.strip() and not QUARTO_OPTION.match(line) for line in lines)
    above = next((index for index, is_filled in enumerate(filled) if is_filled), 0)
    match = _FIRST_LINE.match(lines[above]) if lines else None
    if match is None:
        return lines
    # The lines above the magic become blank lines below it, so that line numbers stay the cell's.
    body = "\n" * above + "".join(lines[above + 1 :]) or "\n"
    return [f"get_ipython().run_cell_magic('eso', {match[1].strip()!a}, {body!a})\n"]


# With this flag a console skips `_protect` when it tests whether a cell is complete, and so it
# asks for more lines.
_protect.has_side_effects = True  # type: ignore[attr-defined]
