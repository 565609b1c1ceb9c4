"""%%eso, for Python notebooks."""

import re
import sys
from typing import Any

from IPython.core.error import UsageError
from IPython.core.magic import no_var_expand
from IPython.display import publish_display_data

from ..cells.errors import CellError
from ..cells.workspace import Workspace
from ..engine.debugger import Debugger
from ..languages.registry import UnknownDialect, find_dialect
from ..views.html import Bundle
from ..views.text import without_surrogates
from .prompt import read_line

_FIRST_LINE = re.compile(r"\s*%%eso(\s.*|)$", re.DOTALL)


class CellFailed(Exception):
    """IPython shows its message with no traceback."""

    def _render_traceback_(self) -> list[str]:
        return str(self).split("\n")


class _ShellFrontend:
    def __init__(self, shell: Any, heading: str) -> None:
        self._shell = shell
        self._heading = heading

    def write(self, text: str) -> None:
        sys.stdout.write(without_surrogates(text))
        sys.stdout.flush()

    def ask(self) -> str | None:
        return read_line(input)

    def display(self, bundle: Bundle, name: str | None = None, *, update: bool = False) -> None:
        transient = {"display_id": name} if name else None
        publish_display_data(bundle, transient=transient, update=update)

    def offer_cell(self, text: str, *, replace: bool) -> None:
        self._shell.set_next_input(f"{self._heading}\n{text}", replace=replace)

    def debug(self, debugger: Debugger) -> None:
        # Imported here because ipywidgets is slow to load, and most notebooks never need it.
        from .panel import open_panel

        open_panel(debugger, self.display)


def register(shell: Any) -> None:
    workspace = Workspace()

    @no_var_expand
    def eso(line: str, cell: str) -> None:
        """%%eso LANG runs the rest of the cell as esokernel would. Put %help in it for more."""
        try:
            dialect = find_dialect(line.strip()) if line.strip() else None
        except UnknownDialect as error:
            raise UsageError(str(error)) from None
        frontend = _ShellFrontend(shell, f"%%eso {line}".strip())
        try:
            workspace.execute(cell, frontend, dialect=dialect, line=2)
        except CellError as failure:
            if failure.kind == "KeyboardInterrupt":
                raise KeyboardInterrupt(str(failure)) from None
            raise CellFailed(str(failure)) from None

    shell.register_magic_function(eso, "cell")
    if _protect not in shell.input_transformers_cleanup:
        shell.input_transformers_cleanup.insert(0, _protect)


def _protect(lines: list[str]) -> list[str]:
    """Turn the cell into a call before IPython strips what looks like prompts and indentation."""
    blank = next((index for index, line in enumerate(lines) if line.strip()), 0)
    match = _FIRST_LINE.match(lines[blank]) if lines else None
    if match is None:
        return lines
    # The blank lines move below the magic, so that line numbers stay the cell's.
    body = "\n" * blank + "".join(lines[blank + 1 :]) or "\n"
    return [f"get_ipython().run_cell_magic('eso', {match[1].strip()!a}, {body!a})\n"]


# This makes a console skip it when asking whether a cell is whole, and so take more lines.
_protect.has_side_effects = True  # type: ignore[attr-defined]
