"""Shows a cell's results by sending Jupyter's messages."""

from ..engine.debugger import Debugger
from ..views.html import Bundle
from ..views.images.formats import display_metadata
from .connection import Connection, Content, Message
from .panels import Panels
from .prompt import read_line


class KernelFrontend:
    """Sends the messages of one execute request. A debugger uses it after the request ends."""

    def __init__(self, connection: Connection, request: Message, panels: Panels) -> None:
        self.payloads: list[Content] = []
        self.cell_id: str | None = (request.get("metadata") or {}).get("cellId")
        self._connection = connection
        self._request = request
        self._panels = panels
        self._silent = request["content"].get("silent")

    def send(self, kind: str, content: Content) -> None:
        if not self._silent:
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
            "metadata": display_metadata(bundle),
            "transient": {"display_id": name} if name else {},
        }
        self.send("update_display_data" if update else "display_data", content)

    def offer_cell(self, text: str, *, replace: bool) -> None:
        self.payloads.append({"source": "set_next_input", "text": text, "replace": replace})

    def debug(self, debugger: Debugger) -> None:
        if not self._silent:
            self._panels.open(debugger, self, self.cell_id)
