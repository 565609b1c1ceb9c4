"""Type, run and play in Firefox: in JupyterLab, and on the site."""

import shutil
from importlib.util import find_spec

import nbformat
import pytest
from lab import JupyterLab, notebook_of
from prerequisites import PATIENCE, free_port, unavailable

from benchmarks.hosting import Host

pytestmark = pytest.mark.slow
# With no DNS and no proxy, Firefox reaches nothing but the test's own server.
PREFERENCES = {"network.dns.disabled": True, "network.proxy.type": 0}
IS_IDLE = (
    "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"
)
SHIFT, ENTER = "\ue008", "\ue006"  # WebDriver's codes


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    """Playwright drives only its own build of Firefox, so this uses Mozilla's driver."""
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    if not (program and find_spec("marionette_driver")):
        unavailable("Firefox or marionette-driver is not installed")
    from marionette_driver.marionette import Marionette

    folder = tmp_path_factory.mktemp("firefox")
    driver = Marionette(
        bin=program,
        port=free_port(),
        headless=True,
        prefs=PREFERENCES,
        workspace=str(folder),
        gecko_log=str(folder / "log"),
        startup_timeout=PATIENCE,
    )
    try:
        driver.start_session()
        driver.set_window_rect(width=1200, height=1400)
        driver.timeout.implicit = PATIENCE
        yield driver
    finally:
        driver.cleanup()


def type_run_and_play(firefox, address):
    from marionette_driver import Wait
    from marionette_driver.errors import TimeoutException

    def find(selector):
        return firefox.find_element("css selector", selector)

    def wait_for(expression, *arguments):
        def holds(_):
            return firefox.execute_script(f"return {expression}", arguments, sandbox=None)

        try:
            Wait(firefox, PATIENCE).until(holds)
        except TimeoutException:
            page = firefox.execute_script("return document.body.innerText")
            pytest.fail(f"Not {expression} with {arguments}. {firefox.get_url()} shows:\n{page}")

    def wait_for_text(selector, text):
        wait_for(
            "document.querySelector(arguments[0])?.textContent.includes(arguments[1])",
            selector,
            text,
        )

    def keys():
        return firefox.actions.sequence("key", "keyboard")

    firefox.navigate(address)
    wait_for(f"{IS_IDLE} && !document.querySelector('#jupyterlab-splash')")
    find(".jp-CodeCell .cm-content").click()
    keys().send_keys(f"%lang eso2d{ENTER}2,v{ENTER}@#<").perform()
    wait_for_text(".esoedit-status", "halted after 6 steps")
    wait_for("document.querySelector('.esoedit-band')?.getBoundingClientRect().width > 0")

    keys().key_down(SHIFT).send_keys(ENTER).key_up(SHIFT).perform()
    wait_for_text(".eso-headline", "halted after 6 steps")
    wait_for_text('.jp-OutputArea [data-mime-type$=".stdout"]', "b")

    # The steps pass too quickly to look for each, so the page keeps a list of them.
    firefox.execute_script(
        """window.told = [];
        const line = document.querySelector(".eso-narration");
        new MutationObserver(() => told.push(line.textContent))
            .observe(line, { childList: true, subtree: true, characterData: true });""",
        sandbox=None,
    )
    find('.eso-picture button[aria-label^="Play"]').click()
    wait_for("told.some(text => text.startsWith('Step 6 of 6'))")
    wait_for("new Set(told).size > 1")  # a busy browser may skip some steps


def test_in_jupyterlab(firefox, tmp_path):
    nbformat.write(notebook_of(""), tmp_path / "empty.ipynb")
    with JupyterLab(tmp_path) as lab:
        type_run_and_play(firefox, lab.address("doc/tree/empty.ipynb"))
        firefox.execute_script("return jupyterapp.shell.currentWidget.context.save()", sandbox=None)
        firefox.navigate("about:blank")


def test_on_the_site(firefox, small_site):
    with Host(small_site.parent) as host:
        type_run_and_play(firefox, f"{host.url}/site/")
