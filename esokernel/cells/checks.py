"""%check: tests whose results depend on the program alone."""

import re
import shlex
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from time import perf_counter
from typing import Any, NamedTuple

from ..engine.console import Input
from ..engine.dialect import Dialect
from ..engine.limits import Limits
from ..engine.memory import Value
from ..engine.run import Job, Run, execute
from ..engine.source import Source
from ..languages.registry import find_dialect
from ..views.checks import Difference, Verdict
from ..views.memory import describe_value
from ..views.report import explanation, headline
from ..views.text import counted
from .errors import quoted, suggestion
from .parser import BadMagic, Magic
from .settings import count, integer, one_of

STATUSES = ("halted", "looping", "limit", "error")
_MOST_STEPS = 1_000_000
_TIME = "Time"
_SECONDS = 25  # nbgrader interrupts a cell after 30


class Program(NamedTuple):
    dialect: Dialect[Any]
    source: Source


def _text(value: str) -> str:
    return value.replace("\\n", "\n")


def _arguments(value: str) -> list[str]:
    try:
        return shlex.split(_text(value))
    except ValueError:
        raise BadMagic("a quote within --args is never closed.") from None


def _value(value: str) -> Value:
    return integer(value) if re.fullmatch(r"[-+]?[0-9]+", value) else tuple(map(ord, _text(value)))


class Option(NamedTuple):
    placeholder: str
    help: str
    read: Callable[[str], object] | None  # None for a flag


OPTIONS = {
    "--input": Option("TEXT", "The program's input, with a final newline added", _text),
    "--args": Option("'A B'", "The program's arguments", _arguments),
    "--seed": Option("N", "The seed for random commands; 0 by default", integer),
    "--lang": Option("NAME", "The dialect that the program must be in", find_dialect),
    "--output": Option("TEXT", "What it must print, or begin with if it loops", _text),
    "--trim": Option("", "Ignore whitespace at both ends of the output", None),
    "--accumulator": Option("N", "The accumulator, or the top of the stack, at the end", _value),
    "--status": Option(
        "STATUS", f"How it must end: {', '.join(STATUSES)}", lambda word: one_of(word, STATUSES)
    ),
    "--max-steps": Option("N", "The most steps that it may take; a million by default", count),
    "--max-size": Option("N", "The most characters that the program may have", count),
}


@dataclass(frozen=True)
class Check:
    written: str
    name: str | None = None
    input: str | None = None
    args: Sequence[str] = ()
    seed: int = 0
    lang: Dialect[Any] | None = None
    output: str | None = None
    trim: bool = False
    accumulator: Value | None = None
    status: str = "halted"
    max_steps: int = _MOST_STEPS
    max_size: int | None = None


def parse_check(magic: Magic) -> Check:
    """By hand, because argparse takes a value such as "-1 " for an option."""
    fields: dict[str, Any] = {}
    # A shell would drop the backslash of an unquoted \n.
    protected = re.sub(r"""('[^']*'|"(?:\\.|[^"\\])*")|\\(.)""", _keep_newline, magic.line)
    words = Magic(magic.name, protected, magic.number, magic.lasts).words()[::-1]
    while words:
        word = words.pop()
        if not word.startswith("-") and "name" not in fields:
            fields["name"] = word
            continue
        flag, equals, value = word.partition("=")
        if flag not in OPTIONS:
            advice = suggestion(flag, OPTIONS) or " Quote a value that has spaces."
            raise BadMagic(f"there is no option {quoted(flag)}.{advice}")
        key, read = flag[2:].replace("-", "_"), OPTIONS[flag].read
        if read is None and equals:
            raise BadMagic(f"{flag} takes no value.")
        if read and not equals:
            if not words:
                raise BadMagic(f"{flag} needs a value.")
            value = words.pop()
        while key == "args" and words and not words[-1].startswith("--"):
            value += f" {shlex.quote(words.pop())}"
        if key == "input" and key in fields:
            value = f"{fields[key]}\n{value}"
        fields[key] = read(value) if read else True
    return Check(magic.argument, **fields)


def _keep_newline(match: re.Match[str]) -> str:
    return "\\\\n" if match[2] == "n" else match[0]


def run_checks(
    checks: Sequence[Check], programs: Mapping[str, Program], own: Program | None
) -> list[Verdict]:
    deadline, verdicts = perf_counter() + _SECONDS, []
    for check in checks:
        program = own if check.name is None else programs.get(check.name)
        if program is None:
            name = check.name or ""
            advice = suggestion(name, programs) or f" Run the cell with %name {name} first."
            problem = f"no program is named {quoted(name)}.{advice}"
            verdicts.append(_not_run(check, "Program", "a program of that name", problem))
        else:
            verdicts.append(_run_check(check, program, deadline - perf_counter()))
    return verdicts


def failure_of(verdicts: Sequence[Verdict]) -> str:
    """Why the cell fails, if it does."""
    failed = [verdict for verdict in verdicts if not verdict.passed]
    late = any(verdict.differences[0].subject == _TIME for verdict in failed)
    message = f"{len(failed):,} of {counted(len(verdicts), 'check')} failed."
    return message + " Time ran out." * late if failed else ""


def _not_run(check: Check, subject: str, expected: str, actual: str) -> Verdict:
    return Verdict(check.written, "no result", [Difference.of_facts(subject, expected, actual)])


def _run_check(check: Check, program: Program, seconds: float) -> Verdict:
    if seconds > 0:
        input = Input("" if check.input is None else check.input + "\n")
        room = max(Limits().output or 0, 2 * len(check.output or ""))
        limits = Limits(check.max_steps, seconds, room)
        run = execute(Job(*program, input, check.args, check.seed, limits=limits))
        if run.ending.status == "interrupted":
            raise KeyboardInterrupt
        if run.ending.limit != "seconds":
            return Verdict(check.written, headline(run), list(_differences(check, run)))
    return _not_run(check, _TIME, f"all of a cell's checks within {_SECONDS} s", "time ran out")


def _differences(check: Check, run: Run) -> Iterator[Difference]:
    dialect, facts = run.job.dialect, Difference.of_facts
    if check.lang and check.lang is not dialect:
        yield facts("Dialect", check.lang.name, dialect.name)
    if run.ending.status != check.status:
        yield facts(
            "Status", check.status, f"{run.ending.status}. {explanation(run)}".split("\n")[0]
        )
    if check.output is not None:
        expected, actual = _outputs(check.output, check.trim, run)
        if expected != actual:
            yield Difference.of_texts("Output", expected, actual)
    if check.accumulator is not None:
        found = run.machine.memory().accumulator
        if found != check.accumulator:
            yield facts("Accumulator", describe_value(check.accumulator), describe_value(found))
    size = len("\n".join(line.rstrip() for line in run.job.source.lines))
    if check.max_size is not None and size > check.max_size:
        yield facts("Size", f"at most {counted(check.max_size, 'character')}", f"{size:,}")


def _outputs(expected: str, trim: bool, run: Run) -> tuple[str, str]:
    """The two texts to compare. An endless output is unrolled as far as the expected one goes."""
    actual, lap = run.output, run.ending.loop.lap_output if run.ending.loop else ""
    if trim:
        expected = expected.strip()
    if not lap:
        return expected, actual.strip() if trim else actual
    actual += lap * (len(expected) // len(lap) + 2)
    return expected, (actual.lstrip() if trim else actual)[: len(expected)]
