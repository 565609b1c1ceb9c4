"""A copy of the file browser's files, for the magics that read and write them.

Only the page can reach the real ones, and Python cannot wait for the page in every browser. So
before a cell with such a magic the page sends what the cell could name, and afterwards it gets
whatever the cell wrote.
"""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

_ROOT = Path("/drive")
_UNTOUCHED = 0  # each copy gets this modification time, so any other time means a write


class Drive:
    def __init__(self, folder: str) -> None:
        self._folder = _ROOT / folder
        self._folder.mkdir(parents=True)
        os.environ["HOME"] = str(_ROOT)
        # A file written outside the copy would vanish, so make that an error.
        for outside in "/tmp", "/home/pyodide", "/home", "/":
            os.chmod(outside, 0o555)

    def fill(self, files: dict[str, memoryview | None]) -> None:
        """Replace the copy with these files. A folder is None, and precedes its files."""
        os.chdir(_ROOT)
        for path in _ROOT.iterdir():
            shutil.rmtree(path) if path.is_dir() else path.unlink()
        self._folder.mkdir(parents=True, exist_ok=True)
        os.chdir(self._folder)
        for name, data in files.items():
            path = _ROOT / name
            if data is None:
                path.mkdir(exist_ok=True)
            else:
                path.write_bytes(data)
                os.utime(path, (_UNTOUCHED, _UNTOUCHED))

    def written(self) -> Iterator[tuple[str, bytes]]:
        for path in _ROOT.rglob("*"):
            if path.is_file() and path.stat().st_mtime != _UNTOUCHED:
                yield path.relative_to(_ROOT).as_posix(), path.read_bytes()
