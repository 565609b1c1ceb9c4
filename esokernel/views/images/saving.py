"""Writes the picture of a run to a file, whole or not at all."""

import os
import shutil
from collections.abc import Sequence
from pathlib import Path

from ...engine.files import PATH_ERRORS, cause_of
from ...engine.run import Run
from ..content import Options
from ..watch import Watch
from .errors import UnwritableFile
from .formats import format_of


def save(
    run: Run,
    name: str,
    advice: Sequence[str],
    steps: range | None = None,
    watches: Sequence[Watch] = (),
) -> None:
    """In the format that the extension names. Raises CannotSave."""
    options = Options(steps=steps, watches=tuple(watches), advice=advice, with_output=True)
    data = format_of(name)(run, options)
    try:
        _replace(Path(name).expanduser().resolve(), data)
    except PATH_ERRORS as error:
        folder = os.path.dirname(name)
        is_missing = folder and not os.path.exists(os.path.expanduser(folder))
        cause = f"there is no folder {folder}" if is_missing else cause_of(error)
        raise UnwritableFile(f"cannot write {name}: {cause}.") from None


def _replace(path: Path, data: bytes) -> None:
    """An earlier file stays as it is until the new one is complete."""
    if path.exists() and not path.is_file():  # a pipe or a device; a folder fails here
        path.write_bytes(data)
        return
    draft = path.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        draft.write_bytes(data)
        if path.exists():
            path.open("ab").close()  # fails if it is read-only, which renaming would ignore
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
