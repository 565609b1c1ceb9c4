"""What the responder needs of a kernel, and the comms that it builds on that."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from contextvars import ContextVar
from typing import Any, Protocol

import comm
from comm.base_comm import BaseComm

Content = dict[str, Any]
Message = dict[str, Any]  # with "header", "metadata", "content" and perhaps "buffers"

# The parent of each message that a comm sends. A timer inherits it, so the frames of a playing
# panel have the click that started it as their parent.
current_request: ContextVar[Message] = ContextVar("current_request")


class Connection(Protocol):
    """The way to the clients: ipykernel's sockets, or the page of a JupyterLite site."""

    def publish(
        self,
        kind: str,
        content: Content,
        parent: Message,
        metadata: Content | None = None,
        buffers: Sequence[bytes] | None = None,
    ) -> None:
        """Send a message on the IOPub channel."""

    def raw_input(self, prompt: str) -> str:
        """Wait for a line from the client of the current request. It may raise EOFError."""

    def interruptible(self) -> AbstractContextManager[None]:
        """Within this, an interrupt must raise KeyboardInterrupt."""


def send_comms_through(connection: Connection) -> None:
    """Make the `comm` package, which widgets and the editor use, publish on this connection."""

    class Comm(BaseComm):
        def publish_msg(
            self,
            msg_type: str,
            data: Content | None = None,
            metadata: Content | None = None,
            buffers: list[bytes] | None = None,
            **keys: Any,
        ) -> None:
            content = {"comm_id": self.comm_id, "data": data or {}, **keys}
            connection.publish(msg_type, content, current_request.get({}), metadata, buffers)

        def handle_msg(self, msg: Message) -> None:
            # The base class would import IPython, which the browser does not have.
            if self._msg_callback:
                self._msg_callback(msg)

    comm.create_comm = Comm
