"""The player in a real browser, in nbconvert's page, with no kernel and no network."""

import re

import pytest
from lab import notebook_of
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from playwright.sync_api import expect

CELLS = {
    "countdown": "%lang eso2d\n0>*_`v\n ^   <\n    @",
    "long": "%%limit steps=9000\n,*}",
    "fork": "%%lang lb\n---v\nQ-2-3-Q",
    "failing": "," * 150 + "!",
    "rewriting": "%%lang lb\n81-0-9e--.-",
}


@pytest.fixture(scope="module")
def exported():
    notebook = notebook_of(*CELLS.values())
    NotebookClient(notebook, allow_errors=True).execute()
    return HTMLExporter(mathjax_url="", require_js_url="").from_notebook_node(notebook)[0]


@pytest.fixture
def pictures(page, exported):
    page.context.set_offline(True)
    page.set_content(exported)
    return dict(zip(CELLS, page.locator(".eso-picture").all(), strict=True))


def values(picture):
    lanes = picture.locator(".eso-memory .eso-lane").all()
    return [lane.locator("bdi").all_text_contents() for lane in lanes]


def scrub(picture, frame):
    picture.get_by_label("Step", exact=True).fill(str(frame))


def test_scrubbing_moves_the_cursor_memory_and_output(pictures):
    picture = pictures["countdown"]
    scrub(picture, 14)
    expect(picture.locator(".eso-caption")).to_contain_text("Step 14 of 47")
    assert values(picture) == [["3"]]
    assert picture.locator(".eso-output").text_content() == "5 4 "
    cell = picture.locator(".eso-grid > *").nth(3)
    assert picture.locator(".eso-cursor").bounding_box() == cell.bounding_box()
    assert picture.locator(".eso-trail").count() == 6
    assert pictures["long"].locator(".eso-cursor").count() == 0


def test_play_pause_and_stop(pictures):
    picture = pictures["countdown"]
    picture.get_by_label("Speed").select_option("1")
    picture.get_by_label("Play").click()
    picture.get_by_label("Pause").click()
    picture.get_by_label("Speed").select_option("200")
    picture.get_by_label("Play").click()
    expect(picture.locator(".eso-output")).to_have_text("5 4 3 2 1")
    expect(picture.get_by_label("Play")).to_be_visible()
    picture.get_by_label("Stop").click()
    assert (picture.locator(".eso-cursor").count(), values(picture)) == (0, [["0"]])


def test_the_keyboard(pictures, page):
    picture = pictures["countdown"]
    picture.locator(".eso-grid").click()
    for keys, step in (["ArrowRight"] * 3, 3), (["ArrowLeft"], 2), (["End"], 47), (["Home"], 0):
        for key in keys:
            page.keyboard.press(key)
        expect(picture.locator(".eso-caption")).to_contain_text(f"Step {step} of")
    page.keyboard.press("+")
    expect(picture.get_by_label("Speed")).to_have_value("20")
    page.keyboard.press("Space")
    expect(picture.locator(".eso-caption")).to_contain_text("Step 47 of")


def test_a_trace_row_goes_to_its_step_even_at_the_end_of_a_long_run(pictures):
    picture = pictures["long"]
    expect(picture.locator("table")).to_be_hidden()
    picture.get_by_text("Trace", exact=True).click()
    picture.get_by_role("cell", name="8999", exact=True).click()
    expect(picture.locator(".eso-caption")).to_contain_text("Step 8,999 of 9,000")
    assert re.fullmatch("…[1 ]+", picture.locator(".eso-output").text_content())
    scrub(picture, 2000)
    expect(picture.locator(".eso-caption")).to_contain_text("Step 2,000 of")


def test_each_minotaur_has_its_own_colour_and_stack(pictures):
    picture = pictures["fork"]
    scrub(picture, 7)
    assert values(picture) == [["2"], ["3"]]
    colours = picture.locator(".eso-cursor").evaluate_all("all => all.map(e => e.style.color)")
    assert len(set(colours)) == 2
    assert picture.locator(".eso-cursor b").all_text_contents() == ["1", "2"]


def test_rewritten_cells_change_both_ways(pictures):
    picture = pictures["rewriting"]
    cell = picture.locator(".eso-grid > *").nth(9)
    assert cell.text_content() == "Q"
    for frame, held in (6, "."), (7, "Q"), (0, "."):
        scrub(picture, frame)
        assert cell.text_content() == held


def test_an_error_far_along_a_row_is_scrolled_into_view(pictures):
    pictures["failing"].locator(".eso-headline").scroll_into_view_if_needed()
    pictures["failing"].locator(".eso-key").scroll_into_view_if_needed()
    expect(pictures["failing"].locator('[title$="error"]')).to_be_in_viewport()


def test_a_narrow_window_scrolls_the_grid_and_not_the_picture(pictures, page):
    page.set_viewport_size({"width": 360, "height": 800})
    for picture in pictures.values():
        assert picture.evaluate("e => e.scrollWidth <= e.clientWidth")
