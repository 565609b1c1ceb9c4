"""Running cells in a real kernel."""

import os
import re

import pytest
from clients import TIMEOUT, Kernel

COUNTDOWN = "0>*_`v\n ^   <\n    @"
WANDERER = ">?<\n ^"  # never halts, and chance keeps that from being proven
# For the kernel's Python: its sending thread is slow, and notes each message that it has sent.
SLOW_SENDER = """
import time
from ipykernel.iostream import IOPubThread
send = IOPubThread._really_send
def send_slowly(self, parts, *arguments, **options):
    time.sleep(0.05)
    send(self, parts, *arguments, **options)
    with open("sent.txt", "ab") as sent:
        sent.write(parts[-1])
IOPubThread._really_send = send_slowly
"""


def test_output_comes_first_and_then_one_picture(kernel):
    answer = kernel.run(COUNTDOWN)
    assert answer.ok
    assert answer.output == "5 4 3 2 1 "
    kinds = [each["msg_type"] for each in answer.messages if each["msg_type"] != "status"]
    assert kinds == ["execute_input", "stream", "display_data"]
    assert set(answer.displays[0]) == {"text/html", "text/plain"}
    assert answer.text.lstrip().startswith("Eso2D: halted after 47 steps\n")
    assert "1 | 0>*_`v\n2 |  ^   <\n3 |     @\n" in answer.text


def test_output_keeps_control_characters(kernel):
    assert kernel.run("#00,,,#0000_4_#@").output == "\0\r\x1a"


@pytest.mark.parametrize("code", ["", "  \n\n", "%# a comment\n", "### BEGIN SOLUTION"])
def test_an_empty_cell_does_nothing(kernel, code):
    answer = kernel.run(code)
    assert (answer.ok, answer.output, answer.displays) == (True, "", [])


def test_a_program_before_a_dialect_lists_them():
    with Kernel() as fresh:
        answer = fresh.run("+++")
    assert "%lang" in answer.error
    assert all(name in answer.error for name in ("plusorminus-original", "plunge", "labyrinth-zig"))


def test_the_kernel_starts_in_a_folder_whose_files_shadow_modules(tmp_path):
    for name in "jinja2", "ipykernel", "json", "random":
        (tmp_path / f"{name}.py").write_text("raise SystemExit(1)")
    with Kernel(cwd=tmp_path) as fresh:
        assert fresh.run("%lang eso2d\n0*@").output == "5 "


def test_an_error_has_the_cells_line_a_caret_and_a_fix(kernel):
    answer = kernel.run("%%lang pom2\n\nV++++\n>+++v")
    assert answer.reply["ename"] == "ProgramError"
    assert answer.error == (
        "PlusOrMinus 2, line 4, column 5: 'v' is not a command. Down is a capital 'V'.\n"
        "  >+++v\n"
        "      ^"
    )
    assert "error at line 4, column 5" in answer.html


@pytest.mark.parametrize(
    ("character", "words"),
    [("\t", "a tab"), ("–", "an en dash"), ("“", "a curly quote"), ("\u200b", "zero width space")],
)
def test_unknown_characters_are_named(kernel, character, words):
    assert words in kernel.run(f"%%lang labyrinth\n1{character}Q").error


def test_the_caret_allows_for_wide_characters_and_long_lines(kernel):
    assert kernel.run('%%lang labyrinth\n"日本"é').error.endswith('\n  "日本"é\n        ^')
    line, caret = kernel.run("," * 5000 + "!" + "," * 5000).error.split("\n")[1:]
    assert len(line) < 130
    assert line.index("!") == caret.index("^")


def test_an_exit_status_fails_the_cell(kernel):
    assert "exit status 3" in kernel.run("%%lang labyrinth\n3q").error


def test_a_loop_succeeds_only_if_it_prints(kernel):
    printing, silent = kernel.run("*"), kernel.run("><")
    assert printing.ok
    assert re.fullmatch("(0 )+", printing.output)  # a slow machine streams more than one lap
    assert 'period of 1 step, and each lap prints "0 "' in printing.text
    assert (silent.ok, silent.of_type("stream")) == (False, [])
    assert "period of 2 steps, and each lap prints nothing" in silent.error


def test_limits_say_how_to_raise_them(kernel):
    output = kernel.run("%%limit output=7\n,*")
    assert output.output == "1 2 3 4"
    assert "output limit of 7 characters" in output.error
    assert "%limit output=" in output.error
    assert "%limit seconds=" in kernel.run(f"%%limit seconds=0.1\n{WANDERER}").error


def test_a_step_limit_is_no_failure(kernel):
    answer = kernel.run("%%limit steps=4\n,*")
    assert (answer.ok, answer.output) == (True, "1 2 ")
    assert "step limit" in answer.text


def test_a_source_over_the_limit_is_refused(kernel):
    assert "source limit of 16 MB" in kernel.run("," * (16 * 2**20 + 1)).error


def test_reads_open_the_input_box(kernel):
    answer = kernel.run("$*$*@", typed=["7", "300"])
    assert (answer.output, len(answer.prompts)) == ("7 44 ", 2)


def test_output_is_sent_before_the_input_box_opens(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(SLOW_SENDER)
    with Kernel(cwd=tmp_path, env={**os.environ, "PYTHONPATH": str(tmp_path)}) as kernel:
        kernel.client.execute("%lang eso2d\n0*$@", allow_stdin=True)
        kernel.client.get_stdin_msg(timeout=TIMEOUT)
        assert '"text": "5 "' in (tmp_path / "sent.txt").read_text()


def test_input_ends_without_a_box_after_ctrl_d_or_after_the_given_lines(kernel):
    assert "input has ended" in kernel.run("$@").error
    assert "input has ended" in kernel.run("$@", typed=["\x04"]).error
    ended = kernel.run("$$@", typed=["1", "^D"])
    assert ("input has ended" in ended.error, ended.prompts) == (True, ["Input (^D ends it): "] * 2)
    given = kernel.run("%input 1\n$$@", typed=["2"])
    assert ("input has ended" in given.error, given.prompts) == (True, [])


def test_a_long_run_streams_and_shows_progress_that_vanishes(kernel):
    answer = kernel.run("%%limit seconds=1.6\n*v\n >?<\n  ^")
    kinds = [each["msg_type"] for each in answer.messages]
    assert kinds.index("stream") < kinds.index("display_data")
    progress = answer.of_type("display_data")[0]
    assert re.match(r"Running: [\d,]+ steps", progress["data"]["text/plain"])
    last = answer.of_type("update_display_data")[-1]
    assert (last["transient"], last["data"]) == (progress["transient"], {"text/plain": ""})


def test_an_interrupt_shows_how_far_the_run_got(kernel):
    answer = kernel.run_and_interrupt(WANDERER, after=0, kind="display_data")
    assert answer.reply["ename"] == "KeyboardInterrupt"
    assert re.search(r"interrupted after [1-9][\d,]* steps", answer.error)
    assert "eso-grid" in answer.html


@pytest.mark.parametrize("magic", ["%%limit seconds=none", "%check --max-steps 1e15"])
def test_an_interrupt_as_a_cell_begins_is_not_lost(kernel, magic):
    """test_responder.py interrupts at the later moments."""
    answer = kernel.run_and_interrupt(f"{magic}\n{WANDERER}", after=0)
    assert answer.reply["ename"] == "KeyboardInterrupt"
    assert kernel.run("0*@").output == "5 "


def test_an_interrupt_at_the_input_box_keeps_the_memory(kernel):
    answer = kernel.run("%state keep\n00$@", typed=[None])
    assert answer.reply["ename"] == "KeyboardInterrupt"
    assert "kept memory is unchanged" in answer.error
    assert kernel.run("*@").output == "0 "


def test_an_interrupt_while_idle_is_forgotten(kernel):
    kernel.manager.interrupt_kernel()
    kernel.request("kernel_info")
    assert kernel.run(COUNTDOWN).ok
