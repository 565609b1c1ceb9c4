"""Advice about magics. The mistakes are model-written."""

import pytest
from clients import Kernel

A = "+" * 65 + "-"


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("%LANG eso2d\n0*@", "Magics are in lower case. Write %lang eso2d"),
        (" %lang eso2d\n0*@", "A magic starts in the first column"),
        ("% lang eso2d\n0*@", "No space comes after the %"),
        ("%% View none\n0*@", "Write %%view none"),
        ("%langeso2d\n0*@", "A space follows a magic's name. Write %lang eso2d"),
        ("%input4\n$*@", "Write %input 4"),
        ("lang eso2d\n0*@", "A magic starts with % or %%"),
        ("#lang plunge\n)x", "Write %lang plunge"),
        ("%Lang eso2d\n%input 4\n$*@", "Line 1 is read as part of the program"),
        ("%lang eso2d\n\t%input 4\n$*@", "Line 2 is read as part of the program"),
        ("%lang=eso2d", "A space follows a magic's name, as in %lang NAME"),
        ("%lang eso2d # grids", "A comment takes a line of its own"),
        ("%lang eso2d 0*@", "on the line below"),
        ("%lang eso2d %input 4", "Each magic takes a line of its own"),
        ("%lang “eso2d”", "a curly quote"),
        ("%seed −4", "a minus sign"),
        ("%check --output\u30005\n0*@", "column 16 has an ideographic space"),
        ("%check --output 5\u3000--trim\n0*@", "column 18 has an ideographic space"),
        ("%%lang pc\n%args 1\u30002\n+nQ", "does not separate words. Type a plain space"),
        ("%run a.e2d\u20032", "an em space"),
        ("%lang eso2d\u200b", "a zero width space (U+200B), which cannot be seen"),
        ("%seed ５", "Type 5 in half-width characters"),
        ("%trace 1：5\n@", "Type 1:5 in half-width"),
        ("%check －－output 5\n@", "Type --output in half-width"),
        ("%ｌａｎｇ eso2d\n@", "half-width characters. Write %lang eso2d"),
        ("％lang eso2d\n@", "half-width characters. Write %lang eso2d"),
        ("%pip install x", "IPython's magic"),
        ("%%time", "IPython's magic"),
        ("%plunge", "Did you mean %lang plunge?"),
        ("%stdin 4", "Did you mean %input?"),
        ("%language eso2d", "Did you mean %lang?"),
        ("%write a.e2d", "Did you mean %%writefile?"),
        ("%lang malbolge", "A plug-in can add"),
        ("%check –output 5 --trim\n0*@", "an en dash"),
        ("%check output 5\n0*@", "two hyphens. Write --output"),
        ("%check five output 5", "two hyphens. Write --output"),
        ("%check --output ‘5 ’\n0*@", "no part of a value"),
        ('%%lang pc\n%check --output "a\\n"\n"a\\n"pQ', r'expected "a\n", actual "a\\n"'),
        ('%%lang pc\n%check --output "a\\n"\n"a\\n"pQ', "add --raw"),
        ("%check —trim\n0*@", "an em dash"),
        ("%check --output “5 ”\n0*@", "Line 1, column 17 has a curly quote"),
        ("%check --output ‘5’\n0*@", "Type straight quotes"),
        ("%input 4\n%check --output '4 '\n$*@", "A check ignores %input. Use --input on line 2"),
        ("%%lang pc\n%args 4\n%check --output 4\nnQ", "Use --args"),
        ("%%lang pc\n%check --accumulator 1,000\n1000-Q", "no comma: write --accumulator 1000"),
        ("%%lang pom\n%check --output 3\n+++-", "cannot be seen"),
    ],
)
def test_a_cell_that_fails_has_the_advice_in_its_error_alone(kernel, code, words):
    answer = kernel.run(code)
    assert words in answer.error
    assert words not in answer.text + answer.output


@pytest.mark.parametrize(
    ("code", "output", "words"),
    [
        ("%input=4\n$*@", "0 ", "A space follows a magic's name"),
        ("%input '4'\n$*@", "0 ", "write %input 4"),
        (f"%%lang pom\n%SEED 1\n{A}", "A", "Magics are in lower case"),
        ("%%lang pom\n+++-", "\x03", "cannot be seen"),
    ],
)
def test_a_cell_that_succeeds_has_the_advice_in_its_picture(kernel, code, output, words):
    answer = kernel.run(code)
    assert (answer.ok, answer.output) == (True, output)
    assert words in answer.text
    assert "eso-advice" in answer.html
    assert kernel.run(f"%%view none\n{code}").displays == []


@pytest.mark.parametrize(
    "code",
    [
        f"%%lang pom\nname the letter\n{A}",
        f"%%lang pom\n %running total\n{A}",
        "%input =4\n&#@",
        "%%lang pc\n%args 7 4\n%nQ",
        "%%lang pc\n%args\u3000'a\u3000b'\nPQ",
    ],
)
def test_a_cell_that_is_right_gets_none(kernel, code):
    answer = kernel.run(code)
    assert (answer.ok, "eso-advice" in answer.html) == (True, False)


@pytest.mark.parametrize("code", ["%pip install x", "%lang malbolge", "%lang lunch", "%frobnicate"])
def test_a_name_that_is_near_none_gets_no_guess(kernel, code):
    error = kernel.run(code).error
    assert "there is no" in error.lower()
    assert "Did you mean" not in error


def test_a_mistyped_lang_is_explained_before_any_dialect_is_chosen():
    with Kernel() as fresh:
        error = fresh.run("%LANG eso2d\n0*@").error
    assert error.startswith("Choose a dialect first")
    assert "Magics are in lower case" in error
