"""The site's folder, which changes only once a build has succeeded."""

import json
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from .errors import SiteError

# Marks a folder as ours, and lists what the last build put in it.
_MANIFEST = ".esokernel-site"
_BUILDING = ".esokernel-building-"


def refuse_foreign(out: Path) -> None:
    if not os.path.lexists(out) or (out / _MANIFEST).is_file():
        return
    if not out.is_dir():
        raise SiteError(f"{out} is not a folder. Name a new or empty folder.")
    if any(not path.name.startswith(_BUILDING) for path in out.iterdir()):
        raise SiteError(
            f"{out} holds files that `esokernel site` did not make. Name a new or empty folder."
        )


@contextmanager
def replacing(out: Path) -> Iterator[tuple[Path, Path]]:
    """Gives a folder in which to build the new site, and one for scratch files.

    Both are inside `out`, so that putting the site in place takes only renaming.
    """
    is_new = not out.exists()
    out.mkdir(parents=True, exist_ok=True)
    work = Path(tempfile.mkdtemp(prefix=_BUILDING, dir=out.resolve()))
    new, old, scratch = work / "new", work / "old", work / "scratch"
    try:
        for folder in new, old, scratch:
            folder.mkdir()
        yield new, scratch
        (new / _MANIFEST).write_text(json.dumps(sorted(os.listdir(new))))
        _swap(out, new, old)
    finally:
        shutil.rmtree(work)
        if is_new and not os.listdir(out):
            out.rmdir()


def _swap(out: Path, new: Path, old: Path) -> None:
    """What the user added beside the site, such as .git or CNAME, stays."""
    replaced = {*_built(out), *os.listdir(new)}
    moves = [(path, old / path.name) for path in out.iterdir() if path.name in replaced]
    moves += [(path, out / path.name) for path in new.iterdir()]
    with ExitStack() as undo:
        for source, target in moves:
            source.rename(target)
            undo.callback(target.rename, source)
        undo.pop_all()


def _built(out: Path) -> list[str]:
    try:
        return list(json.loads((out / _MANIFEST).read_bytes()))
    except (FileNotFoundError, ValueError):
        return []
