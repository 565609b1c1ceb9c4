"""The Jupyter kernel."""

import json
import os
import signal
import traceback
from typing import Any

import comm
from ipykernel.kernelbase import Kernel
from jupyter_client.jsonutil import json_default

from ..cells import assist
from ..cells.debugger import Debugger
from ..cells.errors import CellError
from ..cells.workspace import Workspace
from ..dialects.registry import BUILT_IN, UnknownDialect, find_dialect
from ..version import VERSION
from ..views.html import Bundle, load_templates
from ..views.text import visible, without_surrogates
from .install import DIALECT_VARIABLE
from .prompt import read_line

Reply = dict[str, Any]

_WARM_UP_AFTER_SECONDS = 0.3


class EsoKernel(Kernel):
    implementation = "esokernel"
    implementation_version = VERSION
    banner = (
        f"esokernel {VERSION}\nChoose a dialect with %lang NAME, and type %help for the rest. "
        "In a console, an empty line ends a program."
    )

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        try:
            name = os.environ.get(DIALECT_VARIABLE)
            self.workspace = Workspace(find_dialect(name) if name else None)
        except UnknownDialect as error:  # its plug-in is gone; %lang can still choose another
            self.log.warning("%s", error)
            self.workspace = Workspace()
        self._interrupted = False
        if self.session:
            self.session.pack = _pack
        # IPython's kernel does this much for widgets, and the base class does not.
        self.comm_manager = comm.get_comm_manager()
        for message in "comm_open", "comm_msg", "comm_close":
            self.shell_handlers[message] = getattr(self.comm_manager, message)

    def start(self) -> None:
        super().start()
        # Done while the user types, this slows neither the start nor the first cell.
        self.io_loop.call_later(_WARM_UP_AFTER_SECONDS, load_templates)

    @property
    def language_info(self) -> Reply:  # type: ignore[override]
        dialect = self.workspace.settings.dialect
        return {
            "name": "esokernel",
            "version": VERSION,
            "mimetype": "text/plain",
            "file_extension": dialect.extensions[0] if dialect and dialect.extensions else ".txt",
            "pygments_lexer": dialect.name if dialect and dialect in BUILT_IN else "esokernel",
        }

    @property
    def kernel_info(self) -> Reply:
        # With subshells, a widget's callbacks could run on another thread.
        return {**super().kernel_info, "supported_features": []}

    def pre_handler_hook(self) -> None:
        """An interrupt that escapes a handler loses its reply, so it is only noted here."""
        self._interrupted = False
        self._note_interrupts()

    def post_handler_hook(self) -> None:
        """Nothing to restore: the base class would bring back an earlier handler."""

    def _note_interrupts(self) -> None:
        signal.signal(signal.SIGINT, lambda *_: setattr(self, "_interrupted", True))

    async def do_execute(  # type: ignore[override]
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: Any = None,
        allow_stdin: bool = False,
    ) -> Reply:
        self._allow_stdin = allow_stdin
        frontend = _KernelFrontend(self, silent)
        reply: Reply = {"execution_count": self.execution_count, "user_expressions": {}}
        failure = self._attempt(code, frontend)
        if failure is None:
            return {**reply, "status": "ok", "payload": frontend.payloads}
        lines = str(failure).split("\n")
        error = {"ename": failure.kind, "evalue": lines[0], "traceback": lines}
        frontend.send("error", error)
        return {**reply, "status": "error", **error}

    def _attempt(self, code: str, frontend: "_KernelFrontend") -> CellError | None:
        try:
            try:
                signal.signal(signal.SIGINT, signal.default_int_handler)
                if self._interrupted:
                    raise KeyboardInterrupt
                self.workspace.execute(code, frontend)
            finally:
                self._note_interrupts()
        except CellError as failure:
            return CellError(str(failure), failure.kind)  # with no traceback to hold the run
        except KeyboardInterrupt:
            self._note_interrupts()
            return CellError("The cell was interrupted.", "KeyboardInterrupt")
        except MemoryError:
            return CellError("The kernel has no memory left for this cell.", "MemoryError")
        except (Exception, SystemExit):
            lines = "This is a fault of esokernel or a plug-in, not yours.", traceback.format_exc()
            return CellError(visible("\n".join(lines), keep_lines=True), "InternalError")
        return None

    async def do_complete(self, code: str, cursor_pos: int) -> Reply:
        matches, start = assist.complete(self.workspace, code, cursor_pos)
        span = {"cursor_start": start, "cursor_end": cursor_pos}
        return {"status": "ok", "matches": matches, "metadata": {}, **span}

    async def do_inspect(
        self, code: str, cursor_pos: int, detail_level: int = 0, omit_sections: Any = ()
    ) -> Reply:
        found = assist.inspect(self.workspace, code, cursor_pos, detail_level > 0)
        return {"status": "ok", "found": bool(found), "data": found or {}, "metadata": {}}

    async def do_is_complete(self, code: str) -> Reply:
        if assist.is_complete(code):
            return {"status": "complete"}
        return {"status": "incomplete", "indent": ""}


class _KernelFrontend:
    """Speaks for one cell, even after it has finished."""

    def __init__(self, kernel: EsoKernel, silent: bool) -> None:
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


def _pack(message: object) -> bytes:
    """The usual packer raises at a lone surrogate, and the client would then wait for ever."""
    text = json.dumps(message, default=json_default, ensure_ascii=False)
    return without_surrogates(text).encode()
