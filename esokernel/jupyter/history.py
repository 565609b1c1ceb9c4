"""The cells that this kernel has run, which a console recalls with the Up key."""

from fnmatch import fnmatchcase
from typing import Any

from .connection import Content

_SESSION = 1  # nothing is kept from one kernel to the next


class CellHistory:
    def __init__(self) -> None:
        self._cells: list[str] = []

    @property
    def execution_count(self) -> int:
        return len(self._cells)

    def add(self, code: str) -> None:
        self._cells.append(code)

    def look_up(self, query: Content) -> list[tuple[int, int, Any]]:
        """The entries that a `history_request` asks for. No output is kept for them."""
        entries = list(enumerate(self._cells, 1))
        if query["hist_access_type"] == "range":
            ours = query.get("session") in (None, 0, _SESSION)
            lines = range(query.get("start") or 1, query.get("stop") or len(entries) + 1)
            entries = [(line, code) for line, code in entries if ours and line in lines]
        else:
            pattern = query.get("pattern") or "*"
            entries = [(line, code) for line, code in entries if fnmatchcase(code, pattern)]
            if query.get("unique"):
                latest = {code: line for line, code in entries}
                entries = [(line, code) for line, code in entries if latest[code] == line]
            if query.get("n") is not None:
                entries = entries[max(0, len(entries) - query["n"]) :]
        with_output = query.get("output")
        return [(_SESSION, line, (code, None) if with_output else code) for line, code in entries]
