import json
import os
import signal
import subprocess

import pytest
from clients import Kernel, command

import esokernel


@pytest.fixture
def program(tmp_path):
    def write(text, extension=".e2d"):
        path = tmp_path / f"program{extension}"
        path.write_text(text, encoding="utf-8")
        return path

    return write


@pytest.mark.parametrize(
    ("text", "options", "status", "output", "complaint"),
    [
        ("0*@", [], 0, b"5 ", b""),
        ("7q", ["--lang", "labyrinth"], 7, b"", b""),
        ("*{", [], 1, b"0 ", b"line 1, column 2"),
        ("@", ["--lang", "cobol"], 2, b"", b"no dialect"),
        ("@", ["--max-steps", "-1"], 2, b"", b"whole number"),
        ("*", [], 3, b"0 ", b"never halts"),
        ("*", ["--no-loop-check", "--max-steps", "3"], 3, b"0 0 0 ", b"step limit"),
        ("$*$", ["--input", "4"], 1, b"4 ", b"input has ended"),
        ("$*$*@", [], 0, b"8 9 ", b""),
        ("1.@", ["--lang", "befunge93"], 0, b"1 ", b""),
        ("1.@" + " " * 80 + "x", ["--lang", "befunge93"], 0, b"1 ", b"befunge93-wide"),
        ("99*:*99p@", ["--lang", "befunge93"], 0, b"", b"befunge93-wide"),
    ],
)
def test_run(program, text, options, status, output, complaint):
    done = command("run", *options, program(text), input=b"8\r\n9")
    assert (done.returncode, done.stdout) == (status, output)
    assert complaint in done.stderr
    assert bool(done.stderr) == bool(complaint)


def test_the_program_can_come_from_standard_input_with_arguments():
    assert command("run", "--lang", "pc", "-", "2", "-7", input=b"_nQ").stdout == b"9"


def test_json(program):
    done = command("run", "--json", "--seed", "3", program("0*},{{"))
    advice = esokernel.run("0*},{{", "eso2d").advice
    assert json.loads(done.stdout) == esokernel.run("0*},{{", "eso2d", seed=3).to_dict()
    assert json.loads(done.stdout) == {
        "source": "0*},{{",
        "lang": "eso2d",
        "size": 6,
        "output": "5 ",
        "status": "error",
        "steps": 5,
        "exit_code": None,
        "period": None,
        "seed": 3,
        "limit": None,
        "advice": advice,
        "memory": {"accumulator": 5, "tape": [5, 1], "pointer": 0, "stack": []},
        "error": {
            "message": "the tape pointer cannot move left of cell 0.",
            "line": 1,
            "column": 6,
        },
    }


@pytest.mark.parametrize(("written", "steps"), [("3:5", (3, 5)), (":2", (1, 2)), ("6:", (6, 8))])
def test_trace_chooses_the_steps_that_are_saved(program, tmp_path, written, steps):
    ours, theirs, whole = (tmp_path / f"{name}.svg" for name in ("ours", "theirs", "whole"))
    done = command("run", "--trace", written, "--save", ours, program(",*,*,*,@"))
    result = esokernel.run(",*,*,*,@", "eso2d")
    result.save(theirs, steps=steps)
    result.save(whole)
    assert done.returncode == 0
    assert ours.read_bytes() == theirs.read_bytes() != whole.read_bytes()


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ("--trace 5 --save a.svg", b"first and last step"),
        ("--trace 0:5 --save a.svg", b"count from 1"),
        ("--trace 6:5 --save a.svg", b"FROM cannot be after TO"),
        ("--trace a:5 --save a.svg", b"'a' is not a whole number"),
        ("--trace 1:5", b"needs --save"),
    ],
)
def test_a_wrong_trace_runs_nothing(program, tmp_path, options, complaint):
    done = command("run", *options.split(), program("*@"), cwd=tmp_path)
    assert (done.returncode, done.stdout, complaint in done.stderr) == (2, b"", True)


def test_json_has_floats_and_every_digit_of_a_large_integer(program):
    done = command("run", "--json", program("a" + ":*" * 16 + "12,;", ".fish"))
    stack = json.loads(done.stdout, parse_int=str)["memory"]["stack"]
    assert stack == ["1" + "0" * 65_536, 0.5]


def test_output_has_no_limit(program):
    done = command("run", "--max-steps", "300000", "--no-loop-check", program("#"))
    assert len(done.stdout) == 300_000


def test_text_is_utf8_in_any_locale(program):
    locale = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = command("run", program('pUp"日"pé', ".pc"), "ü", input="ñ\n".encode(), env=locale)
    assert (done.returncode, done.stdout.decode()) == (1, "üñ日")
    assert b"Traceback" not in done.stderr


@pytest.mark.parametrize("ending", ["closed pipe", "interrupt", "interrupt while reading"])
def test_it_ends_quietly(program, ending):
    path = program("*$" if "reading" in ending else "*")
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    line = "esokernel", "run", "--no-loop-check", "--max-steps", "100000000", path
    with subprocess.Popen(line, **pipes) as process:
        assert process.stdout.read(2) == b"0 "
        if ending == "closed pipe":
            process.stdout.close()
        else:
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        assert process.stderr.read() == b""
        assert process.wait(60) == (141 if ending == "closed pipe" else 130)


def test_install_adds_a_kernel_that_starts_in_a_dialect(tmp_path, monkeypatch):
    assert command("install", "--prefix", tmp_path, "--lang", "E2D").returncode == 0
    folder = tmp_path / "share/jupyter/kernels/esokernel-eso2d"
    assert os.path.isabs(json.loads((folder / "kernel.json").read_text())["argv"][0])
    assert folder.stat().st_mode & 0o005 == 0o005  # a class shares it
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "share/jupyter"))
    with Kernel("esokernel-eso2d") as kernel:
        assert kernel.request("kernel_info")["language_info"]["pygments_lexer"] == "eso2d"
        assert kernel.run("0*@").output == "5 "


def test_install_is_for_the_user_by_default(tmp_path):
    command("install", env={**os.environ, "JUPYTER_DATA_DIR": str(tmp_path)})
    assert (tmp_path / "kernels/esokernel/kernel.json").is_file()


def test_tutorials_overwrite_nothing(tmp_path):
    (tmp_path / "tour.ipynb").write_text("mine")
    assert command("tutorials", tmp_path).returncode == 0
    assert (tmp_path / "tour.ipynb").read_text() == "mine"
    assert len(list(tmp_path.glob("*.ipynb"))) >= 7
    refused = command("tutorials", tmp_path / "tour.ipynb")
    assert (refused.returncode, refused.stderr.count(b"\n")) == (1, 1)


def shell(line, path):
    return subprocess.run(["sh", "-c", line, "sh", path], capture_output=True, text=True)


@pytest.mark.parametrize(
    ("text", "line", "status", "output", "complaint"),
    [
        ("0*@", 'esokernel run "$1" >&-', 1, "", "standard output is closed"),
        ("@", 'esokernel run "$1" >&-', 0, "", ""),
        ("@", 'esokernel tutorials "$1.d" >&-', 1, "", "standard output is closed"),
        ("$@", 'esokernel run "$1" <&-', 1, "", "input has ended"),
        ("$@", 'esokernel run "$1" 0>/dev/null', 2, "", "Cannot read standard input"),
        ("", "esokernel run --lang eso2d - <&-", 2, "", "standard input is closed"),
        ("", "esokernel run --lang eso2d - 0>/dev/null", 2, "", "Cannot read standard input"),
        ("0*{", 'esokernel run "$1" 2>&-', 1, "5 ", ""),
        ("0*{", 'esokernel run "$1" 2</dev/null', 1, "5 ", ""),
        ("", "esokernel run 2>&-", 2, "", ""),
    ],
)
def test_a_closed_stream_gives_no_traceback(program, text, line, status, output, complaint):
    done = shell(line, program(text))
    assert (done.returncode, done.stdout) == (status, output)
    assert complaint in done.stderr
    assert (bool(done.stderr), "Traceback" in done.stderr) == (bool(complaint), False)


def test_a_message_starts_its_own_line_only_where_it_follows_the_output(program):
    path = program("0*{")
    assert shell('esokernel run "$1" 2>&1', path).stdout.startswith("5 \nEso2D")
    assert shell('esokernel run "$1"', path).stderr.startswith("Eso2D")


def test_advice_goes_to_standard_error_and_changes_no_status(program):
    done = command("run", program("+++-", ".pom"))
    assert (done.returncode, done.stdout) == (0, b"\x03")
    assert done.stderr.decode().splitlines() == esokernel.run("+++-", "pom").advice != []
