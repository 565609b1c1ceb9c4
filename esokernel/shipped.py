"""What comes with the package: its folders of data, and its extras."""

import os
import shutil
import sys
from pathlib import Path

_PACKAGE = Path(__file__).parent


def shipped(folder: str) -> Path:
    """The folder is beside the package in a checkout, and inside it once installed."""
    inside = _PACKAGE / folder
    return inside if inside.is_dir() else _PACKAGE.parent / folder


def copy_tutorials(folder: str) -> list[str]:
    """Overwrites nothing. Returns what it did with each notebook."""
    Path(folder).mkdir(parents=True, exist_ok=True)
    reports = []
    for notebook in sorted(shipped("notebooks").glob("*.ipynb")):
        target = Path(folder, notebook.name)
        if os.path.lexists(target):
            reports.append(f"Kept your {target}")
        else:
            shutil.copyfile(notebook, target)
            reports.append(f"Copied {target}")
    return reports


def install_command(extra: str) -> str:
    """The shell command that adds an extra to this Python.

    It lists the extra's own packages. esokernel is not on PyPI, so `esokernel[extra]` could fetch
    a stranger's package, and the folder that esokernel was installed from may be gone.
    """
    from importlib import metadata  # it is slow to import

    try:
        required = [line.partition(";") for line in metadata.requires("esokernel") or []]
        packages = [name.strip() for name, _, marker in required if extra in marker]
    except metadata.PackageNotFoundError:  # a checkout that was never installed
        packages = [f"{_PACKAGE.parent}[{extra}]"]
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    return f"{python} -m pip install " + " ".join(f'"{each}"' for each in packages)
