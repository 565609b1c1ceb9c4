"""What each release offered still works. README.md describes the fixtures."""

import copy
import json
import os
import shutil
from pathlib import Path

import nbformat
import pytest
from clients import Kernel, command
from lab import notebook_of
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from playwright.sync_api import expect
from pygments.lexers import get_lexer_by_name

import esokernel
from esokernel import plugin

RELEASE = Path(__file__).parent / "release-1"
CALLS = list(map(json.loads, (RELEASE / "calls.jsonl").read_text("utf-8").splitlines()))
SAVED = nbformat.read(RELEASE / "notebook.ipynb", 4)
PLUGIN_NAMES = (
    "DOWN LEFT RIGHT UP Add Bounded Choose Command Halt Head HeadAtRandom Nothing Print ReadByte "
    "ReadLine Set Shift Skip TapeDialect TurnBack Wrapping when"
)
LEXERS = "plusorminus plusorminus-original plusorminus2 eso2d plunge labyrinth labyrinth-zig"


@pytest.mark.parametrize("case", CALLS, ids=lambda case: case["call"]["lang"])
def test_a_call_gives_the_same_result(case):
    result = esokernel.run(**case["call"])
    found = {name: getattr(result, name) for name in case["result"]}
    found["error"] = result.error and [result.error.line, result.error.column]
    found["memory"] = {name: getattr(result.memory, name) for name in case["result"]["memory"]}
    assert json.loads(json.dumps(found)) == case["result"]


def test_memory_takes_its_fields_by_position_and_by_name():
    memory = esokernel.Memory(7, (1, 7), 1, (4, (104, 105)))
    assert memory == esokernel.Memory(accumulator=7, tape=(1, 7), pointer=1, stack=(4, (104, 105)))
    assert esokernel.run("*{*@", "eso2d", memory=memory).output == "7 1 "
    assert esokernel.run("pnQ", "labyrinth", memory=memory).output == "hi4"


def test_the_names_are_still_there():
    assert [name for name in PLUGIN_NAMES.split() if not hasattr(plugin, name)] == []
    for name in *LEXERS.split(), "esokernel":
        assert type(get_lexer_by_name(name)).__module__ == "esokernel.lexers"


def test_the_commands_flags(tmp_path):
    seeded = next(case for case in CALLS if case["call"]["source"] == "RNrNQ")
    flags = "--lang pc --input x --seed 0 --max-steps 99 --no-loop-check --json - an-argument"
    done = command("run", *flags.split(), input=b"RNrNQ")
    fields = json.loads(done.stdout)
    assert (fields["output"], fields.keys() >= seeded["result"].keys()) == (
        seeded["result"]["output"],
        True,
    )


def test_a_kernel_that_it_installed_still_starts(tmp_path, monkeypatch):
    spec = {
        "argv": ["python", "-m", "esokernel.jupyter", "-f", "{connection_file}"],
        "display_name": "Plunge",
        "language": "esokernel",
        "env": {"ESOKERNEL_LANG": "plunge"},
    }
    (tmp_path / "kernels/esokernel-plunge").mkdir(parents=True)
    (tmp_path / "kernels/esokernel-plunge/kernel.json").write_text(json.dumps(spec))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    with Kernel("esokernel-plunge") as kernel:
        assert kernel.run("%input A\n?:x").output == "A"


def test_its_plugin_still_runs(tmp_path):
    shutil.copy(RELEASE / "bounce.py", tmp_path)
    metadata = tmp_path / "bounce-1.0.dist-info"
    metadata.mkdir()
    (metadata / "METADATA").write_text("Name: bounce\nVersion: 1.0\n")
    (metadata / "entry_points.txt").write_text("[esokernel.dialects]\nbounce = bounce:BOUNCE\n")
    (tmp_path / "down.bounce").write_text("-!/n-?\\\n  \\   /")
    done = command("run", tmp_path / "down.bounce", env={**os.environ, "PYTHONPATH": str(tmp_path)})
    assert done.stdout.split() == [b"%d" % number for number in range(255, 0, -1)]


def results(cell):
    printed = "".join(output.get("text", "") for output in cell.outputs)
    return cell.source, printed, [output.ename for output in cell.outputs if "ename" in output]


def test_its_notebook_prints_the_same_and_fails_in_the_same_cells(tmp_path):
    again = copy.deepcopy(SAVED)
    NotebookClient(again, allow_errors=True, resources={"metadata": {"path": tmp_path}}).execute()
    assert list(map(results, again.cells)) == list(map(results, SAVED.cells))


def test_its_saved_picture_plays_between_new_ones(page):
    notebook = notebook_of(SAVED.cells[0].source, SAVED.cells[0].source)
    NotebookClient(notebook).execute()
    notebook.cells.insert(1, SAVED.cells[0])
    page.set_content(
        HTMLExporter(mathjax_url="", require_js_url="").from_notebook_node(notebook)[0]
    )
    old = page.locator(".eso-picture").nth(1)
    old.get_by_label("Step", exact=True).fill("14")
    expect(old.locator(".eso-output")).to_have_text("3 2")
    cell = old.locator(".eso-grid > *").nth(3)
    assert old.locator(".eso-cursor").bounding_box() == cell.bounding_box()
