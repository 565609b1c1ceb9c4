"""Builds the site: JupyterLite, our two extensions, Pyodide, the Python packages, the notebooks."""

import json
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from jupyter_core.paths import jupyter_path

from ...engine.dialect import Dialect
from ...languages.registry import built_in
from ...shipped import shipped
from ...views.text import counted
from . import pyodide
from .caching import revalidate_fetches, stage_extension
from .contents import copy_contents, first_notebook, gather_contents, kernel_of
from .errors import SiteError
from .licences import write_licences
from .output import refuse_foreign, replacing
from .packages import needed_packages, portable_plugins, zip_packages

_EXTENSION = "esokernel-browser"  # as in extension/package.json
_WIDGET_EXTENSIONS = ("@jupyter-widgets/jupyterlab-manager", "anywidget")
_STOP_BUTTON = {
    "name": "interrupt",
    "command": "console:interrupt-kernel",
    "icon": "ui-components:stop",
    "label": "Stop",
    "caption": "Stop the program",
    "rank": 5,
}
_SETTINGS = {
    "@jupyterlab/console-extension:tracker": {"toolbar": [_STOP_BUTTON]},
    # Error messages refer to line numbers, so the editor shows them.
    "@jupyterlab/notebook-extension:tracker": {"codeCellConfig": {"lineNumbers": True}},
    # On a slow laptop, completing a file's name can take more than the usual second.
    "@jupyterlab/completer-extension:manager": {"providerTimeout": 15_000},
}


def build_site(
    folder: str, sources: Sequence[str], tarball: str | None, say: Callable[[str], None]
) -> None:
    """`say` gets each line of progress. If this raises SiteError, the folder is unchanged."""
    out = Path(folder)
    refuse_foreign(out)
    contents = gather_contents(list(map(Path, sources)), out)
    plugins = portable_plugins(say)
    kernels = _kernels([*built_in(), *(plugin.dialect for plugin in plugins)])
    for name, path in contents.items():
        if (kernel := kernel_of(path)) and kernel not in kernels:
            say(f"Warning: {name} asks for the kernel {kernel}, which the site does not have.")
    runtime = pyodide.load(tarball, say)

    with replacing(out) as (site, scratch):
        say(f"Building JupyterLite, with {counted(len(contents), 'file')} to open")
        copy_contents(contents, scratch / "files")
        _configure(scratch, kernels, first_notebook(contents))
        version = _stage_extensions(scratch)
        _build_jupyterlite(scratch, site, say)
        revalidate_fetches(site)
        say("Compiling the kernel for the browser")
        extension, packages = site / "extensions" / _EXTENSION, needed_packages(plugins)
        scripts = extension / version
        shutil.copy(shipped("kernelspecs") / "esokernel" / "logo-svg.svg", scripts)
        zip_packages(packages, scripts / "packages.zip")
        pyodide.install(runtime, scripts, say)
        write_licences(site, extension, [package.distribution for package in packages])
        (site / ".nojekyll").touch()  # or GitHub Pages hides the files that start with `_`

    megabytes = sum(path.stat().st_size for path in out.rglob("*") if path.is_file()) / 1e6
    say(
        f"Built {out} ({megabytes:.0f} MB). To try it, serve it, and open the address shown:\n"
        f"    python -m http.server --bind 127.0.0.1 --directory {shlex.quote(str(out))}\n"
        "To publish it, copy the folder to any static host, such as GitHub Pages."
    )


def _kernels(dialects: Sequence[Dialect[Any]]) -> dict[str, dict[str, str]]:
    """The names are those of `esokernel install`, so a notebook also runs in a local Jupyter."""
    general = json.loads((shipped("kernelspecs") / "esokernel" / "kernel.json").read_bytes())
    return {
        "esokernel": {"title": general["display_name"], "dialect": ""},
        **{f"esokernel-{one.name}": {"title": one.title, "dialect": one.name} for one in dialects},
    }


def _configure(folder: Path, kernels: dict[str, dict[str, str]], first: str) -> None:
    """Write what `jupyter lite build` reads. The `esokernel` options are for our extension."""
    page = {
        "appName": "esokernel",
        "defaultKernelName": "esokernel",
        "showLoadingIndicator": True,
        "exposeAppInBrowser": True,
        "settingsOverrides": _SETTINGS,
        "esokernelKernels": kernels,
        "esokernelFirstNotebook": first,
    }
    _write_json(folder / "jupyter-lite.json", {"jupyter-config-data": page})
    repl = {
        "esokernelNoFiles": True,
        "disabledExtensions": ["@jupyterlite/repl-extension:share"],
    }
    _write_json(folder / "repl" / "jupyter-lite.json", {"jupyter-config-data": repl})

    ours = [str(folder / name) for name in ("esokernel", _EXTENSION)]
    options = {
        "federated_extensions": [*ours, *map(_installed, _WIDGET_EXTENSIONS)],
        "ignore_sys_prefix": True,  # other installed extensions would look for a server
        "ignore_contents": [],  # JupyterLite's default drops Untitled.ipynb, lib/ and more
        "extra_ignore_lite_config": ["^/files/"],
        "no_sourcemaps": True,
    }
    _write_json(folder / "jupyter_lite_config.json", {"LiteBuildConfig": options})


def _stage_extensions(folder: Path) -> str:
    """Copy in the editor and the kernel's extension. Returns the folder of the kernel's scripts."""
    editor = shipped("labextension")
    if not editor.is_dir():  # only a checkout has it there
        editor = Path(_installed("esokernel"))
    loader = editor / "loader.js"
    stage_extension(editor, loader, folder / "esokernel")
    return stage_extension(Path(__file__).with_name("extension"), loader, folder / _EXTENSION)


def _write_json(path: Path, value: object) -> None:
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps(value))


def _installed(extension: str) -> str:
    for folder in jupyter_path("labextensions", *extension.split("/")):
        if Path(folder).is_dir():
            return folder
    raise SiteError(f"The JupyterLab extension {extension} is missing. Install esokernel again.")


def _build_jupyterlite(folder: Path, site: Path, say: Callable[[str], None]) -> None:
    command = [sys.executable, "-m", "jupyterlite_core", "build"]
    places = ["--lite-dir", str(folder), "--output-dir", str(site)]
    done = subprocess.run(
        command + places, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    )
    if done.returncode:
        say(done.stdout.decode(errors="replace"))
        raise SiteError("JupyterLite's build failed. Its log is above.")
