"""What the SVG, the PNG and the page hold."""

import io
import re
from xml.etree import ElementTree

import pytest
from PIL import Image, ImageChops
from playwright.sync_api import expect

import esokernel
from esokernel.languages.registry import built_in
from esokernel.views.content import Options
from esokernel.views.images import raster
from esokernel.views.images.blocks import paragraph, text
from esokernel.views.images.still import still, still_content

COUNTDOWN = "$>*_`v\n ^   <\n    @"
MARKUP = "</text>]]><script>broken()</script>&amp;{{7*7}}"
STRANGE = "\x1b\0\ufffe\u202eשלום日本\u0301\U0001f600"
SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def saved(tmp_path):
    def save(extension, source, lang="eso2d", **options):
        esokernel.run(source, lang, **options).save(path := tmp_path / f"run.{extension}")
        return path

    return save


def lines_of(path):
    return ["".join(each.itertext()) for each in ElementTree.parse(path).iter(f"{SVG}text")]


def text_of(block):
    spans = ElementTree.fromstring(block.svg().encode()).iter(f"{SVG}tspan")
    return "".join(each.text for each in spans)


def test_the_svg_explains_itself(saved):
    lines = lines_of(saved("svg", COUNTDOWN, input="3\n"))
    wanted = (
        "Eso2D",
        "halted after 27 steps",
        "3↵",
        "3 2 1 ",
        "$>*_`v",
        "tape",
        "Subtract 1",
        "start",
        "19 characters",
    )
    assert [each for each in wanted if each not in lines] == []


@pytest.mark.parametrize(
    ("source", "lang", "options", "words"),
    [
        ("2#+#@", "eso2d", {}, "is not a command. Add 1 with ','.   2#+#@     ^"),
        ("0#@", "eso2d", {}, "printed character 5, which cannot be seen"),
        ("0>__`v\n ^   <\n    @", "eso2d", {}, "never halts"),
        ("NQ", "labyrinth", {"args": [7]}, "Given stack: 7"),
        (",`@\n *", "eso2d", {}, "Did not run: * Print in decimal"),
        ("", "eso2d", {}, "halted after 0 steps"),
    ],
)
def test_the_svg_has_errors_advice_and_notes(saved, source, lang, options, words):
    assert words in " ".join(lines_of(saved("svg", source, lang, **options)))


@pytest.mark.parametrize("dialect", built_in(), ids=lambda dialect: dialect.name)
def test_each_dialect_is_saved_in_files_that_need_no_other(saved, dialect):
    svg, page = (saved(each, dialect.example, dialect.name) for each in ("svg", "html"))
    assert dialect.title in lines_of(svg)
    for path in svg, page:
        addresses = re.findall(r"""(?:src="|href="|url\()(?!data:|#)""", path.read_text("utf-8"))
        assert addresses == []


def test_the_key_stands_beside_a_narrow_grid_and_under_a_wide_one():
    def key_and_grid(source):
        run = esokernel.run(source, "eso2d")._run
        shapes = list(still(still_content(run, Options())).shapes())
        [key] = [(x, y) for x, y, each in shapes if ">Halt<" in each.shape]
        [grid] = [
            (x + each.width, y + each.height) for x, y, each in shapes if "gaps" in each.shape
        ]
        return key[0] > grid[0], key[1] > grid[1]

    assert key_and_grid("v\n" * 9 + "@") == (True, False)
    assert key_and_grid("," * 30 + "v\n" + " " * 30 + "@") == (False, True)


def test_a_users_text_stays_text(saved):
    options = {"source": f'U.P"{MARKUP}{STRANGE}"PQ', "lang": "labyrinth", "input": f"{MARKUP}\n"}
    svg = saved("svg", **options)
    assert f"{MARKUP}↵" in lines_of(svg)
    assert "‹27›‹0›‹U+FFFE›" in "".join(lines_of(svg))
    assert list(ElementTree.parse(svg).iter(f"{SVG}script")) == []
    assert Image.open(saved("png", **options)).format == "PNG"
    assert "<script>broken" not in saved("html", **options).read_text("utf-8")


@pytest.mark.parametrize("words", ["word " * 50, "x" * 250, "日本" * 90, "a " + "b" * 99])
def test_text_wraps_to_its_width_and_loses_nothing(words):
    block = paragraph(words, 300)
    assert 280 < block.width <= 300
    assert text_of(block) == words


def test_any_text_makes_valid_xml():
    assert text_of(text("\0<\ud800")) == "‹0›<‹U+D800›"


def test_a_caret_stays_under_its_character(saved):
    lines = lines_of(saved("svg", '"שלום"\ud800', "labyrinth"))
    source = lines.index('  "שלום"⍰')
    assert lines[source + 1].index("^") == lines[source].index("⍰")


def test_the_png_is_the_svg_at_twice_its_size(saved):
    root = ElementTree.parse(saved("svg", COUNTDOWN, input="3\n")).getroot()
    image = Image.open(saved("png", COUNTDOWN, input="3\n"))
    assert image.size == (2 * int(root.get("width")), 2 * int(root.get("height")))
    assert round(image.info["dpi"][0]) == 192
    assert image.getpixel((0, 0)) == (255, 255, 255)


def test_our_own_fonts_have_every_sign(monkeypatch):
    draw = raster.svg_to_bytes
    monkeypatch.setattr(
        raster, "svg_to_bytes", lambda **options: draw(**options | {"skip_system_fonts": True})
    )
    # A sign that is missing would look like the last of these.
    signs = "A`é↵␣‹…×→✕↻▶■Ж日"
    looks = {raster.rasterize(text(each)._replace(width=20), 2).tobytes() for each in signs}
    assert len(looks) == len(signs)


@pytest.mark.parametrize("words", ["↵", "↵↵↵", "3↵4↵", "␣", "é↵é", "→", "␀"])
def test_a_sign_stays_in_its_column(words):
    block = text(words)
    _, _, right, _ = raster.rasterize(block._replace(width=100), 10).getbbox()
    assert right <= 10 * 12 * 0.602 * len(words) + 1


def test_commands_do_not_join_into_ligatures():
    def drawn(words):
        return raster.rasterize(text(words), 2, "white").convert("RGB")

    assert ImageChops.difference(drawn("->"), drawn("- ")).getbbox()[0] >= 14


def test_a_vast_run_makes_a_file_of_bounded_size(saved, monkeypatch):
    rows = [">" + ",#" * 500 + "v", "v" + "_#" * 500 + "<"] * 200
    assert saved("svg", "\n".join(rows)).stat().st_size < 500_000
    monkeypatch.setattr(raster, "_MOST_PIXELS", 100_000)
    image = Image.open(saved("png", COUNTDOWN, input="3\n"))
    assert image.width * image.height == pytest.approx(100_000, rel=0.01)


def brightness(screenshot):
    """Of the background, and of what differs most from it."""
    image = Image.open(io.BytesIO(screenshot)).convert("L")
    (_, paper), (darkest, lightest) = max(image.getcolors()), image.getextrema()
    return paper, darkest if paper > 128 else lightest


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_svg_and_the_page_follow_the_colour_scheme(saved, page, scheme):
    page.emulate_media(color_scheme=scheme)
    parts = ("svg", "text"), ("svg", "text:has-text('characters')"), ("html", ".eso-headline b")
    for extension, heading in parts:
        page.goto(saved(extension, COUNTDOWN, input="3\n").as_uri())
        paper, ink = brightness(page.locator(heading).first.screenshot())
        assert (paper > 200, ink < paper) == (scheme == "light",) * 2
        assert abs(paper - ink) > 120


def test_one_click_on_the_page_selects_the_program_as_it_was_written(saved, page):
    source = f"v\n\n  @  {MARKUP}  \n>  ^"
    page.goto(saved("html", source).as_uri())
    page.locator("pre").click()
    assert page.evaluate("getSelection().toString()") == source


def test_the_page_plays_with_no_network(saved, page):
    path, asked = saved("html", COUNTDOWN, input="3\n"), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(path.as_uri())
    page.locator(".eso-grid").click()
    for key in "Home", "ArrowRight", "ArrowRight", "ArrowRight":
        page.keyboard.press(key)
    expect(page.locator(".eso-output")).to_have_text("3")
    assert page.title() == "Eso2D: halted after 27 steps"
    assert [url for url in asked if not url.startswith("data:")] == [path.as_uri()]
