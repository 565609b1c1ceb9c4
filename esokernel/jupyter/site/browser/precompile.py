"""Tries the kernel, then adds bytecode to the site's two zips, so that it starts 3 times as fast.

Bytecode suits one version of Python, so the build runs this script in Pyodide itself, under Node,
in the extension's folder. What it prints is shown to whoever builds the site.
"""

import json
import marshal
import sys
from importlib import import_module
from importlib.util import MAGIC_NUMBER, cache_from_source
from io import BytesIO
from pathlib import Path
from types import SimpleNamespace
from zipfile import ZIP_DEFLATED, ZipFile

from pyodide.ffi import to_js  # type: ignore[import-not-found]

_PACKAGES = "/packages"  # as in worker.js
_UNCHECKED_HASH = b"\1\0\0\0" + bytes(8)  # so that Python never compares it with the source


async def main() -> None:
    with ZipFile("packages.zip") as archive:
        archive.extractall(_PACKAGES)
    sys.path.append(_PACKAGES)
    await _try_the_kernel()
    for problem in import_module("esokernel.languages.registry").plugins().problems:
        print(f"Warning: in the browser: {problem}")
    loaded = {getattr(module, "__file__", None) for module in sys.modules.values()}

    with ZipFile("packages.zip", "a", ZIP_DEFLATED) as archive:
        for name in archive.namelist():
            path = f"{_PACKAGES}/{name}"
            if name.endswith(".py") and (path in loaded or name.startswith("esokernel/")):
                archive.writestr(cache_from_source(name), _bytecode(archive.read(name), path))

    library = Path("pyodide/python_stdlib.zip")
    mounted = next(entry for entry in sys.path if entry.endswith(".zip"))
    with ZipFile(BytesIO(library.read_bytes())) as old, ZipFile(library, "w", ZIP_DEFLATED) as new:
        for name in old.namelist():
            if (path := f"{mounted}/{name}") in loaded:
                new.writestr(f"{name}c", _bytecode(old.read(name), path))
            else:
                new.writestr(name, old.read(name))


async def _try_the_kernel() -> None:
    """Draw a picture and open the debugger, so that a broken dependency fails the build."""
    page = SimpleNamespace(publish=lambda *_: None, watchForInterrupt=lambda _: None)
    module = import_module("esokernel.jupyter.site.browser.kernel")
    kernel = module.BrowserKernel(page, "eso2d", "", files=False)
    for code in "2#@", "%debug\n2#@":
        request = {"header": {"msg_type": "execute_request"}, "content": {"code": code}}
        reply = json.loads(await kernel.answer(json.dumps(request), to_js([])))
        if reply["status"] != "ok":
            raise RuntimeError("\n".join([f"The cell {code!r} failed:", *reply["traceback"]]))


def _bytecode(source: bytes, path: str) -> bytes:
    return MAGIC_NUMBER + _UNCHECKED_HASH + marshal.dumps(compile(source, path, "exec"))
