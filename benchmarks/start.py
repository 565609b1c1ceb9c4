"""The whole of `esokernel run` on hello world, against a peer or else a bare Python."""

import compileall
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import esokernel

from .options import Options
from .processes import CommandFailed, time_command
from .table import Row, Table, milliseconds, ratio
from .workloads import PROGRAMS, Workload

_HELLO = Workload("hello.e2d", PROGRAMS / "tape" / "hello.e2d", "eso2d")
_OUTPUT = "Hello, World!\n"
_RUNS = 5  # for each repeat, since one is short


def measure(options: Options) -> Table:
    def rows() -> Iterator[Row]:
        with tempfile.TemporaryDirectory() as folder:
            package = Path(folder, "esokernel")
            bytecode = shutil.ignore_patterns("__pycache__")
            shutil.copytree(Path(esokernel.__file__).parent, package, ignore=bytecode)
            try:
                yield _row("with no bytecode", Path(folder), options)
                compileall.compile_dir(package, quiet=1)
                yield _row("as pip installs it", Path(folder), options)
            except CommandFailed as failure:
                yield Row([_HELLO.name], str(failure))

    return Table(
        f"Start: the command on hello world. CPU time, the best of {_RUNS * options.repeat}.",
        ["package", "esokernel", "against", "its time", "ours / its"],
        rows(),
    )


def _row(name: str, folder: Path, options: Options) -> Row:
    command = [sys.executable, "-B", "-m", "esokernel", "run", str(_HELLO.path.resolve())]
    peer, bare = options.peer_for(_HELLO), [sys.executable, "-c", ""]
    ours, theirs = [], []
    for _ in range(_RUNS * options.repeat):
        seconds, output = time_command(command, cwd=folder)
        if output.decode() != _OUTPUT:
            raise CommandFailed("esokernel's output differs")
        ours.append(seconds)
        theirs.append(peer.seconds(_HELLO, _OUTPUT) if peer else time_command(bare).seconds)
    best, against = min(ours), min(theirs)
    title = peer.title if peer else "bare Python"
    return Row([name, milliseconds(best), title, milliseconds(against), ratio(best, against)])
