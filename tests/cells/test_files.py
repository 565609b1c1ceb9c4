"""Files as every editor saves them, through the command, %run and %load alike."""

import codecs
from dataclasses import replace
from unittest.mock import Mock

import pytest
from clients import command

from esokernel.cells.magics import files
from esokernel.cells.workspace import Workspace
from esokernel.languages.registry import find_dialect

PROGRAM = '"é€"v\n    P\n    Q'
SAVED = {
    "plain": PROGRAM.encode(),
    "crlf": PROGRAM.replace("\n", "\r\n").encode() + b"\r\n",
    "cr": PROGRAM.replace("\n", "\r").encode(),
    "utf-8 with a mark": PROGRAM.encode("utf-8-sig"),
    "utf-16 le": codecs.BOM_UTF16_LE + PROGRAM.encode("utf-16-le"),
    "utf-16 be": codecs.BOM_UTF16_BE + PROGRAM.encode("utf-16-be"),
    "windows-1252": PROGRAM.replace(" ", "\xa0").encode("cp1252"),
    "padded": b"\n \t\n" + PROGRAM.replace("\n", "  \n").encode() + b"\n\n  \n",
}


@pytest.mark.parametrize("way", SAVED)
def test_every_encoding_gives_the_clean_result(kernel, way):
    (kernel.cwd / "my file.PC").write_bytes(SAVED[way])
    assert command("run", "my file.PC", cwd=kernel.cwd).stdout.decode() == "é€\n"
    assert kernel.run("%run my file.PC").output == "é€\n"
    (payload,) = kernel.run("%load 'my file.PC'").reply["payload"]
    assert payload["replace"]
    assert kernel.run(payload["text"]).output == "é€\n"


@pytest.mark.parametrize(
    ("name", "words"),
    [("absent.e2d", "no file"), ("folder.e2d", "folder"), ("image.e2d", "not a text file")],
)
def test_a_file_that_is_no_program_gets_one_line(kernel, name, words):
    (kernel.cwd / "folder.e2d").mkdir(exist_ok=True)
    (kernel.cwd / "image.e2d").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
    done = command("run", name, cwd=kernel.cwd)
    assert done.returncode == 2
    errors = kernel.run(f"%run {name}").error, kernel.run(f"%load {name}").error
    for message in done.stderr.decode().rstrip(), *errors:
        assert (words in message, name in message, "\n" in message) == (True, True, False)


def test_an_unknown_extension_needs_a_dialect(kernel):
    (kernel.cwd / "five.txt").write_text("0*@")
    assert b"--lang" in command("run", "five.txt", cwd=kernel.cwd).stderr
    assert kernel.run("%run five.txt").output == "5 "


def test_the_cells_own_dialect_comes_before_the_extension(kernel):
    (kernel.cwd / "minus.pom").write_text("-")
    assert kernel.run("%run minus.pom").output == "\0"
    assert kernel.run("%%lang plusorminus-original\n%run minus.pom").output == "\x12"
    assert "The dialect is eso2d" in kernel.run("%lang").text


def test_writefile_and_run_with_arguments(kernel):
    assert kernel.run("%%writefile sum.pc\n +v").output == "Writing sum.pc\n"
    assert kernel.run("%%writefile -a sum.pc\n  >n%").output == "Appending to sum.pc\n"
    assert (kernel.cwd / "sum.pc").read_text() == " +v\n  >n%\n"
    answer = kernel.run("%run sum.pc 2 3")
    assert answer.output == "5"
    assert "sum.pc, line 2, column 5" in answer.error
    assert "cannot write" in kernel.run("%%writefile no/such.pc\nQ").error


def test_load_never_replaces_a_program(kernel):
    (kernel.cwd / "halt.e2d").write_text("@")
    answer = kernel.run("%load halt.e2d\n0*@")
    assert "has a program already" in answer.error
    assert "payload" not in answer.reply


def test_run_takes_a_named_program_in_its_own_dialect(kernel):
    kernel.run("%%lang labyrinth\n%name add\n%args 1 1\n+nQ")
    assert kernel.run("%run add 2 3").output == "5"
    assert kernel.run("%args 4 5\n%run add").output == "9"
    assert "line 4, column 1" in kernel.run("%run add").error
    assert "Eso2D" in kernel.run("%%lang eso2d\n%run add").error
    assert "no program of that %name. Did you mean add?" in kernel.run("%run addd").error
    assert kernel.request("complete", "%run ad")["matches"] == ["add"]


def test_a_file_comes_before_a_name_and_a_folder_does_not(kernel):
    kernel.run("%name both\n%name folder\n0*@")
    (kernel.cwd / "both").write_text("1*@")
    (kernel.cwd / "folder").mkdir()
    assert (kernel.run("%run both").output, kernel.run("%run folder").output) == ("50 ", "5 ")


def test_load_keeps_the_cells_comments_and_options(kernel):
    (kernel.cwd / "halt.e2d").write_text("@")
    (payload,) = kernel.run("#| echo: false\n%# mine\n%load halt.e2d\n").reply["payload"]
    assert payload["text"] == "#| echo: false\n%# mine\n%# %load halt.e2d\n%%lang eso2d\n@"


def test_a_nul_far_into_a_text_is_a_programs_data(kernel):
    (kernel.cwd / "data.b93").write_text("7.@\n" + "data\n" * 2_000 + "\0")
    assert kernel.run("%run data.b93").output == "7 "


@pytest.mark.parametrize(
    ("chosen", "claimant", "title"),
    [
        (None, "befunge93", "Befunge-93"),
        ("befunge93-wide", "befunge93", "Befunge-93 (wide)"),
        ("eso2d", "befunge93", "Eso2D"),
        (None, "plug-in", "Plug-in"),
        ("eso2d", "plug-in", "Plug-in"),
        ("befunge93", "plug-in", "Befunge-93"),
    ],
)
def test_the_bf_extension_yields_to_a_chosen_dialect(
    tmp_path, monkeypatch, chosen, claimant, title
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.BF").write_text("@")
    if claimant == "plug-in":
        plugin = replace(find_dialect("eso2d"), name="plug-in", title="Plug-in")
        monkeypatch.setattr(files, "dialect_of_file", lambda name: plugin)
    workspace, frontend = Workspace(chosen and find_dialect(chosen)), Mock()
    workspace.execute("%run a.BF", frontend)
    assert frontend.display.call_args.args[0]["text/plain"].startswith(f"{title}: halted")
    workspace.execute("%load a.BF", frontend)
    yields = chosen and title == find_dialect(chosen).title
    assert ("%%lang" in frontend.offer_cell.call_args.args[0]) == (not yields)


def test_brainfuck_in_a_bf_file_is_told_why_it_ran_as_befunge(kernel):
    (kernel.cwd / "a.bf").write_text("Prints an A\n++++++++[>++++++++<-]>+.")
    assert "Files of both languages end in .bf" in kernel.run("%lang befunge\n%run a.bf").error
