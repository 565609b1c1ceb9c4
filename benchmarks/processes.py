"""The CPU time of a command, which other work on the computer changes far less than the clock's."""

import os
import resource
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple


class CommandFailed(Exception):
    """It did not run the program, or printed something else."""


class Finished(NamedTuple):
    seconds: float
    output: bytes


def time_command(command: Sequence[str], input: str = "", cwd: Path | None = None) -> Finished:
    """Its input and output are files, and buffered, which is the quickest for any interpreter."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as sink:
        source.write(input.encode())
        source.seek(0)
        before = _children_seconds()
        try:
            status = subprocess.call(command, stdin=source, stdout=sink, cwd=cwd, env=environment)
        except OSError as error:
            raise CommandFailed(f"{command[0]} did not start: {error}") from None
        if status:
            raise CommandFailed(f"{command[0]} exited with status {status}")
        sink.seek(0)
        return Finished(_children_seconds() - before, sink.read())


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
