"""The SVG of the grid: its characters, tints, arrows and values."""

import re
from itertools import combinations
from xml.etree import ElementTree

import pytest

import esokernel
from esokernel.engine.steps import Cursor
from esokernel.views.content import Options, compose
from esokernel.views.grid.drawing import Moment
from esokernel.views.grid.layout import text_width
from esokernel.views.progress import ProgressView

COUNTDOWN = "0>*_`v\n ^   <\n    @ #"
FORK = "---v\nQN2-3NQ"


def draw(source, lang="eso2d", steps=None, **options):
    return compose(esokernel.run(source, lang, **options)._run, Options(steps=steps)).drawing


def labels(drawing, place):
    return [label.text for label in drawing.layout.labels[place]]


def elements(svg, tag):
    return list(ElementTree.fromstring(svg).iter(f"{{http://www.w3.org/2000/svg}}{tag}"))


def characters(drawing, moment=None):
    """By place, from where the SVG puts them."""
    found = {}
    for text in elements(drawing.svg(moment), "text"):
        for x, character in zip(text.get("x").split(), text.text or "", strict=False):
            found[int(x), int(text.get("y"))] = character
    return {at: found[xy] for at, xy in drawing.layout.middles.items() if xy in found}


def test_each_character_is_text_at_its_cell():
    source = "0<&\n\"'日😀ש"
    rows = enumerate(source.split("\n"))
    expected = {(row, column): each for row, text in rows for column, each in enumerate(text)}
    assert characters(draw(source)) == expected


def test_a_control_character_is_drawn_as_its_number():
    assert "27" in [text.text for text in elements(draw("@\x1b").svg(), "text")]


def test_hotter_cells_are_tinted_more():
    drawing = draw(COUNTDOWN)
    xs, top = drawing.layout.columns.edges, drawing.layout.rows.edges[0]
    tiles = elements(drawing.svg(), "path")
    once, often = (
        next(float(tile.get("opacity")) for tile in tiles if f"M{x} {top}H" in tile.get("d"))
        for x in xs[:2]
    )
    assert once < often


def test_values_stand_under_the_cells_that_made_printed_or_tested_them():
    drawing = draw(COUNTDOWN)
    assert [labels(drawing, (0, column)) for column in range(6)] == [
        ["5"],
        [],
        ["5␣", "4␣", "3␣", "2␣", "1␣"],
        ["4", "3", "2", "1", "0"],
        ["4", "3", "2", "1", "0", "×4", "×1"],
        [],
    ]


@pytest.mark.parametrize("start", [12, 250], ids=["recorded whole", "recorded at its ends"])
def test_many_values_end_with_the_last(start):
    drawing = draw("$>*_`v\n ^   <\n    @", input=str(start))
    assert labels(drawing, (0, 3))[:6] == [*(str(start - lap) for lap in range(1, 6)), "…0"]
    assert labels(drawing, (0, 4))[-2:] == [f"×{start - 1}", "×1"]


def test_a_value_that_comes_back_is_not_taken_for_a_constant():
    drawing = draw("3>:2%.1-:v\n ^       _@", "befunge93")
    assert labels(drawing, (0, 5)) == ["1␣", "0␣", "1␣"]


def test_a_digit_shows_its_values_only_if_it_ever_pushed_something_else():
    assert labels(draw("7@", "befunge93"), (0, 0)) == []
    assert labels(draw('"7;', "fish"), (0, 1)) == ["55", "7"]


def test_values_follow_the_trace_range():
    assert labels(draw(COUNTDOWN, steps=range(20, 36)), (0, 3)) == ["2", "1", "…"]


def test_reading_and_printing_show_the_character_and_its_number():
    drawing = draw("?):x", "plunge", input="a")
    assert (labels(drawing, (0, 0)), labels(drawing, (0, 2))) == (["a→97"], ["98→b"])


def test_a_literal_has_its_value_at_its_last_cell_and_a_branch_tests_it():
    drawing = draw('12?"ab"Q', "labyrinth")
    shown = [labels(drawing, (0, column)) for column in range(7)]
    assert shown == [[], ["12"], ["12", "×1"], [], [], [], ['"ab"']]


def test_a_small_program_shows_what_lies_under_the_top():
    drawing = draw("1-2-3$+Q", "labyrinth")
    assert (labels(drawing, (0, 5)), labels(drawing, (0, 6))) == (["2", "1 3"], ["5", "1"])


@pytest.mark.parametrize(("tested", "on_the_left"), [(0, True), (1, False)])
def test_a_jump_back_has_its_count_on_the_side_that_it_goes_to(tested, on_the_left):
    layout = draw(f"{tested}-0-3_k-", "labyrinth", max_steps=7).layout
    assert [label.x < 0 for label in layout.labels[0, 6] if label.kind == "count"] == [on_the_left]


def test_chance_tests_no_value():
    assert labels(draw("?@\n@", seed=1), (0, 0)) == ["×1"]


def test_a_long_stretch_of_one_command_has_its_last_value_alone():
    drawing = draw("+" * 65 + "-", "pom")
    assert {at[1]: labels(drawing, at) for at in drawing.values} == {
        39: ["40"],
        64: ["65"],
        65: ["65→A"],
    }


def test_a_fork_shows_both_ways_and_each_minotaur_its_own_output():
    drawing = draw(FORK, "lb")
    assert {move.then for move in drawing.path.branches[1, 3]} == {(1, 2), (1, 4)}
    assert labels(drawing, (1, 3)) == ["×1", "×1"]
    assert (labels(drawing, (1, 1)), labels(drawing, (1, 5))) == (["2↵"], ["3↵"])


@pytest.mark.parametrize(
    ("source", "lang"),
    [(COUNTDOWN, "eso2d"), ("1>*_=@v\n ^    <", "eso2d"), ('99999999.*"wide text"PNQ', "lb")],
)
def test_no_label_covers_another(source, lang):
    layout = draw(source, lang).layout
    boxes = [
        (layout.middles[place][0] + x, layout.middles[place][1] + y, text_width(text))
        for place, each in layout.labels.items()
        for _, text, x, y in each
    ]
    assert len(boxes) > 4
    for (x, y, width), (other_x, other_y, other_width) in combinations(boxes, 2):
        assert abs(y - other_y) >= 9 or abs(x - other_x) >= (width + other_width) / 2


def test_one_long_row_is_folded():
    drawing = draw("," * 59 + "@")
    assert drawing.viewport.line_numbers == ["1:1", "1:26", "1:51"]
    assert len(characters(drawing)) == 60


def test_a_moment_has_cursors_and_its_own_cells_but_no_last_cell():
    drawing = draw("81-0-9e--.-", "lb")
    moment = Moment([Cursor(0, (0, 2), (0, 1))], {})
    assert (characters(drawing)[0, 9], characters(drawing, moment)[0, 9]) == ("Q", ".")
    assert ('class="end"' in drawing.svg(), 'class="end"' in drawing.svg(moment)) == (True, False)
    assert [ring[:2] for ring in drawing.rings(moment.cursors)] == [drawing.layout.middles[0, 2]]


def test_minotaurs_of_one_colour_have_one_hue():
    cursors = [Cursor(number, (0, 0), (0, 1), colour) for number, colour in enumerate([0, 3, 3])]
    first, second, third = (ring.hue for ring in draw(FORK, "lb").rings(cursors))
    assert first != second == third


def test_progress_shows_the_grid_as_it_goes():
    run = esokernel.run(COUNTDOWN, "eso2d")._run
    view = ProgressView(run.job.dialect, run.history.at(3))
    early, late = (view.show(run.history.at(step), 1.5) for step in (3, 9))
    assert late["text/plain"] == "Running: 9 steps in 1.5 s"
    assert early["text/html"].partition("<img")[2] != late["text/html"].partition("<img")[2]


NESTED = ",,,>},,>{_`v\n   ^       <\n          @"


def cells_named(drawing, place):
    return [note.text if note.kind == "heading" else note.cell for note in drawing.values[place]]


def test_a_column_of_values_is_headed_by_its_tape_cell():
    drawing = draw(NESTED)
    headings = {column: cells_named(drawing, (0, column))[0] for _, column in drawing.values}
    assert [headings[column] for column in (2, 4, 6, 8, 10)] == [
        "t[0]",
        "t[1]",
        "t[1]",
        "t[0]",
        "t[0]",
    ]
    drawn = [text.text for text in elements(drawing.svg(), "text") if "t[" in text.text]
    assert drawn == ["t[0]", "t[1]", "t[0]"]  # neighbours share one


def test_where_the_pointer_drifts_each_value_names_its_own_cell():
    drawing = draw(",>}0v\n ^  <", max_steps=81)
    assert cells_named(drawing, (0, 3)) == ["", *(f"t[{cell}]" for cell in (1, 2, 3, 4, 5, 10))]
    assert labels(drawing, (0, 3))[-2:] == ["…5", "t[10]"]


def test_a_blank_stretch_is_one_line_each_way_with_a_head_on_every_third_cell():
    drawing = draw("O>       X", max_steps=16)
    (pen,), middles = drawing.pens.values(), drawing.layout.middles
    assert {f"h{7 * 26 - 7}", f"h-{7 * 26 - 7}"} <= set(re.findall(r"h-?\d+", pen.path))
    y = middles[0, 0][1]
    assert {(middles[0, column][0], y + 4) for column in (3, 6)} <= set(pen.tips[0])
    assert {(middles[0, column][0], y - 4) for column in (3, 6)} <= set(pen.tips[180])


def test_a_compact_drawing_has_even_cells_and_no_values():
    run = esokernel.run("2" * 9 + "*" + " " * 25 + "@ a comment\n ", "eso2d")._run
    drawing = compose(run, Options(compact=True)).drawing
    assert (set(drawing.layout.columns.sizes), drawing.values) == ({26}, {})


def test_a_proven_loop_has_a_pen_of_its_own():
    pens = draw("0>v\n ^<").pens
    assert {name: sum(map(len, pen.tips.values())) for name, pen in pens.items()} == {
        "path": 1,
        "loop": 4,
    }


@pytest.mark.parametrize(("source", "lang", "arrows"), [("++", "pom2", 2), ("0@", "eso2d", 1)])
def test_an_arrow_leaves_the_grid_where_a_program_ends_without_a_halt(source, lang, arrows):
    assert len(draw(source, lang).pens["path"].tips[0]) == arrows
