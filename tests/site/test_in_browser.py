"""One site, built by the command and used in a real browser.

It is served from a sub-path, with no special headers, and no other host can be reached.
"""

import json
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import parse_qs, urlencode, urlsplit
from zipfile import ZipFile

import nbformat
import pytest
from clients import Kernel
from lab import command, notebook_of
from nbgrader.api import Gradebook
from playwright.sync_api import expect
from prerequisites import PATIENCE
from visitor import Visitor, build_site, install

from benchmarks.endless import COUNTER
from benchmarks.hosting import Host
from esokernel.jupyter.site.contents import gather_contents

pytestmark = pytest.mark.slow  # building the site and starting Pyodide take most of a minute

EXAMPLES = Path(__file__).parents[2] / "examples"
TUTORIALS = gather_contents([], Path("unused"))
SEED = "%seed 1"
# Cells, and something that each shows. The loops are long enough to be compiled.
MAGICS = [
    ('%lang befunge93\n%view compact\n"ih",,"@"11p@', "hi"),
    ('%lang befunge93-wide\n"dd"*>1-:v\n     ^   _"~~~~~"****.@', "31757969376"),
    ("%lang fish\n%view full\n%watch n\n1&aa*:*>1-:?v&2,n;\n       ^    <", "0.5"),
    ("%expect looping\n%name spin\n>", "never halts"),
    ("%name model\n%input 1\nic4*-2*n;", "halted"),
    ("%name mine\n%input 1\nic4*-:*n;", "halted"),
    ("%input 9\n%run mine", "81"),
    ("%points 2\n%check mine --for n=0..3 --input {n} --like model", "1.0"),
]
# `m` takes memory until there is none, and `c` crashes Python.
TROUBLE = """
import os
from esokernel.plugin import Bounded, Command, ReadLine, TapeDialect
from portions import PORTION

def hoard(line):
    return [bytearray(PORTION) for _ in range(10**6)]

def crash(line):
    os.abort()

table = {"m": Command(ReadLine(hoard), "Hoard"), "c": Command(ReadLine(crash), "Crash")}
TROUBLE = TapeDialect(name="trouble", title="Trouble", summary="", commands=table, geometry=Bounded)
"""
# The notice may come and go between two looks at the page.
NOTE_THE_LOADING_NOTICE = """
new MutationObserver((_, observer) => {
    window.sawNotice = document.querySelector(".jp-toast-message")?.textContent;
    if (window.sawNotice) observer.disconnect();
}).observe(document, { childList: true, subtree: true });
"""


def nbgrader(course, *arguments):
    subprocess.run([sys.executable, "-m", "nbgrader", *arguments], cwd=course, check=True)


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = tmp_path_factory.mktemp("course")
    shutil.copy(EXAMPLES / "course/nbgrader_config.py", course)
    shutil.copytree(EXAMPLES / "course/source", course / "source")
    nbgrader(course, "generate_assignment", "loops")
    return course


@pytest.fixture(scope="module")
def site(browser, course, tmp_path_factory):
    plugins, files = tmp_path_factory.mktemp("plugins"), tmp_path_factory.mktemp("files")
    brainfuck = (EXAMPLES / "brainfuck/brainfuck.py").read_text()
    install(plugins, "brainfuck", brainfuck, ["esokernel"], "BRAINFUCK")
    install(plugins, "portions", "PORTION = 2**26")
    environment = install(plugins, "trouble", TROUBLE, ["esokernel", "portions"], "TROUBLE")
    (files / "lib").mkdir()
    (files / "letter.e2d").write_text("2#@")
    nbformat.write(notebook_of("", kernel="esokernel-eso2d"), files / "lib/work.ipynb")
    nbformat.write(notebook_of("%lang eso2d\né", "2#@"), files / "failing.ipynb")
    nbformat.write(notebook_of(*(source for source, _ in MAGICS)), files / "magics.ipynb")

    out = tmp_path_factory.mktemp("host") / "class" / "site"
    return build_site(out, *TUTORIALS.values(), files, course / "release", env=environment)


@pytest.fixture(scope="module")
def host(site):
    with Host(site.parents[1]) as host:
        yield host


@pytest.fixture(scope="module")
def visitor(browser, host):
    with Visitor(browser, f"{host.url}/class/site/") as visitor:
        visitor.page.add_init_script(NOTE_THE_LOADING_NOTICE)
        visitor.visit()
        visitor.wait_for_notebook("tour.ipynb")
        yield visitor


@pytest.fixture
def student(visitor):
    """In a notebook of a folder, whose kernel starts in Eso2D."""
    if not visitor.page.locator(".lm-TabBar-tab", has_text="work.ipynb").count():
        visitor.open("lib/work.ipynb")
    yield visitor
    visitor.interrupt()  # or a failed test's run would hold up the next


def test_a_first_visit_opens_the_tour_and_fetches_under_22_megabytes(visitor, host):
    page = visitor.page
    page.wait_for_function("jupyterapp.shell.currentWidget.model.getMetadata('language_info')")
    page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    assert visitor.private_copies() == []  # until the reader runs a cell
    page.locator(".jp-CodeCell .cm-content").first.click()
    page.keyboard.press("Shift+Enter")
    expect(page.locator(".jp-OutputArea").first).to_contain_text("halted after")
    assert sum(host.sent) < 22e6
    assert "The kernel is loading" in page.evaluate("sawNotice")
    expect(page.get_by_text("The kernel is loading")).to_be_hidden()
    expect(page.locator(".lm-TabBar-tab", has_text="tour.ipynb")).to_be_visible()


def text_of(outputs):
    """What was printed, and every display's and error's text. Progress leaves an empty display."""
    printed = "".join(each["text"] for each in outputs if "text" in each)
    shown = [each["data"]["text/plain"] for each in outputs if "data" in each]
    # Recording has a time limit, so on a busy machine the player may hold fewer steps.
    shown = [re.sub(r"\nThe values and the player cover steps .*", "", text) for text in shown]
    errors = [line for each in outputs for line in each.get("traceback", [])]
    return printed, [text.strip() for text in shown if text], errors


def native_text(kernel, code):
    answer = kernel.run(code)
    kinds = "stream", "display_data", "execute_result", "error"
    return text_of([each for kind in kinds for each in answer.of_type(kind)])


@pytest.mark.parametrize("name", TUTORIALS)
def test_a_tutorial_gives_the_same_text_as_the_native_kernel(visitor, name, tmp_path):
    visitor.open(name)
    visitor.run_unseen(SEED)
    ran = visitor.run_all()
    original = nbformat.read(TUTORIALS[name], 4)
    assert ran.metadata.kernelspec == original.metadata.kernelspec
    outputs = {cell.id: cell.get("outputs") for cell in ran.cells}
    with Kernel(cwd=tmp_path) as kernel:
        kernel.run(SEED)
        for cell in original.cells:
            if cell.cell_type == "code":
                assert text_of(outputs[cell.id]) == native_text(kernel, cell.source), cell.source


def test_the_tutorials_link_only_to_files_that_the_site_has():
    for path in TUTORIALS.values():
        prose = [c.source for c in nbformat.read(path, 4).cells if c.cell_type == "markdown"]
        linked = re.findall(r"\]\((?!https?:|#)([^)#]+)", "\n".join(prose))
        assert set(linked) <= set(TUTORIALS), path.name


def test_stack_languages_and_every_kind_of_magic_work_as_in_the_native_kernel(visitor, tmp_path):
    visitor.open("magics.ipynb")
    with Kernel(cwd=tmp_path) as kernel:
        for cell, (source, expected) in zip(visitor.run_all().cells, MAGICS, strict=True):
            assert text_of(cell.outputs) == native_text(kernel, source), source
            assert expected in str(text_of(cell.outputs))


def test_run_all_stops_at_a_failure(visitor):
    visitor.open("failing.ipynb")
    first, second = visitor.run_all().cells
    assert first.outputs[-1].ename == "ProgramError"
    assert (second.outputs, second.execution_count) == ([], None)


def test_a_downloaded_notebook_is_graded(visitor, course):
    visitor.open("loops/loops.ipynb")
    visitor.replace_line("countdown", "%# Replace", "$>=@*_v\n ^    <")
    visitor.replace_line("difference", "%# Replace", "$}$>=v_{_}v\n   ^      <\n     >{*@")
    visitor.run_all()
    assert visitor.download(course / "submitted/student1/loops").name == "loops.ipynb"
    nbgrader(course, "autograde", "loops")
    with Gradebook(f"sqlite:///{course / 'gradebook.db'}", "esolangs") as book:
        assert book.find_submission("loops", "student1").score == 6


def test_an_exported_notebook_has_its_own_name_too(student, tmp_path):
    student.page.get_by_role("menuitem", name="File").click()
    student.page.get_by_text("Save and Export Notebook As").click()
    export = student.page.locator('.lm-Menu [data-command="notebook:export-to-format"]').first
    assert student.save_download(export.click, tmp_path).name == "work.ipynb"


def test_help_lists_the_licences(visitor, site):
    text = (site / "third-party-licenses.txt").read_text()
    for part in (
        "Mozilla Public License Version 2.0",
        "PYTHON SOFTWARE FOUNDATION",
        "lumino",
    ):
        assert part in text
    with ZipFile(next(site.rglob("packages.zip"))) as archive:
        zipped = {name.split("/")[0] for name in archive.namelist() if ".dist-info/" in name}
    listed = json.loads(next(site.glob("extensions/esokernel-browser/static/*")).read_text())
    with_text = {
        f"{each['name'].replace('-', '_')}-{each['versionInfo']}.dist-info"
        for each in listed["packages"]
        if len(each["extractedText"]) > 500
    }
    test_plugins = {f"{name}-1.0.dist-info" for name in ("brainfuck", "portions", "trouble")}
    assert zipped - with_text == test_plugins

    page = visitor.page
    for name in "Help", "Licenses":
        page.get_by_role("menuitem", name=name).click()
    page.locator(".jp-Licenses-Bundles").get_by_text("esokernel-browser").click()
    page.locator(".jp-Licenses-Grid").get_by_text("Pyodide", exact=True).click()
    expect(page.locator(".jp-Licenses-Text")).to_contain_text("Mozilla Public License")
    command(page, "application:close")


def test_each_dialect_has_a_kernel_and_plugins_come_along(student):
    names = student.page.evaluate("jupyterapp.serviceManager.kernelspecs.specs.kernelspecs")
    dialects = "labyrinth-zig", "befunge93", "befunge93-wide", "fish", "brainfuck"
    assert {"esokernel", *(f"esokernel-{name}" for name in dialects)} <= set(names)
    expect(student.run("2#@")).to_contain_text("Eso2D")
    expect(student.run("%%lang brainfuck\n%input z\n,-.").locator("pre").first).to_have_text("y")


def test_completion_and_help(student):
    assert student.complete("%%lang brainf") == "%%lang brainfuck"
    student.add_cell("2#")
    student.page.keyboard.press("Shift+Tab")
    expect(student.page.locator(".jp-Tooltip")).to_contain_text("Print")
    student.page.keyboard.press("Escape")


def test_the_editor_previews_each_key_and_steers_in_grid_mode(student):
    grid_mode = student.page.locator('[data-command="esokernel:grid-mode"]:visible')
    student.add_cell()
    status = student.cell.locator(".esoedit-status")
    student.page.keyboard.type("2#@")
    expect(status).to_contain_text("halted after 3 steps")
    expect(student.cell.locator(".esoedit-band").first).to_be_attached()
    grid_mode.click()
    student.add_cell()
    student.page.keyboard.type("2v#@")
    expect(student.cell.locator(".cm-line")).to_have_text(["2v", " #", " @"])
    grid_mode.click()


def test_the_debugger_stops_steps_and_plays(student):
    panel = student.run("%break #\n2,,#@").locator(".eso-panel")
    expect(panel).to_contain_text("step 3")
    panel.get_by_role("button", name="Step back").click()
    expect(panel).to_contain_text("step 2")
    panel.locator('[data-place="0,4"]').click()
    panel.get_by_role("button", name="Continue", exact=True).click()
    expect(panel).to_contain_text("step 3")
    panel.get_by_role("button", name="Continue", exact=True).click()
    expect(panel).to_contain_text("step 4")
    panel.get_by_role("button", name="Play").click()
    expect(panel).to_contain_text("halted after 5 steps")


def use_the_input_box(student):
    outputs = student.start("$,*$*@")
    student.type_input("41")
    expect(outputs).to_contain_text("42 ")
    student.interrupt()
    expect(outputs).to_contain_text("was interrupted after 3 steps")


def test_the_input_box(student):
    use_the_input_box(student)


def test_an_interrupt_stops_a_runaway(student):
    outputs = student.start(f"%%lang labyrinth\n%%limit seconds=none\n{COUNTER.source}")
    expect(outputs).to_contain_text("steps in")
    student.interrupt()
    expect(outputs).to_contain_text("was interrupted after")
    expect(student.run("2#@")).to_contain_text("halted")


def test_a_flood_of_output_is_cut(student):
    outputs = student.run("%%lang labyrinth\n%%limit output=400000\n%%view none\n0>X.nv\n ^   <")
    expect(outputs).to_contain_text("only the first 300,000 characters")
    printed = outputs.locator('[data-mime-type$=".stdout"]').all_text_contents()
    assert len("".join(printed)) == 300_000


def test_the_kernel_outlives_exhausted_memory_and_starts_again_after_a_crash(student):
    student.run("%name kept\n2#@")
    expect(student.run("%%lang trouble\n%input 1\nm")).to_contain_text("memory")
    expect(student.run("%check kept --output a")).to_contain_text("passed")
    expect(student.start("%%lang trouble\n%input 1\nc")).to_contain_text("The kernel crashed")
    student.cell.locator(".cm-content").fill("")  # or the editor's preview would run it again
    expect(student.run("2#@")).to_contain_text("halted")
    student.faults[:] = [each for each in student.faults if "unreachable" not in str(each)]


def test_the_file_magics_use_the_file_browsers_files(student):
    expect(student.run("%run ../letter.e2d").locator("pre").first).to_have_text("a")
    student.run("%%writefile 'my own.e2d'\n2,#@")
    student.run("%%writefile -a 'my own.e2d'\né")
    assert student.read_file("lib/my own.e2d") == "2,#@\né\n"
    student.run("%load my own.e2d")
    expect(student.cell.locator(".cm-content")).to_contain_text("2,#@é")
    assert student.complete("%run ../lett") == "%run ../letter.e2d"
    expect(student.run("%%writefile ../../lost.e2d\n@")).to_contain_text("cannot write")


def test_svg_is_the_only_image(student):
    student.run("%save run.svg\n2#@")
    assert "<svg" in student.read_file("lib/run.svg")
    expect(student.run("%save run.gif\n2#@")).to_contain_text("in the browser")
    expect(student.run("%%view image\n2#@").locator(".jp-RenderedSVG")).to_be_visible()


def test_edits_survive_a_reload(student):
    student.add_cell("%# never saved by hand")
    deadline = time.monotonic() + PATIENCE
    while "never saved by hand" not in str(student.read_file("lib/work.ipynb")):
        assert time.monotonic() < deadline
        student.page.wait_for_timeout(200)
    student.page.reload()
    student.wait_for_notebook("lib/work.ipynb")
    cells = student.page.evaluate("jupyterapp.shell.currentWidget.model.toJSON().cells")
    assert "%# never saved by hand" in [cell["source"] for cell in cells]


def test_saves_that_overlap_are_no_conflict(student):
    student.page.wait_for_timeout(600)  # JupyterLab overlooks a change within 0.5 s of a save
    student.page.evaluate("""() => {
        const { contents } = jupyterapp.serviceManager;
        const { context } = jupyterapp.shell.currentWidget;
        const editAndSave = (text) => {
            context.model.cells.get(0).sharedModel.setSource(text);
            return context.save();
        };
        const saveAgain = () => {
            contents.fileChanged.disconnect(saveAgain);
            editAndSave("%# second").then(() => { window.savedTwice = true });
        };
        contents.fileChanged.connect(saveAgain);
        editAndSave("%# first");
    }""")
    student.page.wait_for_function("window.savedTwice")
    assert "%# second" in str(student.read_file("lib/work.ipynb"))


def test_a_shared_link_runs_and_cannot_touch_a_file(visitor):
    cells = [
        "%lang eso2d\n2,v\n@#<",
        "%%writefile letter.e2d\n@",
        "%run letter.e2d",
        "%load letter.e2d",
    ]
    with visitor.context.new_page() as page:
        query = urlencode({"kernel": "esokernel", "code": cells[0]})
        page.goto(f"{visitor.url}repl/index.html?{query}")
        outputs = page.locator(".jp-OutputArea")
        expect(outputs.locator("pre").first).to_have_text("b")
        expect(outputs.first.locator("img").first).to_be_visible()
        for index, cell in enumerate(cells[1:], 1):
            page.locator(".jp-CodeConsole-promptCell .cm-content").click()
            page.keyboard.insert_text(cell)
            page.keyboard.press("Shift+Enter")
            expect(outputs.nth(index)).to_contain_text("cannot read or write files")


def copy_link(page):
    page.get_by_role("button", name="Copy link").click()
    return page.evaluate("navigator.clipboard.readText()")


def test_a_shared_link_can_be_stopped_and_copied(visitor):
    runaway = f"%lang labyrinth\n%limit seconds=none\n{COUNTER.source}"
    visitor.context.grant_permissions(["clipboard-read"])
    with visitor.context.new_page() as page:
        query = urlencode({"kernel": "esokernel", "code": runaway})
        page.goto(f"{visitor.url}repl/index.html?{query}")
        expect(page.locator(".jp-OutputArea").first).to_contain_text("steps in")
        page.get_by_role("button", name="Stop", exact=True).first.click()
        expect(page.locator(".jp-OutputArea").first).to_contain_text("was interrupted after")
        assert copy_link(page) == f"{visitor.url}repl/index.html#{query}"

        page.locator(".jp-CodeConsole-promptCell .cm-content").click()
        page.keyboard.insert_text("7NQ")
        cells = {"kernel": ["esokernel"], "code": ["%lang labyrinth\n%limit seconds=none", "7NQ"]}
        assert parse_qs(urlsplit(copy_link(page)).fragment) == {**cells, "execute": ["0"]}
        page.get_by_role("button", name="Run Cell").click()
        expect(page.locator(".jp-OutputArea pre", has_text=re.compile("^7"))).to_be_visible()
        link = copy_link(page)
    with visitor.context.new_page() as page:
        page.goto(link)
        expect(page.locator(".jp-OutputArea pre", has_text=re.compile("^7"))).to_be_visible()
        expect(page.get_by_role("button", name="Stop", exact=True).first).to_be_visible()


@pytest.fixture
def no_promise_integration(site):
    """Later kernels are as in a browser that cannot suspend Python."""
    worker = next(site.glob("extensions/esokernel-browser/*/worker.js"))
    source = worker.read_text()
    worker.write_text(f"delete WebAssembly.Suspending;\n{source}")
    yield
    worker.write_text(source)


@pytest.mark.usefixtures("no_promise_integration")
def test_the_input_box_through_the_service_worker(student):
    student.context.new_cdp_session(student.page).send("Network.clearBrowserCache")
    student.open("lib/work.ipynb")
    with student.context.expect_event("request", lambda request: "/api/stdin/" in request.url):
        use_the_input_box(student)


@pytest.mark.usefixtures("no_promise_integration")
def test_without_a_service_worker_either_the_error_says_to_use_the_magic(browser, visitor):
    with Visitor(browser, visitor.url, service_workers="block") as other:
        other.visit("repl/index.html?" + urlencode({"kernel": "esokernel-eso2d", "code": "$*@"}))
        expect(other.page.locator(".jp-OutputArea").first).to_contain_text("such as %input 5")
