"""One server and one page for each Jupyter, with its default settings for editing."""

import json
import os
import subprocess
import sys

import pytest
from editing import Editor, share_extension
from environments import environment_with
from lab import JupyterLab, notebook_of

# That JupyterLab passes httpx an argument that later versions have dropped.
OLDEST = "jupyterlab==4.2.0", "httpx<0.28"
OVERRIDES = {
    "@jupyterlab/apputils-extension:notification": {"fetchNews": "false"},
    # A busy machine can miss the second that JupyterLab allows for a completion.
    "@jupyterlab/completer-extension:manager": {"providerTimeout": 60_000},
}
# What a release from before the editor amounts to: a kernel with no such comm target.
OLDER_KERNEL = """
from esokernel.jupyter import __main__, editor
editor.register = lambda workspace: None
__main__.main()
"""
PLUGIN = """
from esokernel.plugin import Add, Command, DOWN, Halt, Head, Print, TapeDialect, Wrapping
COMMANDS = {
    "é": Command(Add(33), "Add <b>33</b>"),
    "d": Command(Head(DOWN), "Dive"),
    "p": Command(Print(), "Print"),
    "h": Command(Halt(), "Halt"),
}
DIVE = TapeDialect(name="dive", title="<i>Dive", summary="", commands=COMMANDS, geometry=Wrapping)
"""


def add_kernels(share, python):
    """`older` has no previews, and `dive` starts in a plug-in's dialect."""
    info = share / "site/dive-1.dist-info"
    info.mkdir(parents=True)
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: dive\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[esokernel.dialects]\ndive = dive:DIVE\n")
    (info.parent / "dive.py").write_text(PLUGIN, encoding="utf-8")
    plugged = {**os.environ, "PYTHONPATH": str(info.parent)}
    install = python, "-m", "esokernel", "install", "--lang", "dive", "--prefix", share.parents[1]
    subprocess.run(install, env=plugged, check=True)
    dive = share / "kernels/esokernel-dive/kernel.json"
    spec = json.loads(dive.read_text())
    spec["env"]["PYTHONPATH"] = str(info.parent)
    dive.write_text(json.dumps(spec))
    older = share / "kernels/older/kernel.json"
    older.parent.mkdir()
    argv = [str(python), "-c", OLDER_KERNEL, "-f", "{connection_file}"]
    older.write_text(json.dumps({"argv": argv, "display_name": "Older", "language": "esokernel"}))


@pytest.fixture(
    scope="module",
    params=[
        "lab",
        *(pytest.param(each, marks=pytest.mark.slow) for each in ("notebook", "oldest")),
    ],
)
def open_editor(request, browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    share, python = folder / "share/jupyter", sys.executable
    if request.param == "oldest":
        python = environment_with(folder, *OLDEST)
    else:
        share_extension(share)
    add_kernels(share, python)
    (folder / "notebooks").mkdir()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_PATH", str(share))
        server = JupyterLab(folder / "notebooks", python, OVERRIDES)
    with server, browser.new_context(permissions=["clipboard-read", "clipboard-write"]) as window:
        editor = Editor(window.new_page())
        route = "notebooks" if request.param == "notebook" else "doc/tree"
        editor.file = server.open(editor.page, notebook_of("%lang eso2d"), route)
        yield editor


@pytest.fixture
def editor(open_editor):
    """In an esokernel that has answered, with grid mode off."""
    editor = open_editor
    if editor.kernel_name != "esokernel":
        editor.change_kernel("esokernel")
    editor.start("%lang eso2d")
    editor.grid_mode(False)
    yield editor
    errors, editor.errors = editor.errors, []
    assert errors == []
