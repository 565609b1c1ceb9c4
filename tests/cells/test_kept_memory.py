import pytest


def test_byte_languages_share_one_tape(kernel):
    kernel.run("%state keep\n,}@")
    kernel.run("%lang pom\n" + "+" * 65)
    assert kernel.run("%lang plunge\n:)x").output == "A"
    assert kernel.run("%lang eso2d\n#{*}@").output == "B1 "
    assert "tape: 1 [66]" in kernel.run("%state").text


def test_the_original_keeps_its_own_accumulator(kernel):
    kernel.run("%state keep\n0@")
    kernel.run("%%lang plusorminus-original\n" + "+" * 400)
    assert kernel.run("%%lang plusorminus-original\n-").output == chr(418)
    assert kernel.run("*@").output == "5 "


def test_both_labyrinths_keep_the_stack_under_the_arguments(kernel):
    assert not kernel.run("%state keep\n%lang lb\n7-8-2q").ok
    assert kernel.run("%lang labyrinth\n%args 9\nnnnQ").output == "987"


@pytest.mark.parametrize(
    "code", [",{", ",><", ",>*<", "%%limit steps=3\n,", "%%limit output=1\n,*"]
)
def test_only_a_halt_changes_it_and_the_cell_says_so(kernel, code):
    kernel.run("%state keep\n0@")
    for view in "full", "none":
        answer = kernel.run(f"%%view {view}\n{code}")
        assert "kept memory is unchanged" in answer.text + answer.error
    assert kernel.run("*@").output == "5 "


def test_fresh_runs_checks_and_the_debugger_leave_it_alone(kernel):
    kernel.run("%state keep\n0@")
    assert kernel.run("%%state fresh\n*1@").output == "0 "
    assert kernel.run("%check --accumulator 50\n1@").ok
    assert "tape: [5]" in kernel.run("%debug\n1@").text
    assert kernel.run("*@").output == "5 "


def test_reset_empties_it_and_leaves_the_setting(kernel):
    kernel.run("%state keep\n0@")
    assert kernel.run("%state reset\n,*@").output == "1 "
    assert kernel.run("*@").output == "1 "


def test_the_stack_languages_share_one_stack_with_arguments_on_top(kernel):
    kernel.run("%state keep\n%%lang fish\n12;")
    assert kernel.run("%%lang befunge\n%args 3 A\n,+@").output == "A"
    assert "stack: 1 5" in kernel.run("%state").text
    assert kernel.run("%%lang labyrinth\n+nQ").output == "6"


@pytest.mark.parametrize(
    ("leaves", "takes", "words"),
    [
        (
            "%%lang fish\n712,;",
            "%%lang befunge\n@",
            "value 2 of the kept stack is the fraction 0.5",
        ),
        ("%%lang fish\n2:*:*:*:*:*:*;", "%%lang pc\nQ", "18446744073709551616, is out of range"),
        ('%%lang pc\n"ab"Q', "%%lang fish\n;", "value 1 of the kept stack is"),
    ],
)
def test_a_kept_value_that_a_language_cannot_hold_is_named(kernel, leaves, takes, words):
    kernel.run(f"%state keep\n{leaves}")
    before, error = kernel.run("%state").text, kernel.run(takes).error
    assert words in error
    assert error.endswith("The kept memory is unchanged.\nTo empty it, run %state reset.")
    assert kernel.run("%state").text == before
