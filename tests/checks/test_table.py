"""--without, coverage and folded rows."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from in_process import run_cells

from esokernel.cells.checks import forbidden
from esokernel.cells.checks.options import OPTIONS
from esokernel.engine import counts

ZERO_TEST = "%name sign\n$`,*@\n >0*@"


@pytest.mark.parametrize(
    ("options", "program", "found"),
    [
        ("--without 0", ",0*@", "'0' at line 2, column 2"),
        ("--without 0", "O0*@0", None),
        ("--without '0 ,'", "  *@", None),
        ("--without ' '", "* @", "' ' at line 2, column 2"),
        ("--without { --status error", ",{", "'{' at line 2, column 2"),
        ("--without '*' --status looping", "v\n*", "'*' at line 3, column 1"),
        ("--without '<'", "2>_=@v\n ^   <", "'<' at line 3, column 6"),
        ("--without -", "%%lang pom\nup +\ndown -", "'-' at line 4, column 6"),
        ("--without e", "%%lang pom\nnote +", None),
        ("--without '*'", '%%lang labyrinth\n"*"pQ', None),
        ("--without '*'", '%%lang labyrinth\n"*"p2 3*Q', "'*' at line 3, column 8"),
        ("--without '\"'", '%%lang labyrinth\n""Q', "'\"' at line 3, column 1"),
        ("--without 7", "%%lang labyrinth\n172Q", "'7' at line 3, column 2"),
        # It writes a * into column 13, runs it, and puts the - back.
        ("--without '*'", "%%lang lb\n2.42-0-12e---45-0-12eQ", "'*' at line 3, column 13"),
        ("--without '+'", "%%lang lb\n2.42-0-12e---45-0-12eQ", None),
        ("--without '*'", '%%lang befunge93\n"*"@', None),
        ("--without '*'", '%%lang befunge93\n"*"70p  " "70p@', "'*' at line 3, column 8"),
        ("--without '*'", "%%lang fish\n'*\"'\"*'\";", None),
        ("--without '*'", "%%lang fish\n<;*12", "'*' at line 3, column 3"),
        ("--without '*' --status error", '%%lang labyrinth\n"*', None),
        # It replaces the * before it gets there.
        ("--without '*'", "%%lang lb\n45-0-8e-*Q", None),
    ],
)
def test_without(options, program, found):
    error = run_cells(f"%check {options}\n{program}").error
    assert f"it ran {found}." in error if found else error == ""


def test_a_forbidden_command_is_found_past_the_cells_that_heat_counts(monkeypatch):
    monkeypatch.setattr(counts, "MAX_COUNTED_MOVES", 2)
    monkeypatch.setattr(forbidden, "MAX_COUNTED_MOVES", 2)
    assert "it ran '0' at line 2, column 4" in run_cells("%check --without 0\n,_,0@").error
    assert run_cells("%check --without 1\n,_,0@").error == ""


def missed(shown):
    html = shown.displays[0]["text/html"].partition("eso-coverage")[2]
    return re.findall(r"<u [^>]*><b>(.*?)</b></u>", html)


def test_coverage_counts_all_the_runs_of_a_cell():
    shown = run_cells(ZERO_TEST, "%check sign --input 1")
    assert shown.table.split("\n")[-1] == (
        "The checks ran 5 of 9 commands in sign, as it was when its cell last ran. "
        "The first that never ran is at line 3, column 2."
    )
    assert missed(shown) == ["&gt;0*@"]
    for checks in (
        "%check sign --input 1\n%check sign --input 0",
        "%check sign --for n=0,1 --input {n}",
    ):
        shown = run_cells(ZERO_TEST, checks)
        assert ("ran 9 of 9 commands" in shown.table, missed(shown)) == (True, [])


@pytest.mark.parametrize(
    ("program", "ran", "marked"),
    [
        ("O,*@ note", "3 of 4", [","]),
        ("v@\n<@*,", "5 of 6", ["@"]),
        ("%%lang pom\nadd + and print -", "2 of 2", []),
        ("%%lang plunge\n..x:", "1 of 2", [":"]),
        ('%%lang labyrinth\n"a+"pQ+', "4 of 5", ["+"]),
        ("%%lang pom2\n++\n---", "2 of 4", ["--"]),
        ("{@", "1 of 2", ["@"]),
        ('%%lang befunge93\n"@', "2 of 2", []),  # the @ is in a string first, and then runs
        ('%%lang befunge93\n<@.#,"+"', "6 of 7", ["."]),
        ("%%lang fish\n1?;n;", "3 of 5", ["n;"]),
    ],
)
def test_only_commands_count(program, ran, marked):
    shown = run_cells(f"%check\n{program}")
    assert (f"ran {ran} commands" in shown.table, missed(shown)) == (True, marked)


def test_each_program_has_its_own_coverage():
    table = run_cells(ZERO_TEST, "%check sign --input 0\n%check\n@").table
    assert "6 of 9 commands in sign" in table and "1 of 1 command in the program." in table


def test_a_large_program_gets_a_window_on_its_first_missed_command():
    shown = run_cells("%check\n" + "v\n" * 3000 + "@" + "," * 3000)
    assert "ran 3,001 of 6,001" in shown.table
    assert missed(shown) and len(shown.displays[0]["text/html"]) < 50_000


@pytest.mark.parametrize(("passes", "folded"), [(5, 0), (6, 1), (60, 55)])
def test_passing_rows_past_five_are_folded_and_failures_are_not(passes, folded):
    lines = "".join(f"%check --seed {seed}\n" for seed in range(passes))
    shown = run_cells(f"{lines}%check --output late\n@")
    open_part, _, fold = shown.displays[0]["text/html"].partition("eso-folded")
    assert (open_part.count("✓ pass"), fold.count("✓ pass")) == (5, folded)
    assert "--output late" in open_part and "--output late" in shown.table
    assert shown.table.count("✓ pass") == 5
    assert (f"✓ {folded} more check" in shown.table) == bool(folded)


WORDS = [
    "1",
    "{n}",
    "n=1..3",
    "n=<i>,\ud800",
    "'<i> {n}'",
    "''",
    "m",
    "-1",
    "2.5",
    "\\n",
    "'",
    "\u3000",
]


@given(
    st.lists(st.tuples(st.sampled_from(list(OPTIONS)), st.sampled_from(WORDS)), max_size=4),
    st.sampled_from(["", "$*@<i>\ud800", "%%lang fish\n'<i>'ooo;", "%%lang befunge93\n&.@"]),
)
@settings(deadline=None, max_examples=150)
def test_any_options_give_a_result_or_a_clear_error_and_stay_text(options, program):
    line = " ".join(word for option in options for word in option)
    shown = run_cells("%view none", "%name m\n@", f"%check {line}\n{program}")
    assert shown.displays or shown.kind == "UsageError"
    assert shown.everything.encode()
    assert not any("<i>" in each["text/html"] for each in shown.displays)
