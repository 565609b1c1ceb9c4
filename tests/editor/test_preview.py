"""What the kernel tells the editor."""

import gc
import json
import subprocess
import sys
import uuid
import zipfile
from itertools import count
from pathlib import Path
from unittest.mock import Mock

import pytest
from clients import TIMEOUT, Kernel
from programs import Program

from esokernel.cells.preview import catalogue, changed_names, preview, trial
from esokernel.cells.state import Settings
from esokernel.cells.workspace import Workspace
from esokernel.engine.ending import Ending
from esokernel.engine.run import execute
from esokernel.jupyter.editor import TARGET
from esokernel.languages.registry import all_dialects, find_dialect

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    """So that no answer depends on how busy the machine is."""
    monkeypatch.setattr(trial, "_SECONDS", 60)


def ask(text, *above):
    return json.loads(json.dumps(preview(text, above, Settings(find_dialect("eso2d")))))


def marked(text, places):
    """The text with all but these cells blanked."""
    rows = [
        "".join(cell if [line, column] in places else " " for column, cell in enumerate(row))
        for line, row in enumerate(text.split("\n"), 1)
    ]
    return "\n".join(row.rstrip() for row in rows)


@pytest.mark.parametrize(
    ("above", "text", "dialect"),
    [
        ([], "@", "eso2d"),
        (["%lang plunge", "%%lang pom"], "x", "plunge"),
        (["%lang plunge", "%lang pom\n%view wrong"], "x", "plunge"),
        (["%lang plunge"], "%%lang pom2\n+", "plusorminus2"),
        (["%%writefile notes\n%lang plunge"], "@", "eso2d"),
        ([], "%%writefile maze.pc\nQ", "labyrinth"),
        ([], "%%writefile notes.txt\nQ", None),
        ([], "%run maze.pc 5", "labyrinth"),
        (["%%lang pom\n%name a", "%%lang plunge\n%name b"], "%run a", "plusorminus"),
        (["%%lang pom\n%name a\n%nothing"], "%run a", "eso2d"),
        (["%%lang pom\n%name a"], "%%lang plunge\n%run a", "plunge"),
    ],
)
def test_the_dialect_is_what_running_from_the_top_would_give(above, text, dialect):
    assert ask(text, *above)["dialect"] == dialect


@pytest.mark.parametrize(
    ("text", "output", "ending"),
    [
        ("%input 7\n$*@", "7 ", "halted after 3 steps"),
        ("0*$@", "5 ", "waits for input"),
        ("%lang labyrinth\n%args 2 3\n+N4q", "5↵", "halted after 4 steps, with exit status 4"),
        ("*", "0 ", "looping with period 1"),
        ("%limit steps=5\n,}", "", "reached the step limit after 5 steps"),
        ("%debug\n%input 1\n{", "", "line 3, column 1: "),
    ],
)
def test_the_output_and_the_ending(text, output, ending):
    answer = ask(text)
    assert answer["output"] == output
    assert answer["ending"].startswith(ending)


def test_an_endless_run_is_cut_short_whatever_its_limit(monkeypatch):
    monkeypatch.setattr(trial, "_SECONDS", 0.05)
    answer = ask("%limit seconds=none\n%lang labyrinth\n0>X<")
    assert answer["ending"].startswith("still running after")


@pytest.mark.parametrize(
    ("worked", "imports", "tries"), [(0.05, False, 1), (0.01, False, 2), (0.05, True, 2)]
)
def test_a_run_whose_time_went_elsewhere_gets_a_second_try(monkeypatch, worked, imports, tries):
    runs, stopped = [], execute(Program("eso2d", "?").job(None, steps=1))

    def out_of_time(job):
        runs.append(gc.isenabled())
        if imports:
            monkeypatch.setitem(sys.modules, f"compiler{len(runs)}", trial)
        return stopped._replace(ending=Ending("limit", limit="seconds"))

    monkeypatch.setattr(trial, "_SECONDS", 0.05)
    monkeypatch.setattr(trial, "execute", out_of_time)
    monkeypatch.setattr(trial, "process_time", count(step=worked).__next__)
    ask("?")
    assert runs == [False] * tries
    assert gc.isenabled()


def test_the_seed_is_the_cells_or_else_zero():
    program = "%lang labyrinth\nRNQ"
    outputs = [ask(program, above)["output"] for above in ("", "%seed 0", "%seed 1")]
    assert outputs[0] == outputs[1] != outputs[2]


def test_the_line_says_so_when_it_chose_the_seed():
    assert "with seed 0" in ask("%lang labyrinth\nRNQ")["ending"]
    assert "seed" not in ask("%lang labyrinth\nRNQ", "%seed 0")["ending"]
    assert "seed" not in ask("%lang labyrinth\n1NQ")["ending"]


@pytest.mark.parametrize(
    ("text", "ending", "fails"),
    [
        ("%expect looping\n0", "(as expected)", False),
        ("%check --status looping\n0", "(as expected; first check)", False),
        ("%expect error\n{", "(as expected)", False),
        ("%expect halted\n0", "(expected: halted)", True),
        ("%expect error\n@", "(expected: error)", True),
        ("%expect halted\n$@", "%input 5", False),
    ],
)
def test_the_line_holds_the_run_to_what_the_cell_expects(text, ending, fails):
    answer = ask(text)
    assert (answer["ending"].endswith(ending), answer["fails"]) == (True, fails)
    assert fails or not answer["advice"]


@pytest.mark.parametrize(
    ("magics", "output", "ending"),
    [
        ("%check --input 7 --output 1", "7 ", "halted after 3 steps (first check)"),
        ("%points 2\n%check --for n=4..9 --input {n} --output 1", "4 ", "(first check, n=4)"),
        ("%name a\n%check b --input 6 --like a", "6 ", "(first check)"),
        (
            "%state keep\n%check --input 1 --status looping",
            "1 ",
            "(expected: looping; first check)",
        ),
        ("%check b --input 6 --output 1", "", "%input 5"),
    ],
)
def test_a_cell_with_its_own_checks_runs_the_first(magics, output, ending):
    answer = ask(f"{magics}\n$*@")
    assert answer["output"] == output
    assert answer["ending"].endswith(ending)


@pytest.mark.parametrize("magic", ["%watch *", "%watch 2:2", "%watch 9:9", "%watch #", "%break #"])
def test_a_place_that_the_program_lacks_fails_as_in_a_real_run(kernel, magic):
    answer, ran = ask(f"{magic}\n0*@"), kernel.run(f"{magic}\n0*@")
    assert answer["path"]
    assert (answer.get("output", ""), answer["fails"]) == (ran.output, not ran.ok)
    assert ran.ok or answer["ending"] in ran.error


def test_the_size_is_what_max_size_counts():
    assert ask("#| echo: false\n%seed 1\n0v  \n @\n%# a stub")["size"] == 5


@pytest.mark.parametrize(
    ("line", "hint"),
    [
        ("%", "%lang"),
        ("%in", "%input TEXT: "),
        ("%inpu", "%input TEXT: "),
        ("%%la", "%lang NAME: "),
        ("%lang plu", "plunge"),
        ("%limit steps=", "%limit steps=N"),
        ("%expect", "%expect STATUS: "),
        ("%check --inp", "--input"),
        ("%check --input", "%check [NAME]"),
        ('%check --output "6', "%check [NAME]"),
        ("%lnag", None),
        ("%zz", None),
        ("%lang python", None),
        ("%input 5", None),
        ("%lang plunge", None),
    ],
)
def test_a_half_typed_magic_has_a_hint_and_a_wrong_one_has_none(line, hint):
    unfinished = ask(f"%seed 1\n{line}\n@")["unfinished"]
    assert (unfinished and (unfinished["line"], hint in unfinished["hint"])) == (hint and (2, True))


def test_the_editor_is_told_whose_lang_does_not_last():
    refused = "%lang plunge\n.\n%seed 1"
    assert ask(refused, "%lang pom", refused, "%seed 1")["ignored"] == [1, 3]


@pytest.mark.parametrize(
    ("cells", "changed"),
    [
        (["%name a\n0@"], []),
        (["%seed 2\n%name a\n\n0@\n"], []),
        (["%name a\n1@"], ["a"]),
        (["%name a"], ["a"]),
        (["%name a\n%view wrong\n1@"], ["a"]),
        (["%lang pom\n%name a\n0@"], ["a"]),
        (["%name a\n1@", "%name a\n0@"], []),
        (["%name a\n%run a.e2d"], []),
        (["%name never_ran\n1@"], []),
    ],
)
def test_a_name_has_changed_if_no_cell_holds_what_ran(cells, changed):
    workspace = Workspace(find_dialect("eso2d"))
    workspace.execute("%%view none\n%name a\n0@", frontend=Mock())
    assert changed_names(cells, workspace.programs) == changed


def test_a_bad_magic_is_the_failure():
    answer = ask("%view wrong\n@")
    assert answer["fails"]
    assert answer["ending"].startswith("Line 1, %view: 'wrong'")
    assert "path" not in answer


def test_kept_memory_is_owned_up_to_and_gets_no_advice():
    assert "'@'" in ask("0")["advice"][0]
    kept = ask("0", "%state keep")
    assert kept["advice"] == []
    assert kept["ending"].endswith("(from fresh memory)")


@pytest.mark.parametrize(
    ("text", "ran"),
    [
        ("%seed 1\n\n0v 1\n### BEGIN SOLUTION\n@<", "\n\n0v\n\n@<"),
        ("%lang plunge\n)v ).x\n)", "\n)v  .x\n"),
        ("%lang pom\na+😀+\n-b", "\n + +\n-"),
        ("%lang pom2\n+V+++\n+-", "\n+V\n -"),
        ("%lang labyrinth\n#!run\nv\nQ1", "\n\nv\nQ"),
        ("%lang labyrinth\nv Q\n> |1\n  Q", "\nv Q\n> |\n  Q"),
    ],
)
def test_the_path_is_where_the_cells_were_typed(text, ran):
    answer = ask(text)
    assert answer["whole"]
    assert marked(text, [place for place, _, _ in answer["path"]]) == ran


def test_a_wrap_and_a_skip_name_the_cell_that_came_next():
    moves = [[[1, 0], [0, -1], [1, 3]], [[1, 1], None, None], [[1, 3], [0, -1], [1, 1]]]
    assert sorted(ask("<@,O")["path"]) == moves


def test_a_run_that_was_cut_short_mutes_nothing_and_a_vast_path_is_left_out():
    assert not ask("0$*@")["whole"]
    assert "path" not in ask("%lang pom\n" + "+" * 20_000)


@pytest.mark.parametrize(
    ("dialect", "program", "strings", "mixed"),
    [
        ("labyrinth", '"v"PQ "no"', " v", ""),
        ("labyrinth", 'v"\n"\n<\n"\n>P"a"PQ', "\n\n<\n\n   a", ""),
        ("labyrinth", '"a1"Pv\n  ^  <', " a", "  1"),
        ("labyrinth", 'v Q\n  P\n  "\n  a\n  "\n> |\n  Q', "\n\n\n  a", ""),
        # The program overwrites its own opening quote.
        ("labyrinth-zig", '"ab"P88-0-0eQ', " ab", ""),
        ("befunge93", '<@,,"hi"', "     hi", ""),
        ("fish", "\"a'b\"'\"';", " a'b  \"", ""),
        ("fish", '"r;', "", " r;"),
    ],
)
def test_strings_are_the_cells_that_ran_between_quotes(dialect, program, strings, mixed):
    answer = ask(program, f"%lang {dialect}")
    found = [marked(program, answer[kind]).rstrip() for kind in ("strings", "mixed")]
    assert found == [strings, mixed]


RIGHT, DOWN, LEFT, UP = [0, 1], [1, 0], [0, -1], [-1, 0]


@pytest.mark.parametrize(
    ("dialect", "program", "exits", "entries", "jumps"),
    [
        ("befunge93", "<@1", [[[1, 0], LEFT]], [[[1, 2], LEFT]], []),
        ("befunge93", "^\n@\n1", [[[1, 0], UP]], [[[3, 0], UP]], []),
        ("befunge93", " v\n@>1", [[[2, 2], RIGHT]], [[[2, 0], RIGHT]], []),
        ("befunge93", "#1@", [], [], [[[1, 0], [1, 2]]]),
        ("fish", "<;1\nlonger", [[[1, 0], LEFT]], [[[1, 2], LEFT]], []),
        ("fish", " v\n;>1\nlonger", [[[2, 2], RIGHT]], [[[2, 0], RIGHT]], []),
        ("fish", "01.\n ;", [], [], [[[1, 2], [2, 1]]]),
        ("fish", "1>00.", [], [], [[[1, 4], [1, 1]]]),
        ("plunge", ")v\n..x", [], [], []),
        ("pom", "+ a +\n-", [], [], []),
    ],
)
def test_wraps_and_jumps_are_told_apart(dialect, program, exits, entries, jumps):
    answer = ask(program, f"%lang {dialect}")
    assert (answer["exits"], answer["entries"], answer["jumps"]) == (exits, entries, jumps)


def test_the_path_crosses_empty_space_but_stays_within_the_text():
    assert [2, 1] in [place for place, _, _ in ask(" v\n\n ;", "%lang fish")["path"]]
    assert [place for place, _, _ in ask(">", "%lang befunge93")["path"]] == [[1, 0]]


def test_written_cells_and_source_that_was_cut_off_are_reported():
    assert ask("%lang befunge93\n700p899p@")["written"] == [[[2, 0], "7"]]
    assert "befunge93-wide" in ask("%lang befunge93\n@" + "1" * 80)["note"]


@pytest.mark.parametrize("dialect", all_dialects(), ids=lambda dialect: dialect.name)
def test_every_dialect_has_its_table_and_previews_its_example(dialect):
    (table,) = [each for each in catalogue(None)["dialects"] if each["name"] == dialect.name]
    assert table["commands"].keys() == dialect.commands.keys()
    answer = ask(f"%lang {dialect.name}\n{dialect.example}")
    assert answer["ending"].startswith("halted")
    assert answer["output"] and answer["path"]


def question(kernel, data):
    """Asks as the editor does, and checks that nothing but the answer comes of it."""
    link = {"comm_id": uuid.uuid4().hex}
    for kind, content in ("comm_open", {"target_name": TARGET}), ("comm_msg", {"data": data}):
        request = kernel.client.session.msg(kind, {"data": {}, **link, **content})
        kernel.client.shell_channel.send(request)
        messages = []
        while not messages or messages[-1]["content"].get("execution_state") != "idle":
            message = kernel.client.get_iopub_msg(timeout=TIMEOUT)
            if message["parent_header"].get("msg_id") == request["header"]["msg_id"]:
                messages.append(message)
        assert [each["msg_type"] for each in messages] == ["status", "comm_msg", "status"]
    return messages[1]["content"]["data"]


def test_a_preview_leaves_the_kernel_as_it_was(kernel):
    count = kernel.run("%state keep\n0@").reply["execution_count"]
    (kernel.cwd / "secret.e2d").write_text("1#@")
    for text, output in [
        ("%lang eso2d\n%view none\n%name kept\n,*@", "1 "),
        ("%lang eso2d\n%state reset\n&@", ""),
        ("%run secret.e2d", None),
        ("%%writefile made.e2d\n@", None),
    ]:
        answer = question(kernel, {"text": text, "above": ["%lang plunge"]})
        assert answer.get("output") == output
    after = kernel.run("*@")
    assert (after.output, after.reply["execution_count"]) == ("5 ", count + 1)
    assert after.html
    assert not kernel.run("%check kept --output 1").ok
    assert [path.name for path in kernel.cwd.iterdir()] == ["secret.e2d"]


@pytest.fixture(scope="module")
def python():
    with Kernel("python3") as kernel:
        kernel.run("%load_ext esokernel")
        yield kernel


@pytest.mark.parametrize(
    "arguments", ["eso2d --out r", "--out=r", "Eso 2D --out r", "eso2d --out 1r", "eso2d --out"]
)
def test_an_eso_cell_is_previewed_and_refused_as_it_runs(python, arguments):
    def both(header, body, *above):
        asked = {"text": f"#| echo: false\n%%lang {header}\n{body}", "above": above, "eso": True}
        return question(python, asked), python.run(f"#| echo: false\n%%eso {header}\n{body}")

    python.run("%%eso\n%lang eso2d")
    answer, ran = both(arguments, "0*@", "%%lang\n%lang eso2d")
    assert (answer.get("output", ""), answer["fails"]) == (ran.output, not ran.ok)
    python.run(f"%%eso {arguments}\n%lang pom")
    answer, ran = both("", "+*-@", "%%lang\n%lang eso2d", f"%%lang {arguments}\n%lang pom")
    assert answer["fails"] == (not ran.ok)


def test_a_fault_is_an_answer_and_prints_nothing_in_python(python):
    answer = question(python, {})
    assert answer == {
        "ending": "a fault of esokernel or a plug-in: KeyError: 'text'",
        "fails": True,
    }


def test_the_wheel_ships_every_script_where_no_browser_keeps_it_for_a_year(tmp_path):
    build = sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    names = zipfile.ZipFile(next(tmp_path.glob("*.whl"))).namelist()
    shipped = {name.partition("share/jupyter/labextensions/esokernel/")[2] for name in names}
    folder = ROOT / "labextension"
    files = {path.relative_to(folder).as_posix() for path in folder.rglob("*.*")}
    assert files - shipped == {"host.d.ts"}
    assert not any("static" in name for name in shipped)


def test_the_settings_and_shortcuts_that_users_have_stored_are_still_known():
    schema = json.loads((ROOT / "labextension/schemas/esokernel/editor.json").read_text())
    stored = "colours", "hover", "path", "statusLine", "plainKeys", "lineNumbers", "gridMode"
    assert {schema["properties"][name]["type"] for name in stored} == {"boolean"}
    commands = "grid-mode", "insert-row", "delete-row", "insert-column", "delete-column"
    shortcuts = {each["command"] for each in schema["jupyter.lab.shortcuts"]}
    assert shortcuts >= {f"esokernel:{name}" for name in commands}


def test_the_lock_file_names_no_registry():
    packages = json.loads((ROOT / "package-lock.json").read_text())["packages"]
    assert packages and not any("resolved" in package for package in packages.values())
