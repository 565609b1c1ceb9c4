"""`make` sets up its environment, or says why it cannot."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(not shutil.which("make"), reason="make is not installed")


@pytest.fixture
def checkout(tmp_path):
    folder = tmp_path / "my projects"
    (folder / "labextension").mkdir(parents=True)
    shutil.copy(Path(__file__).parents[2] / "Makefile", folder)
    return folder


def make_environment(folder, python=sys.executable):
    line = "make", "--silent", ".venv/pyvenv.cfg", f"PYTHON={python}"
    return subprocess.run(line, cwd=folder, capture_output=True, text=True)


def test_an_old_python_is_named(checkout):
    old = checkout / "old python"
    old.write_text('#!/bin/sh\n[ "$1" = --version ] && echo Python 3.9.18\n')
    old.chmod(0o755)
    done = make_environment(checkout, old)
    assert done.returncode != 0
    assert "needs Python 3.10 or later" in done.stderr
    assert "is Python 3.9.18" in done.stderr


@pytest.mark.slow
def test_an_environment_is_made_anew_only_when_it_is_broken(checkout):
    (checkout / ".venv").mkdir()
    for name in "pyvenv.cfg", "lab":
        (checkout / ".venv" / name).touch()
    assert "new environment" in make_environment(checkout).stdout
    assert not (checkout / ".venv/lab").exists()
    again = make_environment(checkout)
    assert (again.returncode, again.stdout) == (0, "")
    copied = shutil.copytree(checkout, checkout.parent / "copy", symlinks=True)
    assert "new environment" in make_environment(copied).stdout


def test_the_site_is_served_on_the_port_asked_for(checkout):
    (checkout / "pyproject.toml").touch()
    line = "make", "--dry-run", "site", "PORT=8123"
    assert "--directory my-site 8123\n" in subprocess.check_output(line, cwd=checkout, text=True)
