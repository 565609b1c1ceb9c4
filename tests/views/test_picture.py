"""What a picture says and how large it is. test_player.py looks at it in a browser."""

import base64
import html
import json
import re
from pathlib import Path

import pytest

import esokernel
from esokernel.languages.registry import BUILT_IN

PUBLISHED = Path(__file__).parents[3] / "shared/published"
COUNTDOWN = "0>*_`v\n ^   <\n    @ #"


def picture(source, lang="eso2d", **options):
    return esokernel.run(source, lang, **options)._repr_mimebundle_()


def page(source, lang="eso2d", **options):
    return picture(source, lang, **options)["text/html"].partition("<script>")[0]


def titles(page):
    grid = page[page.index("eso-grid") : page.index("eso-key")]
    found = re.findall(r'title="([^"]*)"[^>]*>([^<]*)', grid)
    return [(html.unescape(text), html.unescape(title)) for title, text in found]


def rows(page):
    found = re.findall(r"<tr[^>]*><td>(.*?)(?=<tr|</tbody)", page)
    return [html.unescape(row).split("<td>") for row in found]


def test_hover_text_gives_the_command_its_count_and_its_marks():
    shown = titles(page(COUNTDOWN))
    assert ("0", "Add 5\nRan 1 time · start") in shown
    assert ("v", "Head down\nRan 4 times") in shown
    assert ("@", "Halt\nRan 1 time · last cell") in shown
    assert ("#", "Print as a character\nNever ran") in shown


def test_hotter_cells_are_tinted_more():
    encoded = re.search(r"base64,([^\"]*)", page(COUNTDOWN))[1]
    tiles = re.findall(r'd="([^"]*)" opacity="([\d.]+)"', base64.b64decode(encoded).decode())
    first, second = (
        next(float(tint) for d, tint in tiles if at in d) for at in ("M15,26", "M39,26")
    )
    assert first < second


def test_only_the_last_step_marks_a_last_cell():
    shown = titles(page(",}  ", max_steps=5001))
    assert [text for text, title in shown if "last cell" in title] == [","]


def test_a_loop_and_an_error_are_marked():
    assert [text for text, title in titles(page("0>v\n ^<")) if "loop" in title] == list(">v^<")
    assert ("!", "Not a command: '!'\nNever ran · error") in titles(page("0!"))


def test_the_cut_is_shown_with_its_cause():
    shown = page("+++\n++\n+ +", "pom2")
    assert "to width 2 by line 2" in shown
    assert "to height 2 by column 2" in shown
    assert titles(shown).count(("+", "Cut off before the run")) == 3


def test_strings_are_not_described_as_commands():
    assert ("Q", "Part of a string\nRan 1 time") in titles(page('"Q"pQ', "labyrinth"))


def test_prose_is_wrapped_between_words():
    text = picture("+" * 36 + " several words-", "pom")["text/plain"]
    assert f"1 | {'+' * 36}\n  | several words-\n" in text


def test_the_trace_shows_each_step_and_makes_output_visible():
    assert rows(page("#v\n @")) == [
        ["1", "1:1", "#", "→", "[0]", "␀"],
        ["2", "1:2", "v", "↓", "[0]", ""],
        ["3", "2:2", "@", "↓", "[0]", ""],
    ]


def test_a_long_failing_run_shows_the_last_steps_before_the_error():
    steps = [
        row[0] for row in rows(page(">," + " " * 20 + "`v\n^" + " " * 22 + "<\n" + " " * 22 + "!"))
    ]
    assert steps[:2] == ["1", "2"]
    assert steps[-3:] == ["12263", "12264", "12265"]
    assert len(steps) < 110


@pytest.mark.parametrize("lang", ["eso2d", "pom"])
def test_a_large_grid_is_a_window_that_says_so(lang):
    assert "window" in page("\n".join(["+" * 500] * 500), lang)


def test_the_window_holds_the_error():
    shown = page("v\n" + " \n" * 3000 + ">" + " " * 3000 + "!")
    assert any("error" in title for _, title in titles(shown))


@pytest.mark.parametrize("dialect", BUILT_IN, ids=lambda dialect: dialect.name)
def test_a_short_run_is_small_and_an_empty_program_draws(dialect):
    assert len(json.dumps(picture(dialect.example, dialect.name, max_steps=70))) < 40_000
    assert "halted after 0 steps" in page("", dialect.name)


@pytest.mark.skipif(not PUBLISHED.is_dir(), reason="the published programs are not here")
def test_99_bottles_is_under_200_kb():
    shown = picture((PUBLISHED / "eso2d/99-bottles-of-beer.e2d").read_text())
    assert len(shown["text/html"].encode()) < 200_000


@pytest.mark.parametrize(
    ("source", "lang", "options"),
    [
        ("\n".join(["?~" * 200] * 200), "eso2d", {"seed": 1, "max_steps": 200_000}),
        ("\n".join(["\U0001f600\u202e<" * 300] * 300), "eso2d", {}),
        (",}0}1#", "eso2d", {"max_steps": 50_000}),
        ('>r"<<<<"Ov\n^-------<<', "lb", {"max_steps": 3000}),
        ('"' + "<" * 200_000 + '".pp' + "." * 2000, "lb", {}),
    ],
    ids=["wandering", "exotic", "tape", "crowd", "strings"],
)
def test_any_picture_is_under_1_mb(source, lang, options):
    assert len(json.dumps(picture(source, lang, **options), ensure_ascii=False).encode()) < 10**6
