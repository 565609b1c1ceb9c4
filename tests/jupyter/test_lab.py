"""The product in real JupyterLab."""

import pytest
from lab import command, notebook_of
from nbclient import NotebookClient
from playwright.sync_api import expect

COUNTDOWN = "0>*_`v\n ^   <\n    @"
LONG_COUNTDOWN = f"%lang eso2d\n%debug\n%input 200\n${COUNTDOWN[1:]}"  # 1,997 steps
SHOWN_VALUES = ".eso-memory bdi"


def button(cell, label):
    return cell.get_by_role("button", name=label, exact=True)


def rests_at(cell, words):
    """The still picture follows only a panel that has come to rest, so nothing undid the action."""
    expect(cell.locator(".eso-still")).to_contain_text(words)
    expect(cell.locator(".eso-live")).to_contain_text(words)


def shows_only_its_still_picture(cell, words):
    expect(cell.get_by_text("Run the cell")).to_be_visible()
    expect(cell.locator(".eso-still")).to_contain_text(words)
    expect(cell.locator(".jp-OutputArea").get_by_role("button")).to_have_count(0)


def run_cell(page, cell):
    cell.locator(".cm-content").click()
    page.keyboard.press("Control+Enter")


def save_and_reload(page):
    page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    page.reload()


def test_the_player_and_the_input_box(lab, page):
    cells = lab.run(page, f"%lang eso2d\n{COUNTDOWN}", COUNTDOWN, "%lang plunge\n???:x")
    first, second, reading = cells.nth(0), cells.nth(1), cells.nth(2)
    for line in "A", "^D":
        box = reading.locator(".jp-OutputArea-stdin-item:not(.jp-OutputArea-stdin-hiding)")
        expect(box).to_contain_text("^D ends it")
        box.get_by_role("textbox").press_sequentially(line)
        page.keyboard.press("Enter")
    expect(reading).to_contain_text("halted after 5 steps")

    expect(first.locator(".cm-lineNumbers")).to_be_visible()
    first.get_by_label("Step", exact=True).fill("14")
    expect(first.locator(SHOWN_VALUES)).to_have_text("3")
    first.locator(".eso-grid").click()
    page.keyboard.press("ArrowLeft")
    expect(first.locator(SHOWN_VALUES)).to_have_text("4")
    second.get_by_label("Play").click()
    expect(second.locator(".eso-output")).to_have_text("5 4 3 2 1")
    expect(first.locator(".eso-narration")).to_contain_text("Step 13 of 47")


@pytest.mark.slow
def test_the_debuggers_buttons_and_keys(lab, page):
    wide = "%break @\n" + "," * 300 + "@"
    cells = lab.run(page, LONG_COUNTDOWN, "%debug\n$*$*$", wide)
    cell, reading = cells.nth(0), cells.nth(1)
    slider, live = cell.get_by_role("slider"), cell.locator(".eso-live")

    def press(label, words):
        button(cell, label).click()
        rests_at(cell, words)
        expect(button(cell, label)).to_be_focused()

    def key(name, words):
        page.keyboard.press(name)
        rests_at(cell, words)

    press("Continue", "halted after 1,997 steps")
    expect(slider).to_have_value("1997")
    expect(cell.locator(".eso-still")).to_be_hidden()
    press("Step back", "paused at step 1,996")
    press("Restart", "paused at step 0")
    press("Step", "paused at step 1")
    key("Enter", "paused at step 2")
    key("ArrowRight", "paused at step 3")

    box = slider.bounding_box()
    page.mouse.move(box["x"] + 5, box["y"] + 5)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] + 9, box["y"] + 5, steps=30)
    page.mouse.up()
    rests_at(cell, "halted after 1,997 steps")
    key("ArrowLeft", "paused at step 1,996")
    for _ in range(2):  # the second time, the panel has nowhere to go
        cell.get_by_label("Go to step").fill("88888")
        key("Enter", "halted after 1,997 steps")
        expect(cell.get_by_label("Go to step")).to_have_value("1997")
    cell.get_by_label("Go to step").fill("1500")
    key("Enter", "paused at step 1,500")

    live.locator("[data-place='0,4']").click()
    key("Enter", "at a breakpoint, after step 1,504")
    press("Continue back", "at a breakpoint, after step 1,494")
    cell.get_by_label("Speed").select_option("200")
    press("Play", "at a breakpoint, after step 1,504")
    live.locator("[data-place='0,4']").click()
    key("Home", "paused at step 0")
    page.keyboard.press("Space")
    expect(button(cell, "Pause")).to_be_visible()
    key("Space", "paused at step")

    for label, line, words in ("Step", "7", "at step 1"), ("Continue", "8", "input after 4 steps"):
        button(reading, label).click()
        expect(reading.get_by_label("Input")).to_be_focused()
        page.keyboard.type(line)
        page.keyboard.press("Enter")
        rests_at(reading, words)
        expect(
            button(reading, label) if line == "7" else reading.get_by_label("Input")
        ).to_be_focused()
    page.keyboard.type("^D")
    page.keyboard.press("Enter")
    rests_at(reading, "input has ended")
    expect(button(reading, "Continue")).to_be_focused()

    button(cells.last, "Step back").click()
    rests_at(cells.last, "paused at step 299")
    cells.last.locator(".eso-live .eso-viewport").scroll_into_view_if_needed()
    expect(cells.last.locator(".eso-live .eso-current")).to_be_in_viewport()


@pytest.mark.slow
def test_a_panel_through_a_second_run_a_reload_and_a_restart(lab, page):
    cells = lab.run(page, LONG_COUNTDOWN, "%%limit seconds=none\n%debug\n>?<\n ^")
    cell, endless = cells.nth(0), cells.nth(1)
    button(endless, "Continue").click()
    expect(endless.locator(".eso-live")).to_contain_text("running")
    command(page, "notebook:interrupt-kernel")
    rests_at(endless, "paused at step")

    cell.locator(".eso-live [data-place='0,4']").click()
    button(cell, "Step").click()
    rests_at(cell, "paused at step 1")
    run_cell(page, cell)
    rests_at(cell, "paused at step 0")
    button(cell, "Continue").click()
    rests_at(cell, "at a breakpoint, after step 4")

    save_and_reload(page)
    button(cell, "Continue").click()
    rests_at(cell, "after step 14")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    shows_only_its_still_picture(cell, "after step 14")

    save_and_reload(page)
    expect(cell.get_by_text("model not found")).to_be_attached()
    expect(cell.get_by_text("model not found")).to_be_hidden()
    shows_only_its_still_picture(cell, "after step 14")
    run_cell(page, cell)
    rests_at(cell, "paused at step 0")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    shows_only_its_still_picture(cell, "paused at step 0")


@pytest.mark.slow
def test_an_untrusted_notebook_shows_all_but_the_player(lab, page):
    notebook = notebook_of(f"%lang eso2d\n{COUNTDOWN}", f"%debug\n{COUNTDOWN}")
    NotebookClient(notebook, store_widget_state=False).execute()
    lab.open(page, notebook)
    command(page, "apputils:change-theme", theme="JupyterLab Dark")
    expect(page.locator("body")).to_have_attribute("data-jp-theme-light", "false")
    picture = page.locator(".eso-picture")
    expect(picture.locator(SHOWN_VALUES)).to_have_text("0")
    cells = picture.locator(".eso-grid > *")
    assert cells.nth(1).bounding_box()["x"] == cells.nth(7).bounding_box()["x"]
    assert cells.nth(1).get_attribute("title") == "Head right\nRan 5 times"
    assert picture.locator(".eso-drawing img").evaluate("image => image.naturalWidth") > 0
    picture.get_by_text("Trace", exact=True).click()
    expect(picture.locator("tbody tr:visible")).to_have_count(47)
    expect(picture.locator("button")).to_have_count(0)
    shows_only_its_still_picture(page.locator(".jp-CodeCell").last, "paused at step 0")
