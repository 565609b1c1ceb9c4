"""A real JupyterLab on loopback, and notebooks opened in it."""

import json
import os
import secrets
import subprocess
import sys
import time
from pathlib import Path

import nbformat
from playwright.sync_api import expect
from prerequisites import PATIENCE

expect.set_options(timeout=PATIENCE * 1000)
SETTINGS = json.loads((Path(__file__).parents[2] / "lab-settings.json").read_text())


def notebook_of(*cells, kernel="esokernel"):
    metadata = {"kernelspec": {"name": kernel, "display_name": kernel}}
    return nbformat.v4.new_notebook(
        cells=list(map(nbformat.v4.new_code_cell, cells)), metadata=metadata
    )


class JupyterLab:
    def __init__(self, folder, python=sys.executable, overrides=SETTINGS, options=()):
        self.folder = folder
        self._token = secrets.token_hex()
        runtime, settings = folder / ".runtime", folder / ".settings"
        for plugin, values in overrides.items():
            path = settings / f"{plugin.replace(':', '/')}.jupyterlab-settings"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(json.dumps(values))
        defaults = [
            "--no-browser",
            "--allow-root",
            "--ip=127.0.0.1",
            "--port=0",
            f"--IdentityProvider.token={self._token}",
            "--LabApp.expose_app_in_browser=True",
            "--JupyterNotebookApp.expose_app_in_browser=True",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        ]
        options = options or ["--LabApp.extension_manager=readonly"]
        with (folder / ".log").open("w") as log:
            self._process = subprocess.Popen(
                [python, "-m", "jupyterlab", *defaults, *options],
                cwd=folder,
                env={
                    **os.environ,
                    "JUPYTER_RUNTIME_DIR": str(runtime),
                    "JUPYTERLAB_SETTINGS_DIR": str(settings),
                },
                stdout=log,
                stderr=log,
            )
        deadline = time.monotonic() + PATIENCE
        while not any(runtime.glob("jpserver-*-open.html")):
            assert self._process.poll() is None, (folder / ".log").read_text()
            assert time.monotonic() < deadline, "JupyterLab did not start"
            time.sleep(0.1)
        self._url = json.loads(next(runtime.glob("jpserver-*.json")).read_text())["url"]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._process.terminate()
        try:
            self._process.wait(15)
        except subprocess.TimeoutExpired:
            # With a request in flight, the server stops its kernels and then waits on a thread.
            self._process.kill()
            self._process.wait()

    def address(self, route):
        return f"{self._url}{route}?token={self._token}"

    def open(self, page, notebook, route="doc/tree"):
        """Returns the file, which nothing has signed. Notebook 7's route is "notebooks"."""
        path = self.folder / f"{secrets.token_hex(4)}.ipynb"
        nbformat.write(notebook, path)
        page.goto(self.address(f"{route}/{path.name}") + "&reset")
        expect(page.locator(".jp-Notebook .jp-Cell").first).to_be_visible()
        page.wait_for_function(
            "jupyterapp.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'",
            timeout=PATIENCE * 1000,
        )
        return path

    def run(self, page, *cells, kernel="esokernel"):
        """Run the cells in a new notebook, and return the locator of its cells."""
        self.path = self.open(page, notebook_of(*cells, kernel=kernel))
        command(page, "notebook:run-all-cells")
        return page.locator(".jp-Notebook .jp-CodeCell")


def command(page, name, **arguments):
    page.evaluate(
        "([name, args]) => { jupyterapp.commands.execute(name, args) }", [name, arguments]
    )
