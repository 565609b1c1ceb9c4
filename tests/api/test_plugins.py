"""The documented plug-in and the example, installed for real, beside a broken one."""

import ast
import json
import os
import pickle
import re
import runpy
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from clients import Kernel, command
from panel import Panel
from programs import Program, state

from esokernel import Result, plugin
from esokernel.advice import advise
from esokernel.engine.run import execute
from esokernel.languages.registry import find_dialect

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/plugins.md").read_text(encoding="utf-8")
MODULE, STACK_MODULE, PROJECT, RULE = re.findall(r"```\w+\n(.*?)```", PAGE, re.DOTALL)
EXAMPLE = ROOT / "examples/brainfuck"
COUNTDOWN = "+++!/n-?\\\n    \\   /"
LANGUAGES = set((ROOT / "esokernel/languages").rglob("*.py"))


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    site, folders = tmp_path_factory.mktemp("site"), [EXAMPLE]
    modules = {"bounce": MODULE, "skate": STACK_MODULE, "broken": "raise SystemExit('no mirrors')"}
    for name, module in modules.items():
        folders.append(folder := tmp_path_factory.mktemp(name))
        (folder / f"{name}.py").write_text(module)
        project = PROJECT.replace("bounce", name).replace("BOUNCE", name.upper())
        (folder / "pyproject.toml").write_text(project)
    offline = "--no-deps", "--no-index", "--no-build-isolation", "--no-compile"
    pip = sys.executable, "-m", "pip", "install", "--quiet"
    subprocess.run([*pip, *offline, "--target", site, *folders], check=True)
    return {**os.environ, "PYTHONPATH": str(site)}


@pytest.fixture(scope="module")
def kernel(environment):
    with Kernel(env=environment) as kernel:
        yield kernel


@pytest.fixture(scope="module")
def brainfuck():
    return runpy.run_path(EXAMPLE / "brainfuck.py")["BRAINFUCK"]


def run(dialect, source, compile_after=32, input="", steps=None):
    job = Program("eso2d", source, input).job(compile_after, steps, detect_loops=steps is None)
    return execute(replace(job, dialect=dialect))


def test_the_examples_are_short_and_the_page_covers_every_name():
    assert STACK_MODULE.count("\n") < 40
    assert MODULE.count("\n") < 40
    assert (EXAMPLE / "brainfuck.py").read_text("utf-8").count("\n") < 70
    names = [*plugin.__all__, *plugin.stack.__all__]
    assert [name for name in names if not re.search(rf"`{name}\b", PAGE)] == []


def test_every_language_and_the_example_import_only_the_interface():
    interface = {"esokernel.plugin": plugin, "esokernel.plugin.stack": plugin.stack}
    assert len(LANGUAGES) > 15
    for path in *LANGUAGES - {ROOT / "esokernel/languages/registry.py"}, EXAMPLE / "brainfuck.py":
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            names = [alias.name for alias in getattr(node, "names", ())]
            if isinstance(node, ast.Import):
                assert set(names) <= sys.stdlib_module_names, path
            elif isinstance(node, ast.ImportFrom) and node.level:
                assert node.level == 1 and path.parent.name != "languages", path  # its own folder
            elif isinstance(node, ast.ImportFrom) and node.module in interface:
                assert set(names) <= set(interface[node.module].__all__), path
            elif isinstance(node, ast.ImportFrom):
                assert node.module.partition(".")[0] in sys.stdlib_module_names, path


def test_a_command_needs_an_operation_and_says_so_at_once():
    with pytest.raises(TypeError, match=re.escape("Command(Halt(), ...)")):
        plugin.Command(plugin.Halt, "Halt")
    with pytest.raises(TypeError, match="an operation first, not 'Halt'"):
        plugin.Command("Halt", plugin.Halt())


def test_the_documented_rule_gives_its_advice():
    names = {}
    exec(MODULE + RULE, names)
    bounce = replace(names["BOUNCE"], advice=[names["wrong_mirror"]])
    assert advise(run(bounce, COUNTDOWN)) == []
    assert advise(run(bounce, "/+n"))[0].startswith("The '/' at line 1, column 1 sends")


def test_a_plugin_with_a_halt_gets_advice_about_its_path():
    commands = {
        "d": plugin.Command(plugin.Head(plugin.DOWN), "Head down"),
        "H": plugin.Command(plugin.Halt(), "Halt"),
        " ": plugin.Command(plugin.Nothing(), "Do nothing"),
    }
    tiny = plugin.TapeDialect(
        name="tiny", title="Tiny", summary="", geometry=plugin.Wrapping, commands=commands
    )
    assert "no 'H'" in advise(run(tiny, "d"))[0]
    assert "one column to its left" in advise(run(tiny, "d\n H"))[0]


def test_a_plugin_gets_everything(kernel):
    listing = kernel.run("%lang").text
    assert "A beam of light" in listing
    assert "broken did not load (SystemExit: no mirrors)" in listing
    answer = kernel.run(f"%lang bounce\n%name down\n{COUNTDOWN}")
    assert answer.output == "3\n2\n1\n"
    assert "Reflect: right becomes down" in answer.html
    assert kernel.run(r"%check down --output 3\n2\n1 --trim").ok


def test_a_stack_plugin_gets_everything(kernel):
    kernel.run("%lang skate\n%name squares\n3>:qn1-:?v\n ^       <\n        ;")
    answer = kernel.run("%run squares")
    assert answer.output == "9\n4\n1\n"
    assert "Square the top value" in answer.html
    assert not kernel.run('%check squares --output "9\\n4\\n1\\n" --stack 0').error
    assert "'-' needs 2 values" in kernel.run("1-").error


@pytest.mark.slow
def test_a_stack_plugin_is_compiled_and_proven_to_loop():
    namespace = {}
    exec(STACK_MODULE, namespace)
    source = "9qq>:qn1-:?v\n   ^       <\n          ;"
    compiled, stepped = (run(namespace["SKATE"], source, after) for after in (32, None))
    assert (compiled.output, state(compiled.machine)) == (stepped.output, state(stepped.machine))
    assert compiled.output.startswith(f"{6561**2 % 2**16 - 2**16}\n")
    assert sum(count for _, count in compiled.machine.counted.compiled_segments()) > 6_000
    assert run(namespace["SKATE"], "0v\n >1-").ending.loop.period == 4 * 2**16


def test_a_plugin_keeps_a_name_that_a_newer_dialect_would_take(tmp_path):
    (tmp_path / "mine.py").write_text(MODULE.replace('name="bounce"', 'name="fish"'))
    (info := tmp_path / "mine-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: mine\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[esokernel.dialects]\nmine = mine:BOUNCE\n")
    script = "from esokernel import run; print(run('+n', 'fish').output, run('7n;', '><>').output)"
    environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True)
    assert done.stdout.split() == [b"1", b"7"], done.stderr


def test_a_stack_dialect_refuses_a_tape_operation():
    with pytest.raises(TypeError, match=r"'@' needs a Command with an operation from .*, not Halt"):
        replace(find_dialect("befunge"), commands={"@": plugin.Command(plugin.Halt(), "Halt")})


def test_brainfuck_gets_the_picture_and_the_debugger(kernel, brainfuck):
    answer = kernel.run(f"%lang brainfuck\n{brainfuck.example}")
    assert answer.output == "ABC" and "tape" in answer.text
    assert "go back to the matching" in answer.html
    panel = Panel(kernel, f"%debug\n{brainfuck.example}")
    panel.press("Continue")
    panel.wait_for("halted after")


def test_brainfuck_gets_loop_proof_and_advice(kernel):
    error = kernel.run("%lang bf\n+[>+<]").error
    assert "period of 1,024 steps" in error
    assert "The ']' at line 2, column 6" in error
    assert "character 3, which cannot be seen" in kernel.run("+++.").text


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("+[[-]\nand then .", "line 2, column 2: this '[' is unmatched"),
        ("+[-]\nand then ].", "line 3, column 10: this ']' is unmatched"),
    ],
)
def test_an_unmatched_bracket_is_an_error_at_its_place(kernel, source, message):
    answer = kernel.run(f"%lang brainfuck\n{source}")
    assert message in answer.error and answer.output == ""


def test_a_refused_program_is_not_blamed_on_its_comment(brainfuck):
    assert advise(run(brainfuck, "# a loop\n+[")) == []


@pytest.mark.parametrize(
    ("source", "input", "output"),
    [
        ("[.]", "", ""),
        (",[.,]", "né", "né"),
        (">,[>,]<[.<]", "stressed", "desserts"),
        ("++++++++[>+++[>+++[>+<-]<-]<-]>>>.", "", "H"),
    ],
)
def test_brainfuck_runs_the_same_stepped_and_compiled(brainfuck, source, input, output):
    stepped, compiled = (run(brainfuck, source, way, input) for way in (None, 0))
    assert (stepped.ending.status, stepped.output, compiled.output) == ("halted", output, output)
    assert state(stepped.machine) == state(compiled.machine)


def test_brainfuck_has_a_generator(brainfuck):
    assert run(brainfuck, brainfuck.generate("Héllo, 🐂")).output == "Héllo, 🐂"


def test_a_plugin_is_found_by_its_extension_and_compiled(environment, tmp_path):
    path = tmp_path / "long.bf"
    path.write_text("-[>-[>-[>+<-]<-]<-]")
    result = json.loads(command("run", "--json", path, env=environment).stdout)
    assert (result["status"], result["steps"]) == ("halted", 255 * (255 * (255 * 5 + 6) + 6) + 2)
    script = (
        "import sys, esokernel\n"
        "sys.addaudithook(lambda event, args: event == 'compile' and print(args[1]))\n"
        "esokernel.run('-[>-[.-]<-]', 'brainfuck')"
    )
    compiled = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert "<compiled" in compiled


def test_a_result_pickles_whatever_kind_of_fault_ended_it():
    class Unreadable(plugin.Fault):  # pickle cannot find a local class
        pass

    def parse(line):
        raise Unreadable("that is no number.")

    commands = {"r": plugin.Command(plugin.ReadLine(parse), "Read")}
    dialect = plugin.TapeDialect(
        name="own", title="Own", summary="", commands=commands, geometry=plugin.Bounded
    )
    result = Result(execute(Program(dialect, "r", "x\n").job(None)))
    assert pickle.loads(pickle.dumps(result)).error.message == "that is no number."
