"""Tests whose results depend on the program alone."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import dropwhile
from time import perf_counter
from typing import Any, NamedTuple

from ..engine.console import Input
from ..engine.dialect import Dialect
from ..engine.limits import Limits
from ..engine.memory import Value
from ..engine.run import Job, Run, execute
from ..engine.source import Source
from ..views.checks import Difference, Verdict, first_difference
from ..views.report import explanation, headline
from ..views.text import clipped, counted, visible
from ..views.value_text import describe_value
from .errors import quoted, suggestion
from .parser import MagicLine
from .state import Program

_MOST_STEPS = 1_000_000
_SECONDS = 25  # nbgrader interrupts a cell after 30
_TIME, _OUTPUT = "Time", "Output"
_CONTEXT = 60  # characters of a long output on each side of the first difference


@dataclass(frozen=True)
class Check:
    line: MagicLine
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


class Mismatch(NamedTuple):
    subject: str
    expected: str
    actual: str


class Outcome(NamedTuple):
    check: Check
    ending: str
    mismatches: list[Mismatch]
    run: Run | None = None

    @property
    def verdict(self) -> Verdict:
        differences = [
            Difference.of_texts(*each) if each.subject == _OUTPUT else Difference.of_facts(*each)
            for each in self.mismatches
        ]
        return Verdict(self.check.line.argument, self.ending, differences)


def run_checks(
    checks: Sequence[Check], programs: Mapping[str, Program], own: Program | None
) -> list[Outcome]:
    """Only the first failure keeps its run, since each may hold a large memory."""
    deadline, has_run = perf_counter() + _SECONDS, False
    outcomes = []
    for check in checks:
        program = own if check.name is None else programs.get(check.name)
        if program is None:
            outcomes.append(_no_program(check, programs))
            continue
        outcome = _run_check(check, program, deadline - perf_counter())
        if outcome.run and outcome.mismatches and not has_run:
            has_run = True
        else:
            outcome = outcome._replace(run=None)
        outcomes.append(outcome)
    return outcomes


def failure_of(outcomes: Sequence[Outcome]) -> str:
    """With the first failure in full, since nbgrader's Validate shows nothing but the error."""
    failed = [each for each in outcomes if each.mismatches]
    sentences = [f"{len(failed):,} of {counted(len(outcomes), 'check')} failed."]
    if any(each.mismatches[0].subject == _TIME for each in failed):
        sentences.append("Time ran out.")
    sentences += map(_in_words, failed[0].mismatches)
    line = failed[0].check.line
    return f"{visible(' '.join(sentences))}\nLine {line.number}: {visible(clipped(line.line, 200))}"


def _in_words(mismatch: Mismatch) -> str:
    subject, expected, actual = mismatch
    if subject == _OUTPUT:
        start = max(0, first_difference(expected, actual) - _CONTEXT)
        expected, actual = (_excerpt(text, start) for text in (expected, actual))
    return f"{subject}: expected {expected}, actual {clipped(actual, 300).rstrip('.?')}."


def _excerpt(text: str, start: int) -> str:
    shown = clipped(text[start:], 2 * _CONTEXT).replace("\\", "\\\\").replace("\n", "\\n")
    return f'"…{shown}"' if start else f'"{shown}"'


def _no_program(check: Check, programs: Mapping[str, Program]) -> Outcome:
    name = check.name or ""
    advice = suggestion(name, programs) or f" Run the cell with %name {name} first."
    problem = f"no program is named {quoted(name)}.{advice}"
    return Outcome(check, "no result", [Mismatch("Program", "a program of that name", problem)])


def _run_check(check: Check, program: Program, seconds: float) -> Outcome:
    if seconds > 0:
        input = Input("" if check.input is None else check.input + "\n")
        room = max(Limits().output or 0, 2 * len(check.output or ""))
        limits = Limits(check.max_steps, seconds, room)
        run = execute(Job(*program, input, check.args, check.seed, limits=limits))
        if run.ending.status == "interrupted":
            raise KeyboardInterrupt
        if run.ending.limit != "seconds":
            return Outcome(check, headline(run), list(_mismatches(check, run)), run)
    late = Mismatch(_TIME, f"all of a cell's checks within {_SECONDS} s", "time ran out")
    return Outcome(check, "no result", [late])


def _mismatches(check: Check, run: Run) -> Iterator[Mismatch]:
    dialect, status = run.job.dialect, run.ending.status
    if check.lang and check.lang is not dialect:
        yield Mismatch("Dialect", check.lang.name, dialect.name)
    if status != check.status:
        yield Mismatch("Status", check.status, f"{status}. {explanation(run)}".split("\n")[0])
    if check.output is not None:
        expected, actual = _outputs(check.output, check.trim, run)
        if expected != actual:
            yield Mismatch(_OUTPUT, expected, actual)
    if check.accumulator is not None:
        found = run.machine.memory().accumulator
        if found != check.accumulator:
            yield Mismatch("Accumulator", describe_value(check.accumulator), describe_value(found))
    if check.max_size is not None and (size := _size(run.job.source)) > check.max_size:
        yield Mismatch("Size", f"at most {counted(check.max_size, 'character')}", f"{size:,}")


def _outputs(expected: str, trim: bool, run: Run) -> tuple[str, str]:
    """The two texts to compare. An endless output is unrolled as far as the expected one goes."""
    actual, lap = run.output, run.ending.loop.lap_output if run.ending.loop else ""
    if trim:
        expected = expected.strip()
    if not lap:
        return expected, actual.strip() if trim else actual
    actual += lap * (len(expected) // len(lap) + 2)
    return expected, (actual.lstrip() if trim else actual)[: len(expected)]


def _size(source: Source) -> int:
    """Comments at the end are free, since a student may type above nbgrader's stub."""
    rows = (line.rstrip() for line in reversed(source.lines))
    return len("\n".join(dropwhile(lambda row: row.lstrip()[:2] in ("", "%#"), rows)))
