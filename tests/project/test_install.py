"""Installs outside the checkout. They download the dependencies, so only CI runs them."""

import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
DRIVER = """
from jupyter_client.manager import run_kernel

messages = []
with run_kernel(kernel_name="esokernel") as client:
    for cell in "%lang eso2d\\n0*@", "%debug\\n@":
        client.execute_interactive(cell, output_hook=messages.append, timeout=90)
print([message["content"] for message in messages])
"""

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not os.environ.get("CI"), reason="set CI=true to test installs"),
]


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_a_new_environment_runs_a_cell_and_draws_it(tmp_path, origin):
    requirement = f"git+{ROOT.as_uri()}"
    if origin == "wheel":
        build = sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path
        subprocess.run(build, cwd=ROOT, check=True)
        (requirement,) = tmp_path.glob("*.whl")
    venv.create(tmp_path / "env", with_pip=True)

    def run(program, *arguments):
        line = tmp_path / "env/bin" / program, *arguments
        return subprocess.check_output(line, cwd=tmp_path, text=True)

    run("pip", "install", "--quiet", requirement)
    shown = run("python", "-c", DRIVER)
    for part in "'text': '5 '", "eso-grid", "<script>", "widget-view":
        assert part in shown
    assert "tour.ipynb" in run("esokernel", "tutorials", "copies")
    run("esokernel", "install", "--prefix", "elsewhere")
    assert (tmp_path / "elsewhere/share/jupyter/kernels/esokernel/logo-svg.svg").is_file()
