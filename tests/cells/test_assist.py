"""Completion, inspection and consoles."""

import sys

import pexpect
import pytest

from esokernel.cells.assist import complete
from esokernel.cells.workspace import Workspace


@pytest.mark.parametrize(
    ("code", "matches"),
    [
        ("%l", ["%lang", "%limit", "%load"]),
        ("%input 1\n%%w", ["%%writefile", "%%watch"]),
        ("%lang Lab", ["labyrinth", "labyrinth-zig"]),
        ("%state ", ["keep", "fresh", "reset"]),
        ("%limit steps=1 s", ["steps=", "seconds="]),
        ("%check dou", ["double"]),
        ("%check double --m", ["--max-steps", "--max-size"]),
        ("%check --status l", ["looping", "limit"]),
        ("%check --lang pl", ["plusorminus", "plusorminus-original", "plusorminus2", "plunge"]),
        ("%help che", ["check"]),
        ("%run spi", ["spiral.e2d"]),
        ("v\n%l", []),
        ("%input ke", []),
    ],
)
def test_completion(kernel, code, matches):
    (kernel.cwd / "spiral.e2d").write_text("@")
    kernel.run("%name double\n@")
    reply = kernel.request("complete", code + "\n@", len(code))
    assert reply["matches"] == matches
    typed = code[reply["cursor_start"] : reply["cursor_end"]]
    assert all(match.startswith(typed.lower()) for match in matches)


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("0¦`@", "Head down if the accumulator is 0"),
        ("0@¦", "Halt"),
        ("0¦   v", "Add 5"),
        ("%%lang plunge\n¦#", "unless the accumulator is even"),
        ("¦V", "lower-case 'v'"),
        ("%tra¦ce 1:2", "FROM:TO"),
        ("%lang plu¦nge", "Go down a row"),
    ],
)
def test_inspection(kernel, marked, words):
    reply = kernel.request("inspect", marked.replace("¦", ""), marked.index("¦"))
    assert words in reply["data"]["text/plain"]


@pytest.mark.parametrize(
    ("code", "status"),
    [
        ("%lang eso2d", "complete"),
        ("%check double --input 1", "complete"),
        ("%check --input 1", "incomplete"),
        ("%%lang eso2d", "incomplete"),
        ("v\n ", "incomplete"),
        ("v\n@\n", "complete"),
    ],
)
def test_is_complete(kernel, code, status):
    assert kernel.request("is_complete", code)["status"] == status


def test_jupyter_console_takes_a_grid():
    arguments = ["-m", "jupyter_console", "--kernel=esokernel"]
    console = pexpect.spawn(sys.executable, arguments, encoding="utf-8", timeout=90)
    try:
        for prompt, line in [
            ("In ", "%lang eso2d"),
            ("2.*]", "0v"),
            (r"\.\.:", " >*@"),
            (r"@", ""),
        ]:
            console.expect(prompt)
            console.send(line + "\r")
        assert console.expect(["halted after 5 steps", "not a command", "looping"]) == 0
        assert "5 \r\nEso2D" in console.before
    finally:
        console.close(force=True)


@pytest.mark.parametrize(
    ("typed", "matches"),
    [
        ("~", ["~/"]),
        ("~/", ["~/maze.pc", "~/work/"]),
        ("~/w", ["~/work/"]),
        ("'~/m", ["'~/maze.pc"]),
    ],
)
def test_files_complete_from_the_home_folder(tmp_path, monkeypatch, typed, matches):
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "maze.pc").touch()
    (tmp_path / "work").mkdir()
    assert complete(Workspace(), f"%run {typed}", len(typed) + 5) == (matches, 5)


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("%lang fish\n1n", "Pop and print as a number"),
        ("%lang befunge\nx", "is not a command. It does nothing."),
        ("%lang ><>", "on rows that wrap"),
    ],
)
def test_inspection_knows_the_stack_languages(kernel, code, words):
    assert words in kernel.request("inspect", code)["data"]["text/plain"]
