"""New environments, for packages that would change the other tests if they were in ours."""

import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def environment_with(folder, *packages):
    """Installs the wheel and these packages, and returns that environment's Python."""
    if not os.environ.get("CI"):
        pytest.skip(f"set CI=true to test with {packages[0]}")
    build = sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder
    subprocess.run(build, cwd=ROOT, check=True)
    venv.create(folder / "env", with_pip=True)
    python = folder / "env/bin/python"
    wanted = *folder.glob("*.whl"), *packages
    subprocess.run([python, "-m", "pip", "install", "--quiet", *wanted], check=True)
    return python
