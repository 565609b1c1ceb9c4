"""The picture in JupyterLab, untrusted and in both themes, and in nbclassic."""

import io

import nbformat
import pytest
from lab import command, notebook_of
from PIL import Image
from playwright.sync_api import expect

import esokernel
from esokernel.views.picture import picture

COUNTDOWN = "0>*_`v\n ^   <\n    @"
MARKUP = "</script><img src=x onerror=window.broken=1><!--<script>$x^2$ \\(y\\)&amp;{{7*7}}"
STRANGE = "\x1b[31m\0\u202eשלום日本\u0301\U0001f600\ufdfd\u2028"


@pytest.fixture
def saved():
    """A notebook with two pictures, which nothing has signed."""
    notebook = notebook_of(COUNTDOWN, COUNTDOWN)
    for cell in notebook.cells:
        shown = esokernel.run(COUNTDOWN, "eso2d")._repr_mimebundle_()
        cell.outputs = [nbformat.v4.new_output("display_data", shown)]
    return notebook


def lightness(image):
    """Of the drawing's background, from 0 to 255."""
    return Image.open(io.BytesIO(image.screenshot())).convert("L").getpixel((6, 6))


def is_beside_the_grid(picture, part):
    grid, box = (picture.locator(each).bounding_box() for each in (".eso-drawing img", part))
    return box["x"] >= grid["x"] + grid["width"] and box["y"] < grid["y"] + grid["height"]


def test_on_a_narrow_page_the_memory_goes_under_the_grid(page):
    page.set_viewport_size({"width": 500, "height": 800})
    page.set_content(esokernel.run(COUNTDOWN, "eso2d")._repr_mimebundle_()["text/html"])
    assert not is_beside_the_grid(page, ".eso-memory")
    assert page.evaluate("document.documentElement.scrollWidth") == 500


@pytest.mark.parametrize(
    ("rows", "lang"),
    [
        ([",}" * 19 + "*v", *[" " * 39 + "#"] * 10, " " * 39 + "!"], "eso2d"),
        (['>"ab"P' + "-" * 32 + "Ov", *["|" + " " * 37 + "||"] * 10, "^" + "-" * 37 + "<<"], "lb"),
    ],
    ids=["a long tape and an error", "many minotaurs"],
)
def test_a_compact_picture_of_12_by_40_fits_a_slide_even_as_it_plays(page, rows, lang):
    run = esokernel.run("\n".join(rows), lang, max_steps=400)._run
    page.set_viewport_size({"width": 1280, "height": 720})
    page.set_content(picture(run, compact=True, advice=["Some advice. " * 30])["text/html"])
    for _ in "at rest", "playing":
        box = page.locator(".eso-picture").bounding_box()
        assert box["width"] <= 1100 and box["height"] <= 480
        assert is_beside_the_grid(page, ".eso-memory")
        scrolls = "box => box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight"
        assert not page.locator(".eso-viewport").evaluate(scrolls)
        page.get_by_label("Step back").click()


def test_untrusted_it_keeps_all_but_the_player_and_follows_the_theme(lab, page, saved):
    lab.open(page, saved)
    picture = page.locator(".eso-picture").first
    expect(picture.locator(".eso-commands")).to_contain_text("Subtract 1")
    assert picture.locator(".eso-player").count() == 0
    expect(picture.locator(".eso-controls")).to_contain_text("trust the notebook")
    expect(picture.locator(".eso-controls")).to_contain_text("untick “Sanitize HTML output”")
    assert is_beside_the_grid(picture, ".eso-memory") and is_beside_the_grid(
        picture, ".eso-commands"
    )
    expect(picture.locator(".eso-memory-row:visible")).to_have_count(1)
    image = picture.locator(".eso-drawing img")
    drawing, halt = image.bounding_box(), picture.locator('[title^="Halt"]').bounding_box()
    assert drawing["y"] + drawing["height"] - halt["y"] - halt["height"] == pytest.approx(10, abs=1)
    assert halt["height"] == pytest.approx(26, abs=1)
    assert lightness(image) > 240
    command(page, "apputils:change-theme", theme="JupyterLab Dark")
    expect(page.locator("body")).to_have_attribute("data-jp-theme-light", "false")
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)
    assert lightness(image) < 40


@pytest.mark.slow
def test_hostile_text_breaks_neither_the_page_nor_the_drawing(lab, page):
    text = MARKUP + STRANGE
    program = f'"{text}".Pv\n{" " * (len(text) + 4)}U\n{" " * (len(text) + 4)}>.PQ'
    name = MARKUP.replace(" ", "")
    cells = lab.run(
        page,
        f"%lang labyrinth\n%name {name}\n%input {text}\n{program}",
        f"%debug\n%input {text}\n{program}",
        f"%check '{name}' --input '{text}' --output '{text}!'",
    )
    picture = cells.nth(0).locator(".eso-picture")
    picture.locator(".eso-grid").click()
    page.keyboard.press("End")
    expect(picture.locator(".eso-output")).to_contain_text(f"{MARKUP}‹27›[31m‹0›‹U+202E›שלום")
    cells.nth(1).get_by_role("button").filter(has_text="Continue").last.click()
    expect(cells.nth(1).locator(".eso-live .eso-output")).to_contain_text(MARKUP)
    expect(cells.nth(2).locator(".eso-checks")).to_contain_text(MARKUP)
    assert picture.locator(".eso-drawing img").evaluate("image => image.naturalWidth") > 0
    assert page.evaluate("window.broken") is None
    assert page.locator(".jp-OutputArea mjx-container, img[src=x]").count() == 0
    page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    saved = nbformat.read(lab.path, 4)
    nbformat.validate(saved)
    assert saved.cells[0].outputs[0].text == f"{text}\n" * 2


@pytest.mark.slow
def test_nbclassic_starts_one_player_for_each_picture(lab, page, saved):
    saved.cells[0].source = saved.cells[1].source = f"%lang eso2d\n{COUNTDOWN}"
    nbformat.write(saved, lab.folder / "classic.ipynb")
    page.goto(lab.address("nbclassic/notebooks/classic.ipynb"))
    page.wait_for_function("window.Jupyter?.notebook?.kernel?.info_reply?.status === 'ok'")
    page.evaluate("Jupyter.notebook.execute_all_cells()")
    expect(page.locator(".eso-player")).to_have_count(2)
    second = page.locator(".eso-picture").last
    second.get_by_label("Step forward").click()
    page.keyboard.press("ArrowRight")
    expect(second.locator(".eso-narration")).to_contain_text("Step 2 of 47")
