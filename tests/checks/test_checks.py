"""%name and %check, in a real kernel."""

import pytest

ECHO = "$*@"


@pytest.mark.parametrize(
    ("options", "program"),
    [
        ('--input 3 --output "3 "', ECHO),
        ("--input=3 --output=3 --trim --accumulator 3 --lang e2d", ECHO),
        (r"--input 1\n2 --output '1 2 '", "$*$*@"),
        (r'--input "1\n2" --output "1 2 "', "$*$*@"),
        ("--input 1 --input 2 --output '1 2 '", "$*$*@"),
        ("--input '' --accumulator 10", "&@"),
        ("--input -1 --output '255 '", ECHO),
        ("--output=", "@"),
        ("--status looping --output '32 32' --trim", "000000,,#>*<"),
        (r"--input 3 --output ' 3\n' --trim", ECHO),
        (r"--status looping --output '\n0 0 ' --trim", "*"),
        ("--trim --lang e2d --seed 1 --trim --lang eso2d --seed 01", "@"),
        ("--status error", "{"),
        ("--status looping --output '0 0 0 0'", "*"),
        ("--status limit --max-steps 2", ",,@"),
        ("--max-steps 3 --max-size 5", "v  \n,\n@"),
        ("--args '2 7' --output -5", "%%lang labyrinth\n_nQ"),
        ("--args 2 -7 --accumulator 9", "%%lang labyrinth\n_Q"),
        ("--max-size 2", "0@\n\n%# Replace this line.\n  %# And this."),
        (r"--raw --output 'a\nb'", '%%lang labyrinth\n"a\\nb"pQ'),
        (r"--input a\n --args b\n --output a\nb\n --raw", "%%lang labyrinth\nUppQ"),
        ("--accumulator hi", '%%lang labyrinth\n"hi"Q'),
    ],
)
def test_passing(kernel, options, program):
    answer = kernel.run(f"%check {options}\n{program}")
    assert (answer.ok, answer.output) == (True, ""), answer.text
    assert answer.text.startswith("1 of 1 check passed")


@pytest.mark.parametrize(
    ("options", "program", "words"),
    [
        ("--input 3 --output 3", ECHO, "actual    3␣"),
        ("", "$@", "input has ended"),
        ("--output '0 0 '", "*", "looping"),
        ("--status looping --output '0 1'", "*", "Output, from character 3"),
        ("--status looping --output x", "><", "Output"),
        ("--max-steps 2", ",,@", "step limit"),
        ("", ",}", "after 1,000,000 steps"),
        ("--max-size 4", "v\n,\n@", "at most 4 characters"),
        ("--max-size 4", "v\n@\n%# a\n@", "at most 4 characters"),
        ("--lang plunge", "@", "Dialect"),
        ("--accumulator 4", "0@", "Accumulator"),
        ("--accumulator 0", "%%lang labyrinth\nQ", "nothing"),
        ("absent", "", "no program is named 'absent'"),
    ],
)
def test_failing(kernel, options, program, words):
    answer = kernel.run(f"%check {options}\n{program}")
    assert answer.reply["ename"] == "CheckFailed"
    assert words in answer.text


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--ouput 1", "Did you mean --output?"),
        ("--output", "needs a value"),
        ("x --output a b", "Quote a value"),
        ("--status done", "is not halted"),
        ("--max-steps many", "not a whole number"),
        ("--input 1 --output 1 --trim --output 2", "--output is given twice, as '1' and '2'"),
        ("--max-steps 5 --max-steps=6", "--max-steps is given twice"),
        ("--args 1 --args 2", "--args is given twice"),
        ("--without a --without b", "--without is given twice"),
        ("--without ''", "needs the characters"),
        ("--tape 1,2", "0 to 255 with spaces"),
        ("--start-tape '1 256'", "'256' is none"),
        ("--for 1..3", "a name and its values"),
        ("--for n=1..2 --for n=3", "gives 'n' twice"),
    ],
)
def test_a_wrong_option_is_explained(kernel, options, words):
    assert words in kernel.run(f"%check {options}\n@").error


def test_every_test_runs_and_the_first_difference_is_marked(kernel):
    answer = kernel.run(f"%check --input 12 --output 13\n%check --input 4 --output '4 '\n{ECHO}")
    assert answer.displays[0]["text/plain"].split("\n") == [
        "1 of 2 checks passed",
        "✕ FAIL  --input 12 --output 13  (halted after 3 steps)",
        "    Output, from character 2",
        "      expected  13",
        "      actual    12␣",
        "                 ^",
        "✓ pass  --input 4 --output '4 '  (halted after 3 steps)",
        "␣ is a space.",
        "The checks ran 3 of 3 commands in the program.",
    ]


def test_a_named_program_opens_no_input_box_and_keeps_its_dialect(kernel):
    named = kernel.run(f"%name echo\n{ECHO}", typed=["1"])
    assert (named.ok, named.prompts) == (True, [])
    assert "wait for input" in named.text
    assert kernel.run("%lang plunge\n%check echo --input 8 --output '8 '").ok


def test_a_name_is_kept_when_its_run_fails_and_replaced_by_an_empty_program(kernel):
    assert not kernel.run("%name broken\n0*{").ok
    assert kernel.run("%check broken --status error --output '5 '").ok
    kernel.run("%name broken")
    assert kernel.run("%check broken --output ''").ok


def test_settings_do_not_reach_a_check(kernel):
    drawn = kernel.run("%lang labyrinth\n%seed 0\n%name dice\nRnQ").output
    kernel.run("%seed 1\n%limit steps=1 output=1 seconds=0")
    assert kernel.run(f"%check dice --output {drawn}").ok
    assert not kernel.run(f"%check dice --seed 2 --output {drawn}").ok


def test_the_error_gives_the_first_failure_and_its_run_is_drawn(kernel):
    answer = kernel.run(
        f"%check --input 4 --output '4 '\n%check --input 12 --output '13\\n'\n%check\n{ECHO}"
    )
    assert answer.error.split("\n")[:2] == [
        '2 of 3 checks failed. Output: expected "13\\n", actual "12 ".',
        "Line 2: %check --input 12 --output '13\\n'",
    ]
    _, picture = answer.displays
    assert "[12]" in picture["text/plain"]
    assert len(kernel.run(f"%%view none\n%check\n{ECHO}").displays) == 1


def test_the_score_is_the_cells_execute_result(kernel):
    answer = kernel.run(
        f"%points 2\n%check --for n=254..256 --input {{n}} --accumulator {{n}}\n{ECHO}"
    )
    assert answer.ok and not answer.of_type("stream")
    assert [each["data"] for each in answer.of_type("execute_result")] == [{"text/plain": "1.33"}]


def test_many_short_cases_can_be_interrupted(kernel):
    lines = "%check --for n=1..10000 --input {n}\n" * 50
    answer = kernel.run_and_interrupt(f"%points 1\n{lines}{ECHO}", after=1)
    assert (answer.reply["ename"], answer.of_type("execute_result")) == ("KeyboardInterrupt", [])
