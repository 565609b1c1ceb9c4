"""Grids that are padded, that wrap, and that hold a program's data."""

import json
from xml.etree import ElementTree

import pytest

import esokernel
from esokernel.views.content import Options, compose
from esokernel.views.grid.drawing import Moment
from esokernel.views.grid.hover import hover_texts
from esokernel.views.grid.layout import text_width


def composed(source, lang="befunge93", **options):
    return compose(esokernel.run(source, lang, **options)._run, Options())


def texts_at(drawing, place, moment=None):
    """What the SVG writes at a cell's middle."""
    x, y = drawing.layout.middles[place]
    found = []
    for text in ElementTree.fromstring(drawing.svg(moment)).iter(
        "{http://www.w3.org/2000/svg}text"
    ):
        xs = text.get("x").split()
        if str(x) in xs and abs(int(text.get("y")) - y) <= 1:
            found.append(text.text[xs.index(str(x))] if len(xs) > 1 else text.text)
    return found


@pytest.mark.parametrize(
    ("source", "lang", "size"),
    [
        ("<@.1", "befunge93", (1, 4)),
        ("^\n@", "befunge93-wide", (2, 1)),
        ("793p@", "befunge93", (4, 10)),
        ("99g@", "befunge93", (1, 4)),
        ("<", "befunge93", (1, 1)),
        ("7ff*:*:*:p;", "fish", (1, 11)),
    ],
)
def test_a_grid_is_drawn_as_far_as_its_text_and_its_near_written_cells(source, lang, size):
    viewport = composed(source, lang).drawing.viewport
    assert (viewport.height, viewport.width, viewport.note) == (*size, "")


def test_a_path_through_the_padding_leaves_by_one_arrow_and_comes_back_by_another():
    drawing = composed("<@.1").drawing
    (left, y), (right, _) = (drawing.layout.middles[0, column] for column in (0, 3))
    assert {(left - 20, y), (right + 7, y)} <= set(drawing.pens["path"].tips[180])


def test_a_jump_back_is_dashed_and_a_wrap_is_not():
    assert composed("0>1+:3=?;10.", "fish").drawing.pens["path"].jumps[1:]
    assert not composed("<;n1", "fish").drawing.pens["path"].jumps


def test_a_data_cell_shows_its_number_even_if_that_is_a_commands():
    drawing = composed('"@"01p@').drawing
    assert texts_at(drawing, (1, 0)) == ["64"]
    assert texts_at(drawing, (1, 0), Moment((), {})) == []
    assert texts_at(drawing, (1, 0), Moment((), {(1, 0): 7})) == ["7"]


def test_a_cell_that_runs_after_it_is_written_shows_its_command():
    picture = composed('"@"70p1.2')
    assert texts_at(picture.drawing, (0, 7)) == ["@"]
    assert "." not in dict(picture.key)


def test_a_cell_that_becomes_a_variable_after_it_ran_shows_its_number_and_is_no_branch():
    run = esokernel.run('"_"00p@', "befunge93")._run
    drawing = compose(run, Options()).drawing
    assert (texts_at(drawing, (0, 0)), drawing.path.branches) == (["95"], {})
    assert "\nHolds 95, which is '_'\nRan 1 time" in hover_texts(run.job.dialect, drawing)[0]


def test_a_column_has_room_for_the_widest_number_that_the_player_will_show():
    drawing = composed("99*:*:*01p001p@", "befunge93-wide").drawing
    assert texts_at(drawing, (1, 0)) == ["0"]
    assert drawing.layout.columns.sizes[0] > text_width("43046721")


def test_reading_and_writing_name_the_cell():
    values = composed("731p31g@").drawing.values
    assert [[note.text for note in values[0, at]] for at in (3, 6)] == [["2:4", "7"]] * 2


def test_far_cells_are_listed_with_the_memory_and_follow_the_frames():
    picture = composed("501-2p7ff*:*:*3p;", "fish")
    assert picture.memory[-1].summary == "5 at x=-1 y=2, 7 at x=2562890625 y=3"
    frames = picture.recordings[0].frames
    assert [frame.memory[-1].kind for frame in frames[4:6]] == ["stack", "cells"]


def test_the_register_and_the_lower_stacks_have_rows():
    memory = composed("12,31[4&;", "fish").memory
    assert [view.summary for view in memory] == ["3", "4", "0.5"]


def test_a_huge_integer_is_drawn_rounded():
    shown = esokernel.run("2" + ":*" * 17 + ":01p:n;", "fish")._repr_mimebundle_()
    assert "stack: ≈4.01413e39456" in shown["text/plain"]
    assert len(json.dumps(shown)) < 200_000


def test_of_a_thousand_rows_the_window_holds_those_that_ran():
    source = "\n".join([">" + "1$" * 60 + "v", " " * 121 + "@", *["#" * 300] * 1000])
    viewport = composed(source, "befunge93-wide").drawing.viewport
    assert {(0, 0), (1, 121)} <= viewport.spots.keys()
    assert "of 1,002" in viewport.note


def test_the_window_goes_to_the_hot_code_below_a_large_field_of_data():
    source = "\n".join(["v", *[" " + "#" * 200] * 300, ">9>1-:v", "  ^   _@"])
    viewport = composed(source, "befunge93-wide").drawing.viewport
    assert {(301, 0), (302, 7)} <= viewport.spots.keys()
    assert viewport.height < 20


def test_a_cell_that_ran_both_before_and_after_it_was_written_shows_its_command():
    assert texts_at(composed('$"@"00p').drawing, (0, 0)) == ["@"]


@pytest.mark.parametrize(("y", "height", "rows"), [("55*", 26, 1), ("2d*", 1, 2)])
def test_a_written_cell_is_drawn_up_to_25_rows_below_the_text(y, height, rows):
    picture = composed(f"70{y}p;", "fish")
    assert (picture.drawing.viewport.height, len(picture.memory)) == (height, rows)


def test_a_digit_that_pushes_itself_gets_no_value():
    assert list(composed("1e+;", "fish").drawing.values) == [(0, 1), (0, 2)]
