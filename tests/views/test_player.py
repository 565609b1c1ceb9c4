"""The player in a real browser, in nbconvert's page, with no kernel and no network."""

import re
from pathlib import Path

import nbformat
import pytest
from accessibility import contrast_within, violations
from lab import notebook_of
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from playwright.sync_api import expect

import esokernel

RELEASED = sorted(Path(__file__).parents[1].glob("promises/release-*/notebook.ipynb"))
CELLS = {
    "countdown": "%lang eso2d\n0>*_`v\n ^   <\n    @",
    "long": "%%limit steps=9000\n,*}",
    "fork": "%%lang lb\n---v\nQ-2-3-Q",
    "failing": "," * 150 + "!\n@",
    "rewriting": "%%lang lb\n81-0-9e--.-",
    "lines": "%%lang lb\n%%limit steps=3000\n0>X.Nv\n ^---<",
    "bytes": "%%lang plunge\n%input é\n?:x",
    "counter": "%%lang befunge\n%%limit steps=80\n>02g1+02p  v\n^          <\n0",
    "wrapping": "%%lang befunge\n<@.1",
    "stacks": "%%lang fish\n5&1232[7&01.\n ]n;",
    "crowd": "%%lang labyrinth-zig\noooo----Q\n|||7\n|||N\n" + "||||\n" * 4 + "QQQQ",
    "compact": "%%view compact\n0>*_`v\n ^   <\n    @",
}


@pytest.fixture(scope="module")
def exported():
    """Pictures that releases saved come after ours, so their styles would win."""
    notebook = notebook_of(*CELLS.values())
    # As JupyterLab saves it. A busy machine sends an output in several pieces.
    NotebookClient(notebook, allow_errors=True, coalesce_streams=True).execute()
    for path in RELEASED:
        notebook.cells += nbformat.read(path, 4).cells
    return HTMLExporter(mathjax_url="", require_js_url="").from_notebook_node(notebook)[0]


@pytest.fixture
def pictures(page, exported):
    page.context.set_offline(True)
    page.set_content(exported)
    return dict(zip(CELLS, page.locator(".eso-picture").all(), strict=False))


def values(picture):
    rows = picture.locator(".eso-memory .eso-memory-row").all()
    return [row.locator("bdi").all_text_contents() for row in rows]


def scrub(picture, frame):
    picture.get_by_label("Step", exact=True).fill(str(frame))


def told_at(marker):
    """The first line of the hover text under the middle of a marker."""
    marker.scroll_into_view_if_needed()
    return marker.evaluate(
        """marker => {
            const {x, y, width, height} = marker.getBoundingClientRect();
            return document.elementFromPoint(x + width / 2, y + height / 2).title.split("\\n")[0];
        }"""
    )


def test_scrubbing_moves_the_cursor_memory_output_and_line(pictures):
    picture = pictures["countdown"]
    scrub(picture, 15)
    expect(picture.locator(".eso-narration")).to_have_text(
        "Step 15 of 47 ` Head down if the accumulator is 0. It is 3: straight on."
    )
    assert values(picture) == [["3"]]
    assert picture.locator(".eso-output").text_content() == "5 4 "
    assert told_at(picture.locator(".eso-ring")) == "Head down if the accumulator is 0"
    assert picture.locator(".eso-wake").count() == 6
    assert pictures["long"].locator(".eso-ring").count() == 0


def test_play_pause_and_stop(pictures):
    picture = pictures["countdown"]
    picture.get_by_label("Speed").select_option(label="1 step/s")
    picture.get_by_label("Play").click()
    picture.get_by_label("Pause").click()
    picture.get_by_label("Speed").select_option(label="200 steps/s")
    picture.get_by_label("Play").click()
    expect(picture.locator(".eso-narration")).to_contain_text("Step 47 of")
    expect(picture.get_by_label("Play")).to_be_visible()
    picture.get_by_label("Stop").click()
    assert (picture.locator(".eso-ring").count(), values(picture)) == (0, [["0"]])


def test_the_last_cell_loses_its_mark_during_playback(pictures, page):
    picture = pictures["countdown"]
    scrub(picture, 1)
    page.goto(picture.locator(".eso-drawing img").get_attribute("src"))
    expect(page.locator(".end")).to_have_css("display", "none")


def test_the_keyboard(pictures, page):
    picture = pictures["countdown"]
    picture.locator(".eso-grid").click()
    for keys, step in (["ArrowRight"] * 3, 3), (["ArrowLeft"], 2), (["End"], 47), (["Home"], 0):
        for key in keys:
            page.keyboard.press(key)
        expect(picture.locator(".eso-narration")).to_contain_text(f"Step {step} of")
    page.keyboard.press("+")
    page.keyboard.press("+")
    expect(picture.get_by_label("Speed")).to_have_value("60")
    page.keyboard.press("Space")
    expect(picture.locator(".eso-narration")).to_contain_text("Step 47 of")


def test_printed_text_points_to_its_cell_and_goes_to_its_step(pictures):
    picture = pictures["countdown"]
    for text, step in ("3", 23), ("4", 13):  # first in the still picture, and then in play
        printed = picture.locator(".eso-output").get_by_text(text)
        printed.hover()
        assert told_at(picture.locator(".eso-source")) == "Print in decimal, then a space"
        printed.click()
        expect(picture.locator(".eso-narration")).to_contain_text(f"Step {step} of")
    picture.page.keyboard.press("ArrowRight")
    expect(picture.locator(".eso-narration")).to_contain_text("Step 14 of")
    picture.locator(".eso-headline").hover()
    assert picture.locator(".eso-source").count() == 0


def test_a_trace_row_goes_to_its_step_even_at_the_end_of_a_long_run(pictures):
    picture = pictures["long"]
    expect(picture.locator("table")).to_be_hidden()
    picture.get_by_text("Trace", exact=True).click()
    picture.get_by_role("cell", name="8999", exact=True).click()
    expect(picture.locator(".eso-narration")).to_contain_text("Step 8,999 of 9,000")
    assert re.fullmatch("…[1 ]+", picture.locator(".eso-output").text_content())
    scrub(picture, 2000)
    expect(picture.locator(".eso-narration")).to_contain_text("Step 2,000 of")


def test_each_minotaur_has_its_own_colour_and_stack(pictures):
    picture = pictures["fork"]
    scrub(picture, 7)
    assert values(picture) == [["2"], ["3"]]
    colours = picture.locator(".eso-ring").evaluate_all("all => all.map(e => e.style.color)")
    assert len(set(colours)) == 2
    assert picture.locator(".eso-ring b").all_text_contents() == ["1", "2"]


def test_in_a_crowd_the_cursor_that_prints_has_the_first_line(pictures):
    scrub(pictures["crowd"], 6)
    lines = pictures["crowd"].locator(".eso-narration").text_content().split("\n")
    assert [line[:10] for line in lines[1:]] == ["Minotaur 5", "Minotaur 1", "Minotaur 2"]


def test_rewritten_cells_change_both_ways(pictures):
    picture = pictures["rewriting"]
    for frame, held in (6, "."), (7, "Q"), (0, "."):
        scrub(picture, frame)
        assert picture.locator(".eso-written").text_content() == held
    assert told_at(picture.locator(".eso-written")).startswith("Was '.'")


def test_a_written_cell_shows_its_number_and_g_and_p_point_at_it(pictures):
    picture = pictures["counter"]
    cell, touched = picture.locator(".eso-written"), picture.locator(".eso-touched")
    purple, orange = "rgb(160, 90, 240)", "rgb(217, 115, 13)"
    for frame, text, colour in (
        (4, "0", purple),
        (9, "49", orange),
        (57, "51", orange),
        (28, "49", purple),
    ):
        scrub(picture, frame)
        expect(cell).to_have_text(text)
        expect(touched).to_have_css("color", colour)
        assert told_at(touched) == told_at(cell)
        assert picture.locator(".eso-pointer i").is_visible()
    scrub(picture, 29)
    assert touched.count() == 0
    picture.get_by_label("Stop").click()
    expect(cell).to_be_hidden()


def test_a_cursor_in_the_padding_waits_at_the_edge_and_comes_back(pictures):
    picture = pictures["wrapping"]
    for frame, is_beyond in (1, False), (2, True), (77, True), (78, False):
        scrub(picture, frame)
        assert picture.locator(".eso-beyond").count() == is_beyond
        assert told_at(picture.locator(".eso-ring")) == (
            "Head left" if frame == 1 else "Push this digit"
        )


def test_the_register_and_the_lower_stack_show_and_a_jump_lands(pictures):
    picture = pictures["stacks"]
    scrub(picture, 9)
    assert values(picture) == [["2", "3"], ["7"], ["1"], ["5"]]
    scrub(picture, 13)
    expect(picture.locator(".eso-drawing img")).to_have_attribute(
        "alt", re.compile("line 3, column 2")
    )
    assert values(picture) == [["1", "2", "3"], ["5"]]


def test_the_last_step_prints_a_character_that_was_never_finished(pictures):
    for frame, output in (2, ""), (3, "Ã"):
        scrub(pictures["bytes"], frame)
        assert pictures["bytes"].locator(".eso-output").text_content() == output


def test_the_compact_picture_plays_and_keeps_its_size(pictures):
    picture = pictures["compact"]
    height = picture.bounding_box()["height"]
    scrub(picture, 15)
    assert values(picture) == [["3"]]
    assert told_at(picture.locator(".eso-ring")) == "Head down if the accumulator is 0"
    assert picture.bounding_box()["height"] <= height + 20 <= 480


def test_pictures_of_earlier_releases_play_beside_new_ones(pictures, page):
    older = page.locator(".eso-picture:has(>.eso-player)")
    assert older.count() >= len(RELEASED) >= 2
    for picture in older.first, older.last, pictures["countdown"]:
        picture.get_by_label("Step forward").click()
        expect(picture.locator(".eso-narration")).to_contain_text("Step ")
        assert picture.locator(".eso-ring").first.is_visible()
        assert picture.locator(".eso-player").count() == 1


@pytest.mark.parametrize("old_first", [True, False])
def test_run_from_the_head_as_in_nbclassic_each_script_starts_only_its_own_kind(page, old_first):
    outputs = [
        each for cell in nbformat.read(RELEASED[-1], 4).cells for each in cell.get("outputs", ())
    ]
    pages = (each.get("data", {}).get("text/html", "") for each in outputs)
    old = next(html for html in pages if "startPlayers" in html)
    new = esokernel.run("0*@", "eso2d")._repr_mimebundle_()["text/html"]
    page.evaluate(
        """html => {
            document.body.innerHTML = html;
            for (const {text} of document.querySelectorAll("script:not([type])")) {
                document.head.append(Object.assign(document.createElement("script"), {text}));
            }
        }""",
        old + new if old_first else new + old,
    )
    expect(page.locator(".eso-player")).to_have_count(2)
    for picture in page.locator(".eso-picture").all():
        picture.get_by_label("Step forward").click()
        expect(picture.locator(".eso-narration")).to_contain_text("Step 1 of")


def test_a_screen_reader_hears_each_step_but_not_the_playing(pictures):
    picture = pictures["countdown"]
    status, image = picture.get_by_role("status"), picture.locator(".eso-drawing img")
    at_rest = image.get_attribute("alt")
    scrub(picture, 8)
    expect(status).to_have_text(re.compile("Step 8 of 47"))
    expect(image).to_have_attribute("alt", "The grid at step 8. Cursor at line 3, column 5")
    picture.get_by_label("Speed").select_option(label="1 step/s")
    picture.get_by_label("Play").click()
    expect(status).to_have_attribute("aria-live", "off")
    picture.get_by_label("Pause").click()
    expect(status).to_have_attribute("aria-live", "polite")
    picture.get_by_label("Stop").click()
    expect(image).to_have_attribute("alt", at_rest)


def test_axe_finds_nothing_at_rest_or_in_play(pictures, page):
    for name in "countdown", "fork", "failing":
        pictures[name].evaluate("picture => picture.classList.add('checked')")
    assert violations(page, ".checked") == []
    pictures["countdown"].get_by_text("Trace", exact=True).click()
    for name in "countdown", "fork":
        scrub(pictures[name], 7)
    assert violations(page, ".checked") == []


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_in_forced_colours_the_buttons_and_the_heading_show(pictures, page, scheme):
    page.emulate_media(forced_colors="active", color_scheme=scheme)
    picture = pictures["countdown"]
    scrub(picture, 1)
    assert all(contrast_within(button) > 150 for button in picture.get_by_role("button").all())
    heading = picture.locator(".eso-ring i")
    expect(heading).to_have_css(
        "background-color", heading.evaluate("e => e.parentNode.style.color")
    )


def test_an_error_far_along_a_row_is_scrolled_into_view(pictures):
    pictures["failing"].locator(".eso-viewport").scroll_into_view_if_needed()
    expect(pictures["failing"].locator('[title$="error"]')).to_be_in_viewport()


def test_a_long_output_scrolls_so_that_its_picture_is_near(pictures, page):
    output = page.locator(".jp-OutputArea").nth(list(CELLS).index("lines"))
    text = output.locator(".jp-RenderedText pre")
    assert text.text_content() == "".join(f"{number}\n" for number in range(1, 301))
    assert pictures["lines"].bounding_box()["y"] - text.bounding_box()["y"] < 400


def test_in_a_narrow_window_the_grid_shrinks_and_scrolls_and_stays_aligned(pictures, page):
    page.set_viewport_size({"width": 360, "height": 800})
    for picture in pictures.values():
        assert picture.evaluate("e => e.scrollWidth <= e.clientWidth")
    scrub(pictures["failing"], 150)
    assert told_at(pictures["failing"].locator(".eso-ring")) == "Add 1"


def test_with_no_styles_or_scripts_the_grid_is_whole(page, exported):
    page.set_content(re.sub(r'(?s) style="[^"]*"|<(script|style).*?</\1>', "", exported))
    image = page.locator(".eso-drawing img").first
    assert image.evaluate("e => e.naturalWidth > 150 && e.width === e.naturalWidth")
    assert page.locator(".eso-grid").first.bounding_box()["height"] == 0
