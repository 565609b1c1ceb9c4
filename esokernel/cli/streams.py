"""The command's standard streams, any of which may be closed."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..engine.files import UnreadableFile, cause_of, read_stream
from ..views.text import without_surrogates


class Streams:
    def __init__(self) -> None:
        self._mid_line = False
        if sys.stderr is None:  # print and argparse would fall back on standard output
            sys.stderr = open(os.devnull, "w")  # noqa: SIM115

    def read(self) -> bytes:
        """The input that has arrived, or nothing once it has ended."""
        with _reading():
            return os.read(0, 65536) if sys.stdin else b""

    def read_program(self) -> str:
        with _reading():
            if sys.stdin is None:
                raise OSError(errno.EBADF, "standard input is closed")
            return read_stream(sys.stdin.buffer, "Standard input")

    def write(self, text: str) -> None:
        """Always UTF-8, since no other encoding can hold all that a program may print."""
        if sys.stdout is None:
            raise OSError(errno.EBADF, "standard output is closed")
        self._mid_line = not text.endswith("\n")
        try:
            sys.stdout.buffer.write(without_surrogates(text).encode())
            sys.stdout.buffer.flush()
        except OSError:
            _discard(sys.stdout.fileno())
            raise

    def tell(self, message: str) -> None:
        """Write to standard error, on a new line if the output goes to the same place."""
        with suppress(OSError):
            if self._mid_line and os.path.sameopenfile(1, 2):
                message, self._mid_line = f"\n{message}", False
        try:
            print(message, file=sys.stderr, flush=True)
        except OSError:
            _discard(sys.stderr.fileno())


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise UnreadableFile(f"Cannot read standard input: {cause_of(error)}.") from None


def _discard(descriptor: int) -> None:
    """Silence a failed stream, or Python would report the failure again when it flushes on exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
