"""Answers the kernel's requests from a workspace."""

import os
import traceback
from contextlib import AbstractContextManager
from typing import Any

from ipykernel.kernelbase import Kernel

from ..cells import assist
from ..cells.errors import CellError
from ..cells.workspace import Workspace
from ..engine.debugger import Debugger
from ..languages.registry import BUILT_IN, UnknownDialect, find_dialect
from ..views.html import Bundle
from ..views.text import visible
from .install import DIALECT_VARIABLE
from .prompt import read_line

Reply = dict[str, Any]


class Responder:
    def __init__(self, kernel: Kernel) -> None:
        self._kernel = kernel
        try:
            name = os.environ.get(DIALECT_VARIABLE)
            self._workspace = Workspace(find_dialect(name) if name else None)
        except UnknownDialect as error:  # its plug-in is gone; %lang can still choose another
            kernel.log.warning("%s", error)
            self._workspace = Workspace()

    @property
    def lexer(self) -> str:
        dialect = self._workspace.settings.dialect
        return dialect.name if dialect and dialect in BUILT_IN else "esokernel"

    def execute(
        self, code: str, silent: bool, interruptible: AbstractContextManager[None]
    ) -> Reply:
        frontend = _KernelFrontend(self._kernel, silent)
        # An exception that escaped would leave the client waiting for ever.
        try:
            with interruptible:
                self._workspace.execute(code, frontend)
        except CellError as failure:
            kind, message = failure.kind, str(failure)
        except KeyboardInterrupt:
            kind, message = "KeyboardInterrupt", "The cell was interrupted."
        except MemoryError:
            kind, message = "MemoryError", "The kernel has no memory left for this cell."
        except (Exception, SystemExit):
            cause = visible(traceback.format_exc(), keep_lines=True)
            kind, message = "InternalError", f"This is a fault of esokernel or a plug-in.\n{cause}"
        else:
            return {"status": "ok", "payload": frontend.payloads}
        lines = message.split("\n")
        error = {"ename": kind, "evalue": lines[0], "traceback": lines}
        frontend.send("error", error)
        return {"status": "error", **error}

    def complete(self, code: str, cursor: int) -> Reply:
        matches, start = assist.complete(self._workspace, code, cursor)
        span = {"cursor_start": start, "cursor_end": cursor}
        return {"status": "ok", "matches": matches, "metadata": {}, **span}

    def inspect(self, code: str, cursor: int, detailed: bool) -> Reply:
        found = assist.inspect(self._workspace, code, cursor, detailed)
        return {"status": "ok", "found": bool(found), "data": found or {}, "metadata": {}}

    def is_complete(self, code: str) -> Reply:
        if assist.is_complete(code):
            return {"status": "complete"}
        return {"status": "incomplete", "indent": ""}


class _KernelFrontend:
    """Speaks for one cell, even after it has finished."""

    def __init__(self, kernel: Kernel, silent: bool) -> None:
        self.payloads: list[Reply] = []
        self._kernel = kernel
        self._silent = silent
        self._request = kernel.get_parent("shell")

    def send(self, kind: str, content: Reply) -> None:
        kernel = self._kernel
        if not self._silent and kernel.session:
            kernel.session.send(kernel.iopub_socket, kind, content, self._request)

    def write(self, text: str) -> None:
        self.send("stream", {"name": "stdout", "text": text})

    def ask(self) -> str | None:
        return read_line(self._kernel.raw_input)

    def display(self, bundle: Bundle, name: str | None = None, *, update: bool = False) -> None:
        content = {
            "data": bundle,
            "metadata": {},
            "transient": {"display_id": name} if name else {},
        }
        self.send("update_display_data" if update else "display_data", content)

    def offer_cell(self, text: str, *, replace: bool) -> None:
        self.payloads.append({"source": "set_next_input", "text": text, "replace": replace})

    def debug(self, debugger: Debugger) -> None:
        # Imported here because ipywidgets is slow to load, and most notebooks never need it.
        import ipywidgets

        from .panel import open_panel

        ipywidgets.register_comm_target()
        open_panel(debugger, self.display)
