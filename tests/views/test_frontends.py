"""The picture in JupyterLab, untrusted and in both themes, and in nbclassic."""

import io

import nbformat
import pytest
from lab import command, notebook_of
from PIL import Image
from playwright.sync_api import expect

import esokernel

COUNTDOWN = "0>*_`v\n ^   <\n    @"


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


def test_untrusted_it_keeps_all_but_the_player_and_follows_the_theme(lab, page, saved):
    lab.open(page, saved)
    picture = page.locator(".eso-picture").first
    expect(picture.locator(".eso-commands")).to_contain_text("Subtract 1")
    assert picture.locator(".eso-player").count() == 0
    image = picture.locator(".eso-drawing img")
    drawing, halt = image.bounding_box(), picture.locator('[title^="Halt"]').bounding_box()
    assert drawing["y"] + drawing["height"] - halt["y"] - halt["height"] == pytest.approx(10, abs=1)
    assert halt["height"] == pytest.approx(26, abs=1)
    assert lightness(image) > 240
    command(page, "apputils:change-theme", theme="JupyterLab Dark")
    expect(page.locator("body")).to_have_attribute("data-jp-theme-light", "false")
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)
    assert lightness(image) < 40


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
