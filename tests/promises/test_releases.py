"""What each release offered still works. README.md describes the fixtures."""

import json
import pickle
import shutil
import sys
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
from esokernel.languages import registry

FIRST, SECOND = RELEASES = sorted(Path(__file__).parent.glob("release-*"))
PLUGINS = {"bounce": FIRST, "brainfuck": SECOND, "buckets": SECOND}
PLUGIN_NAMES = (
    "DOWN LEFT RIGHT UP Add Bounded Choose Command Halt Head HeadAtRandom Nothing Print ReadByte "
    "ReadLine Set Shift Skip TapeDialect TurnBack Wrapping when "
    "Direction Evidence Fail Fault Geometry GoTo Operation Place Position Prose Source "
    "StraightLine Unprintable code_points"
)
LEXERS = "plusorminus plusorminus-original plusorminus2 eso2d plunge labyrinth labyrinth-zig"


def cases_of(release):
    return list(map(json.loads, (release / "calls.jsonl").read_text("utf-8").splitlines()))


def saved_notebook(release):
    return nbformat.read(release / "notebook.ipynb", 4)


CALLS = [case for release in RELEASES for case in cases_of(release)]
REPEATABLE = [case for case in CALLS if case["result"]["limit"] != "seconds"]


@pytest.fixture(scope="module", autouse=True)
def installed_plugins(tmp_path_factory):
    """Each release's plug-ins, for this process and those that it starts."""
    site = tmp_path_factory.mktemp("site")
    for name, release in PLUGINS.items():
        shutil.copy(release / f"{name}.py", site)
        metadata = site / f"{name}-1.0.dist-info"
        metadata.mkdir()
        (metadata / "METADATA").write_text(f"Name: {name}\nVersion: 1.0\n")
        entry = f"[esokernel.dialects]\n{name} = {name}:{name.upper()}\n"
        (metadata / "entry_points.txt").write_text(entry)
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(site)
        patch.setenv("PYTHONPATH", str(site))
        registry.plugins.cache_clear()
        assert registry.plugins().problems == []
        yield
    registry.plugins.cache_clear()
    for name in PLUGINS:
        del sys.modules[name]


def facts(result, wanted):
    found = {name: getattr(result, name) for name in wanted}
    found["error"] = result.error and [result.error.line, result.error.column]
    found["memory"] = {name: getattr(result.memory, name) for name in wanted["memory"]}
    return json.loads(json.dumps(found))


def result_of(case):
    call = {"seed": case["result"]["seed"], **case["call"]}
    memory = {"memory": esokernel.Memory(**call["memory"])} if "memory" in call else {}
    return esokernel.run(**call | memory)


def dialect_and_status(case):
    return f"{case['call']['lang']}-{case['result']['status']}"


@pytest.mark.parametrize("case", REPEATABLE, ids=dialect_and_status)
def test_a_call_gives_the_same_result(case):
    assert facts(result_of(case), case["result"]) == case["result"]


@pytest.mark.parametrize("case", cases_of(SECOND), ids=dialect_and_status)
def test_a_pickled_result_has_its_facts_and_draws(case):
    result = pickle.loads((SECOND / "results.pickle").read_bytes())[cases_of(SECOND).index(case)]
    assert facts(result, case["result"]) == case["result"]
    drawn = result._repr_mimebundle_()
    assert "eso-picture" in drawn["text/html"]
    assert facts(pickle.loads(pickle.dumps(result)), case["result"]) == case["result"]
    if case in REPEATABLE:
        fresh = result_of(case)
        for name in "memory", "source", "lang", "size", "visits":
            assert getattr(result, name) == getattr(fresh, name)
        assert list(result.trace(stop=25)) == list(fresh.trace(stop=25))
        # The rest of a picture may quote the advice and the error, as that release worded them.
        headline = fresh._repr_mimebundle_()["text/plain"].splitlines()[0]
        assert drawn["text/plain"].splitlines()[0] == headline


def test_a_pickled_memory_starts_a_run_as_it_did():
    stored = pickle.loads((SECOND / "others.pickle").read_bytes())
    assert stored["new"] == esokernel.Memory()
    assert stored["accumulator alone"] == esokernel.Memory(accumulator=65)
    assert esokernel.run("nQ", "labyrinth", memory=stored["accumulator alone"]).output == "65"
    assert esokernel.run("-", "pom-original", memory=stored["own accumulator"]).output == "A"


def test_a_pickled_result_of_a_refused_source_draws():
    result = pickle.loads((SECOND / "others.pickle").read_bytes())["too large"]
    assert "source limit" in result._repr_mimebundle_()["text/plain"]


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


@pytest.mark.parametrize(
    ("name", "program", "output"),
    [
        ("down.bounce", "-!/n-?\\\n  \\   /", "".join(f"{n}\n" for n in range(255, 0, -1))),
        ("abc.bf", "++++++[>+++++++++++<-]>-.+.+.", "ABC"),
        ("drops.pail", "++n@", "9 "),
    ],
    ids=PLUGINS,
)
def test_a_plugin_keeps_its_extension(tmp_path, name, program, output):
    (tmp_path / name).write_text(program)
    assert command("run", tmp_path / name).stdout.decode() == output


def results(cell):
    printed = "".join(output.get("text", "") for output in cell.outputs)
    return cell.source, printed, [output.ename for output in cell.outputs if "ename" in output]


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_its_notebook_prints_the_same_and_fails_in_the_same_cells(release, tmp_path):
    saved, again = saved_notebook(release), saved_notebook(release)
    NotebookClient(again, allow_errors=True, resources={"metadata": {"path": tmp_path}}).execute()
    assert list(map(results, again.cells)) == list(map(results, saved.cells))


def test_saved_pictures_play_between_new_ones(page):
    saved = [saved_notebook(release).cells[0] for release in RELEASES]
    notebook = notebook_of(saved[0].source, saved[0].source)
    NotebookClient(notebook).execute()
    notebook.cells[1:1] = saved
    page.set_content(
        HTMLExporter(mathjax_url="", require_js_url="").from_notebook_node(notebook)[0]
    )
    for index in range(1, len(saved) + 1):
        old = page.locator(".eso-picture").nth(index)
        old.get_by_label("Step", exact=True).fill("14")
        expect(old.locator(".eso-output")).to_have_text("3 2")
        cell = old.locator(".eso-grid > *").nth(3).bounding_box()
        ring = old.locator(".eso-cursor, .eso-ring").bounding_box()
        for side in "x", "y", "width":
            assert ring[side] == pytest.approx(cell[side], abs=1)
