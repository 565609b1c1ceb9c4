"""The notebooks and other files that readers find in the site's file browser."""

import json
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path

from ...shipped import shipped
from .errors import SiteError

Contents = dict[str, Path]  # by path in the site


def gather_contents(sources: Sequence[Path], out: Path) -> Contents:
    """A file goes at the top of the site, and so does whatever a folder holds."""
    contents: Contents = {}
    for source in sources or _tutorials():
        if not source.exists():
            raise SiteError(f"There is no notebook or folder {source}.")
        top = source if source.is_dir() else source.parent
        for path in _files_in(source, out):
            name = path.relative_to(top).as_posix()
            if not contents.setdefault(name, path).samefile(path):
                raise SiteError(f"Both {contents[name]} and {path} would be {name} in the site.")
    if not contents:
        raise SiteError(f"There is nothing to put in the site in {', '.join(map(str, sources))}.")
    return contents


def _tutorials() -> list[Path]:
    notebooks = sorted(shipped("notebooks").glob("*.ipynb"))
    notebooks.sort(key=lambda path: path.stem != "tour")
    return [path for path in notebooks if kernel_of(path).startswith("esokernel")]


def _files_in(path: Path, out: Path) -> Iterator[Path]:
    """Skips hidden files, which are seldom meant for readers, and the site's own folder."""
    if path.is_file():
        yield path
    elif path.is_dir() and path.resolve() != out.resolve():
        for child in sorted(path.iterdir()):
            if not child.name.startswith(".") and child.name != "__pycache__":
                yield from _files_in(child, out)


def kernel_of(path: Path) -> str:
    """The name of a notebook's kernel. Empty if it names none, or if the file is no notebook."""
    if path.suffix != ".ipynb":
        return ""
    try:
        return str(json.loads(path.read_bytes())["metadata"].get("kernelspec", {}).get("name", ""))
    except OSError as error:
        raise SiteError(f"Cannot read {path}: {error.strerror}.") from None
    except (ValueError, LookupError, TypeError, AttributeError):
        raise SiteError(f"{path} is not a notebook, or it is damaged.") from None


def first_notebook(contents: Contents) -> str:
    """The notebook that opens on a first visit."""
    return next((name for name in contents if name.endswith(".ipynb")), "")


def copy_contents(contents: Contents, folder: Path) -> None:
    for name, path in contents.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, folder / name)
