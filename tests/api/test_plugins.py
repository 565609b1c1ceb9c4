"""The documented plug-in, installed for real, beside a broken one."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from clients import Kernel, Panel, command

from esokernel import plugin

PAGE = (Path(__file__).parents[2] / "docs/plugins.md").read_text(encoding="utf-8")
MODULE, PROJECT = re.findall(r"```\w+\n(.*?)```", PAGE, re.DOTALL)
COUNTDOWN = "+++!/n-?\\\n    \\   /"


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    site = tmp_path_factory.mktemp("site")
    for name, module in ("bounce", MODULE), ("broken", "raise SystemExit('no mirrors')"):
        folder = tmp_path_factory.mktemp(name)
        (folder / f"{name}.py").write_text(module)
        (folder / "pyproject.toml").write_text(PROJECT.replace("bounce", name))
        offline = "--no-deps", "--no-index", "--no-build-isolation"
        pip = sys.executable, "-m", "pip", "install", "--quiet"
        subprocess.run([*pip, *offline, "--target", site, folder], check=True)
    return {**os.environ, "PYTHONPATH": str(site)}


def test_the_example_is_short_and_the_page_covers_every_name():
    assert MODULE.count("\n") < 40
    assert [name for name in plugin.__all__ if not re.search(rf"`{name}\b", PAGE)] == []


def test_a_plugin_gets_everything(environment):
    with Kernel(env=environment) as kernel:
        listing = kernel.run("%lang").text
        assert "A beam of light" in listing
        assert "broken did not load (SystemExit: no mirrors)" in listing
        answer = kernel.run(f"%lang bounce\n%name down\n{COUNTDOWN}")
        assert answer.output == "3\n2\n1\n"
        assert "Reflect: right becomes down" in answer.html
        assert kernel.run(r"%check down --output 3\n2\n1 --trim").ok
        panel = Panel(kernel, f"%debug\n{COUNTDOWN}")
        panel.press("Continue")
        panel.wait_for("halted after")


def test_a_plugin_is_compiled_and_found_by_its_extension(environment, tmp_path):
    path = tmp_path / "long.bounce"
    path.write_text("-!/n-?\\\n  \\   /")
    expected = "".join(f"{number}\n" for number in range(255, 0, -1))
    assert command("run", path, env=environment).stdout.decode() == expected
    script = (
        "import sys, esokernel\n"
        "sys.addaudithook(lambda event, args: event == 'compile' and print(args[1]))\n"
        f"esokernel.run({path.read_text()!r}, 'bounce')"
    )
    compiled = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert "<compiled" in compiled
