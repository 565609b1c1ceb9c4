"""The product in real JupyterLab."""

from lab import command, notebook_of
from nbclient import NotebookClient
from playwright.sync_api import expect

COUNTDOWN = "0>*_`v\n ^   <\n    @"
SHOWN_VALUES = ".eso-memory bdi"


def test_a_cell_is_drawn_played_and_scrubbed(lab, page):
    cells = lab.run(page, f"%lang eso2d\n{COUNTDOWN}", COUNTDOWN)
    first, second = cells.nth(0), cells.nth(1)
    expect(first.locator(".cm-lineNumbers")).to_be_visible()
    expect(first.locator(".eso-grid")).to_have_text("0>*_`v^ <@")
    first.get_by_label("Step", exact=True).fill("14")
    expect(first.locator(SHOWN_VALUES)).to_have_text("3")
    first.locator(".eso-grid").click()
    page.keyboard.press("ArrowLeft")
    expect(first.locator(SHOWN_VALUES)).to_have_text("4")
    second.get_by_label("Play").click()
    expect(second.locator(".eso-output")).to_have_text("5 4 3 2 1")
    expect(first.locator(".eso-caption")).to_contain_text("Step 13 of 47")


def test_the_input_box(lab, page):
    cell = lab.run(page, "%lang eso2d\n$,*@").first
    cell.locator(".jp-Stdin-input").fill("41")
    page.keyboard.press("Enter")
    expect(cell.locator(SHOWN_VALUES)).to_have_text("42")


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
    assert picture.locator(".eso-field img").evaluate("image => image.naturalWidth") > 0
    picture.get_by_text("Trace", exact=True).click()
    expect(picture.locator("tbody tr:visible")).to_have_count(47)
    expect(picture.locator("button")).to_have_count(0)
    expect(page.locator(".eso-stage .eso-cursor")).to_be_visible()
