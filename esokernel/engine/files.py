"""Program files, in whatever encoding an editor saved them."""

import codecs
import os
from typing import BinaryIO

from .limits import MAX_SOURCE_BYTES
from .stops import SourceTooLarge

# A NUL in a name raises ValueError, and in pathlib an unknown ~user raises RuntimeError.
PATH_ERRORS = (OSError, ValueError, RuntimeError)
_SNIFFED = 8_000  # a NUL in this many characters means binary; a later one may be data


class UnreadableFile(Exception):
    """One line that names the file and the cause."""


def read_file(name: str) -> str:
    try:
        path = os.path.expanduser(name)  # pathlib would slow the command's start
        if os.path.isdir(path):
            raise UnreadableFile(f"{name} is a folder, not a program file.")
        with open(path, "rb") as stream:
            return read_stream(stream, name)
    except FileNotFoundError:
        raise UnreadableFile(f"There is no file {name}.") from None
    except PATH_ERRORS as error:
        raise UnreadableFile(f"Cannot read {name}: {cause_of(error)}.") from None


def cause_of(error: Exception) -> str:
    """The cause of one of PATH_ERRORS, in words."""
    return str(getattr(error, "strerror", None) or "that is not a file name").lower()


def read_stream(stream: BinaryIO, name: str) -> str:
    data = stream.read(MAX_SOURCE_BYTES + 1)
    if len(data) > MAX_SOURCE_BYTES:
        raise SourceTooLarge
    try:
        text = _decode(data)
    except UnicodeDecodeError:
        raise UnreadableFile(f"{name} starts as UTF-16 text, but is damaged.") from None
    if "\0" in text[:_SNIFFED]:
        raise UnreadableFile(
            f"{name} is not a text file: it holds NUL bytes. Save the program as UTF-8."
        )
    return text


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Windows-1252 leaves five bytes undefined. Like browsers, read them as control characters.
        known = {byte: bytes([byte]).decode("cp1252", "ignore") or byte for byte in range(128, 160)}
        return data.decode("latin-1").translate(known)
