"""Shows a cell's results by sending Jupyter's messages."""

from ..engine.debugger import Debugger
from ..views.html import Bundle
from .connection import Connection, Content, Message
from .prompt import read_line


class KernelFrontend:
    """Speaks for one execute request, even after it has finished."""

    def __init__(self, connection: Connection, request: Message) -> None:
        self.payloads: list[Content] = []
        self._connection = connection
        self._request = request

    def send(self, kind: str, content: Content) -> None:
        if not self._request["content"].get("silent"):
            self._connection.publish(kind, content, self._request)

    def write(self, text: str) -> None:
        self.send("stream", {"name": "stdout", "text": text})

    def ask(self) -> str | None:
        if not self._request["content"].get("allow_stdin"):
            return None
        return read_line(self._connection.raw_input)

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
