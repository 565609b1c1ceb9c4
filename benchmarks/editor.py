"""The editor in a real JupyterLab: a key's wait for its path, and what a long notebook pays."""

import os
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from unittest.mock import patch

from playwright.sync_api import Browser, expect

from .hosting import NoBrowser, chromium
from .options import Options
from .table import Row, Table, milliseconds, ratio

sys.path.append(str(Path(__file__).parents[1] / "tests/support"))
from editing import Editor, share_extension
from lab import JupyterLab, notebook_of

_KEYS = 10
_PAUSE_MS = 80
_SMALL = "0v  >*v\n ,  , @\n >,,^"
# The seconds from the next key until its character has been drawn, and until a new path has.
_WATCH = """
window.waits = {};
addEventListener("keydown", ({ timeStamp }) => {
    const band = () => document.querySelector(".esoedit-band"), old = band();
    const note = (name) => setTimeout(() => waits[name] = (performance.now() - timeStamp) / 1000);
    const look = () => [null, old].includes(band()) ? requestAnimationFrame(look) : note("path");
    requestAnimationFrame(() => note("character"));
    if (old) look();
}, { once: true, capture: true });
"""


def measure(options: Options) -> Table:
    headings = ["", "editor", "without", "ratio"]
    title = "The editor: in a notebook of 200 cells, and then in one program"
    return Table(title, headings, _rows(options.repeat))


def _rows(repeat: int) -> Iterator[Row]:
    try:
        with chromium() as browser:
            yield from _rows_in(browser, repeat)
    except NoBrowser as error:
        yield Row(["the editor"], str(error))


def _rows_in(browser: Browser, repeat: int) -> Iterator[Row]:
    with TemporaryDirectory() as name:
        with patch.dict(os.environ, JUPYTER_PATH=share_extension(Path(name, "share"))):
            server = JupyterLab(Path(name))
        with server:
            editors = [_open(browser, server, extended) for extended in (True, False)]
            for label, work in _COMPARED.items():
                turns = [[work(editor) for editor in editors] for _ in range(repeat)]
                ours, plain = map(min, zip(*turns, strict=True))
                yield Row([label, milliseconds(ours), milliseconds(plain), ratio(ours, plain)])
            for label, program in ("12 cells", _SMALL), ("as 99 bottles", _like_99_bottles()):
                editors[0].start(f"%lang eso2d\n{program}")
                yield Row([f"key to path, {label}", milliseconds(_wait(editors[0], "path"))])


def _open(browser: Browser, server: JupyterLab, extended: bool) -> Editor:
    editor = Editor(browser.new_page())
    if not extended:
        editor.page.route("**/extensions/esokernel/**", lambda route: route.abort())
    server.open(editor.page, notebook_of(*[f"%lang eso2d\n{_SMALL}"] * 200))
    # JupyterLab makes the editors a few at a time, whenever it is idle.
    expect(editor.cells.locator(".cm-editor")).to_have_count(200, timeout=150_000)
    editor.edit(100)
    editor.cell.hover()
    if extended:
        expect(editor.band).to_be_attached()
    return editor


def _wait(editor: Editor, until: str) -> float:
    waits = []
    for key in ["0", "Backspace"] * (_KEYS // 2):
        editor.page.wait_for_timeout(_PAUSE_MS)
        if until == "path":
            expect(editor.band).to_be_attached()
        editor.evaluate(_WATCH)
        editor.press(key)
        waits.append(editor.page.wait_for_function(f"waits.{until}", polling=50).json_value())
    return median(waits)


def _cpu_seconds(editor: Editor, act: Callable[[], None]) -> float:
    """What the page's own thread spends on one of several acts, with all that follows from it."""
    session = editor.page.context.new_cdp_session(editor.page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})
    for _ in range(_KEYS):
        act()
        editor.page.wait_for_timeout(_PAUSE_MS)
    metrics = session.send("Performance.getMetrics")["metrics"]
    session.detach()
    return next(each["value"] for each in metrics if each["name"] == "TaskDuration") / _KEYS


_COMPARED: dict[str, Callable[[Editor], float]] = {
    "key to character": lambda editor: _wait(editor, "character"),
    "processor, a key": lambda editor: _cpu_seconds(editor, lambda: editor.type("0")),
    "processor, a scroll": lambda editor: _cpu_seconds(
        editor, lambda: editor.page.mouse.wheel(0, 120)
    ),
}


def _like_99_bottles() -> str:
    """Counts down from 97, along a path of 1,900 cells: the size and the work of that program."""
    filler = ",_" * 30
    bends = [f"  v{filler}<", f"  >{filler}v"] * 14
    return "\n".join([f"2> {filler}v", *bends, f" ^`_*{filler[2:]}<", "  @"])
