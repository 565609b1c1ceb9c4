"""The example lecture, converted as a lecturer would, fits a projector of 1280 by 720."""

import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect
from prerequisites import unavailable

ROOT = Path(__file__).parents[2]
LECTURE = ROOT / "examples/lecture.ipynb"
MODULES = ROOT / "node_modules"
# What reaches beyond the screen, or can be seen only by scrolling.
OVERFLOWING = """slide => [slide, ...slide.querySelectorAll("*")].filter(each => {
    const { right, bottom, height } = each.getBoundingClientRect();
    const scrolls = /auto|scroll/.test(getComputedStyle(each).overflowY);
    const { scrollHeight, clientHeight, scrollWidth, clientWidth } = each;
    const hidden = Math.max(scrollHeight - clientHeight, scrollWidth - clientWidth);
    const shows = height > 1 && each.checkVisibility();
    return shows && (right > innerWidth || bottom > innerHeight || (scrolls && hidden > 2));
}).map(each => each.className || each.tagName)"""


@pytest.fixture
def slides(page, tmp_path):
    if not (MODULES / "reveal.js").is_dir():
        unavailable("reveal.js is not installed. Run: npm ci")
    options = [
        f"--output-dir={tmp_path}",
        f"--reveal-prefix={(MODULES / 'reveal.js').as_uri()}",
        f"--SlidesExporter.require_js_url={(MODULES / 'requirejs/require.js').as_uri()}",
        "--SlidesExporter.reveal_transition=none",
    ]
    convert = [sys.executable, "-m", "nbconvert", "--execute", "--to", "slides"]
    subprocess.run([*convert, *options, LECTURE], check=True)
    page.set_viewport_size({"width": 1280, "height": 720})
    # The page would fetch MathJax and Mermaid, which this lecture does not use.
    page.route("https://**", lambda route: route.fulfill(body="", content_type="text/javascript"))
    page.add_init_script("window.MathJax = { Hub: { getAllJax: () => null } }")
    page.goto((tmp_path / "lecture.slides.html").as_uri())
    page.wait_for_selector(".reveal.ready")
    return page


def test_every_slide_fits_and_its_player_keeps_its_own_keys(slides):
    cells = nbformat.read(LECTURE, 4).cells
    starts = [cell for cell in cells if cell.metadata.get("slideshow") == {"slide_type": "slide"}]
    present, overflowing = slides.locator(".slides > section.present"), {}
    for cell in starts:
        expect(present).to_contain_text(cell.source.partition("\n")[0].lstrip("# "))
        if found := present.evaluate(OVERFLOWING):
            overflowing[cell.id] = found[:8]
        slides.keyboard.press("ArrowRight")
    assert overflowing == {}

    slides.goto(slides.url.partition("#")[0] + "#/1")
    present.locator(".eso-grid").click()
    for key in "Home", "ArrowRight", "ArrowRight", "ArrowRight":
        slides.keyboard.press(key)
    expect(present.locator(".eso-output")).to_have_text("5")
