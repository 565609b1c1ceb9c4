"""Adds bytecode to the site's two zips, which makes a kernel start about three times as fast.

Bytecode suits one version of Python, so the build runs this script in Pyodide itself, under Node,
in the extension's folder. What it prints is shown to whoever builds the site.
"""

import marshal
import sys
from importlib import import_module
from importlib.util import MAGIC_NUMBER, cache_from_source
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

_PACKAGES = "/packages"  # as in worker.js
_UNCHECKED_HASH = b"\1\0\0\0" + bytes(8)  # so that Python never compares it with the source


def main() -> None:
    with ZipFile("packages.zip") as archive:
        archive.extractall(_PACKAGES)
    sys.path.append(_PACKAGES)
    import_module("esokernel.jupyter.site.browser.kernel")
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


def _bytecode(source: bytes, path: str) -> bytes:
    return MAGIC_NUMBER + _UNCHECKED_HASH + marshal.dumps(compile(source, path, "exec"))


if __name__ == "__main__":
    main()
