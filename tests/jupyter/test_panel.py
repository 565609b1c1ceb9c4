"""%debug and %break in a real kernel. test_lab.py presses the real buttons."""

import pytest
from panel import Panel

COUNTDOWN = "0>*_`v\n ^   <\n    @"
ENDLESS = "%%limit seconds=none\n%debug\n>?<\n ^"


@pytest.mark.parametrize(
    ("cell", "step", "memory"),
    [
        (f"%break 2:5\n{COUNTDOWN}", 4, "[4]"),
        (f"%break 2:1\n{COUNTDOWN}", 0, "[0]"),
        (f"%break @\n%debug\n%break * if accumulator<=2\n{COUNTDOWN}", 32, "[2]"),
        (f"%break if accumulator == 0\n{COUNTDOWN}", 44, "[0]"),
        ("%break if pointer > 1\n,},},@", 4, "1 1 [0]"),
        ("%break if tape[1] == 5\n,}0{0@", 3, "1 [5]"),
        ("%break , if tape [ 0 ]>=2 and pointer==0 and step != 2\n,", 3, "[3]"),
        ("%break if step > 300 and accumulator == 3\n,", 515, "[3]"),
        ("%break if step == 5,001\n,", 5001, "[137]"),
        ("%%lang pom\n%break 4:7\nadd + and\nagain +, then -", 1, "1"),
        ("%%lang pom-original\n%break - if accumulator != 20\n++-- -", 3, "19"),
        ("%%lang pom2\n%break 4:1\n++V\n-+<", 5, "3"),
        ("%%lang plunge\n%break 3:8\n)v.  .))x", 3, "2"),
        ("%%lang labyrinth\n%break if height >= 3\n1-2-3-Q", 6, "3"),
        ('%%lang labyrinth-zig\n%break 4:5\n#!shebang\n7-"ü)"Q', 4, "7"),
    ],
)
def test_the_first_stop_is_in_the_still_picture(kernel, cell, step, memory):
    still = Panel(kernel, cell).still
    assert f"at a breakpoint, after step {step:,}\n" in still
    assert memory in still.rpartition("|")[2]
    assert "Run the cell" in still


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("%break\n@", "give a place or a condition"),
        ("%break @", "no program below it"),
        ("%break 1:1\n@", "no command at line 1, column 1. The program is on line 2."),
        ("%break 2:2\n@", "no command at line 2, column 2"),
        ("%break 2:2\n@word", "no command at line 2, column 2"),
        ("%break 9:1\n@", "no command at line 9, column 1"),
        ("%break 3:2\nv  \n@", "no command at line 3, column 2"),
        ("%%lang pom\n%break 3:2\n+ -", "no command at line 3, column 2"),
        ("%%lang pom\n%break 3:1\nprose", "no command at line 3, column 1"),
        ("%%lang plunge\n%break 3:2\nv x", "no command at line 3, column 2"),
        ("%%lang pom2\n%break 3:3\n+++\n--", "The grid was cut"),
        ("%break *\n@", "no command '*' in this program"),
        ("%break w\n@word", "'w' is no command of Eso2D"),
        ("%break 2,1\n@", "neither LINE:COLUMN nor one character"),
        ("%break step == 3\n@", "A condition starts with 'if'"),
        ("%break @ when step == 3\n@", "is not a condition"),
        ("%break if acumulator == 3\n@", "Did you mean accumulator?"),
        ("%break if step = 3\n@", "'=' is not ==, !=, <, <=, > or >="),
        ("%break if step == 1+1\n@", "not a whole number"),
        ("%break if step > 1 or step < 0\n@", "For 'or', write a second %break"),
        ("%break if step > 1 and\n@", "is not a condition"),
        ("%break if tape == 1\n@", "say which cell of the tape"),
        ("%break if tape[-1] == 1\n@", "numbered from 0 to "),
        ("%break if tape[x] == 1\n@", "'x' is not a whole number"),
        ("%break if step[0] == 1\n@", "step takes no index"),
        ("%break tape[0] == 1\n@", "A condition starts with 'if'"),
        ("%%lang labyrinth\n%break if tape[2] > 0\nQ", "has no tape, and so no tape[2]"),
        ("%break if height > 0\n@", "Eso2D has no stack"),
        ("%%lang labyrinth\n%break if pointer > 0\nQ", "has no tape"),
        ("%break @\n%check --output 1\n@", "cannot share a cell"),
    ],
)
def test_a_wrong_breakpoint_is_explained(kernel, cell, message):
    answer = kernel.run(cell)
    assert (answer.reply["ename"], answer.displays) == ("UsageError", [])
    assert message in answer.error


def test_a_read_before_the_first_stop_opens_the_input_box(kernel):
    answer = kernel.run("%state keep\n%break @\n$,@", typed=["41"])
    assert "at a breakpoint, after step 2" in answer.text
    assert "[42]" in answer.text
    assert kernel.run("*@").output == "0 "


def test_an_interrupt_before_the_first_stop_fails_the_cell_and_shows_how_far_it_got(kernel):
    answer = kernel.run_and_interrupt(f"%break if step < 0\n{ENDLESS}", 0, "display_data")
    assert answer.reply["ename"] == "KeyboardInterrupt"
    assert "paused at step" in answer.text


def test_the_kernel_runs_cells_while_a_debugger_continues(kernel):
    panel = Panel(kernel, ENDLESS)
    panel.press("Continue")
    panel.wait_for("running, at step")
    assert kernel.run("0*@").output == "5 "
    panel.click(0, 1)
    panel.wait_for("at a breakpoint")
    panel.wait_until(lambda: f"after step {panel.state['step']:,}\n" in panel.still)


@pytest.mark.parametrize("label", ["Continue", "Play"])
def test_an_interrupt_pauses_a_panel(kernel, label):
    panel = Panel(kernel, ENDLESS)
    for _ in range(2):
        panel.press(label)
        panel.wait_for("running, at step")
        kernel.manager.interrupt_kernel()
        panel.wait_for("paused at step")


def test_an_interrupted_cell_pauses_the_panels_too(kernel):
    panel = Panel(kernel, ENDLESS)
    panel.press("Continue")
    panel.wait_for("running, at step")
    kernel.run("$@", typed=[None])
    panel.click(9, 9)  # no cell, but it is drawn again, and would go on if it were running
    panel.wait_for("paused at step")


def test_running_a_cell_again_closes_its_panel_and_keeps_its_clicks(kernel):
    first = Panel(kernel, f"%break @\n{COUNTDOWN}", "cell")
    other = Panel(kernel, f"%debug\n{COUNTDOWN}", "other")
    first.click(0, 3)
    second = Panel(kernel, f"%debug\n{COUNTDOWN}", "cell")
    assert (first.is_open, other.is_open, second.is_open) == (False, True, True)
    second.press("Continue")
    second.wait_for("at a breakpoint, after step 3")
    second.click(0, 3)
    second.press("Continue")
    second.wait_for("halted after 47 steps")


def test_a_clicked_breakpoint_follows_its_command(kernel):
    Panel(kernel, "%debug\n>,*@", "edited").click(0, 2)
    panel = Panel(kernel, "%# a new line\n%debug\nv\n>,,*@", "edited")
    panel.press("Continue")
    assert "Next: *" in panel.wait_for("at a breakpoint, after step 4")


def test_the_panel_says_whether_a_condition_is_switched_off(kernel):
    panel = Panel(kernel, f"%break * if accumulator < 3 and step > 1\n{COUNTDOWN}")
    stop = "at line 2, column 3 if accumulator &lt; 3 and step &gt; 1."
    for words in "Switched off: the stop", "Stops":
        panel.click(0, 2)
        panel.wait_for(f"{words} {stop}")
    panel.press("Restart")
    panel.press("Continue")
    panel.wait_for("paused at step 0")
    assert "after step 32" in panel.wait_for("at a breakpoint")


@pytest.mark.parametrize("count", [6, 30])
def test_the_cursor_that_stopped_the_run_comes_first(kernel, count):
    """Each `o` sends a child down its column, and the youngest alone comes to the 7."""
    older = "|" * (count - 2)
    rows = ["o" * (count - 1) + "-----Q", f"{older}7", f"{older}|", f"{older}N", *[older] * count]
    still = Panel(kernel, "%%lang labyrinth-zig\n%break N\n" + "\n".join(rows)).still
    lines = still.partition("Next: ")[2].splitlines()
    assert lines[0].startswith(f"Minotaur {count}: N")
    assert lines[1].startswith("Next: Minotaur 1: ")
    assert lines[3] == f"… and {count - 3} more."
    assert lines[4].endswith(": 7")


def test_only_the_newest_ten_panels_stay_live(kernel):
    panels = [Panel(kernel, "%debug\n@") for _ in range(12)]
    assert [panel.is_open for panel in panels] == [False] * 2 + [True] * 10
    assert len(kernel.request("comm_info")["comms"]) == 20  # each has a layout


def test_a_fault_in_a_callback_shows_in_the_panel(kernel):
    panel = Panel(kernel, "%debug\n@")
    panel.click("not", "numbers")
    assert "TypeError" in panel.wait_for("The debugger failed")
