"""The tour as it is committed, and as it reads elsewhere."""

import re
from pathlib import Path

import pytest
from clients import command
from lab import notebook_of
from nbconvert import HTMLExporter, LatexExporter, MarkdownExporter
from PIL import Image
from playwright.sync_api import expect
from tour import TOUR, run_afresh, saved_tour

ROOT = Path(__file__).parents[2]


def texts_of(notebook):
    return {
        cell.id: [
            each.get("text") or each.get("traceback") or each.data["text/plain"]
            for each in cell.outputs
        ]
        for cell in notebook.cells
        if cell.cell_type == "code"
    }


def test_its_saved_text_is_current():
    fresh = run_afresh(saved_tour())
    assert texts_of(saved_tour()) == texts_of(fresh), "Run: python tests/support/tour.py"


def test_it_is_small_and_has_no_widget_to_go_missing():
    text = TOUR.read_text("utf-8")
    assert len(text) < 650_000
    assert ("jupyter.widget" in text, "Run the cell to open the debugger" in text) == (False, True)


def test_its_programs_print_nothing_that_latex_refuses():
    outputs = [each for cell in saved_tour().cells for each in cell.get("outputs", [])]
    assert "".join(each.get("text", "") for each in outputs).replace("\n", "").isprintable()


def expect_whole_grids(page):
    count = TOUR.read_text("utf-8").count('alt=\\"The grid')
    grids = page.locator("img[alt^='The grid']")
    expect(grids).to_have_count(count)
    assert count > 10
    for stretch in grids.evaluate_all(
        "all => all.map(e => e.width / e.height / (e.naturalWidth / e.naturalHeight))"
    ):
        assert stretch == pytest.approx(1, abs=0.02)


def test_it_reads_as_exported_and_with_no_styles_or_scripts(page):
    html = HTMLExporter(template_name="basic").from_notebook_node(saved_tour())[0]
    bare = re.sub(r'(?s)<(script|style)\b.*?</\1>| (style|class)="[^"]*"', "", html)
    for text, has_player in (html, True), (bare, False):
        page.set_content(text)
        expect_whole_grids(page)
        expect(page.locator("body")).to_contain_text("Head down if the accumulator is 0")
        assert (page.locator(".eso-player").count() > 0) == has_player


def test_the_image_view_is_exported_as_a_file():
    notebook = run_afresh(notebook_of("%lang eso2d\n%view image\n2#@"))
    for exporter in MarkdownExporter, LatexExporter:
        text, resources = exporter().from_notebook_node(notebook)
        [(name, data)] = resources["outputs"].items()
        assert (name in text, data[:4]) == (True, b"\x89PNG")


def test_the_readme_names_the_command_that_made_its_animation(tmp_path):
    readme = (ROOT / "README.md").read_text("utf-8")
    image, program = re.search(r"esokernel run --save (\S+\.gif) ([\w/.]+)", readme).groups()
    assert f'src="{image}"' in readme
    assert command("run", "--save", tmp_path / "made.gif", ROOT / program).returncode == 0
    assert Image.open(tmp_path / "made.gif").n_frames == Image.open(ROOT / image).n_frames
