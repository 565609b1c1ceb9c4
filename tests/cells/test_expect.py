"""%expect, and the magics that are program text below the program's first line."""

import pytest

ENDINGS = {
    "halted": "%%lang labyrinth\n3q",
    "looping": ">v\n^<",
    "limit": "%%limit steps=9\n}",
    "error": "{",
}


@pytest.mark.parametrize("expected", ENDINGS)
@pytest.mark.parametrize("status", ENDINGS)
def test_a_cell_succeeds_only_if_it_ends_as_expected(kernel, expected, status):
    answer = kernel.run(f"%expect {expected}\n{ENDINGS[status]}")
    assert answer.ok == (status == expected)
    assert "eso-grid" in answer.html
    if not answer.ok:
        first = f"The cell says %expect {expected}, but the run's status is {status}."
        assert (answer.reply["ename"], answer.reply["evalue"]) == ("UnexpectedEnding", first)
        assert "fixed" not in answer.error


def test_an_expected_ending_gets_no_advice(kernel):
    assert "'@'" in kernel.run("0*").text
    assert "'@'" not in kernel.run("%expect looping\n0*").text


def test_an_expected_error_is_still_told_without_a_picture(kernel):
    answer = kernel.run("%%view none\n%expect error\n{")
    assert answer.ok
    assert "line 3, column 1: the tape pointer cannot move left" in answer.text


def test_an_interrupt_is_no_unexpected_ending(kernel):
    answer = kernel.run_and_interrupt("%expect limit\n>?<\n ^", 0, "display_data")
    assert answer.reply["ename"] == "KeyboardInterrupt"


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("%expect\n@", "say how the run is meant to end"),
        ("%expect loop\n@", "Did you mean looping?"),
        ("%expect error\n%expect limit\n@", "a line above expects error"),
        ("%expect halted", "this cell has no program"),
        ("%expect halted\n%debug\n@", "cannot share a cell with the %expect"),
        ("%check --output ''\n%expect halted\n@", "cannot share a cell with the %check"),
    ],
)
def test_a_wrong_expect_is_explained(kernel, code, words):
    assert words in kernel.run(code).error


@pytest.mark.parametrize("line", ["%expect halted", "%watch 1:1", "%points 2", "%%watch"])
def test_a_newer_magic_below_the_first_line_is_program_text_and_gets_advice(kernel, line):
    answer = kernel.run(f"0*@\n{line}")
    assert (answer.ok, answer.output) == (True, "5 ")
    assert "Line 2 is read as part of the program" in answer.text
    assert kernel.run(f"%%lang labyrinth-zig\n1-0EpQ\n{line}").output == "%"
