"""Folders that sit beside the package in a checkout, and inside it once installed."""

import os
import shutil
from pathlib import Path

_PACKAGE = Path(__file__).parent


def shipped(folder: str) -> Path:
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
