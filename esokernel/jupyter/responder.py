"""Answers the requests of Jupyter's messaging protocol, for the kernel and the browser kernel.

It takes a whole request and returns the content of the reply. The kernel around it carries the
messages, says when it is busy and idle, and drops the queued cells after one that fails.
"""

import traceback
from collections.abc import Callable

import comm

from ..cells import assist
from ..cells.errors import CellError
from ..cells.workspace import Workspace
from ..engine.memory import literal
from ..languages.registry import built_in
from ..version import VERSION
from ..views.text import visible
from . import editor
from .assistance import completion, inspection
from .connection import Connection, Content, Message, current_request, send_comms_through
from .frontend import KernelFrontend
from .history import CellHistory
from .panels import Panels

_BANNER = (
    f"esokernel {VERSION}\nChoose a dialect with %lang NAME, and type %help for the rest. "
    "In a console, an empty line ends a program."
)
_EXPRESSIONS = ("accumulator", "pointer", "tape", "stack")


class Responder:
    def __init__(self, connection: Connection, workspace: Workspace) -> None:
        self._connection = connection
        self._workspace = workspace
        self._history = CellHistory()
        self._panels = Panels()
        dialect = workspace.settings.dialect
        # JupyterLab saves the lexer in the notebook at each reload, so %lang must not change it.
        self._lexer = dialect.name if dialect and dialect in built_in() else "esokernel"
        if self._lexer == "fish":  # which Pygments knows as a shell
            self._lexer = "esokernel-fish"
        send_comms_through(connection)
        self._comms = comm.get_comm_manager()
        # JupyterLab opens this comm at each page load. Close it, unless ipywidgets has loaded.
        self._comms.register_target("jupyter.widget.control", lambda opened, _: opened.close())
        editor.register(workspace)
        self.handlers: dict[str, Callable[[Message], Content | None]] = {
            "execute_request": self._execute,
            "complete_request": self._complete,
            "inspect_request": self._inspect,
            "is_complete_request": self._is_complete,
            "history_request": self._look_up_history,
            "kernel_info_request": self._kernel_info,
            "debug_request": self._refuse_debugging,
            "comm_info_request": self._comm_info,
            "comm_open": self._pass_to_comm,
            "comm_msg": self._pass_to_comm,
            "comm_close": self._pass_to_comm,
        }

    def answer(self, request: Message) -> Content | None:
        """The reply's content, or None for a comm's message or a kind that is not in `handlers`."""
        handler = self.handlers.get(request["header"]["msg_type"])
        current_request.set(request)
        try:
            return handler(request) if handler else None
        except Exception as error:  # with no reply, the client would wait for ever
            return {"status": "error", **_described(error)}

    def interrupt(self) -> None:
        """Stop the debugger's panels. A running cell gets a KeyboardInterrupt instead."""
        self._panels.interrupt()

    def _execute(self, request: Message) -> Content:
        content, code = request["content"], request["content"]["code"]
        frontend = KernelFrontend(self._connection, request, self._panels)
        if content.get("store_history", True) and not content.get("silent"):
            self._history.add(code)
        count = {"execution_count": self._history.execution_count}
        frontend.send("execute_input", {"code": code, **count})
        try:
            self._panels.close_in_cell(frontend.cell_id)
            with self._connection.interruptible():
                value = self._workspace.execute(code, frontend, cell_id=frontend.cell_id)
        except BaseException as error:
            failure = _described(error)
            if failure["ename"] == "KeyboardInterrupt":
                self.interrupt()
            frontend.send("error", failure)
            return {"status": "error", **count, **failure, "user_expressions": {}}
        if value is not None:
            data = {"text/plain": repr(value)}
            frontend.send("execute_result", {"data": data, "metadata": {}, **count})
        expressions = content.get("user_expressions") or {}
        values = {name: self._evaluate(text) for name, text in expressions.items()}
        return {"status": "ok", **count, "payload": frontend.payloads, "user_expressions": values}

    def _evaluate(self, expression: str) -> Content:
        """The languages have no expressions, so a client can ask only for the kept memory."""
        if expression not in _EXPRESSIONS:
            message = f"An expression is a part of the kept memory: {', '.join(_EXPRESSIONS)}."
            return {"status": "error", **_described(CellError(message))}
        value = getattr(self._workspace.memory, expression)
        return {"status": "ok", "data": {"text/plain": literal(value)}, "metadata": {}}

    def _complete(self, request: Message) -> Content:
        content = request["content"]
        return completion(self._workspace, content["code"], content["cursor_pos"])

    def _inspect(self, request: Message) -> Content:
        content, detail = request["content"], request["content"].get("detail_level", 0)
        return inspection(self._workspace, content["code"], content["cursor_pos"], detail)

    def _is_complete(self, request: Message) -> Content:
        if assist.is_complete(request["content"]["code"]):
            return {"status": "complete"}
        return {"status": "incomplete", "indent": ""}

    def _look_up_history(self, request: Message) -> Content:
        return {"status": "ok", "history": self._history.look_up(request["content"])}

    def _kernel_info(self, request: Message) -> Content:
        return {
            "status": "ok",
            "protocol_version": "5.3",
            "implementation": "esokernel",
            "implementation_version": VERSION,
            "language_info": {
                "name": "esokernel",
                "version": VERSION,
                "mimetype": "text/plain",
                "file_extension": ".txt",
                "pygments_lexer": self._lexer,
            },
            "banner": _BANNER,
            "help_links": [],
            "debugger": False,
            # If we offered subshells, JupyterLab would send a widget's messages to another thread.
            "supported_features": [],
        }

    def _refuse_debugging(self, request: Message) -> Content:
        """A response in the Debug Adapter Protocol, which JupyterLab's own debugger speaks."""
        return {
            "type": "response",
            "seq": 0,
            "request_seq": request["content"].get("seq"),
            "command": request["content"].get("command"),
            "success": False,
            "message": "This kernel has a debugger of its own. Start a cell with %debug.",
        }

    def _comm_info(self, request: Message) -> Content:
        target = request["content"].get("target_name")
        comms = {
            name: {"target_name": each.target_name}
            for name, each in self._comms.comms.items()
            if not target or each.target_name == target
        }
        return {"status": "ok", "comms": comms}

    def _pass_to_comm(self, message: Message) -> None:
        getattr(self._comms, message["header"]["msg_type"])(None, None, message)


def _described(error: BaseException) -> Content:
    if isinstance(error, CellError):
        kind, message = error.kind, str(error)
    elif isinstance(error, KeyboardInterrupt):
        kind, message = "KeyboardInterrupt", "The cell was interrupted."
    elif isinstance(error, MemoryError):
        kind, message = "MemoryError", "The kernel has no memory left for this cell."
    else:
        cause = visible("".join(traceback.format_exception(error)), keep_lines=True)
        kind, message = "InternalError", f"This is a fault of esokernel or a plug-in.\n{cause}"
    summary = message.lstrip("\n").partition("\n")[0]
    return {"ename": kind, "evalue": summary, "traceback": message.split("\n")}
