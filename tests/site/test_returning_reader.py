"""What a reader's browser keeps between visits, and what a new build shows them."""

import os
import time

import nbformat
import pytest
from lab import command, notebook_of
from playwright.sync_api import expect
from visitor import build_site, visiting

pytestmark = pytest.mark.slow
CONTEXT = "jupyterapp.shell.currentWidget.context"
# A notebook as release 2 stored it, in the database and the store that it used.
STORE_AS_RELEASE_2_DID = """content => new Promise((resolve) => {
    const opening = indexedDB.open("JupyterLite Storage - /site/", 2);
    opening.onupgradeneeded = () => opening.result.createObjectStore("files");
    opening.onsuccess = () => {
        const writing = opening.result.transaction("files", "readwrite");
        const date = "2026-01-01T00:00:00.000Z";
        writing.objectStore("files").put({
            name: "read.ipynb", path: "week1/read.ipynb", created: date, last_modified: date,
            type: "notebook", format: "json", mimetype: "application/json", writable: true, content,
        }, "week1/read.ipynb");
        writing.oncomplete = () => resolve(opening.result.close());
    };
})"""


def publish(folder, word, *names):
    """Notebooks with the metadata that JupyterLab likes to touch when it opens one."""
    for name in names:
        notebook = notebook_of(f"%# {word}\n2#@", "@", kernel="esokernel-eso2d")
        notebook.cells[1].metadata = {"collapsed": True, "scrolled": True, "editable": False}
        notebook.cells += [nbformat.v4.new_markdown_cell("# A title"), nbformat.v4.new_raw_cell()]
        (folder / "files/week1").mkdir(parents=True, exist_ok=True)
        nbformat.write(notebook, folder / "files/week1" / name)
    return build_site(folder / "site", folder / "files")


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    site = publish(tmp_path_factory.mktemp("course"), "first", "read.ipynb", "work.ipynb")
    # With no caching headers, a browser keeps a file for a tenth of its age.
    last_year = time.time() - 365 * 86400
    for path in site.rglob("*"):
        os.utime(path, (last_year, last_year))
    return site


def first_cell(reader):
    return reader.page.locator(".jp-Notebook:visible .cm-content").first


def test_a_notebook_that_release_2_stored_still_opens(browser, site):
    with visiting(browser, site) as reader:
        reader.visit("third-party-licenses.txt")
        reader.page.evaluate(STORE_AS_RELEASE_2_DID, notebook_of("%# my answer"))
        reader.visit("lab/index.html?path=week1/read.ipynb")
        expect(first_cell(reader)).to_have_text("%# my answer")


def test_choosing_another_kernel_is_an_edit(browser, site):
    with visiting(browser, site) as reader:
        reader.open("week1/read.ipynb")
        reader.page.evaluate(f"void {CONTEXT}.sessionContext.changeKernel({{name: 'esokernel'}})")
        reader.page.wait_for_function(f"{CONTEXT}.model.defaultKernelName === 'esokernel'")
        reader.page.evaluate(f"{CONTEXT}.save()")
        assert reader.private_copies() == ["week1/read.ipynb"]


def test_only_work_is_kept_and_a_reload_shows_a_new_build(browser, site, tmp_path):
    with visiting(browser, site) as reader:
        page = reader.page
        reader.open("week1/read.ipynb")
        first_cell(reader).click()
        page.wait_for_function(f"{CONTEXT}.model.getMetadata('language_info')")
        page.keyboard.press("Control+s")
        assert reader.download(tmp_path).name == "read.ipynb"
        assert reader.private_copies() == []
        assert not page.evaluate(f"{CONTEXT}.model.dirty")

        reader.open("week1/work.ipynb")
        reader.run_all()
        reader.open("week1/read.ipynb")
        assert reader.private_copies() == ["week1/work.ipynb"]

        publish(site.parent, "second", "read.ipynb", "work.ipynb", "new.ipynb")
        page.reload()
        reader.wait_for_notebook("week1/read.ipynb")
        expect(first_cell(reader)).to_contain_text("second")
        command(page, "filebrowser:go-to-path", path="week1")
        expect(page.locator(".jp-DirListing-itemText", has_text="new.ipynb")).to_be_visible()
        assert "first" in str(reader.read_file("week1/work.ipynb"))
