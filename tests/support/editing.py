"""A notebook in a real browser, as someone who is typing in it sees it."""

import shutil
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
from lab import command
from playwright.sync_api import Error as PlaywrightError
from playwright.sync_api import expect

EXTENSION = Path(__file__).parents[2] / "labextension"
# Cells that seem to choose Plunge. The kernel refuses most of them, or passes over their %lang.
REFUSED = [
    "%lang plunge\n))x\n%lang pom\n+-",
    "%lang plunge\n%seed 3\n))x\n\n%input 5\nx",
    "%lang plunge\n))x\n%expect halted",
    "%lang plunge\n))x\n%nothing",
    "%lang plunge\n%inptu 5\n))x",
    "%lang plunge\n%view wrong\n))x",
    "%lang plunge\n%trace wrong\n))x",
    "%lang plunge\n%debug\n%check --output 1\n))x",
    "%%writefile notes.txt\n%lang plunge\n))x",
    "#| echo: false\n%lang plunge\n))x",
]
_PANEL = "jupyterapp?.shell.currentWidget"
_KERNEL = f"{_PANEL}?.sessionContext?.session?.kernel"


def share_extension(folder):
    """Returns a JUPYTER_PATH with the checkout's scripts, since those installed may be older."""
    shutil.copytree(EXTENSION, folder / "labextensions/esokernel")
    return str(folder)


def _command_line(process):
    try:
        return " ".join(process.cmdline())
    except psutil.NoSuchProcess:
        return ""


class Editor:
    """The current notebook. Its `cell` is the one being edited."""

    def __init__(self, page):
        self.page = page
        notebook = page.locator(".jp-NotebookPanel")
        self.cells = notebook.locator(".jp-Notebook .jp-Cell")
        self.cell = notebook.locator(".jp-Notebook .jp-Cell.jp-mod-active")
        self.button = notebook.locator("[data-command='esokernel:grid-mode']")
        self.status = self.part("status")
        self.band = self.part("band")
        self.errors = []  # those of our own scripts
        page.on("pageerror", lambda error: self._note(error.stack or ""))
        page.on("console", lambda message: self._note(message.text))

    def _note(self, text):
        if "/esokernel/editor/" in text or "CodeMirror plugin crashed" in text:
            self.errors.append(text)

    def part(self, name):
        return self.cell.locator(f".esoedit-{name}")

    def painted(self, name):
        """The characters of one colour, in reading order."""
        return "".join(self.part(name).all_text_contents())

    def evaluate(self, body, argument=None):
        """Runs JavaScript that may use `panel` and `argument`."""
        return self.page.evaluate(
            f"async argument => {{ const panel = {_PANEL}; {body} }}", argument
        )

    @property
    def kernel_name(self):
        return self.evaluate(f"return {_KERNEL}?.name")

    def grid_mode(self, on):
        if self.evaluate("return jupyterapp.commands.isToggled('esokernel:grid-mode')") != on:
            self.evaluate("await jupyterapp.commands.execute('esokernel:grid-mode')")

    def start(self, *texts):
        """As `fill`, and waits until the editor knows the last cell's dialect."""
        self.fill(*texts)
        expect(self.part("title")).to_be_visible()

    def change_kernel(self, name):
        self.evaluate("await panel.sessionContext.changeKernel({ name: argument })", name)
        self.wait_for_kernel()

    def wait_for_kernel(self):
        self.page.wait_for_function(f"window.{_KERNEL}?.status === 'idle'", timeout=90_000)

    @contextmanager
    def kernel_paused(self):
        """Holds back the kernel's answers, as a busy machine does."""
        name = self.evaluate(f"return {_KERNEL}.id")
        started = psutil.Process().children(recursive=True)
        (kernel,) = [each for each in started if name in _command_line(each)]
        kernel.suspend()
        try:
            yield
        finally:
            kernel.resume()

    def fill(self, *texts):
        """Makes these the notebook's cells, and puts the cursor at the end of the last."""
        self.evaluate(
            """
            const model = panel.model.sharedModel, old = model.cells.length;
            model.insertCells(old, argument.map(source => ({ cell_type: "code", source })));
            model.deleteCellRange(0, old);
            """,
            texts,
        )
        self.edit(len(texts) - 1)

    def edit(self, index):
        self.evaluate(
            """
            panel.content.activeCellIndex = argument;
            await panel.content.scrollToItem(argument);
            await panel.content.activeCell.ready;
            const { editor } = panel.content.activeCell;
            editor.focus();
            editor.setCursorPosition(editor.getPositionAt(editor.doc.length));
            """,
            index,
        )
        expect(self.cell.locator(".cm-content")).to_be_focused()

    def run(self, index):
        """Runs a cell to its end, and returns its execution count."""
        self.edit(index)
        self.evaluate("await jupyterapp.commands.execute('notebook:run-cell')")
        return self.evaluate("return panel.content.activeCell.model.executionCount")

    @property
    def text(self):
        return self.evaluate("return panel.content.activeCell.model.sharedModel.getSource()")

    def expect_text(self, text):
        source = f"{_PANEL}.content.activeCell.model.sharedModel.getSource()"
        with suppress(PlaywrightError):
            self.page.wait_for_function(f"text => {source} === text", arg=text, timeout=10_000)
        assert self.text == text, self.text

    def type(self, text):
        self.page.keyboard.type(text)

    def press(self, keys):
        """Keys with spaces between, such as "Shift+ArrowDown Control+c"."""
        for key in keys.split():
            self.page.keyboard.press(key)

    def command(self, name, **arguments):
        command(self.page, name, **arguments)

    def wait_until_over(self, drawing, text):
        """Waits until the one element is centred on the other, to a pixel."""
        self.page.wait_for_function(
            """selectors => {
                const [a, b] = selectors.map(each => document.querySelector(each));
                const [p, q] = [a, b].map(element => element?.getBoundingClientRect());
                return p && Math.abs(p.left + p.right - q.left - q.right) <= 2
                    && Math.abs(p.top + p.bottom - q.top - q.bottom) <= 2;
            }""",
            arg=[drawing, text],
        )

    def box(self, selector):
        """Found and measured at once, since a preview may replace the element at any moment."""
        return self.page.wait_for_function(
            """selector => document.querySelector(".jp-Cell.jp-mod-active " + selector)
                ?.getBoundingClientRect().toJSON()""",
            arg=selector,
        ).json_value()

    def point(self, line, column):
        """The middle of a cell of the grid, from where the browser has put the first line."""
        return self.cell.locator(".cm-line").first.evaluate(
            """(first, [line, column]) => {
                const range = document.createRange();
                const text = first.textContent;
                range.selectNodeContents(first);
                const { left, width } = range.getBoundingClientRect();
                const { top, height } = first.getBoundingClientRect();
                return [left + (column - 0.5) * width / text.length, top + (line - 0.5) * height];
            }""",
            [line, column],
        )

    def compose(self, dead_key, result):
        """A dead key, and the key after it that ends the composition with `result`."""
        session = self.page.context.new_cdp_session(self.page)
        marked = {"text": dead_key, "selectionStart": 1, "selectionEnd": 1}
        session.send("Input.imeSetComposition", marked)
        session.send("Input.insertText", {"text": result})
        session.detach()

    def set(self, name, value):
        """Changes a setting, as the settings editor does."""
        self.evaluate(
            """
            const { ISettingRegistry } = esokernelHost["@jupyterlab/settingregistry"];
            const registry = await jupyterapp.resolveRequiredService(ISettingRegistry);
            await registry.set("esokernel:editor", ...argument);
            """,
            [name, value],
        )
