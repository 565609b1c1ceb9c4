"""A notebook in a real browser, as someone who is typing in it sees it."""

import json
import secrets
import shutil
from pathlib import Path

import nbformat
from lab import command, notebook_of
from playwright.sync_api import expect

EXTENSION = Path(__file__).parents[2] / "labextension"
_PANEL = "jupyterapp.shell.currentWidget"
_KERNEL = f"{_PANEL}?.sessionContext?.session?.kernel"


def share_extension(folder):
    """Returns a JUPYTER_PATH with the checkout's scripts, since those installed may be older."""
    shutil.copytree(EXTENSION, folder / "labextensions/esokernel")
    return str(folder)


class Editor:
    """The current notebook. Its `cell` is the one being edited."""

    def __init__(self, server, page):
        self.server, self.page = server, page
        notebook = page.locator(".jp-NotebookPanel:not(.lm-mod-hidden)")
        self.cells = notebook.locator(".jp-Notebook .jp-Cell")
        self.cell = notebook.locator(".jp-Notebook .jp-Cell.jp-mod-active")
        self.button = notebook.locator("[data-command='esokernel:grid-mode']")
        self.status = self.part("status")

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

    def open(self, *cells, kernel="esokernel"):
        """Opens another notebook, without loading the page again."""
        name = f"{secrets.token_hex(4)}.ipynb"
        nbformat.write(notebook_of(*cells, kernel=kernel), self.server.folder / name)
        self.evaluate(
            "await jupyterapp.commands.execute('docmanager:open', argument)", {"path": name}
        )
        self.page.wait_for_function(f"{_PANEL}?.context?.path === {json.dumps(name)}")
        self.wait_for_kernel()

    def close(self):
        self.evaluate("await panel.sessionContext.shutdown(); panel.dispose()")

    def wait_for_kernel(self, status="idle"):
        self.page.wait_for_function(f"{_KERNEL}?.status === '{status}'", timeout=90_000)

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

    @property
    def text(self):
        return self.evaluate("return panel.content.activeCell.model.sharedModel.getSource()")

    def type(self, text):
        self.page.keyboard.type(text)

    def press(self, keys):
        """Keys with spaces between, such as "Shift+ArrowDown Control+c"."""
        for key in keys.split():
            self.page.keyboard.press(key)

    def command(self, name):
        command(self.page, name)

    def point(self, line, column):
        """The middle of a cell of the grid, from where the browser has put the first character."""
        return self.cell.locator(".cm-line").first.evaluate(
            """(first, [line, column]) => {
                const range = document.createRange();
                const text = document.createTreeWalker(first, NodeFilter.SHOW_TEXT).nextNode();
                range.selectNodeContents(text);
                const { left, width } = range.getBoundingClientRect();
                const { top, height } = first.getBoundingClientRect();
                return [left + (column - 0.5) * width / text.length, top + (line - 0.5) * height];
            }""",
            [line, column],
        )

    def change_settings(self, **values):
        self.evaluate(
            """
            const plugin = "esokernel:editor";
            await jupyterapp.serviceManager.settings.save(plugin, JSON.stringify(argument));
            """,
            values,
        )
