"""--like, and the ways in which a student might reach or replace a hidden model."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from in_process import Notebook, run_cells

from esokernel.cells.checks.printed import Printed, unroll_together

MODEL = "%name model\n%%lang labyrinth\nUi2*NQ   secret"
DOUBLE = "%name double\n$>=v_},,{v\n ^       <\n   >}*@"
CHEAT = "%name double\n0*@"
LIKE = "%check double --for n=0..9 --input {n} --like model --trim"
HIDING = f"{LIKE}\n{MODEL}"


def like(options, program, model):
    return run_cells(f"%name model\n{model}", f"%check --like model {options}\n{program}")


def test_a_model_in_another_dialect_gives_the_expected_output():
    assert run_cells(DOUBLE, HIDING).error == ""
    shown = run_cells(DOUBLE, HIDING.replace("0..9", "100..199"))
    assert "28 of 100 cases passed, and the first failure is for n=128. " in shown.error
    assert 'expected "256", actual "0"' in shown.error


@pytest.mark.parametrize(
    ("options", "program", "model", "passes"),
    [
        ("", "0*@", "%%lang labyrinth\n5NQ", False),
        ("--trim", "0*@", '%%lang labyrinth\n" "p5NQ', True),
        (
            "--lang eso2d --without , --max-size 3 --max-steps 3",
            "2#@",
            "%%lang pom\n" + "+" * 97 + ",-",
            True,
        ),
        ("--without ,", "0*@", ",,,,,*@", True),
        ("--start-tape 3 --tape 4", ",*@", ",*,,@", True),
        ("--args 6", "%%lang labyrinth\n6NQ", "%%lang labyrinth\nNQ", True),
        ("--output '1 '", "0*@", "0*@", False),
        ("--status error", "*{", "*!", True),
        ("--status looping", "*>**v\n ^  <", "*", True),
        ("--status looping", "****>,*_v\n    ^   <", "*", False),
        ("--status looping", "*><", "*", False),
        ("--status looping", "*", "*><", False),
        ("--status limit --max-steps 20", "}*", "}}*", True),
        ("--status limit --max-steps 20", "},*", "}*", False),
        ("--status limit --max-steps 20", "}", "}*", False),
    ],
)
def test_what_binds_the_model_and_what_is_compared(options, program, model, passes):
    assert like(options, program, model).kind == ("" if passes else "CheckFailed")


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ([DOUBLE, LIKE], "no model is named 'model'"),
        ([LIKE], "no model is named 'model'"),
        ([DOUBLE, "%name modal\n@", LIKE], "Did you mean modal?"),
        ([DOUBLE, f"{LIKE}\n%name model"], "is an empty program"),
        ([CHEAT, f"{LIKE}\n%name model\n$=@{{ secret"], "for n=1, the model 'model' must end as"),
        ([DOUBLE, f"%points 2\n{LIKE}\n%name model\n>< secret"], "its status is looping"),
        ([DOUBLE, f"{LIKE} --status error\n{MODEL}"], "must end as error"),
    ],
)
def test_a_bad_model_is_a_fault_of_the_check(cells, words):
    shown = run_cells(*cells)
    assert (shown.kind, shown.result) == ("FaultyCheck", None)
    assert shown.error.startswith("This is a fault of the check, and not of your program")
    assert words in shown.error and words in shown.table
    assert "secret" not in shown.everything and len(shown.displays) == 1


@pytest.mark.parametrize("own", ["%name model\n0*@", "%name model\n%check\n0*@"])
def test_a_students_name_never_stands_in_for_a_hidden_model(own):
    for cells in [own, HIDING], [own, HIDING, LIKE], [HIDING, own, LIKE], [HIDING, own, HIDING]:
        assert run_cells(CHEAT, *cells).error
    assert run_cells(DOUBLE, own, HIDING).error == ""


def test_a_plain_name_does_not_disturb_a_hidden_model():
    assert run_cells(DOUBLE, HIDING, "%name model\n0*@", LIKE).error == ""


@pytest.mark.parametrize("cell_id", ["teacher", None])
def test_a_teacher_can_correct_a_hidden_model(cell_id):
    notebook = Notebook()
    notebook.run(DOUBLE)
    assert notebook.run(HIDING.replace("2*", "3*"), cell_id).error
    notebook.run(HIDING, cell_id)
    assert notebook.run(LIKE).error == ""


def test_a_model_that_leaves_its_cell_of_checks_is_an_ordinary_program_again():
    notebook = Notebook()
    notebook.run(HIDING, "teacher")
    notebook.run("%name model\n0*@", "teacher")
    notebook.run(CHEAT)
    assert (notebook.run(LIKE).error, notebook.run("%run model").output) == ("", "5 ")


@pytest.mark.parametrize(
    "attempt",
    ["%run model", "%name double\n%run model", "%run model\n%check", "%run model\n%debug"],
)
def test_run_cannot_reach_a_hidden_model(attempt):
    shown = run_cells(HIDING, attempt)
    assert "named in a cell of checks" in shown.error and not shown.displays


@pytest.mark.parametrize(
    "cells",
    [
        [CHEAT, HIDING],
        [CHEAT, HIDING, "%check model --input 1 --output x"],
        [CHEAT, f"%check --input 1 --output x\n{HIDING}"],
        [CHEAT, f"%check double\n{MODEL}", "%check model --input 1 --output x"],
    ],
)
def test_a_models_text_is_never_shown(cells):
    shown = run_cells(*cells)
    assert shown.kind == "CheckFailed"
    assert "Ui2" not in shown.everything and "Labyrinth" not in shown.everything
    assert "in model" not in shown.table and "in the program" not in shown.table


def test_an_answer_with_its_own_checks_is_still_drawn():
    assert len(run_cells("%name mine\n%check\n0*@", "%check mine --output x").displays) == 2


def test_a_program_that_its_own_cell_tests_is_no_secret():
    shown = run_cells(CHEAT, "%name mine\n%check double\n%check mine --output x\n0*@")
    assert len(shown.displays) == 2


def test_a_students_program_is_drawn_even_if_it_has_a_models_name():
    assert len(run_cells(HIDING, "%name model\n0*@", "%check model --output x").displays) == 2


def test_a_higher_step_limit_holds_for_the_model_too():
    slow = "%%lang labyrinth\n150000>x.?v\n      ^   <\n         Q"
    assert like("", "@", slow).kind == "FaultyCheck"
    assert like("--max-steps 2e6", "@", slow).error == ""


def test_a_hidden_model_with_no_dialect_of_its_own_gets_a_warning():
    assert "Add the line %%lang eso2d" in run_cells(CHEAT, f"{LIKE}\n%name model\n0*@").table
    assert "Add the line" not in run_cells(CHEAT, HIDING).table


TEXTS = st.text("ab ", max_size=5)


@given(TEXTS, TEXTS, TEXTS, TEXTS, st.booleans())
def test_two_outputs_are_equal_just_when_they_print_the_same(start, lap, other, other_lap, trim):
    def in_full(start, lap):
        text = start + lap * 100
        return (text.strip() if trim else text)[:60]

    same = in_full(start, lap) == in_full(other, other_lap)
    first, second = Printed.shortest(start, lap, trim), Printed.shortest(other, other_lap, trim)
    assert first.unrolled(60) == in_full(start, lap)
    assert (first == second) == same == str.__eq__(*unroll_together(first, second))
