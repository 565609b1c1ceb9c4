"""Two people in one cell, with jupyter-collaboration."""

import pytest
from editing import Editor
from environments import environment_with
from lab import JupyterLab, notebook_of
from playwright.sync_api import expect

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def pair(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("collaboration")
    python = environment_with(folder, "jupyter-collaboration", "jupyterlab")
    (folder / "notebooks").mkdir()
    with (
        JupyterLab(folder / "notebooks", python) as server,
        browser.new_context() as one,
        browser.new_context() as other,
    ):
        me, partner = Editor(one.new_page()), Editor(other.new_page())
        path = server.open(me.page, notebook_of("%lang eso2d"))
        partner.page.goto(server.address(f"lab/workspaces/partner/tree/{path.name}"))
        partner.wait_for_kernel()
        yield me, partner
        assert me.errors == partner.errors == []


def test_a_partners_edits_leave_my_caret_its_heading_and_my_selection(pair):
    me, partner = pair
    me.grid_mode(True)
    me.start("%lang eso2d\nabcd\nefgh")
    expect(partner.cells.first).to_contain_text("efgh")
    partner.grid_mode(True)
    partner.edit(0)
    me.press("ArrowRight ArrowRight")
    me.type("v")
    partner.expect_text("%lang eso2d\nabcd\nefgh  v")

    partner.press("ArrowUp Home")
    partner.type("0")
    me.expect_text("%lang eso2d\n0bcd\nefgh  v")
    partner.press("Backspace Shift+Alt+ArrowDown")
    me.expect_text("%lang eso2d\n\nabcd\nefgh  v")
    expect(me.part("position")).to_have_text("line 5, column 7")
    me.type("1")
    me.press("Shift+ArrowLeft Shift+ArrowUp")

    # For a moment the cell has no dialect.
    partner.press("Control+Home End Backspace Backspace")
    me.expect_text("%lang eso\n\nabcd\nefgh  v\n      1")
    expect(me.part("failure")).to_be_visible()
    partner.type("2d")
    me.expect_text("%lang eso2d\n\nabcd\nefgh  v\n      1")
    expect(me.part("position")).to_have_text("line 5, column 6 (2 × 2)")
    me.type("23")
    partner.expect_text("%lang eso2d\n\nabcd\nefgh  v\n     2\n     3")
