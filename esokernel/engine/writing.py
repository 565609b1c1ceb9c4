"""Writes a file whole or not at all. If the disk fills up, the old file is as it was."""

import os
import shutil
from pathlib import Path

from .files import cause_of


def write_whole(name: str, data: bytes, *, append: bool = False) -> None:
    """Raises one of `files.PATH_ERRORS`."""
    given = Path(name).expanduser()
    path = given.resolve()
    if given.exists() and not given.is_file():  # a pipe or a device; a folder fails here
        given.write_bytes(data)
    elif not path.exists():
        _write_and_rename(path, data)
    elif append or not _can_be_replaced(path):
        _write_in_place(path, data, append)
    else:
        path.open("ab").close()  # fails if the file is read-only, which a rename would ignore
        _write_and_rename(path, data)


def why_unwritten(name: str, error: Exception) -> str:
    """The message for an error that `write_whole` raised."""
    folder = os.path.dirname(name)
    is_missing = folder and not os.path.exists(os.path.expanduser(folder))
    cause = f"there is no folder {folder}" if is_missing else cause_of(error)
    return f"cannot write {name}: {cause}."


def _can_be_replaced(path: Path) -> bool:
    """A rename needs a writable folder, and would lose a file's owner and its other links."""
    status = path.stat()
    is_ours = not hasattr(os, "geteuid") or status.st_uid == os.geteuid()
    return is_ours and status.st_nlink <= 1 and os.access(path.parent, os.W_OK)


def _write_and_rename(path: Path, data: bytes) -> None:
    draft = path.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        draft.write_bytes(data)
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _write_in_place(path: Path, data: bytes, append: bool) -> None:
    """Overwrite or append. Nothing is truncated until the end, so a failed write can be undone."""
    size = path.stat().st_size
    start = size if append else 0
    with path.open("r+b", buffering=0) as file:
        overwritten = b"" if append else file.read(len(data))
        try:
            _write_at(file.fileno(), start, data)
        except BaseException:
            reached = file.tell()
            file.truncate(size)
            _write_at(file.fileno(), start, overwritten[:reached])
            raise
        if not append:
            file.truncate(len(data))


def _write_at(descriptor: int, start: int, data: bytes) -> None:
    os.lseek(descriptor, start, os.SEEK_SET)
    rest = memoryview(data)
    while rest:
        rest = rest[os.write(descriptor, rest) :]
