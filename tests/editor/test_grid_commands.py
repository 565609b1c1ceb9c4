"""Grid mode's commands, in Node with CodeMirror's real state and the kernel's real tables."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest
from editing import REFUSED
from hypothesis import given, settings
from hypothesis import strategies as st

from esokernel.cells.parser import is_preamble
from esokernel.cells.preview import catalogue, preview
from esokernel.cells.reader import parse_request
from esokernel.cells.state import Settings
from esokernel.languages.registry import find_dialect

HERE = Path(__file__).parent
ARROWS = {"→": "ArrowRight", "←": "ArrowLeft", "↓": "ArrowDown", "↑": "ArrowUp"}
BLOCK = "abcd\nefgh\nijkl"


def keys(names):
    """Such as "↓ Shift-→ Delete"."""
    return [
        ("key", re.sub("[←-↓]", lambda arrow: ARROWS[arrow[0]], each)) for each in names.split()
    ]


def typed(text):
    return [("type", character) for character in text]


def click(line, column):
    return [("click", {"line": line, "column": column - 1})]


def pasted(text):
    return [("paste", text)]


@pytest.fixture(scope="module")
def play():
    if not (shutil.which("node") and (HERE.parents[1] / "node_modules").is_dir()):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("run: npm ci")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(["node", HERE / "grid_driver.js"], **pipes) as node:
        print(json.dumps(catalogue(None)), file=node.stdin)

        def play(text, *actions, dialect="eso2d", runs=False):
            """The caret starts at the top left. With `runs`, the kernel has previewed the text."""
            shown = preview(text, [], Settings(find_dialect(dialect))) if runs else None
            actions = [action for group in actions for action in group]
            case = {"text": text, "dialect": dialect, "preview": shown, "actions": actions}
            print(json.dumps(case), file=node.stdin, flush=True)
            return SimpleNamespace(**json.loads(node.stdout.readline()))

        yield play


@pytest.mark.parametrize(
    ("dialect", "text", "expected", "caret"),
    [
        ("eso2d", "0v,<*", "0v\n ,\n*<", [3, 1, "left"]),
        ("eso2d", "00X1", "01X", [1, 1, "left"]),
        ("eso2d", "0`=?1", "0`=?1", [1, 6, "right"]),
        ("eso2d", "v~0", "0\n~", [1, 1, "up"]),
        ("eso2d", "v>0^12", "v 2\n>0^", [1, 3, "up"]),
        ("pom2", "+v+V+", "+v+V\n   +", [3, 4, "down"]),
        ("plunge", ")v)v:<x", ")v\n.)v\n..:<x", [3, 6, "right"]),
        ("plunge", "v)^x", "vx\n)^", [1, 3, "right"]),
        ("labyrinth", '"v<"vP', '"v<"v\n    P', [3, 5, "down"]),
        ("labyrinth", 'v">">P', 'v\n"\n>\n"\n>P', [5, 3, "right"]),
        ("labyrinth-zig", "1\\2\\3", "1\\\n 2\n \\3", [3, 4, "right"]),
        ("befunge93", '#"v"v1_|', '#"v"v\n    1\n    _\n    |', [5, 5, "down"]),
        ("fish", "12\\3/4\\", "12\\\n  3\n\\4/", [2, 1, "up"]),
        ("fish", "1_2|3", "1_3|", [1, 2, "left"]),
        ("fish", "v|#1", "v\n1\n#", [1, 1, "up"]),
        ("fish", "\"'v\"'\"v'v1", "\"'v\"'\"v'v\n        1", [3, 9, "down"]),
        ("eso2d", "😀v𝒳>é", "😀v\n 𝒳\n >é", [3, 4, "right"]),
    ],
)
def test_typing_follows_the_program(play, dialect, text, expected, caret):
    by_key = play("", typed(text), dialect=dialect)
    assert (by_key.text, by_key.caret) == (expected, caret)
    assert play("", [("type", text)], dialect=dialect) == by_key


def test_a_character_replaces_one_cell(play):
    assert play("a😀c\nd😀f", keys("→"), typed("v𝒳")).text == "avc\nd𝒳f"


def test_the_top_edge_is_just_below_the_magics(play):
    assert play("%lang eso2d\n00", click(2, 2), typed("^1")).text == "%lang eso2d\n01"
    assert play("00", click(1, 2), typed("^1")).text == "01"


@pytest.mark.parametrize("magics", ["", "%lang eso2d\n"])
def test_typing_goes_up_into_a_row_that_was_inserted_above_the_first(play, magics):
    first = click(1 + magics.count("\n"), 2)
    cell = play(f"{magics}00", first, keys("Shift-Alt-↓ ↓"), typed("^>1"))
    assert cell.text == f"{magics} >1\n0^"


@pytest.mark.parametrize(
    ("wrong", "cursor", "erased", "fix"),
    [
        ("%lnag eso2d", 5, 3, "ang"),
        ("%lnag eso2d", 5, 5, "%lang"),
        ("%Lang eso2d", 2, 1, "l"),
        (" %lang eso2d", 1, 1, ""),
        ("% lang eso2d", 2, 1, ""),
    ],
)
def test_a_magic_stays_text_while_it_is_corrected(play, wrong, cursor, erased, fix):
    cell = play(f"{wrong}\n%seed 1\n0", [("cursor", cursor)], [("erase", 1)] * erased, typed(fix))
    assert (cell.text, cell.caret) == ("%lang eso2d\n%seed 1\n0", None)


def test_a_line_is_a_row_again_once_its_magic_is_gone(play):
    assert play("%seed", [("cursor", 5)], [("erase", 1)] * 5, typed("v0")).text == "v\n0"
    assert play("", typed("%>v0")).text == "%>v\n  0"
    left = [("cursor", 5), *[("erase", 1)] * 5, ("cursor", 5), ("cursor", 0)]
    assert play("%seed 12\nab", left, typed("0")).text == "012\nab"


def test_magics_and_comments_are_typed_as_text(play):
    cell = "%view grid\n%# v is down\n%%seed 1\n"
    assert play("", typed(f"{cell}v0")).text == f"{cell}v\n0"
    assert play("%input 5\n0", typed("%")).text == "%%input 5\n0"


def test_nbgrader_markers_are_stepped_over(play):
    cell = "0\n### BEGIN SOLUTION\n,\n### END SOLUTION"
    around = play(f"{cell}\n0", typed("v_@"))
    assert around.text == "v\n### BEGIN SOLUTION\n_\n### END SOLUTION\n@"
    assert play(cell, keys("Shift-Alt-→")).text == " 0\n### BEGIN SOLUTION\n ,\n### END SOLUTION"
    assert play(cell, keys("Shift-↓")).selected == ["0", ","]
    assert play(cell, keys("Shift-→ Alt-↓")).text == cell.replace("0", "").replace(",", "0")


@pytest.mark.parametrize(
    ("text", "place", "heading"),
    [
        ('"abc"PQ', (1, 3), "right"),
        ('"a"  PQ', (1, 4), "down"),
        ('"abc', (1, 5), "right"),
        ('v\n"\na\n"\nP\nQ', (3, 1), "down"),
        ('v\n"\na\n"\nP\nQ', (5, 1), "right"),
        ('v\n"\n"\nP\nQ', (4, 1), "right"),
    ],
)
def test_a_click_into_a_string_does_not_steer(play, text, place, heading):
    key = ">" if text[0] == "v" else "v"
    assert play(text, click(*place), typed(key), dialect="labyrinth", runs=True).caret[2] == heading


@pytest.mark.parametrize("runs", [False, True])
@pytest.mark.parametrize(
    ("dialect", "text", "column", "steers"),
    [
        ("fish", '"it\'s" ;', 7, True),
        ("fish", '"it\'s" ;', 5, False),
        ("fish", "'\"' ;", 4, True),
        ("befunge93", '"abc', 5, False),
    ],
)
def test_only_its_own_quote_ends_a_string(play, dialect, text, column, steers, runs):
    cell = play(text, click(1, column), typed("v"), dialect=dialect, runs=runs)
    assert cell.caret[2] == ("down" if steers else "right")


def test_quotes_are_read_along_the_carets_heading(play):
    leftward = play("   '\"", click(1, 3), keys("Alt-←"), typed('"v'), dialect="fish")
    assert leftward.caret[2] == "down"
    below_a_string = play('"a"', click(2, 1), keys("Alt-↓"), typed(">"), dialect="fish")
    assert below_a_string.caret[2] == "right"


def test_a_quote_that_was_skipped_opens_no_string(play):
    cell = play('#"1 @', click(1, 4), typed("v"), dialect="befunge93", runs=True)
    assert cell.caret[2] == "down"


def test_a_click_where_the_path_comes_in_from_the_padding_takes_its_heading(play):
    assert play("<@1", click(1, 3), dialect="befunge93", runs=True).caret[2] == "left"


@pytest.mark.parametrize("end", ["", "\n"])
@pytest.mark.parametrize("actions", [typed("0v*>@"), typed("0v\n *>@"), pasted("0v\n *\n >@")])
def test_a_solution_grows_above_the_marker_that_ends_the_cell(play, actions, end):
    cell = f"### BEGIN SOLUTION\n{{}}\n### END SOLUTION{end}"
    text = play(cell.format(""), click(2, 1), actions).text
    rows = "0v\n\n *>@" if ("type", "\n") in actions else "0v\n *\n >@"
    assert text == cell.format(rows)


def test_a_click_takes_the_heading_of_the_path(play):
    program = "0v\n ,\n@<"
    places = {(1, 2): "right", (2, 2): "down", (3, 1): "left", (2, 1): "right"}
    assert {at: play(program, click(*at), runs=True).caret[2] for at in places} == places


def test_alt_and_an_arrow_set_the_heading(play):
    assert play("", keys("→ → Alt-↓"), typed("ab"), keys("Alt-←"), typed("cd")).text == (
        "  a\n  b\n dc"
    )


@pytest.mark.parametrize(("dialect", "text"), [("eso2d", "0\n\n   @"), ("plunge", "0\n.\n...@")])
def test_empty_space_is_padded_only_when_typed_in(play, dialect, text):
    for there in keys("↓ ↓ → → →"), click(3, 4):
        assert play("0", there, dialect=dialect).text == "0"
        assert play("0", there, typed("@"), dialect=dialect).text == text


def test_keys_that_move_change_no_text(play):
    moved = play("%seed 1\nab", keys("↓ End Enter Enter → Home ← Shift-→ Shift-↓ Alt-↓ Delete"))
    assert moved.text == "%seed 1\nab"


@settings(deadline=None, max_examples=60)
@given(
    st.text("ab 😀\n", max_size=12),
    st.text('<>^v"X 😀\n', max_size=12),
    st.sampled_from(["eso2d", "plunge", "labyrinth"]),
)
def test_backspace_retraces_whatever_was_typed(play, text, pressed, dialect):
    back = play(text, typed(pressed), keys("Backspace " * len(pressed)), dialect=dialect)
    assert (back.text, back.caret) == (text, [1, 1, "right"])


@pytest.mark.parametrize(
    ("text", "actions", "expected"),
    [
        (BLOCK, click(2, 3), "abcd\ne gh\nijkl"),
        (BLOCK, click(2, 3) + keys("Alt-↓"), "ab d\nefgh\nijkl"),
        (BLOCK, click(2, 1), BLOCK),
        ("a  b", keys("End"), "a"),
        ("a\n\nb", click(2, 1), "a\nb"),
    ],
)
def test_backspace_with_nothing_to_retrace_blanks_the_cell_behind(play, text, actions, expected):
    assert play(text, actions, keys("Backspace")).text == expected


def test_a_selection_is_a_rectangle(play):
    select = click(3, 3) + keys("Shift-← Shift-↑")
    assert play(BLOCK, select).selected == ["fg", "jk"]
    assert play(BLOCK, select, keys("Delete")).text == "abcd\ne  h\ni  l"
    assert play(BLOCK, select, keys("Delete"), dialect="plunge").text == "abcd\ne..h\ni..l"
    assert play(BLOCK, select, typed("0")).text == "abcd\ne0 h\ni  l"
    assert play(BLOCK, select, pasted("0")).text == "abcd\ne0 h\ni  l"


def partner(start, end, text):
    """As Yjs reports an edit: its deletion and its insertion apart."""
    return [("partner", [{"from": start, "to": end}, {"from": end, "insert": text}])]


@pytest.mark.parametrize(
    ("place", "edit", "after"),
    [
        ((2, 3), partner(0, 1, "x"), (2, 3)),
        ((2, 3), partner(7, 8, "x"), (2, 3)),
        ((2, 1), partner(5, 6, "x"), (2, 1)),
        ((2, 3), partner(5, 5, " "), (2, 4)),
        ((2, 3), partner(7, 7, " "), (2, 4)),
        ((2, 3), partner(6, 9, ""), (2, 3)),
        ((2, 3), partner(5, 5, "\n"), (3, 3)),
        ((2, 9), partner(5, 5, "\n"), (3, 9)),
        ((2, 9), partner(0, 5, ""), (1, 9)),
        ((2, 9), partner(9, 9, "  x"), (2, 9)),
        ((2, 5), partner(9, 9, "x"), (2, 5)),
        ((3, 9), partner(0, 12, ""), (1, 9)),
        ((5, 2), partner(0, 0, "%seed 1\n"), (6, 2)),
        ((5, 2), partner(14, 14, "\nx"), (5, 2)),
        ((2, 3), partner(0, 14, "1234\n5678\n9"), (2, 3)),
    ],
)
def test_the_caret_and_its_heading_follow_a_partners_edit(play, place, edit, after):
    assert play(BLOCK, click(*place), keys("Alt-↑"), edit).caret == [*after, "up"]


def test_a_row_that_a_partner_adds_below_my_empty_one_does_not_move_me(play):
    assert play("a\n", click(2, 3), partner(2, 2, "\nx")).caret == [2, 3, "right"]


def test_a_partners_edit_keeps_the_selection_the_open_string_and_what_backspace_retraces(play):
    above = partner(0, 0, "0\n")
    assert play(BLOCK, click(3, 3), keys("Shift-← Shift-↑"), above).selected == ["fg", "jk"]
    moved = play(BLOCK, click(2, 1), keys("Shift-→ Alt-↓"), above, keys("Alt-↓"))
    assert moved.text == "0\nabcd\n  gh\nijkl\nef"
    quoted = play("", typed('1v"'), above, typed(">"), dialect="labyrinth")
    assert quoted.caret == [5, 2, "down"]
    back = play(BLOCK, click(2, 2), typed("v12"), above, keys("Backspace " * 3))
    assert (back.text, back.caret) == (f"0\n{BLOCK}", [3, 2, "right"])


def test_backspace_does_not_shift_what_a_partner_typed_in_my_padding(play):
    assert play("a", click(1, 5), typed("1"), partner(2, 3, "x"), keys("Backspace")).text == "a x"


def test_a_selection_stays_below_the_magics(play):
    assert play("%seed 1\nab\ncd", click(3, 1), keys("Shift-↑ Shift-↑")).selected == ["a", "c"]


@pytest.mark.parametrize(
    ("place", "text", "expected"),
    [
        ((1, 2), "12\r\n34\r\n", "a12d\ne34h\nijkl"),
        ((1, 2), "12\n😀", "a12d\ne😀 h\nijkl"),
        ((3, 4), "12\n\n34", "abcd\nefgh\nijk12\n\n   34"),
    ],
)
def test_paste_lays_a_rectangle_over_the_grid(play, place, text, expected):
    assert play(BLOCK, click(*place), pasted(text)).text == expected


def test_typing_goes_on_after_what_was_pasted(play):
    assert play("", pasted("ab\nc"), typed("d")).text == "ab\ncd"


def test_a_cell_pasted_into_an_empty_one_is_unchanged(play):
    cell = "%lang plunge\n\n ))v  \n\n:x.."
    assert play("", pasted(cell), dialect="plunge").text == cell


def test_a_moving_rectangle_harms_nothing_that_it_passes(play):
    select = keys("Shift-→")
    assert play(BLOCK, select, keys("Alt-↓")).text == "  cd\nabgh\nijkl"
    away = play(BLOCK, select, keys("Alt-↓ Alt-→ Alt-↓ Alt-↓"))
    assert (away.text, away.selected) == ("  cd\nefgh\nijkl\n ab", ["ab"])
    assert play(BLOCK, select, keys("Alt-↓ Alt-→ Alt-↑ Alt-↑ Alt-← Alt-←")).text == BLOCK


@pytest.mark.parametrize(
    ("dialect", "names", "expected"),
    [
        ("eso2d", "Shift-Alt-↓", "abc\n\nd\nefg"),
        ("plunge", "Shift-Alt-↓", "abc\n.\nd\nefg"),
        ("eso2d", "Shift-Alt-↑", "abc\nefg"),
        ("eso2d", "Shift-↓ Shift-Alt-↑", "abc"),
        ("eso2d", "Shift-Alt-→", "a bc\nd\ne fg"),
        ("plunge", "Shift-→ Shift-Alt-→", "a..bc\nd\ne..fg"),
        ("eso2d", "Shift-Alt-←", "ac\nd\neg"),
        ("eso2d", "↓ ↓ Shift-Alt-↓ Shift-Alt-↑", "abc\nd\nefg"),
    ],
)
def test_rows_and_columns(play, dialect, names, expected):
    cell = play("%seed 1\nabc\nd\nefg", click(3, 2), keys(names), dialect=dialect)
    assert cell.text == f"%seed 1\n{expected}"


@pytest.mark.parametrize(
    "line",
    [
        *["%lang plunge", "%%lang POM-2", "%lang  e2d ", "%lang nothing", "%lang", "%langu plunge"],
        *["%# a comment", "  %# your code", " %#v", "### BEGIN SOLUTION", "%v", " %lang plunge"],
    ],
)
def test_the_script_reads_magics_as_the_kernel_does(play, line):
    cell = play(f"{line}\n@", dialect="labyrinth")
    request = parse_request(cell.text, Settings(find_dialect("labyrinth")))
    assert cell.dialects == [request.settings.dialect.name, request.lasting.dialect.name]
    assert bool(cell.preamble) == bool(request.cell.magics or is_preamble(line))


@pytest.mark.parametrize("cell", REFUSED)
def test_an_outline_changes_the_settings_as_its_whole_cell_does(play, cell):
    outline = play(cell).outline
    assert parse_request(outline, Settings()).lasting == parse_request(cell, Settings()).lasting
    assert "))" not in outline
