"""The edits that docs/teaching.md asks of a teacher, made as it says and run in the real tools."""

import getpass
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import nbformat
import pytest
from prerequisites import unavailable
from traitlets.config import PyFileConfigLoader

from benchmarks.classroom import CONFIG, running_hub

ROOT = Path(__file__).parents[2]
SECTIONS = {"Log-ins": "authenticator_class", "Servers": "spawner_class"}


def documented(setting):
    """The page's one block of Python that has this setting."""
    page = (ROOT / "docs/teaching.md").read_text()
    (block,) = [each for each in re.findall(r"```python\n(.*?)```", page, re.S) if setting in each]
    return block


@pytest.mark.slow
def test_the_stub_serves_esokernel_in_a_course_that_also_has_python(tmp_path):
    def nbgrader(*arguments, folder):
        subprocess.run([sys.executable, "-m", "nbgrader", *arguments], cwd=folder, check=True)

    nbgrader("quickstart", "course", folder=tmp_path)
    course = tmp_path / "course"
    with (course / "nbgrader_config.py").open("a") as config:
        config.write("\n" + documented("code_stub"))
    shutil.copy(ROOT / "examples/course/source/loops/loops.ipynb", course / "source/ps1")
    nbgrader("generate_assignment", "ps1", folder=course)

    def released(name):
        cells = nbformat.read(course / "release/ps1" / name, 4).cells
        return "\n".join(cell.source for cell in cells)

    assert "%# Replace this line" in released("loops.ipynb")
    assert "# YOUR CODE HERE\n    raise NotImplementedError()" in released("problem1.ipynb")


def test_the_example_course_has_the_documented_stub():
    setting = documented("code_stub").partition("\n\n")[2]
    assert setting in (ROOT / "examples/course/nbgrader_config.py").read_text()


def edited_hub(folder, *sections):
    text = CONFIG.read_text()
    for section in sections:
        old = re.search(rf"# --- {section} ---\n.*?(?=# --- |\Z)", text, re.S)[0]
        text = text.replace(old, documented(SECTIONS[section]))
    (folder / CONFIG.name).write_text(text)
    return folder / CONFIG.name


@pytest.mark.parametrize("section", SECTIONS)
def test_a_replaced_section_leaves_nothing_of_the_example_behind(section, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    config = PyFileConfigLoader(str(edited_hub(tmp_path, section))).load_config()
    assert ("allow_all" in config.Authenticator) == (section != "Log-ins")
    assert ("pre_spawn_hook" in config.Spawner) == (section != "Servers")
    assert config.Spawner.http_timeout == 300


def test_the_hub_starts_with_both_sections_replaced(tmp_path):
    if not find_spec("systemdspawner"):
        unavailable("jupyterhub-systemdspawner is not installed")
    config = edited_hub(tmp_path, *SECTIONS)
    with_real_accounts = re.sub(r"student\d", getpass.getuser(), config.read_text())
    config.write_text(with_real_accounts + 'c.JupyterHub.log_level = "INFO"\n')
    with running_hub(tmp_path, config):
        log = (tmp_path / "log").read_text()
    assert "PAMAuthenticator" in log
    assert "SystemdSpawner" in log
    for leftover in "Traceback", "not recognized", "The password is", "not isolated":
        assert leftover not in log
