"""Magics and settings, in a real kernel."""

import re

import pytest

DICE = "%%lang labyrinth\nRnQ"


@pytest.mark.parametrize(
    ("name", "title"),
    [("POM", "PlusOrMinus:"), ("pom2", "PlusOrMinus 2:"), ("PlusOrMinus 2", "PlusOrMinus 2:")],
)
def test_dialects_answer_to_aliases_in_any_case(kernel, name, title):
    assert kernel.run(f"%lang {name}\n+").text.startswith(title)


def test_one_percent_sign_lasts_and_two_do_not(kernel):
    kernel.run("%%lang plunge\n%%view none\n%%seed 4\n%%limit steps=9\nx")
    assert kernel.run("%view\n%seed\n%limit").text == (
        "%view full\n%seed none\n%limit steps=none seconds=10 output=100000"
    )
    assert "The dialect is eso2d" in kernel.run("%lang").text
    kernel.run("%view grid\n%seed 4\n%limit steps = 1,000 seconds=0.5 output=none")
    assert kernel.run("%view\n%seed\n%limit").text == (
        "%view grid\n%seed 4\n%limit steps=1000 seconds=0.5 output=none"
    )


def test_a_wrong_setting_changes_none(kernel):
    assert not kernel.run("%view none\n%seed soon").ok
    assert kernel.run("%view").text == "%view full"


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("%lnag eso2d", "Did you mean %lang?"),
        ("%lang eso3d", "Did you mean eso2d?"),
        ("\n%state kep", "Line 2, %state: 'kep' is not keep, fresh or reset. Did you mean keep?"),
        ("%limit step=3", "Did you mean steps?"),
        ("%limit 100", "steps=1000"),
        ("%limit steps=-1", "below 0"),
        ("%limit seconds=nan", "not a whole number"),
        ("%seed " + "9" * 5000, "not a whole number"),
        ("%trace 0:5\n@", "count from 1"),
        ("%trace 9:5\n@", "cannot be after"),
        ("%trace 5\n@", "first and last step"),
        ("%args 'a\n@", "a quote is never closed"),
        ("%name two words\n@", "one word"),
        ("%debug", "no program"),
        ("%debug\n%check\n@", "cannot share a cell"),
        ("@\n%input 4", "Line 2, column 1: %input is below the program's first line. Move it up"),
        ("%help eso", "Did you mean eso2d?"),
        ("%generate", "give the text"),
    ],
)
def test_mistakes_are_explained(kernel, code, words):
    answer = kernel.run(code)
    assert answer.reply["ename"] == "UsageError"
    assert words in answer.error


@pytest.mark.parametrize(
    ("code", "output"),
    [
        ("%%lang plunge\n%input A\n?:x", "A"),
        ("#@", "\0"),
        (" 0*@", "5 "),
        ("%%lang labyrinth\n%args 0\n!nQ", "1"),
        ("%%lang labyrinth\n%args 7 4\n%nQ", "3"),
        ("%%lang labyrinth\nv\nQ\n%other", ""),
        ("%# why\n\n%%input  a \n:#}#}#@", " a "),
        ("%input\n%input 2\n&*$*@", "10 2 "),
        ("%%lang lb\n%args 'a b' c\npp-Q", "ca b"),
        ("### BEGIN SOLUTION\nv\n### END SOLUTION\n*\n@", "0 "),
        ("\ufeff%lang\xa0eso2d \r\nv\r\n*\r\n@\r\n", "0 "),
    ],
)
def test_what_is_magic_and_what_is_program(kernel, code, output):
    answer = kernel.run(code)
    assert (answer.error, answer.output) == ("", output)


def test_marker_lines_still_count_as_lines(kernel):
    assert "line 4, column 1" in kernel.run("v\n### BEGIN SOLUTION\n \n!").error


def test_views(kernel):
    grid = kernel.run("%%view grid\n0@").html
    assert ("eso-grid" in grid, "eso-memory" in grid, "<details" in grid) == (True, False, False)
    assert kernel.run("%%view none\n0@").displays == []
    assert "never halts" in kernel.run("%%view none\n*").text


@pytest.mark.parametrize("view", ["full", "none"])
def test_a_drawn_seed_is_shown_and_repeats_the_run(kernel, view):
    first = kernel.run(f"%view {view}\n{DICE}")
    again = kernel.run(re.search(r"%seed \d+", first.text)[0] + f"\n{DICE}")
    assert again.output == first.output
    assert "seed" not in again.text


def test_trace_chooses_the_steps(kernel):
    answer = kernel.run("%%limit steps=9000\n%trace 5001:5003\n,}")
    assert re.findall(r"<tr><td>(\d+)", answer.html) == ["5001", "5002", "5003"]
    assert "5002" in answer.text
    assert "ended before step 9" in kernel.run("%trace 9:12\n@").text


def test_help_covers_magics_options_and_dialects(kernel):
    assert "%%writefile" in kernel.run("%help").text
    assert "--max-size" in kernel.run("%help %check").text
    table = kernel.run("%help plunge").text
    assert "Go down a row" in table
    assert kernel.run(table.partition("Example:\n")[2]).output == "ABC"


@pytest.mark.parametrize("setting", ["%lang plunge", "%%lang plunge", "%state keep\n0@"])
def test_generate_writes_a_cell_that_prints_the_text(kernel, setting):
    magics, _, program = setting.partition("\n")
    kernel.run(setting * bool(program))
    (payload,) = kernel.run(f'{magics}\n%generate  "Hi" \\n').reply["payload"]
    assert (payload["source"], payload["replace"]) == ("set_next_input", False)
    assert kernel.run(payload["text"]).output == ' "Hi" \\n'


def test_generate_names_what_cannot_be_printed(kernel):
    assert "U+65E5" in kernel.run("%generate 日").error


def test_generate_adds_its_cell_once_for_each_cell_and_text(kernel):
    def added(code, cell_id):
        return len(kernel.run(code, cell_id=cell_id).reply["payload"])

    asked = [("Hi", "a"), ("Hi", "a"), ("Hi", "b"), ("Ho", "a"), ("Hi", None), ("Hi", None)]
    assert [added(f"%generate {text}", cell_id) for text, cell_id in asked] == [1, 0, 1, 1, 1, 1]
    program = kernel.run("%generate Hi", cell_id="a").text.partition("\n")[2]
    assert kernel.run(program).output == "Hi"


def test_each_generate_of_a_cell_gives_a_line(kernel):
    (payload,) = kernel.run("%generate Hi\n%generate\n%generate there").reply["payload"]
    assert kernel.run(payload["text"]).output == "Hi\n\nthere"


@pytest.mark.parametrize("prefix", ["#", "# ", "%# ", "  ### ", "##"])
def test_markers_take_any_prefix_that_nbgrader_users_write(kernel, prefix):
    answer = kernel.run(f"{prefix}BEGIN SOLUTION\n%input 3\nv\n{prefix}END SOLUTION\n$\n*\n@")
    assert (answer.error, answer.output) == ("", "3 ")


def test_an_indented_stub_is_a_comment_above_the_program_and_text_below_it(kernel):
    assert kernel.run("    %# Replace this line.\n0*@").output == "5 "
    assert "'%' is not a command" in kernel.run("v\n%# Replace this line.").error


@pytest.mark.parametrize(("view", "drawn"), [("full", True), ("none", False)])
def test_a_long_runs_progress_has_its_grid_unless_the_view_has_none(kernel, view, drawn):
    answer = kernel.run_and_interrupt(f"%%view {view}\n>?<\n ^", after=0, kind="display_data")
    assert answer.text.startswith("Running: ")
    assert ("text/html" in answer.displays[0]) == drawn


@pytest.mark.parametrize("view", ["full", "compact", "grid", "none"])
@pytest.mark.parametrize("program", ["88*:*00p@", "@" + " " * 80 + "cut"])
def test_one_line_names_the_wide_dialect_when_something_did_not_fit(kernel, view, program):
    answer = kernel.run(f"%%lang befunge\n%%view {view}\n{program}")
    assert (answer.ok, answer.text.count("befunge93-wide")) == (True, 1)
    assert "wide has" not in kernel.run(f"%%lang befunge93-wide\n%%view {view}\n{program}").text
