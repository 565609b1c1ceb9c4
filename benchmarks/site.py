"""The site: what a reader fetches and waits for before the first output."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from time import perf_counter
from urllib.parse import urlencode

from playwright.sync_api import BrowserContext

from esokernel.jupyter.site.build import build_site
from esokernel.jupyter.site.errors import SiteError

from .hosting import Host, NoBrowser, chromium
from .options import Options
from .table import Row, Table, megabytes

_LINK = "repl/index.html?" + urlencode({"kernel": "esokernel", "code": "%lang eso2d\n2#@"})
_PATIENCE = 120_000  # milliseconds


def measure(options: Options) -> Table:
    def rows() -> Iterator[Row]:
        try:
            with tempfile.TemporaryDirectory() as folder, chromium() as browser:
                build_site(folder, [], None, lambda _: None)
                with Host(Path(folder)) as host:
                    for name, path in ("the tour", ""), ("a shared link", _LINK):
                        visits = [
                            _visit(browser.new_context(), host, path) for _ in range(options.repeat)
                        ]
                        seconds, size = min(visits)
                        yield Row([name, megabytes(size), f"{seconds:.1f} s"])
        except (NoBrowser, SiteError) as error:
            yield Row(["the site"], str(error))

    return Table(
        f"Site: a first visit, up to its first output. The best of {options.repeat}, in Chromium, "
        "from a host on loopback that compresses nothing.",
        ["page", "fetched", "time"],
        rows(),
    )


def _visit(profile: BrowserContext, host: Host, path: str) -> tuple[float, int]:
    with profile:
        profile.set_default_timeout(_PATIENCE)
        page = profile.new_page()
        host.sent.clear()
        began = perf_counter()
        page.goto(f"{host.url}/{path}")
        if not path:  # a link runs its cell by itself
            page.get_by_text("The kernel is loading").wait_for()
            page.locator(".jp-CodeCell .cm-content").first.click()
            page.keyboard.press("Shift+Enter")
        page.locator(".jp-OutputArea", has_text="halted after").first.wait_for()
        return perf_counter() - began, sum(host.sent)
