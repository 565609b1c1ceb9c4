"""%watch in a real kernel."""

import re

import pytest

DRIFT = "%%limit steps=400\n0>,}v\n ^  <"
FINDING = "The pointer moves 1 cell right with each visit."


@pytest.mark.parametrize("view", ["full", "compact", "grid", "image"])
def test_each_view_has_a_table_for_each_place(kernel, view):
    answer = kernel.run(f"%%view {view}\n%watch ,\n%watch 7:2\n%watch ,\n%watch 6:1\n{DRIFT}")
    assert "there is no command at line 6, column 1" in answer.error
    answer = kernel.run(f"%%view {view}\n%watch ,\n%watch 7:2\n%watch ,\n%watch 0\n{DRIFT}")
    assert re.findall(r"%watch (\S+)  It ran ([\w ]+)", answer.text) == [
        (",", "50 times"),
        ("7:2", "50 times"),
        ("0", "once"),
    ]
    assert answer.text.count(FINDING) == 2
    assert answer.html.count(FINDING) == (0 if view == "image" else 2)


def test_it_watches_a_file_a_named_program_and_a_run_that_fails(kernel):
    (kernel.cwd / "three.e2d").write_text(",,,@")
    assert "It ran once." in kernel.run("%watch 1:2\n%run three.e2d").text
    kernel.run("%name two\n,,@")
    assert "It ran 2 times." in kernel.run("%watch ,\n%run two").text
    failed = kernel.run("%watch ,\n,,{")
    assert (failed.reply["ename"], "It ran 2 times." in failed.text) == ("ProgramError", True)


def test_it_reads_no_input_twice_and_leaves_the_kept_memory(kernel):
    answer = kernel.run("%state keep\n%watch $\n$}$@", typed=["3", "4"])
    assert len(answer.prompts) == 2
    assert re.search(r"2 +3 +3 +\[4\]\*", answer.text)
    assert "tape: 3 [4]" in kernel.run("%state").text


def test_an_interrupted_run_has_a_table_of_what_there_was_time_for(kernel):
    answer = kernel.run_and_interrupt("%%limit seconds=none\n%watch ?\n?", 0, "display_data")
    assert answer.reply["ename"] == "KeyboardInterrupt"
    assert re.search(r"%watch \?  (It ran|There was no time)", answer.text)


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("%watch\n@", "give a place"),
        ("%watch 2\n@", "there is no command '2' in this program"),
        ("%watch 2:1 2:2\n,@", "Give one place on each line"),
        ("%watch 9:1\n@", "The program is on line 2."),
        ("%watch <b>\n@", "neither LINE:COLUMN nor one character"),
        ("%watch @", "this cell has no program"),
        ("%watch @\n%debug\n@", "cannot share a cell"),
        ("".join(f"%watch 22:{at}\n" for at in range(1, 22)) + "*" * 21, "at most 20 places"),
    ],
    ids=range(8),
)
def test_a_wrong_watch_is_refused_before_the_run(kernel, cell, words):
    answer = kernel.run(cell)
    assert words in answer.error
    assert (answer.output, answer.displays) == ("", [])


def test_a_programs_text_stays_text(kernel):
    answer = kernel.run('%lang labyrinth\n%watch <\n%watch .\n"<b>&".Q')
    assert "&lt;b&gt;&amp;" in answer.html.partition("eso-watches")[2]
    assert "<b>&" not in answer.html.partition("eso-watches")[2].replace("<b>&#34;", "")
