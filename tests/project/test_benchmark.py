"""The benchmark checks what it times. How fast anything is, is not tested."""

import json
import shlex
import sys

import pytest

import esokernel
from benchmarks.__main__ import main
from benchmarks.workloads import PROGRAMS, digest, load

WORKLOADS = [each for index in PROGRAMS.glob("*/index.json") for each in load(index.parent)]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "letter.e2d").write_text("2#@")
    write_index(tmp_path, steps=3, output="a")
    return tmp_path


def write_index(folder, steps, output):
    entry = {"lang": "eso2d", "steps": steps, "output_sha256": digest(output)}
    (folder / "index.json").write_text(json.dumps({"letter.e2d": entry}))


def peer(code):
    return ["--peer", "e2d=" + shlex.join([sys.executable, "-c", code])]


def row(capsys):
    return capsys.readouterr().out.splitlines()[-1]


def test_without_a_peer_the_stepper_is_the_baseline(folder, capsys):
    assert main([str(folder), "--repeat", "1"]) == 0
    name, steps, _, _, against, *_ = row(capsys).split()
    assert (name, steps, against) == ("letter.e2d", "3", "stepper")


def test_a_peer_gets_the_file_and_may_add_a_banner(folder, capsys):
    code = "import sys; print('>>> ' + 'a' * ('#' in open(sys.argv[1]).read()) + ' Done.')"
    assert main([str(folder), "--repeat", "1", *peer(code)]) == 0
    assert row(capsys).split()[4] == "peer"


def test_a_peer_gets_the_input_and_the_arguments_where_it_wants_them(folder, capsys):
    (folder / "echo.e2d").write_text("&#@")
    entry = {"lang": "eso2d", "file": "echo.e2d", "steps": 3, "output_sha256": digest("x")}
    entry |= {"input": "x", "input_repeat": 2, "input_last": "y", "args": [7]}
    (folder / "index.json").write_text(json.dumps({"echo": entry}))
    code = "import sys; print('x' if (sys.stdin.read(), sys.argv[1]) == ('xxy', '7') else '')"
    assert main([str(folder), "--repeat", "1", "--peer", peer(code)[1] + " {args} {file}"]) == 0


@pytest.mark.parametrize(
    ("code", "complaint"),
    [("print('b')", "the peer's output differs"), ("print('a'); exit(4)", "with status 4")],
)
def test_a_wrong_peer_gets_no_time(folder, capsys, code, complaint):
    assert main([str(folder), "--repeat", "1", *peer(code)]) == 1
    assert row(capsys).endswith(complaint)


@pytest.mark.parametrize(
    ("steps", "output", "complaint"),
    [(3, "b", "esokernel's output differs"), (4, "a", "halted after 3 steps")],
)
def test_a_wrong_run_of_ours_gets_no_time(folder, capsys, steps, output, complaint):
    write_index(folder, steps, output)
    assert main([str(folder), "--repeat", "1"]) == 1
    assert row(capsys).endswith(complaint)


@pytest.mark.parametrize("arguments", [["nowhere"], ["--peer", "eso2d"], ["--peer", "lisp=sbcl"]])
def test_wrong_usage_is_refused(arguments):
    with pytest.raises(SystemExit) as exit:
        main(arguments)
    assert exit.value.code == 2


@pytest.mark.parametrize("workload", WORKLOADS, ids=lambda workload: workload.name)
def test_the_benchmarks_own_programs_print_what_their_index_says(workload):
    source = workload.path.read_text("utf-8")
    given = {"input": workload.input, "args": workload.args, "seed": workload.seed}
    result = esokernel.run(source, workload.lang, **given, timeout=None, max_output=None)
    assert (result.status, result.steps) == ("halted", workload.steps)
    assert digest(result.output) == workload.output_sha256
