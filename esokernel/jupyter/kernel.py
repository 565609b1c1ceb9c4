"""The Jupyter kernel. It starts at once, and loads the languages when they are first needed."""

import json
import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any

import comm
from ipykernel.kernelbase import Kernel
from jupyter_client.jsonutil import json_default

from ..version import VERSION
from ..views.html import load_templates
from ..views.text import without_surrogates
from .install import DIALECT_VARIABLE

if TYPE_CHECKING:
    from .responder import Responder

Reply = dict[str, Any]

_WARM_UP_AFTER_SECONDS = 0.02  # lets the answer to the client leave first


class EsoKernel(Kernel):
    implementation = "esokernel"
    implementation_version = VERSION
    banner = (
        f"esokernel {VERSION}\nChoose a dialect with %lang NAME, and type %help for the rest. "
        "In a console, an empty line ends a program."
    )

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)  # type: ignore[no-untyped-call]
        self._interrupted = False
        self._warm_up = threading.Timer(_WARM_UP_AFTER_SECONDS, _load_languages)
        if self.session:
            self.session.pack = _pack
        # IPython's kernel does this much for widgets, and the base class does not.
        self.comm_manager = comm.get_comm_manager()
        for message in "comm_open", "comm_msg", "comm_close":
            self.shell_handlers[message] = getattr(self.comm_manager, message)

    async def kernel_info_request(self, *request: Any) -> None:
        """Once a client has its answer, the rest loads while its user types."""
        await super().kernel_info_request(*request)  # type: ignore[no-untyped-call]
        with suppress(RuntimeError):  # it has started already
            self._warm_up.start()

    @cached_property
    def _responder(self) -> "Responder":
        if self._warm_up.is_alive():
            self._warm_up.join()
        from .responder import Responder

        return Responder(self)

    @property
    def language_info(self) -> Reply:  # type: ignore[override]
        chosen = "_responder" in vars(self) or os.environ.get(DIALECT_VARIABLE)
        return {
            "name": "esokernel",
            "version": VERSION,
            "mimetype": "text/plain",
            "file_extension": ".txt",
            "pygments_lexer": self._responder.lexer if chosen else "esokernel",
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

    @contextmanager
    def _interruptible(self) -> Iterator[None]:
        try:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            if self._interrupted:
                raise KeyboardInterrupt
            yield
        finally:
            self._note_interrupts()

    async def do_execute(  # type: ignore[override]
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: Any = None,
        allow_stdin: bool = False,
    ) -> Reply:
        self._allow_stdin = allow_stdin
        reply = self._responder.execute(code, silent, self._interruptible())
        return {"execution_count": self.execution_count, "user_expressions": {}, **reply}

    async def do_complete(self, code: str, cursor_pos: int) -> Reply:
        return self._responder.complete(code, cursor_pos)

    async def do_inspect(
        self, code: str, cursor_pos: int, detail_level: int = 0, omit_sections: Any = ()
    ) -> Reply:
        return self._responder.inspect(code, cursor_pos, detail_level > 0)

    async def do_is_complete(self, code: str) -> Reply:
        return self._responder.is_complete(code)


def _load_languages() -> None:
    import_module(".responder", __package__)
    load_templates()


def _pack(message: object) -> bytes:
    """The usual packer raises at a lone surrogate, and the client would then wait for ever."""
    text = json.dumps(message, default=json_default, ensure_ascii=False)
    try:
        return text.encode()
    except UnicodeEncodeError:
        return without_surrogates(text).encode()
