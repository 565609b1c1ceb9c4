"""The benchmark's command line."""

import argparse
import platform
import shlex
import sys
from importlib import import_module
from pathlib import Path

from .options import Options
from .peers import Peer, plain_peers
from .workloads import PROGRAMS, load

# Each is a module here, with a function `measure(options) -> Table`.
_PARTS = [
    "speed",
    "start",
    "drawing",
    "kernel",
    "scaling",
    "debugger",
    "stopping",
    "editor",
    "site",
    "hub",
]


def _peer(text: str) -> tuple[str, Peer]:
    name, _, command = text.partition("=")
    if not command.strip():
        raise argparse.ArgumentTypeError("write it as DIALECT=COMMAND")
    try:
        peer = Peer.of(name, shlex.split(command))
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return peer.lang, peer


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
        help="an interpreter to race. It gets the file and its arguments last, "
        "or in place of {file} and {args}",
    )
    parser.add_argument("--only", action="append", choices=_PARTS, help="a part to run")
    parser.add_argument("--repeat", type=int, default=3, help="runs to take the best of")
    return parser


def main(arguments: list[str] | None = None) -> int:
    parser = _parser()
    given = parser.parse_args(arguments)
    if given.repeat < 1:
        parser.error("--repeat must be 1 or more")
    try:
        folders = given.folders or [index.parent for index in sorted(PROGRAMS.glob("*/index.json"))]
        workloads = [workload for folder in folders for workload in load(folder)]
    except (OSError, ValueError, KeyError) as error:
        parser.error(f"cannot read the workloads ({type(error).__name__}: {error})")
    options = Options(given.repeat, workloads, plain_peers() | dict(given.peer))
    print(f"Python {platform.python_version()} on {platform.system()} {platform.machine()}")
    parts = given.only or (["speed"] if given.folders else _PARTS)
    sound = [import_module(f".{part}", __package__).measure(options).show() for part in parts]
    return 0 if all(sound) else 1


if __name__ == "__main__":
    sys.exit(main())
