"""%%eso and `Result` in a real Python kernel."""

import pytest
from clients import Kernel
from panel import Panel


@pytest.fixture(scope="module")
def python():
    with Kernel("python3") as kernel:
        assert kernel.run("%load_ext esokernel\n%reload_ext esokernel\nimport esokernel").ok
        yield kernel


@pytest.mark.parametrize(
    ("cell", "output"),
    [
        ("%%eso eso2d\n>>> 0*@", "5 "),
        ("%%eso labyrinth\n%args 1\n... +nQ", "2"),
        ("%%eso eso2d\n  v\n  O\n   \n  *\n  @", "0 "),
        ('%%eso labyrinth\n"{x} $y"pQ', "{x} $y"),
        ("%%eso plunge\n%input A\n?:x?", "A"),
    ],
)
def test_ipython_leaves_the_program_alone(python, cell, output):
    answer = python.run(cell)
    assert (answer.error, answer.output) == ("", output)
    assert "eso-grid" in answer.html


def test_errors_cite_the_cells_lines_with_no_traceback(python):
    assert python.run("\n%%eso eso2d\n  {").error == (
        "Eso2D, line 3, column 3: the tape pointer cannot move left of cell 0.\n    {\n    ^"
    )


def test_memory_input_and_checks(python):
    python.run("%%eso eso2d\n%name store\n%input 1\n$@")
    assert python.run("%%eso eso2d\n%%state keep\n$@", typed=["66"]).ok
    assert python.run("%%eso pom\n%%state keep\n-").output == "B"
    assert python.run("%%eso\n%check store --input 3 --accumulator 3").ok


def test_tab_and_shift_tab_are_ours_within_an_eso_cell_alone(python):
    def matches(code):
        return python.request("complete", code)["matches"]

    assert matches("%%eso plun") == ["plunge"]
    assert matches("%%eso eso2d\n%break if p") == ["pointer"]
    assert matches("%%eso eso2d\nprin") == []
    assert "print" in matches("prin")
    assert "Halt" in python.request("inspect", "%%eso eso2d\n@")["data"]["text/plain"]
    assert "%%eso LANG" in python.request("inspect", "%%eso")["data"]["text/plain"]


def test_a_result_shows_as_the_picture(python):
    (shown,) = python.run("esokernel.run('2#@', 'eso2d')").of_type("execute_result")
    assert "eso-grid" in shown["data"]["text/html"]
    assert shown["data"]["text/plain"].startswith("Eso2D: halted after 3 steps\nprinted: a")


@pytest.mark.parametrize("cell", ["%%eso eso2d\n>?<\n ^", "esokernel.run('>?<\\n ^', 'eso2d')"])
def test_an_interrupt_is_a_keyboard_interrupt(python, cell):
    assert python.run_and_interrupt(cell, after=1).reply["ename"] == "KeyboardInterrupt"


def test_the_debugger(python):
    panel = Panel(python, "%%eso eso2d\n%debug\n>,v\n^`<\n @")
    panel.press("Continue")
    assert "Eso2D" in panel.wait_for("halted after")


def test_an_interrupt_pauses_a_panel_and_running_its_cell_again_closes_it(python):
    panel = Panel(python, "%%eso eso2d\n%%limit seconds=none\n%debug\n>?<\n ^", "cell")
    panel.press("Continue")
    panel.wait_for("running, at step")
    python.manager.interrupt_kernel()
    panel.wait_for("paused at step")
    panel.click(0, 2)
    again = Panel(python, "%%eso eso2d\n%%seed 1\n%break if step == 999\n>?<\n ^", "cell")
    assert "Next: <" in again.still  # the clicked breakpoint was kept
    assert not panel.is_open


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("%%eso eso2d --out r\n0*@", "halted '5 '"),
        ("%%eso PlusOrMinus 2  --out=r \n+-", "halted '\\x01'"),
        ("%%eso --out r\n%%lang eso2d\n0*{", "error '5 '"),
        ("#| echo: false\n%%eso eso2d --out r\n>>> 1*@", "halted '50 '"),
    ],
)
def test_out_keeps_the_result_even_of_a_run_that_fails(python, cell, expected):
    python.run("r = None")
    python.run(cell)
    assert python.run("print(r.status, repr(r.output))").output == f"{expected}\n"


def test_out_keeps_all_of_an_output_that_has_no_limit(python):
    python.run("%%eso eso2d --out r\n%%view none\n%%limit output=none steps=60000\n#}")
    assert python.run("print(len(r.output))").output == "30000\n"


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("%%eso eso2d --out\n@", "needs a variable's name"),
        ("%%eso eso2d --out for\n@", "'for' is none"),
        ("%%eso --out r eso2d\n@", "The dialect comes before --out"),
        ("%%eso eso2d --out r\n%debug\n@", "--out keeps a cell's run"),
    ],
)
def test_a_wrong_out_is_explained(python, cell, words):
    answer = python.run(cell)
    assert not answer.ok
    assert words in answer.reply["evalue"]


def test_out_is_no_part_of_the_dialect_for_shift_tab_or_of_a_generated_cell(python):
    assert "Halt" in python.request("inspect", "%%eso eso2d --out r\n@")["data"]["text/plain"]
    (payload,) = python.run("%%eso eso2d --out r\n%generate A").reply["payload"]
    assert payload["text"].startswith("%%eso eso2d\n")
