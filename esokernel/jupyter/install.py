"""Registers the kernel with a Jupyter in another environment."""

import json
import shutil
import sys
import tempfile
from pathlib import Path

from ..shipped import shipped

DIALECT_VARIABLE = "ESOKERNEL_LANG"


def install(prefix: str | None, dialect: str = "", title: str = "Esoteric languages") -> str:
    """Install under the prefix, or else for this user. Returns the kernelspec's folder."""
    from jupyter_client.kernelspec import KernelSpecManager

    spec = {
        # The server's own `python` may not have this package.
        "argv": [sys.executable, "-m", "esokernel.jupyter", "-f", "{connection_file}"],
        "display_name": title,
        "language": "esokernel",
        "env": {DIALECT_VARIABLE: dialect} if dialect else {},
    }
    name = f"esokernel-{dialect}" if dialect else "esokernel"
    with tempfile.TemporaryDirectory() as temporary:
        # The installed copy keeps this folder's permissions, and a temporary folder's are private.
        folder = Path(temporary, name)
        folder.mkdir()
        (folder / "kernel.json").write_text(json.dumps(spec, indent=2))
        shutil.copy(shipped("kernelspecs") / "esokernel" / "logo-svg.svg", folder)
        manager = KernelSpecManager()
        return manager.install_kernel_spec(str(folder), name, user=prefix is None, prefix=prefix)
