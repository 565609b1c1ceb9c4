"""The player and the debugger in a notebook: they take only their own keys, and can be heard."""

import nbformat
import pytest
from accessibility import violations
from lab import command, notebook_of
from playwright.sync_api import expect
from prerequisites import PATIENCE

COUNTDOWN = "0>*_`v\n ^   <\n    @"


def saves(page, path, cell, mark):
    """Ctrl+S writes a change that was made without moving the focus."""
    page.evaluate(
        "mark => jupyterapp.shell.currentWidget.context.model.setMetadata('mark', mark)", mark
    )
    page.keyboard.press("Control+s")
    page.wait_for_function("!jupyterapp.shell.currentWidget.context.model.dirty")
    assert nbformat.read(path, 4).metadata["mark"] == mark
    expect(cell.locator(":focus")).to_have_count(1)


@pytest.mark.slow
@pytest.mark.parametrize("route", ["doc/tree", "notebooks"])
def test_other_keys_reach_the_notebook(lab, browser, route):
    # The `page` fixture would object to Notebook 7's own errors.
    page = browser.new_page(viewport={"width": 1200, "height": 1400})
    page.set_default_timeout(PATIENCE * 1000)
    notebook = notebook_of(f"%lang eso2d\n{COUNTDOWN}", f"%debug\n{COUNTDOWN}", "@")
    path = lab.open(page, notebook, route)
    command(page, "notebook:run-all-cells")
    cells = page.locator(".jp-CodeCell")
    player, debugger, press = cells.nth(0), cells.nth(1), page.keyboard.press
    expect(cells.last).to_contain_text("halted")
    narration, live = player.locator(".eso-narration"), debugger.locator(".eso-live")

    player.get_by_label("Step forward").click()
    for key, step in ("Space", 2), ("Enter", 3), ("ArrowRight", 4), ("Home", 0):
        press(key)
        expect(narration).to_contain_text(f"Step {step} of")
        expect(player.get_by_label("Play", exact=True)).to_be_visible()
    player.get_by_label("Step", exact=True).press("ArrowUp")
    expect(narration).to_contain_text("Step 1 of")
    player.get_by_label("Speed").press("3")  # which on a cell would make it a heading
    expect(player.get_by_label("Speed")).to_have_value("3")
    player.locator(".eso-grid").click()
    saves(page, path, player, "player")
    press("Shift+Enter")
    expect(player.locator(".jp-InputPrompt")).to_have_text("[4]:")

    debugger.get_by_role("button", name="Step", exact=True).click()
    for key, step in ("Space", 2), ("Enter", 3), ("ArrowLeft", 2):
        press(key)
        expect(live).to_contain_text(f"paused at step {step}")
    press("F9")
    live.locator("[data-place='2,4']").click()
    press("Enter")
    expect(debugger.locator(".eso-still")).to_contain_text("at a breakpoint, after step 12")
    saves(page, path, debugger, "debugger")
    press("Shift+Enter")
    expect(debugger.locator(".jp-InputPrompt")).to_have_text("[5]:")
    expect(cells).to_have_count(3)
    page.close()


@pytest.mark.slow
def test_the_debugger_can_be_heard_and_passes_axe(lab, page):
    long_output = "%break @\n%input 200\n$>*_`v\n ^   <\n    @"
    cells = lab.run(page, f"%lang eso2d\n%debug\n{COUNTDOWN}", long_output, "%debug\n$@")
    first = cells.first
    expect(cells.last.locator(".eso-live")).to_contain_text("paused")
    cells.last.get_by_role("button", name="Step", exact=True).click()
    expect(cells.last.get_by_label("Input")).to_be_visible()
    first.get_by_role("button", name="Step", exact=True).click()
    expect(first.get_by_role("status")).to_have_text("Paused at step 1. Next: > Head right.")
    expect(first.get_by_alt_text("at step 1. Cursor at line 3, column 2").first).to_be_visible()
    assert violations(page, ".eso-panel") == []
    command(page, "apputils:change-theme", theme="JupyterLab Dark")
    expect(page.locator("body")).to_have_attribute("data-jp-theme-light", "false")
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)
    assert violations(page, ".eso-panel") == []

    # No number in the output box is split between two lines.
    split = (
        cells.nth(1)
        .locator(".eso-live .eso-output")
        .evaluate(
            """box => [...box.textContent.matchAll(/\\d+/g)].filter(({index, 0: digits}) => {
            const range = new Range();
            range.setStart(box.firstChild, index);
            range.setEnd(box.firstChild, index + digits.length);
            return range.getClientRects().length > 1;
        })"""
        )
    )
    assert split == []
