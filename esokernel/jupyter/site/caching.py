"""Keeps a browser's cache from hiding a new build, on a host that sends no caching headers."""

import hashlib
import json
import shutil
from pathlib import Path

from . import pyodide


def stage_extension(source: Path, loader: Path, target: Path) -> str:
    """Copy an extension, with its scripts in a folder whose name changes whenever they do.

    A page cannot make the browser revalidate a module that it imports. Returns the folder's name.
    """
    digest = hashlib.sha256(pyodide.VERSION.encode())  # Pyodide goes into that folder too
    for path in [loader, *sorted(source.rglob("*"))]:
        if path.is_file():
            digest.update(path.read_bytes())
    version = digest.hexdigest()[:10]

    unversioned = shutil.ignore_patterns("package.json", "loader.js", "schemas", "*.d.ts")
    shutil.copytree(source, target / version, ignore=unversioned)
    if (source / "schemas").is_dir():
        shutil.copytree(source / "schemas", target / "schemas")
    shutil.copyfile(loader, target / f"loader-{version}.js")
    manifest = json.loads((source / "package.json").read_bytes())
    build = manifest["jupyterlab"]["_build"]
    build.update(load=f"loader-{version}.js", extension=f"./{version}/{build['extension']}")
    (target / "package.json").write_text(json.dumps(manifest))
    return version


def revalidate_fetches(site: Path) -> None:
    """Have each of JupyterLite's pages ask the host whether a file that it fetches has changed."""
    script = Path(__file__).with_name("revalidate.js").read_bytes()
    for page in [site / "index.html", *site.glob("*/index.html")]:
        if page.parent.name != "files":  # a teacher's own page
            html = page.read_bytes().replace(b"<script", b"<script>%b</script><script" % script, 1)
            page.write_bytes(html)
