"""Tab and Shift-Tab as Jupyter's replies, in the kernel and in a Python notebook's %%eso cells."""

import re
from inspect import isawaitable
from typing import Any

from ..cells import assist
from ..cells.eso_line import split_eso_line
from ..cells.state import NotebookState
from .connection import Content

_ESO = re.compile(r"\s*%%eso(?=\s)")


def completion(state: NotebookState, code: str, cursor: int) -> Content:
    matches, start = assist.complete(state, code, cursor)
    span = {"cursor_start": start, "cursor_end": cursor}
    return {"status": "ok", "matches": matches, "metadata": {}, **span}


def inspection(state: NotebookState, code: str, cursor: int, detail_level: int = 0) -> Content:
    found = assist.inspect(state, code, cursor, detail_level > 0)
    return {"status": "ok", "found": bool(found), "data": found or {}, "metadata": {}}


def assist_in_eso_cells(kernel: Any, state: NotebookState) -> None:
    """Wraps the kernel's own methods, because IPython's hooks fall short.

    IPython has no hook for inspection, and it offers Python's names when a matcher finds nothing.
    """

    def wrap(ipythons: Any, ours: Any) -> Any:
        async def answer(code: str, cursor: int, *options: Any) -> Any:
            magic = _ESO.match(code)
            if magic and cursor > magic.end():
                return ours(state, _as_lang_line(code), cursor, *options[:1])
            reply = ipythons(code, cursor, *options)
            return await reply if isawaitable(reply) else reply

        return answer

    kernel.do_complete = wrap(kernel.do_complete, completion)
    kernel.do_inspect = wrap(kernel.do_inspect, inspection)


def _as_lang_line(code: str) -> str:
    """Turn `%%eso LANG --out NAME` into `%lang LANG`, padded so that no position moves."""
    above, _, rest = code.partition("%%eso")
    arguments, newline, body = rest.partition("\n")
    lang, out = split_eso_line(arguments)
    kept = arguments if out is None else f" {lang}".ljust(len(arguments))
    return f"{above}%lang{kept}{newline}{body}"
