"""The debugger in one notebook that two browsers share through jupyter-collaboration.

That package changes how every notebook is saved, so it lives in an environment of its own.
"""

import time

import nbformat
import pytest
from environments import environment_with
from lab import JupyterLab, command, notebook_of
from playwright.sync_api import expect
from prerequisites import PATIENCE

pytestmark = pytest.mark.slow
IS_IDLE = (
    "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"
)
OUTPUTS = "jupyterapp.shell.currentWidget.context.model.sharedModel.cells[0].outputs.length"


@pytest.fixture
def shared_lab(tmp_path):
    python = environment_with(tmp_path, "jupyter-collaboration>=4", "jupyterlab")
    (tmp_path / "notebooks").mkdir()
    with JupyterLab(tmp_path / "notebooks", python) as server:
        yield server


@pytest.fixture
def partner(browser):
    page = browser.new_page(viewport={"width": 1200, "height": 1400})
    yield page
    page.close()


def test_steps_by_either_person_leave_two_outputs(shared_lab, page, partner):
    path = shared_lab.open(page, notebook_of("%lang eso2d\n%debug\n0>*_`v\n ^   <\n    @"))
    # A page shows widgets only in a cell that had been run when the page was opened.
    command(page, "notebook:run-all-cells")
    expect(page.locator(".eso-live")).to_be_visible()
    partner.goto(shared_lab.address(f"lab/workspaces/partner/tree/{path.name}"))
    partner.wait_for_function(IS_IDLE, timeout=PATIENCE * 1000)
    command(page, "notebook:run-all-cells")
    for each in page, partner:
        expect(each.locator(".jp-InputPrompt")).to_have_text("[2]:")
        expect(each.locator(".eso-live")).to_contain_text("paused at step 0")

    for step, person in enumerate([page, page, partner, partner, page, partner], 1):
        person.get_by_role("button", name="Step", exact=True).click()
        for each in page, partner:
            expect(each.locator(".eso-still").last).to_contain_text(f"paused at step {step}")
            expect(each.locator(".eso-live")).to_contain_text(f"paused at step {step}")
        assert [each.evaluate(OUTPUTS) for each in (page, partner)] == [2, 2]

    deadline = time.monotonic() + PATIENCE
    while "paused at step 6" not in path.read_text():
        assert time.monotonic() < deadline, "The server never saved the last step"
        page.wait_for_timeout(200)
    assert len(nbformat.read(path, 4).cells[0].outputs) == 2
