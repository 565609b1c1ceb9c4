"""--for, the memory options, --hint and %points."""

import pytest
from in_process import run_cells

from esokernel.cells.checks import action, grading
from esokernel.cells.checks.options import parse_check
from esokernel.cells.checks.variables import combinations
from esokernel.cells.errors import BadMagic
from esokernel.cells.parser import MagicLine

ECHO = "$*@"
SWAP = ">=v_}},{{v\n^        <\n  >}>=v_{,}v\n    ^      <\n      >}>=@_{,}v\n        ^      <"


def cases_of(options):
    check = parse_check(MagicLine("check", f"%check {options}", 1))
    return [check.case(values) for values in combinations(check.variables)]


@pytest.mark.parametrize(
    ("options", "inputs"),
    [
        ("--for n=1..3 --input {n}", ["1", "2", "3"]),
        ("--input {n} --for=n=-2..-1", ["-2", "-1"]),
        ("--for n=7..7 --input {n}{n}", ["77"]),
        ("--for 'w=a b,,c...' --input {w}", ["a b", "", "c..."]),
        ("--for n=0..1,255,x..y --input {n}", ["0", "1", "255", "x", "y"]),
        ("--for a=1,2 --for b=x,y --input {a} --input {b}", ["1\nx", "1\ny", "2\nx", "2\ny"]),
        ("--for a=1..2 --for b=1..{a} --input {a}{b}", ["11", "21", "22"]),
        ("--for n=1 --for n=1 --input '{{n}} {m} {} {n'", ["{1} {m} {} {n"]),
        ("--for a={b} --for b=1 --input {a}", ["{b}"]),
        (r"--for s=a\nb,x=y --input {s}", ["a\nb", "x=y"]),
        (r"--for s=a\nb --input {s} --raw", [r"a\nb"]),
        ("--input {n}", ["{n}"]),
    ],
)
def test_the_values_of_for(options, inputs):
    assert [case.input for case in cases_of(options)] == inputs


def test_a_variable_reaches_every_option():
    (case,) = cases_of(
        "--for n=7 --args {n} 'a b' --seed {n} --start-tape 1 {n} --tape '{n} 2' --stack {n} "
        "--accumulator {n} --max-steps {n}0 --max-size {n} --without {n} --like m{n} --hint {n}?"
    )
    assert (case.args, case.seed, case.start_tape, case.tape) == (["7", "a b"], 7, (1, 7), (7, 2))
    assert (case.stack, case.accumulator, case.max_steps, case.max_size) == ((7,), 7, 70, 7)
    assert (case.without, case.like, case.hint, case.label) == ("7", "m7", "7?", "n=7")


def test_a_line_may_have_ten_thousand_cases():
    assert len(cases_of("--for a=1..100 --for b=1..100")) == 10_000


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--for n=0..10000", "more than 10,000"),
        ("--for a=1..101 --for b=1..100", "more than 10,000"),
        (f"--for n=1..{10**50}", "more than 10,000"),
        ("--for n=2..1", "is empty"),
        ("--for n=", "a name and its values"),
        ("--for n=1..", "not a range"),
        ("--for n=1...5", "not a range"),
        ("--for n=0.5..2", "not a range"),
        ("--for n=1..1,000", "a comma separates"),
        (" ".join(f"--for v{n}=1" for n in range(101)), "at most 100"),
        (f"--for a={'x' * 1001} --for b={'{a}' * 1000}", "more than 1,000,000 characters"),
    ],
    ids=lambda text: text[:30],
)
def test_wrong_values_are_refused(options, words):
    with pytest.raises(BadMagic, match=words):
        cases_of(options)


def test_many_cases_are_one_row_with_the_first_failure():
    shown = run_cells(
        "%check --for n=250..259 --input {n} --output {n} --trim --hint 'Is {n} a byte?'\n" + ECHO
    )
    assert shown.table.split("\n")[:4] == [
        "0 of 1 check passed",
        "✕ FAIL  --for n=250..259 --input {n} --output {n} --trim  (6 of 10 cases passed)",
        "    First failure: n=256 (halted after 3 steps)",
        "    Output, from character 1",
    ]
    assert shown.error.split("\n") == [
        "1 of 1 check failed. 6 of 10 cases passed, and the first failure is for n=256. "
        'Output: expected "256", actual "0".',
        "Line 1: %check --for n=250..259 --input {n} --output {n} --trim",
        "Hint: Is 256 a byte?",
    ]
    assert "first run that failed a check, for n=256." in shown.displays[1]["text/plain"]


def test_a_value_that_only_a_later_case_gets_wrong_is_a_fault_of_the_check():
    shown = run_cells("%points 1\n%check --for n=255..256 --start-tape {n}\n%check\n@")
    assert (shown.kind, shown.result) == ("FaultyCheck", None)
    assert "for n=256, a tape is numbers from 0 to 255" in shown.error
    assert shown.table.startswith("1 of 2 checks passed")


def test_an_unused_variable_gets_advice():
    assert "none of its values has {n}" in run_cells("%check --for n=1 --output {m}\n@").error


def test_only_failing_lines_show_their_hints():
    shown = run_cells(
        "%check --hint quiet\n%check --hint=first --output a\n%check --output b --hint second\n@"
    )
    assert "quiet" not in shown.everything
    for text in shown.error, *shown.displays[0].values():
        assert "Hint: first" in text and "Hint: second" in text


@pytest.mark.parametrize(
    ("options", "program", "passed"),
    [
        # 0 halts, and the rest run for ever with no repeated state.
        ("--for n=1..4,0 --input {n} --max-steps 50", "$=@>}v\n   ^ <", 1),
        ("--for n=1..5,0 --input {n} --max-steps 50", "$=@>}v\n   ^ <", 0),
        # A proven loop or an expected limit costs the other cases nothing.
        ("--for n=1..9,0 --input {n}", "$=@><", 1),
        ("--for n=0..9 --input {n} --max-steps 50 --status limit", "$=@>}v\n   ^ <", 9),
        # Whether a loop this long is proven depends on timing, so it always counts as the limit.
        ("--for n=1..5,0 --input {n}", "$=@>," + " " * 20 + "v\n   ^" + " " * 21 + "<", 0),
    ],
)
def test_five_cases_at_the_step_limit_end_a_line(options, program, passed):
    table = run_cells(f"%check {options}\n{program}").table
    assert f"({passed} of " in table
    assert ("so 1 more case failed without being run" in table) == (passed == 0)


@pytest.mark.parametrize(
    ("options", "program", "mismatch"),
    [
        ("--for a=0..3 --for b=0,9 --start-tape '{a} {b}' --tape '{b} {a}'", SWAP, None),
        ("--start-tape '7 8' --output '7 8 ' --tape '7 8 0 0'", "*}*}}}@", None),
        ("--tape ''", "}}@", None),
        ("--start-tape 64 --output A --tape 64", "%%lang pom\n+-", None),
        ("--tape '0 1'", ",@", "Tape (first difference at cell 0): expected 0 1, actual 1."),
        ("--tape 1", ",}},@", "Tape (first difference at cell 1): expected 1, actual 1 0 1."),
        ("--tape ''", ",@", "expected empty, actual 1."),
        ("--start-tape 5 --tape 5", "%%lang labyrinth\nQ", "has no tape"),
        ("--start-tape 5 --tape 5", "%%lang plusorminus-original\n+", "has no tape"),
        ("--stack '1 -2 \"a b\"'", '%%lang labyrinth\n1 0 2_"a b"Q', None),
        ("--args 4 --stack 4 5", "%%lang labyrinth\n5Q", None),
        ("--stack ''", "%%lang labyrinth\nQ", None),
        ("--stack 2.5", '%%lang labyrinth\n"2.5"Q', None),
        ("--stack '2 1'", "%%lang labyrinth\n1 2Q", "at value 1): expected 2 1, actual 1 2."),
        ("--stack 1", "%%lang labyrinth\n1 0Q", "at value 2): expected 1, actual 1 0."),
        ("--stack '1 0'", "%%lang labyrinth\n1Q", "at value 2): expected 1 0, actual 1."),
        ("--stack ''", "@", "has no stack"),
        ("--stack '1 2.5' --accumulator 2.5", "%%lang fish\n152,;", None),
        ("--stack '2.5 1'", "%%lang fish\n52,2;", "at value 2): expected 2.5 1, actual 2.5 2."),
        (f"--stack {2**512}", "%%lang fish\n2" + ":*" * 9 + ";", None),
        ("--stack 1", "%%lang fish\n2" + ":*" * 16 + ";", "at value 1): expected 1, actual "),
    ],
)
def test_the_tape_and_the_stack(options, program, mismatch):
    error = run_cells(f"%check {options}\n{program}").error
    assert mismatch in error if mismatch else error == ""


def test_a_long_tape_is_shown_around_its_first_difference():
    start = " ".join(map(str, range(1, 41)))
    error = run_cells(f"%check --start-tape {start} --tape {start}\n{'}' * 20},@").error
    assert "at cell 20): expected … 13 14 15 16 17 18 19 20 21 22 " in error
    assert "actual … 13 14 15 16 17 18 19 20 22 22 " in error


@pytest.mark.parametrize(
    ("points", "lines", "score"),
    [
        ("3", ["--input 1", "--input 2"], 3),
        ("2", ["--input 1", "--input 1", "--output x"], 1.33),
        ("1", ["--input 1", "--input 1", "--output x"], 0.66),
        ("4", ["--input 1", "--for n=253..256 --input {n} --accumulator {n}"], 3.5),
        ("1", ["--for n=227..326 --input {n} --accumulator {n}"], 0.29),
        ("0.125", ["--input 1"], 0.12),
        ("5", ["--output x"], 0),
        ("5", ["absent"], 0),
    ],
)
def test_partial_credit(points, lines, score):
    checks = "".join(f"%check {line}\n" for line in lines)
    for cell in f"%points {points}\n{checks}{ECHO}", f"{checks}%points {points}\n{ECHO}":
        shown = run_cells(cell)
        assert (shown.error, shown.result) == ("", score)
        assert f", for {score} of {points} point" in shown.table


def test_a_cell_with_no_points_has_no_result():
    assert run_cells("%check\n@").result is None


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("%points\n%check\n@", "a number such as"),
        ("%points -1\n%check\n@", "not '-1'"),
        ("%points nan\n%check\n@", "not 'nan'"),
        ("%points 1\n%points 2\n%check\n@", "%points 1 already"),
        ("%points 1\n@", "no %check"),
    ],
)
def test_wrong_points_are_refused(cell, words):
    assert words in run_cells(cell).error


def test_a_cells_checks_share_their_time_and_then_earn_nothing(monkeypatch):
    monkeypatch.setattr(action, "Grader", lambda *given: grading.Grader(*given, seconds=0.05))
    shown = run_cells("%points 2\n%check --status limit --max-steps 1e15\n%check\n>?<\n ^")
    assert shown.error.startswith("2 of 2 checks failed. Time ran out.")
    assert (shown.result, shown.table.count("actual    time ran out")) == (None, 2)


@pytest.mark.parametrize(
    ("laps", "options", "passes"),
    [
        (20_000, "--status looping --max-steps 360002", True),
        (20_000, "--status looping --max-steps 360001", False),
        (1_000, "--status limit", True),
        (100, "--status limit", False),
    ],
)
def test_a_long_loop_ends_alike_on_every_computer(laps, options, passes):
    counter = f"%%lang labyrinth\n0>X{laps:05}%v\n ^       <"
    assert run_cells("%view none", f"%check {options}\n{counter}").kind == (
        "" if passes else "CheckFailed"
    )


def test_only_the_first_failing_run_is_drawn():
    _, picture = run_cells(
        f"%check --input 7 --output x\n%check --input 8 --output x\n{ECHO}"
    ).displays
    assert "[7]" in picture["text/plain"]


def test_advice_is_in_the_picture_when_points_leave_the_cell_no_error():
    cell = f"%input 4\n%check --output '4 '\n{ECHO}"
    assert "A check ignores %input" in run_cells(f"%points 1\n{cell}").displays[1]["text/plain"]
    assert run_cells(cell).everything.count("A check ignores %input") == 1
