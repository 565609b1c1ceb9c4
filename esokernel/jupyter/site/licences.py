"""The licences of all that a site holds, for Help > Licenses and as one text file."""

import json
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from . import pyodide

# JupyterLab's format, with the keys name, versionInfo, licenseId and extractedText.
Licence = dict[str, str]

_LIST = "third-party-licenses.json"
_USUAL_FILES = ("LICENSE", "LICENSE.txt", "LICENSE.md", "LICENSE.rst", "LICENCE", "COPYING")
# These bring the site's pages. JupyterLite lists the Jupyter team's packages without their text,
# which is the same as jupyter-server's.
_FRONT_END = ("jupyterlite-core", "jupyterlab-widgets", "jupyter-server")


def write_licences(site: Path, extension: Path, zipped: Iterable[metadata.Distribution]) -> None:
    distributions = [*zipped, *map(metadata.distribution, _FRONT_END)]
    ours = [*_runtime_licences(), *map(licence_of, distributions)]
    theirs = [site / "build" / _LIST, *sorted((site / "extensions").rglob(_LIST))]
    everything = ours + [
        one for path in theirs for one in json.loads(path.read_bytes())["packages"]
    ]

    (extension / "static").mkdir()
    (extension / "static" / _LIST).write_text(json.dumps({"packages": ours}))
    text = "\n\n".join(map(_section, everything))
    (site / "third-party-licenses.txt").write_text(text, "utf-8")


def licence_of(distribution: metadata.Distribution) -> Licence:
    fields = distribution.metadata
    names = fields.get_all("License-File") or _USUAL_FILES
    # Newer wheels keep these files in a folder.
    texts = [distribution.read_text(f"licenses/{n}") or distribution.read_text(n) for n in names]
    stated = (fields.get_all("License-Expression") or fields.get_all("License") or [""])[0]
    text = "\n".join(filter(None, texts)) or stated or "This package states no licence."
    return _licence(distribution.name, distribution.version, stated.partition("\n")[0], text)


def _runtime_licences() -> list[Licence]:
    """npm's Pyodide comes with no licence files, so this package keeps them."""

    def text(name: str) -> str:
        return (Path(__file__).with_name("runtime_licences") / name).read_text("utf-8")

    source = f"Its source is at https://github.com/pyodide/pyodide/tree/{pyodide.VERSION}\n\n"
    changes = "Pyodide patches it for WebAssembly, and this site holds some of it as bytecode.\n\n"
    return [
        _licence("Pyodide", pyodide.VERSION, "MPL-2.0", source + text("pyodide.txt")),
        _licence("CPython", "", "PSF-2.0", changes + text("cpython.txt")),
        _licence("Pyodide's libraries", "", "MIT and BSD", text("libraries.txt")),
    ]


def _licence(name: str, version: str, identifier: str, text: str) -> Licence:
    return {"name": name, "versionInfo": version, "licenseId": identifier, "extractedText": text}


def _section(licence: Licence) -> str:
    title = f"{licence['name']} {licence['versionInfo']}".strip()
    text = licence["extractedText"] or f"Its licence is {licence['licenseId']}."
    return f"{'=' * 79}\n{title}\n{'=' * 79}\n\n{text.strip()}\n"
