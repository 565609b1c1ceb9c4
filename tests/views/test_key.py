"""Which commands the key explains."""

import pytest

import esokernel
from esokernel.views.content import Options, compose


def composed(source, lang, **options):
    return compose(esokernel.run(source, lang, **options)._run, Options())


def untaken(source, lang="eso2d", **options):
    key = composed(source, lang, **options).untaken
    return "".join(sorted(name for names, _ in key for name in names.split()))


@pytest.mark.parametrize(
    ("source", "commands"),
    [
        (",`@\n >*_@  #", "*>_"),  # up to the halt, and not the # beyond it
        (",=*@", "*"),  # a cell that was skipped
        (",`@\n >`#@\n  }", "#>}"),  # both ways of a branch that never ran
        (",`@\n \n !\n #", ""),  # nothing runs beyond an error
        (",`v\n ^ \nv <\n@\n", "^"),
        (",`v\nv <\n@#", "#"),  # across the path
        ("0>*_`v\n ^   <\n    @ #", ""),  # every branch was taken
    ],
)
def test_it_mutes_the_commands_on_the_branches_not_taken(source, commands):
    assert untaken(source) == commands


def test_strings_and_comments_on_such_a_branch_hold_no_commands():
    assert untaken('1?Q\n >"X+"P--  next we add', "labyrinth") == '"->P'


def test_it_names_the_help_that_lists_the_rest_if_there_is_any():
    assert composed("+", "pom").help == "%help plusorminus"
    assert composed("+-", "pom").help == ""
