import os
import signal
import sys
from pathlib import Path

import pytest
from clients import Kernel
from lab import JupyterLab
from prerequisites import PATIENCE, unavailable

from benchmarks.hosting import NoBrowser, chromium


def pytest_configure():
    # A shell's background job ignores Ctrl-C, and kernels would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session", autouse=True)
def isolated_jupyter(tmp_path_factory):
    """This environment's kernels and commands, and none of the user's Jupyter settings."""
    home = tmp_path_factory.mktemp("jupyter")
    with pytest.MonkeyPatch.context() as patch:
        for name in "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR":
            patch.setenv(name, str(home / name.lower()))
        patch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
        yield


@pytest.fixture(scope="module")
def running_kernel(tmp_path_factory):
    with Kernel(cwd=tmp_path_factory.mktemp("kernel")) as kernel:
        yield kernel


@pytest.fixture
def kernel(running_kernel):
    """Shared within a file, and put back to the defaults for each test, in Eso2D."""
    reset = running_kernel.run(
        "%lang eso2d\n%state reset\n%state fresh\n%view full\n%seed none\n"
        "%limit steps=none seconds=10 output=100000"
    )
    assert reset.ok, reset.error
    return running_kernel


@pytest.fixture(scope="module")
def browser():
    try:
        with chromium() as browser:
            yield browser
    except NoBrowser as error:
        unavailable(error)


@pytest.fixture
def page(browser):
    """A page on which any uncaught error of a script fails the test."""
    page, errors = browser.new_page(viewport={"width": 1200, "height": 1400}), []
    page.set_default_timeout(PATIENCE * 1000)
    page.on("pageerror", lambda error: errors.append(error))
    yield page
    page.close()
    # JupyterLab's own errors come from its own files.
    assert [error for error in errors if "/static/lab/" not in (error.stack or "")] == []


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    with JupyterLab(tmp_path_factory.mktemp("lab")) as server:
        yield server
