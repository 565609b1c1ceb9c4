"""Sites built by the command, someone who uses one in a browser, and plug-ins to build in."""

import os
import re
from contextlib import contextmanager
from urllib.parse import urlsplit

import clients
import nbformat
from lab import command
from playwright.sync_api import expect
from prerequisites import PATIENCE, unavailable

from benchmarks.hosting import Host
from esokernel.jupyter.site import pyodide
from esokernel.jupyter.site.errors import SiteError

_CURRENT = "jupyterapp.shell.currentWidget"


def try_to_build(out, *sources, **options):
    """Run `esokernel site`, and return the finished process."""
    try:
        pyodide.load(None, print)
    except SiteError as error:
        unavailable(error)
    return clients.command("site", out, *sources, timeout=5 * PATIENCE, **options)


def build_site(out, *sources, **options):
    done = try_to_build(out, *sources, **options)
    assert (done.returncode, done.stderr) == (0, b""), done.stdout
    assert b"Warning" not in done.stdout
    return out


@contextmanager
def visiting(browser, site):
    """A new visitor to a built site, which a plain host serves from a sub-path."""
    with Host(site.parent) as host, Visitor(browser, f"{host.url}/{site.name}/") as visitor:
        yield visitor


def install(folder, name, module, requires=(), dialect=None):
    """A distribution of one module, as pip would leave it. Returns the environment that sees it."""
    info = folder / f"{name}-1.0.dist-info"
    info.mkdir(parents=True)
    (folder / f"{name}.py").write_text(module)
    (info / "RECORD").write_text(f"{name}.py,,\n")
    fields = [f"Name: {name}", "Version: 1.0", *(f"Requires-Dist: {each}" for each in requires)]
    (info / "METADATA").write_text("\n".join(fields))
    if dialect:
        (info / "entry_points.txt").write_text(f"[esokernel.dialects]\n{name} = {name}:{dialect}")
    return {**os.environ, "PYTHONPATH": str(folder)}


class Visitor:
    """In a browser profile of their own. No page may ask another host, or have a script fail."""

    def __init__(self, browser, url, **options):
        self.url, self.faults = url, []
        self.context = browser.new_context(viewport={"width": 1200, "height": 1400}, **options)
        self.context.set_default_timeout(PATIENCE * 1000)
        self.context.on("request", self._note_request)
        self.context.on("weberror", self._note_error)
        self.page = self.context.new_page()
        self.cell = None

    def _note_request(self, request):
        if urlsplit(request.url).netloc not in ("", urlsplit(self.url).netloc):
            self.faults.append(request.url)

    def _note_error(self, event):
        stack = event.error.stack
        if stack and "/site/build/" not in stack:  # the others are JupyterLite's own
            self.faults.append(event.error)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.context.close()
        assert not self.faults, self.faults

    def visit(self, path=""):
        self.page.goto(self.url + path)

    def open(self, path):
        """Follow a link to a notebook. Once on the site, close what is open, and its kernel."""
        if self.page.url.startswith(self.url):
            self.page.evaluate(f"{_CURRENT}.context.save().then(() => {_CURRENT}.dispose())")
            self.page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
            command(self.page, "docmanager:open", path=path)
        else:
            self.visit(f"lab/index.html?path={path}")
        self.wait_for_notebook(path)

    def wait_for_notebook(self, path):
        self.page.wait_for_function(
            f"path => window.jupyterapp && {_CURRENT}?.context?.path === path"
            f" && {_CURRENT}.sessionContext.isReady",
            arg=path,
        )

    def add_cell(self, text=""):
        index = self.page.evaluate(f"{_CURRENT}.content.activeCellIndex") + 1
        self.page.locator('.jp-NotebookPanel-toolbar [data-command$="insert-cell-below"]').click()
        self.cell = self.page.locator(f'.jp-Notebook [data-windowed-list-index="{index}"]')
        self.cell.locator(".cm-content").click()
        self.page.keyboard.insert_text(text)

    def replace_line(self, cell_id, old, new):
        """In the cell of this id, select the line that holds `old`, and type over it."""
        index = self.page.evaluate(
            f"id => {_CURRENT}.content.widgets.findIndex(cell => cell.model.id === id)", cell_id
        )
        assert index >= 0, f"There is no cell {cell_id}"
        self.page.evaluate(f"index => {_CURRENT}.content.scrollToItem(index)", index)
        self.cell = self.page.locator(f'.jp-Notebook [data-windowed-list-index="{index}"]')
        self.cell.locator(".cm-line", has_text=old).click()
        for key in "End", "Shift+Home":
            self.page.keyboard.press(key)
        self.page.keyboard.insert_text(new)

    def start(self, text):
        """Run a new cell, and return the locator of its outputs."""
        self.add_cell(text)
        self.page.keyboard.press("Control+Enter")
        return self.cell.locator(".jp-OutputArea")

    def run(self, text):
        outputs = self.start(text)
        expect(self.cell.locator(".jp-InputPrompt")).to_contain_text(re.compile(r"\d"))
        return outputs

    def run_unseen(self, code):
        kernel = f"{_CURRENT}.sessionContext.session.kernel"
        self.page.evaluate(f"code => {{ {kernel}.requestExecute({{ code }}) }}", code)

    def complete(self, text):
        """Press Tab after the text, in a new cell, and take the first choice."""
        self.add_cell(text)
        self.page.keyboard.press("Tab")
        self.page.locator(".jp-Completer-item:visible").first.click()
        return self.cell.locator(".cm-content").text_content()

    def read_file(self, path):
        script = "path => jupyterapp.serviceManager.contents.get(path, { content: true })"
        return self.page.evaluate(script, path)["content"]

    def type_input(self, line):
        box = self.cell.locator(".jp-Stdin-input").last
        box.fill(line)
        box.press("Enter")

    def interrupt(self):
        self.page.locator('.jp-NotebookPanel-toolbar [data-command$="interrupt-kernel"]').click()

    def run_all(self):
        # The command ends at the first error, even an expected one. But replies come in order.
        self.page.evaluate(f"""() => {{
            window.finished = false;
            jupyterapp.commands.execute("notebook:run-all-cells")
                .catch(() => {{}})
                .then(() => {_CURRENT}.sessionContext.session.kernel.requestKernelInfo())
                .then(() => {{ window.finished = true }});
        }}""")
        self.page.wait_for_function("finished")
        return nbformat.from_dict(self.page.evaluate(f"{_CURRENT}.model.toJSON()"))

    def download(self, folder):
        """Choose File > Download, and return the file, which has the name that the site gave it."""
        self.page.get_by_role("menuitem", name="File").click()
        return self.save_download(self.page.get_by_role("menuitem", name="Download").click, folder)

    def save_download(self, click, folder):
        with self.page.expect_download() as download:
            click()
        path = folder / download.value.suggested_filename
        download.value.save_as(path)
        return path

    def private_copies(self):
        """The paths of the files that this browser has stored."""
        return self.page.evaluate(
            "jupyterapp.serviceManager.contents._defaultDrive.storage.then(store => store.keys())"
        )
