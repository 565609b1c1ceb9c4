"""`esokernel run`."""

import argparse
import os
import sys
from typing import Any

from ..advice import advise
from ..engine.console import Input
from ..engine.dialect import Dialect
from ..engine.files import read_file
from ..engine.limits import Limits
from ..engine.run import Job, Run, execute, refuse
from ..engine.runner import Terminal
from ..engine.source import Source
from ..engine.stops import SourceTooLarge
from ..languages.registry import UnknownDialect, dialect_of_file, find_dialect
from ..views.report import explanation
from ..views.text import visible
from .statuses import ERROR, INTERRUPTED, UNFINISHED, USAGE
from .streams import Streams


def add_to(commands: Any) -> None:
    run = commands.add_parser("run", help="run a program file", allow_abbrev=False)
    run.set_defaults(command=_run)
    run.add_argument("--lang", metavar="NAME", help="the dialect; by default the extension's")
    run.add_argument("--input", metavar="TEXT", help="the input, in place of standard input")
    run.add_argument("--seed", metavar="N", type=int, help="make a random program repeatable")
    run.add_argument("--max-steps", metavar="N", type=_count, help="stop after so many steps")
    run.add_argument("--no-loop-check", action="store_true", help="let an endless loop run on")
    run.add_argument("--json", action="store_true", help="print the result as one JSON object")
    run.add_argument(
        "--save",
        metavar="FILE",
        type=_image_file,
        action="append",
        default=[],
        help="write the run's picture as .svg, .png, .gif or .html",
    )
    run.add_argument(
        "--trace", metavar="FROM:TO", type=_step_range, help="the steps that --save shows"
    )
    run.add_argument("file", metavar="FILE", help="the program, or - for standard input")
    run.add_argument(
        "args",
        metavar="ARG",
        nargs="*",
        default=[],
        help="values for a stack language to start with",
    )


def _count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 100):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 0 up")
    return int(text)


def _step_range(text: str) -> range:
    first, colon, last = text.partition(":")
    if not colon:
        raise argparse.ArgumentTypeError("give the first and last step, as in 100:200")
    start = _count(first or "1")
    end = _count(last) if last else start + sys.maxsize // 2
    if not 1 <= start <= end:
        raise argparse.ArgumentTypeError("steps count from 1, and FROM cannot be after TO")
    return range(start, end + 1)


def _image_file(name: str) -> str:
    from ..views.images.errors import CannotSave
    from ..views.images.formats import format_of

    try:
        format_of(name)
    except CannotSave as error:
        raise argparse.ArgumentTypeError(visible(str(error))) from None
    return name


def _run(options: argparse.Namespace, streams: Streams) -> int:
    if options.trace and not options.save:
        streams.tell("esokernel: --trace chooses the steps of a picture, so it needs --save FILE.")
        return USAGE
    input = Input(ended=False) if options.input is None else Input(_text(options.input) + "\n")

    def ask() -> None:
        data = streams.read()
        input.data += data
        input.ended = not data

    try:
        text = streams.read_program() if options.file == "-" else read_file(options.file)
        source = Source.from_text(text, None if options.file == "-" else _text(options.file))
    except SourceTooLarge as stop:
        text, run = "", refuse(Job(_dialect(options), Source.from_text("")), stop)
    else:
        job = Job(
            _dialect(options),
            source,
            input,
            list(map(_text, options.args)),
            options.seed,
            limits=Limits(options.max_steps, None, None),
            detect_loops=not options.no_loop_check,
        )
        run = execute(job, Terminal(None if options.json else streams.write, ask), options.json)
    if run.ending.status != "interrupted":
        if options.json:
            streams.write(_as_json(run, text) + "\n")
        else:
            _explain(run, streams)
        # Only a stack language's note is printed, since it reports lost source or wrapped numbers.
        # A tape language's note describes the normal shaping of its grid.
        if run.job.dialect.has_stack and run.machine.note:
            streams.tell(visible(run.machine.note))
    saved = [_save(run, name, options.trace, streams) for name in options.save]
    return _exit_status(run) or (0 if all(saved) else ERROR)


def _dialect(options: argparse.Namespace) -> Dialect[Any]:
    dialect = dialect_of_file(options.file) if options.lang is None else find_dialect(options.lang)
    if dialect is None:
        raise UnknownDialect(
            f"The extension of {options.file} names no dialect. Choose one with --lang NAME."
        )
    return dialect


def _explain(run: Run, streams: Streams) -> None:
    if run.ending.status != "halted":
        streams.tell(explanation(run))
    for sentence in advise(run):
        streams.tell(visible(sentence))


def _exit_status(run: Run) -> int:
    statuses = {"halted": run.machine.exit_code or 0, "error": ERROR, "interrupted": INTERRUPTED}
    return statuses.get(run.ending.status, UNFINISHED)


def _as_json(run: Run, source: str) -> str:
    import json

    from ..api import Result

    # By default Python refuses to write an integer of more than 4,300 digits.
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    return json.dumps(Result(run, source).to_dict())


def _save(run: Run, name: str, steps: range | None, streams: Streams) -> bool:
    from ..views.images.errors import CannotSave
    from ..views.images.saving import save

    try:
        save(run, name, advise(run), steps)
    except CannotSave as error:
        streams.tell(f"esokernel: {visible(str(error))}")
        return False
    return True


def _text(argument: str) -> str:
    """An argument as UTF-8, even where the locale would read its bytes otherwise."""
    try:
        return os.fsencode(argument).decode()
    except UnicodeError:
        return argument
