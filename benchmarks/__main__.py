"""The benchmark's command line."""

import argparse
import platform
import shlex
import sys
from collections.abc import Callable
from pathlib import Path

from esokernel.languages.registry import UnknownDialect, find_dialect

from .kernels import kernels
from .peers import Peer
from .race import race
from .scaling import scaling
from .table import Table
from .waits import stepping_back, stopping
from .workloads import load

_HERE = Path(__file__).parent
_SHARED = _HERE.parents[1] / "shared"
_FOLDERS = [_SHARED / "workloads", _SHARED / "published", _HERE / "programs"]
_PARTS = ["speed", "scaling", "debugger", "stopping", "kernel"]


def _peer(text: str) -> Peer:
    name, _, command = text.partition("=")
    if not command.strip():
        raise argparse.ArgumentTypeError("write it as DIALECT=COMMAND")
    try:
        return Peer(find_dialect(name).name, shlex.split(command))
    except UnknownDialect as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m benchmarks", description="Measure esokernel.")
    parser.add_argument(
        "folders",
        nargs="*",
        type=Path,
        metavar="FOLDER",
        help="programs with an index.json, as in benchmarks/programs. Given one, only speed runs",
    )
    parser.add_argument(
        "--peer",
        action="append",
        default=[],
        type=_peer,
        metavar="DIALECT=COMMAND",
        help="an interpreter to race, which gets the file as its last argument",
    )
    parser.add_argument("--only", action="append", choices=_PARTS, help="a part to run")
    parser.add_argument("--repeat", type=int, default=3, help="runs to take the best of")
    return parser


def main(arguments: list[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.repeat < 1:
        parser.error("--repeat must be 1 or more")
    try:
        folders = options.folders or filter(Path.is_dir, _FOLDERS)
        workloads = [workload for folder in folders for workload in load(folder)]
    except (OSError, ValueError, KeyError) as error:
        parser.error(f"cannot read the workloads ({type(error).__name__}: {error})")
    peers = {peer.lang: peer for peer in options.peer}
    parts: dict[str, Callable[[], Table]] = {
        "speed": lambda: race(workloads, peers, options.repeat),
        "scaling": lambda: scaling(options.repeat),
        "debugger": stepping_back,
        "stopping": lambda: stopping(options.repeat),
        "kernel": lambda: kernels(options.repeat),
    }
    print(f"Python {platform.python_version()} on {platform.system()} {platform.machine()}")
    chosen = options.only or (["speed"] if options.folders else _PARTS)
    sound = [parts[name]().show() for name in chosen]
    return 0 if all(sound) else 1


if __name__ == "__main__":
    sys.exit(main())
