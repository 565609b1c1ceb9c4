"""The editor in a real JupyterLab: a key's wait for its path, and what a long notebook pays."""

import os
import shutil
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from unittest.mock import patch

from playwright.sync_api import Browser, expect, sync_playwright

from .options import Options
from .table import Row, Table, milliseconds, ratio

sys.path.append(str(Path(__file__).parents[1] / "tests/support"))
from editing import Editor, share_extension
from lab import JupyterLab, notebook_of

_KEYS = 20
_TURNS = 30  # of the mouse wheel
_SMALL = "0v  >*v\n ,  , @\n >,,^"
# From the next key to the frame in which a new path is drawn.
_WATCH = """
window.waited = 0;
addEventListener("keydown", ({ timeStamp }) => {
    const old = document.querySelector(".esoedit-band");
    const look = () => [null, old].includes(document.querySelector(".esoedit-band"))
        ? requestAnimationFrame(look) : (waited = (performance.now() - timeStamp) / 1000);
    look();
}, { once: true, capture: true });
"""


def measure(options: Options) -> Table:
    headings = ["", "editor", "without", "ratio"]
    title = "The editor: a key's wait for its path, and the page's processor time in 200 cells"
    return Table(title, headings, _rows(options.repeat))


def _rows(repeat: int) -> Iterator[Row]:
    with TemporaryDirectory() as name, sync_playwright() as playwright:
        chromium = shutil.which("chromium") or shutil.which(playwright.chromium.executable_path)
        if chromium is None:
            yield Row(["not measured: no Chromium"])
            return
        with patch.dict(os.environ, JUPYTER_PATH=share_extension(Path(name, "share"))):
            server = JupyterLab(Path(name))
        with server, playwright.chromium.launch(executable_path=chromium) as browser:
            editors = [_open(browser, server, extended) for extended in (True, False)]
            for label, act, times in (
                ("a key", _type, _KEYS),
                ("a turn of the wheel", _scroll, _TURNS),
            ):
                turns = [[_cpu_seconds(each, act) for each in editors] for _ in range(repeat)]
                ours, plain = (min(seconds) / times for seconds in zip(*turns, strict=True))
                yield Row([label, milliseconds(ours), milliseconds(plain), ratio(ours, plain)])
            for label, program in ("12 cells", _SMALL), ("as 99 bottles", _like_99_bottles()):
                yield Row([f"wait for a path, {label}", milliseconds(_wait(editors[0], program))])


def _open(browser: Browser, server: JupyterLab, extended: bool) -> Editor:
    editor = Editor(browser.new_page())
    if not extended:
        editor.page.route("**/extensions/esokernel/**", lambda route: route.abort())
    server.open(editor.page, notebook_of(*[f"%lang eso2d\n{_SMALL}"] * 200))
    # The last cell's editor is the last to be made.
    editor.edit(199)
    if extended:
        expect(editor.band).to_be_attached()
    return editor


def _cpu_seconds(editor: Editor, act: Callable[[Editor], None]) -> float:
    editor.edit(100)
    editor.page.wait_for_timeout(500)
    session = editor.page.context.new_cdp_session(editor.page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})
    act(editor)
    metrics = session.send("Performance.getMetrics")["metrics"]
    session.detach()
    return next(each["value"] for each in metrics if each["name"] == "TaskDuration")


def _type(editor: Editor) -> None:
    editor.page.keyboard.type("0" * _KEYS, delay=50)


def _scroll(editor: Editor) -> None:
    editor.cell.hover()
    for _ in range(_TURNS):
        editor.page.mouse.wheel(0, 120)
        editor.page.wait_for_timeout(16)


def _wait(editor: Editor, program: str) -> float:
    editor.edit(199)
    editor.evaluate("panel.content.activeCell.model.sharedModel.setSource(argument)", program)
    editor.edit(199)
    waits = []
    for key in ["0", "Backspace"] * (_KEYS // 2):
        expect(editor.status).to_contain_text("halted")
        editor.evaluate(_WATCH)
        editor.press(key)
        waits.append(editor.page.wait_for_function("waited", polling=50).json_value())
    return median(waits)


def _like_99_bottles() -> str:
    """Counts down from 97, along a path of 1,900 cells: the size and the work of that program."""
    filler = ",_" * 30
    bends = [f"  v{filler}<", f"  >{filler}v"] * 14
    return "\n".join([f"2> {filler}v", *bends, f" ^`_*{filler[2:]}<", "  @"])
