"""What a picture says and how large it is. test_player.py looks at it in a browser."""

import gc
import html
import json
import os
import re
import subprocess
import sys

import pytest
from cases import PUBLISHED, PUBLISHED_CASES

import esokernel
from esokernel.languages.registry import built_in
from esokernel.views.picture import picture

COUNTDOWN = "0>*_`v\n ^   <\n    @ #"


def bundle(source, lang="eso2d", **options):
    return picture(esokernel.run(source, lang, **options)._run)


def page(source, lang="eso2d", **options):
    return bundle(source, lang, **options)["text/html"].partition("<script")[0]


def hover(page):
    """Neighbours that tell the same come once."""
    return list(map(html.unescape, re.findall(r'<i [^>]*title="([^"]*)"', page)))


def text_of(page, kind):
    inside = re.search(rf'<samp class="eso-{kind}"[^>]*>(.*?)</samp>', page, re.DOTALL)[1]
    return html.unescape(re.sub("<[^>]*>", "", inside))


def key(source, lang="eso2d", **options):
    commands = page(source, lang, **options).partition("eso-commands")[2]
    return {html.unescape(each) for each in re.findall(r"<samp>(.*?)</samp>", commands)}


def rows(page):
    found = re.findall(r"<tr[^>]*><td>(.*?)</td></tr>", page)
    return [html.unescape(row).split("</td><td>") for row in found]


@pytest.mark.parametrize(
    ("source", "named"), [("0*@", ["printed"]), ("&@", ["read"]), ("&#@", ["read"]), ("2#@", [])]
)
def test_the_legend_names_the_sign_for_a_space_once_if_it_is_drawn(source, named):
    assert re.findall(r"(\w+) \(␣ is a space\)", page(source, input=" \n")) == named


def test_hover_text_gives_the_command_its_count_its_ways_and_its_marks():
    assert {
        "Add 5\nRan 1 time · start",
        "Head down\nRan 4 times",
        "Head down if the accumulator is 0\nRan 5 times · 4 to 1:6 · 1 to 2:5",
        "Halt\nRan 1 time · last cell",
        "Print as a character\nNever ran",
    } <= set(hover(page(COUNTDOWN)))


def test_a_branch_may_lead_off_the_grid():
    assert any("1 out" in text for text in hover(page("{-0-I", "labyrinth")))
    assert "0 and -20: off the grid." in bundle("0-0-20_k", "labyrinth")["text/html"]


def test_only_the_last_step_marks_a_last_cell():
    marked = [text for text in hover(page(",}  ", max_steps=5001)) if "last cell" in text]
    assert [text.partition("\n")[0] for text in marked] == ["Add 1"]


def test_a_loop_and_an_error_are_marked():
    assert sum("the loop" in text for text in hover(page("0>v\n ^<"))) == 4
    assert "Not a command: '!'\nNever ran · error" in hover(page("0!"))


def test_the_cut_is_shown_with_its_cause():
    shown = page("+++\n++\n+ +", "pom2")
    assert "to width 2 by line 2" in shown
    assert "to height 2 by column 2" in shown
    assert hover(shown).count("Cut off before the run") == 3


def test_a_rewritten_cell_tells_what_it_was_and_what_it_is():
    was, now, ran = hover(page("--121-0-0eQ", "lb"))[0].split("\n")
    assert was.startswith("Was '-': Along it: nothing")
    assert (now, ran) == ("Holds 121, which is 'y'", "Ran 1 time · start")


def test_the_key_has_the_commands_that_ran_and_no_others():
    assert key(COUNTDOWN) == {*"0>*_`v<^@", "space"}
    assert key("0{") == {"0", "{"}  # which was tried, and failed
    assert key("--121-0-0eQ", "lb") == {"-", "0 1 2", "e", "Q"}


@pytest.mark.parametrize("wait", ["", "5000z"], ids=["recorded", "beyond the recording"])
def test_a_string_holds_no_commands(wait):
    source = f'{wait}"X+"p{"-" * 50}Q'
    assert key(source, "labyrinth") - {"0 5", "z"} == {'"', "p", "-", "Q"}
    assert "Part of a string\nRan 1 time" in hover(page(source, "labyrinth"))


def test_the_key_covers_what_ran_outside_the_window():
    assert key("," * 3000 + "_" + "," * 3000 + "@") == {",", "_", "@"}


@pytest.mark.parametrize(
    ("source", "lang", "printed", "remark"),
    [
        ("+++-", "pom", "‹3›", "‹3› is character 3, which cannot be seen"),
        ("+" * 32 + "-", "pom", "‹32›", "‹32› is a space"),
        ("00#@", "eso2d", "‹10›", "‹10› is a newline"),
        ('"a b"P1NQ', "labyrinth", "a b↵1↵", "↵ is character 10, a newline"),
        ("@", "eso2d", "nothing", ""),
    ],
)
def test_characters_that_cannot_be_seen_have_their_numbers(source, lang, printed, remark):
    shown = page(source, lang)
    assert (text_of(shown, "output"), remark in shown) == (printed, True)


def test_a_long_output_is_shown_by_its_ends():
    shown = text_of(page(",*", max_steps=400, detect_loops=False), "output")
    assert re.fullmatch(r"1 2 3 .* … 452 more characters … .* 199 200 ", shown)


def test_it_shows_what_the_run_was_given_and_only_the_input_that_it_read():
    assert text_of(page("$*@", input="12\nunread\n"), "read") == "12↵"
    assert text_of(page("+NQ", "labyrinth", args=[4, 9]), "start") == "stack: 4 9"
    assert "eso-start" not in page("$*@", input="1")


def test_the_plain_twin_says_the_same():
    run = esokernel.run("$*@", "eso2d", input="7\n")._run
    lines = picture(run, advice=["Try <this>."])["text/plain"].splitlines()
    assert lines[:6] == [
        "Eso2D: halted after 3 steps",
        "Try <this>.",
        "read: 7↵",
        "printed: 7 ",
        "1 | $*@",
        "tape: [7]",
    ]
    assert lines[6] == "size: 3 characters"
    assert lines[-2:] == ["  @  Halt", "%help eso2d lists the rest."]
    assert "Try &lt;this&gt;." in picture(run, advice=["Try <this>."])["text/html"]


def test_prose_is_wrapped_between_words():
    text = bundle("+" * 36 + " several words-", "pom")["text/plain"]
    assert f"1 | {'+' * 36}\n  | several words-\n" in text


def test_the_trace_shows_each_step_and_makes_output_visible():
    assert rows(page("#v\n @")) == [
        ["1", "1:1", "#", "→", "[0]", "␀"],
        ["2", "1:2", "v", "↓", "[0]", ""],
        ["3", "2:2", "@", "↓", "[0]", ""],
    ]


def test_a_long_failing_run_shows_the_last_steps_before_the_error():
    source = ">," + " " * 20 + "`v\n^" + " " * 22 + "<\n" + " " * 22 + "!"
    steps = [row[0] for row in rows(page(source))]
    assert steps[:2] == ["1", "2"]
    assert steps[-3:] == ["12263", "12264", "12265"]
    assert len(steps) < 110


@pytest.mark.parametrize("lang", ["eso2d", "pom"])
def test_a_large_grid_is_a_window_that_says_so(lang):
    assert "window" in page("\n".join(["+" * 500] * 500), lang)


def test_the_window_holds_the_error():
    shown = page("v\n" + " \n" * 3000 + ">" + " " * 3000 + "!")
    assert any("error" in text for text in hover(shown))


@pytest.mark.parametrize("dialect", built_in(), ids=lambda dialect: dialect.name)
def test_a_short_run_is_small_and_an_empty_program_draws(dialect):
    assert len(json.dumps(bundle(dialect.example, dialect.name, max_steps=70))) < 40_000
    assert "halted after 0 steps" in page("", dialect.name)


@pytest.mark.parametrize(
    ("source", "lang"), [("2#0#1#" * 11 + "@", "eso2d"), ('"Hello, World!"P' * 4 + "Q", "lb")]
)
def test_a_busy_program_of_70_steps_is_under_40_kb(source, lang):
    assert len(bundle(source, lang)["text/html"].encode()) < 40_000


@pytest.mark.skipif(not PUBLISHED, reason="the published programs are not here")
def test_99_bottles_is_under_250_kb():
    shown = bundle((PUBLISHED / "eso2d/99-bottles-of-beer.e2d").read_text())
    assert len(json.dumps(shown)) < 250_000


@pytest.mark.parametrize(
    ("source", "lang", "options"),
    [
        ("\n".join(["?~" * 200] * 200), "eso2d", {"seed": 1, "max_steps": 50_000}),
        ("\n".join(["\U0001f600\u202e<" * 300] * 300), "eso2d", {}),
        (",}0}1#", "eso2d", {"max_steps": 50_000}),
        ('>r"<<<<"Ov\n^-------<<', "lb", {"max_steps": 500}),
        ('"' + "<" * 200_000 + '".pp' + "." * 2000, "lb", {}),
    ],
    ids=["wandering", "exotic", "tape", "crowd", "strings"],
)
def test_any_picture_is_under_1_mb(source, lang, options):
    shown = esokernel.run(source, lang, **options)._repr_mimebundle_()
    assert len(json.dumps(shown, ensure_ascii=False).encode()) < 10**6


def test_drawing_leaves_the_garbage_collector_running():
    bundle(COUNTDOWN)
    assert gc.isenabled()


@pytest.mark.parametrize("mishap", ["folder.rmdir()", "folder.rmdir(); folder.touch()"])
@pytest.mark.skipif(os.name == "nt", reason="the cache has no folder of its own there")
def test_it_draws_when_the_compiled_templates_cannot_be_kept(tmp_path, mishap):
    script = (
        "import pathlib, esokernel, esokernel.views.html as html\n"
        "folder = pathlib.Path(html._environment().bytecode_cache.directory)\n"
        f"{mishap}\n"
        "html._environment.cache_clear() if folder.exists() else None\n"
        "print(esokernel.run('@', 'eso2d')._repr_mimebundle_()['text/plain'])"
    )
    environment = {**os.environ, "TMPDIR": str(tmp_path)}
    printed = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert printed.startswith("Eso2D: halted after 1 step")


@pytest.mark.skipif(not PUBLISHED, reason="the published programs are not here")
def test_published_programs_that_halt_within_70_steps_are_under_40_kb():
    for case in PUBLISHED_CASES.values():
        if case["status"] == "halted" and case["steps"] <= 70:
            given = {name: case[name] for name in ("input", "args") if name in case}
            shown = bundle(case["source"], case["lang"], **given)
            assert len(json.dumps(shown)) < 40_000, case["file"]


def test_a_comment_has_one_hover_text_and_an_idle_command_its_own():
    texts = hover(page("@ #  count to 10, then stop"))
    assert texts[1:] == ["Print as a character\nNever ran", "A comment\nNever ran"]


def test_the_key_has_the_halt_that_a_run_missed():
    assert key(",*\n@#") == {",", "*", "@"}


@pytest.mark.parametrize(("lines", "breaks"), [(3, 3), (15, 0), (200, 200)])
def test_a_short_output_of_many_lines_flows_so_that_all_of_it_shows(lines, breaks):
    shown = esokernel.run("1N" * lines + "Q", "labyrinth")._repr_mimebundle_()
    assert shown["text/html"].count("<br>") == breaks


def test_the_size_is_counted_as_max_size_counts_it():
    shown = bundle("0v  \n @\n")
    assert "· 5 characters" in shown["text/html"]
    assert "size: 5 characters" in shown["text/plain"]


def test_every_table_cell_is_closed_and_quarto_is_told_to_leave_the_table_alone():
    shown = page("0!")
    assert "<table data-quarto-disable-processing=" in shown
    for tag in "tr", "td", "th":
        assert len(re.findall(f"<{tag}[ >]", shown)) == shown.count(f"</{tag}>") > 0


def test_a_short_run_that_would_pass_40_kb_gives_up_the_middle_of_its_trace():
    shown = bundle("2#0#1#" * 11 + "2#0@")
    steps = [row[0] for row in rows(shown["text/html"])]
    assert len(json.dumps(shown)) < 40_000
    assert (steps[0], steps[-1], steps.count("⋮")) == ("1", "70", 1)
    assert len(rows(page(COUNTDOWN))) == 47


def luminance(colour):
    channels = [int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5)]
    red, green, blue = (((each + 0.055) / 1.055) ** 2.4 for each in channels)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def test_each_sample_in_the_legend_has_a_contrast_of_4_5():
    legend = page("&}0*_`@", input="a").partition("eso-legend")[2].partition("</div>")[0]
    samples = set(re.findall(r"color:(#\w{6});background:(#\w{6})", legend))
    assert len(samples) >= 5
    assert "opacity" not in legend
    for ink, paper in samples:
        assert (luminance(paper) + 0.05) / (luminance(ink) + 0.05) >= 4.5, ink
