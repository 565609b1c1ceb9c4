"""The browser kernel: the page carries the messages, and the responder answers them."""

import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from types import ModuleType
from typing import Any

from pyodide.ffi import JsException, can_run_sync, run_sync, to_js  # type: ignore[import-not-found]

from ....cells.errors import CellError
from ....cells.reader import lines_using_files
from ....cells.workspace import Workspace
from ....languages.registry import find_dialect
from ....views.text import without_surrogates
from ...connection import Content, Message
from ...responder import Responder
from .drive import Drive

# Jupyter's server drops a flood of output. Here nothing else would, and the page would freeze.
_MAX_SHOWN = 300_000
_TOO_MUCH = f"\nThe page shows only the first {_MAX_SHOWN:,} characters that a cell prints.\n"
_NO_INPUT_BOX = (
    "The program reads input, but this browser cannot open the input box here. "
    "Give the input in the cell, with a line such as %input 5."
)


class BrowserKernel:
    def __init__(self, page: Any, dialect: str, folder: str, files: bool) -> None:
        """`page` is worker.js's `page`, and `folder` is the notebook's, in the file browser."""
        _stand_in_for_ipython()
        self._page = page
        self._drive = Drive(folder) if files else None
        self._printed = 0
        workspace = Workspace(find_dialect(dialect) if dialect else None, files=files)
        self._responder = Responder(self, workspace)

    async def answer(self, message: str, buffers: Any) -> str:
        """Answer a request, given as JSON. Returns the content of the reply, as JSON."""
        request = {**json.loads(message), "buffers": buffers.to_py()}
        code = request["content"].get("code", "")
        if not (self._drive and lines_using_files(code)):
            return _pack(self._responder.answer(request))
        try:
            self._drive.fill((await self._page.readFiles(code)).to_py())
            reply = self._responder.answer(request)
            for path, data in self._drive.written():
                await self._page.writeFile(path, to_js(data))
        except JsException as error:
            cause = f"The browser could not read or save a file ({error.message})."
            failure = {"ename": "FileError", "evalue": cause, "traceback": [cause]}
            self.publish("error", failure, request)
            reply = {"status": "error", "execution_count": None, **failure}
        return _pack(reply)

    def interrupt(self) -> None:
        self._responder.interrupt()

    def publish(
        self,
        kind: str,
        content: Content,
        parent: Message,
        metadata: Content | None = None,
        buffers: Sequence[bytes] | None = None,
    ) -> None:
        if kind == "stream":
            self._print(content["text"], parent)
        else:
            self._send(kind, content, parent, metadata, buffers)

    def _print(self, text: str, parent: Message) -> None:
        room = _MAX_SHOWN - self._printed
        self._printed += len(text)
        if room > 0:
            self._send("stream", {"name": "stdout", "text": text[:room]}, parent)
        if 0 <= room < len(text):
            self._send("stream", {"name": "stderr", "text": _TOO_MUCH}, parent)

    def _send(
        self,
        kind: str,
        content: Content,
        parent: Message,
        metadata: Content | None = None,
        buffers: Sequence[bytes] | None = None,
    ) -> None:
        parts = {"content": content, "parentHeader": parent.get("header"), "metadata": metadata}
        self._page.publish(_pack({"msgType": kind, **parts}), to_js(list(buffers or ())))

    def raw_input(self, prompt: str) -> str:
        page = self._page
        page.watchForInterrupt(False)  # an interrupt closes the box instead
        typed = run_sync(page.readLine(prompt)) if can_run_sync() else page.readLineSync(prompt)
        if not typed:
            raise CellError(_NO_INPUT_BOX)
        if typed.interrupted:
            raise KeyboardInterrupt
        page.watchForInterrupt(True)
        return str(typed.line)

    @contextmanager
    def interruptible(self) -> Iterator[None]:
        self._printed = 0
        try:
            self._page.watchForInterrupt(True)
            yield
        finally:
            self._page.watchForInterrupt(False)


def _pack(message: object) -> str:
    return without_surrogates(json.dumps(message, ensure_ascii=False))


def _stand_in_for_ipython() -> None:
    """ipywidgets imports names from IPython, which is large, but never uses them here."""
    ipython = ModuleType("IPython")
    unused = dict.fromkeys(["display", "clear_output", "InteractiveShell"])
    vars(ipython).update(unused, get_ipython=lambda: None)
    for name in "IPython", "IPython.display", "IPython.core.interactiveshell":
        sys.modules[name] = ipython
