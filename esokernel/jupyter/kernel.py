"""The Jupyter kernel: ipykernel carries the messages, and the responder answers them."""

import json
import os
import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ipykernel.kernelbase import Kernel
from jupyter_client.jsonutil import json_default
from jupyter_client.session import Session

from ..cells.workspace import Workspace
from ..languages.registry import UnknownDialect, find_dialect
from ..views.text import without_surrogates
from .connection import Content, Message
from .install import DIALECT_VARIABLE
from .responder import Responder

_SEND_SECONDS = 10


class EsoKernel(Kernel):
    session: Session

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)  # type: ignore[no-untyped-call]
        self.session.pack = _pack
        self._allow_stdin = True  # the responder asks only where a request allows it
        self._execute_sleep = 0  # ipykernel waits for captured output, but we send ours directly
        self._interrupted = False
        self._responder = Responder(self, self._first_workspace())
        # The base class handles execute requests, because it drops those queued behind a failure.
        for kind in self._responder.handlers.keys() - {"execute_request"}:
            self.shell_handlers[kind] = self.control_handlers[kind] = self._forward
        signal.signal(signal.SIGINT, self._note_interrupt)

    def _first_workspace(self) -> Workspace:
        name = os.environ.get(DIALECT_VARIABLE)
        try:
            return Workspace(find_dialect(name) if name else None)
        except UnknownDialect as error:  # the plug-in was removed; %lang can still choose a dialect
            self.log.warning("%s", error)
            return Workspace()

    def _forward(self, stream: Any, client: Any, request: Message) -> None:
        reply = self._responder.answer(request)
        if reply is not None:
            kind = request["header"]["msg_type"].replace("_request", "_reply")
            self.session.send(stream, kind, reply, request, client)

    async def do_execute(self, *_: Any, **__: Any) -> Content | None:
        return self._responder.answer(self.get_parent())  # type: ignore[no-untyped-call]

    def _publish_execute_input(self, *_: Any) -> None:
        """The responder does this, with its own execution count."""

    def publish(
        self,
        kind: str,
        content: Content,
        parent: Message,
        metadata: Content | None = None,
        buffers: Sequence[bytes] | None = None,
    ) -> None:
        self.session.send(
            self.iopub_socket, kind, content, parent, metadata=metadata, buffers=list(buffers or ())
        )
        if kind == "stream":  # so that the output comes before a prompt, and ahead of the drawing
            self._wait_until_sent()

    def _wait_until_sent(self) -> None:
        """A thread of ipykernel sends the messages, and seldom gets a turn while this one works."""
        sent = threading.Event()
        self.iopub_thread.schedule(sent.set)
        sent.wait(_SEND_SECONDS)

    def pre_handler_hook(self) -> None:
        """The base class would let an interrupt escape a handler, which loses its reply."""
        self._interrupted = False

    def post_handler_hook(self) -> None:
        """Restore the handler again, in case an interrupt cut short the end of `interruptible`."""
        signal.signal(signal.SIGINT, self._note_interrupt)

    def _note_interrupt(self, *_: Any) -> None:
        self._interrupted = True
        self._responder.interrupt()

    @contextmanager
    def interruptible(self) -> Iterator[None]:
        if threading.current_thread() is not threading.main_thread():
            yield  # a subshell, which no signal reaches
            return
        try:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            if self._interrupted:
                raise KeyboardInterrupt
            yield
        finally:
            signal.signal(signal.SIGINT, self._note_interrupt)


def _pack(message: object) -> bytes:
    """The usual packer raises at a lone surrogate, and the client would then wait for ever."""
    text = json.dumps(message, default=json_default, ensure_ascii=False)
    try:
        return text.encode()
    except UnicodeEncodeError:
        return without_surrogates(text).encode()
