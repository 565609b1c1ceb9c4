"""The `esokernel` command. Imports take most of a short run's time, so many are put off."""

import argparse
import gc
from collections.abc import Sequence

from ..engine.files import UnreadableFile
from ..languages.registry import UnknownDialect
from ..version import VERSION
from ..views.text import visible
from . import run, setup
from .statuses import CLOSED_PIPE, ERROR, INTERRUPTED, USAGE
from .streams import Streams


def main(arguments: Sequence[str] | None = None) -> int:
    gc.freeze()  # the garbage collector then skips the imported modules, which speeds the exit
    streams = Streams()
    options = _parser().parse_args(arguments)
    try:
        status: int = options.command(options, streams)
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        return CLOSED_PIPE
    except (UnknownDialect, UnreadableFile) as error:
        status, complaint = USAGE, str(error)
    except OSError as error:
        status = ERROR
        complaint = f"Cannot write {error.filename or 'the output'}: {error.strerror}."
    else:
        return status
    streams.tell(f"esokernel: {visible(complaint)}")
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="esokernel", description="Run esoteric programs, or set up their Jupyter kernel."
    )
    parser.add_argument("--version", action="version", version=f"esokernel {VERSION}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    run.add_to(commands)
    setup.add_to(commands)
    return parser
