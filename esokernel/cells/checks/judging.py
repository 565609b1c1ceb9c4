"""Compares one run with what its case expects."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, repeat, zip_longest

from ...engine.memory import Value, own_accumulators
from ...engine.run import Run
from ...engine.size import program_size
from ...views.report import explanation
from ...views.text import counted
from ...views.value_text import describe_value
from .case import Case, Mismatch
from .printed import Printed, unroll_together

_FRACTION = re.compile(r"[-+]?([0-9]*\.[0-9]+(e[-+]?[0-9]+)?|[0-9]+e-[0-9]+)")
_SHOWN_VALUES = 8  # of a tape or a stack, on each side of the first difference


def mismatches(case: Case, run: Run) -> Iterator[Mismatch]:
    """How a run differs from its case. `--like` and `--without` are judged elsewhere."""
    dialect, status = run.job.dialect, run.ending.status
    if case.lang and case.lang is not dialect:
        yield Mismatch("Dialect", case.lang.name, dialect.name)
    if status != case.status:
        yield Mismatch("Status", case.status, f"{status}. {explanation(run)}".split("\n")[0])
    if case.output is not None:
        expected = case.output.strip() if case.trim else case.output
        actual = _output_to_compare(run, case.trim, len(expected))
        if expected != actual:
            yield Mismatch("Output", expected, actual, is_text=True)
    if (case.accumulator, case.tape, case.stack) != (None, None, None):
        yield from _memory_mismatches(case, run)
    if case.max_size is not None and (size := program_size(run.job.source)) > case.max_size:
        yield Mismatch("Size", f"at most {counted(case.max_size, 'character')}", f"{size:,}")


def unlike_model(case: Case, expected: Printed, run: Run) -> Iterator[Mismatch]:
    """The mismatch, if any, between a run's output and `expected`, which the model printed."""
    wanted, found = unroll_together(expected, Printed.of(run, case.trim))
    if case.status == "limit" and wanted and found:
        # Each run was cut off at a limit of its own, so only the common part can be compared.
        wanted, found = wanted[: len(found)], found[: len(wanted)]
    if wanted != found:
        yield Mismatch("Output", wanted, found, is_text=True)


def _output_to_compare(run: Run, trim: bool, length: int) -> str:
    """An endless output is unrolled to the length of the expected one."""
    loop = run.ending.loop
    if not (loop and loop.lap_output):
        return run.output.strip() if trim else run.output
    endless = run.output + loop.lap_output * (length // len(loop.lap_output) + 2)
    return (endless.lstrip() if trim else endless)[:length]


def _memory_mismatches(case: Case, run: Run) -> Iterator[Mismatch]:
    memory, dialect = run.machine.memory(), run.job.dialect
    if case.accumulator is not None and not _is_value(case.accumulator, memory.accumulator):
        expected = describe_value(_read_like(case.accumulator, memory.accumulator))
        yield Mismatch("Accumulator", expected, describe_value(memory.accumulator))
    if case.tape is not None:
        tape = _without_last_zeros(case.tape)
        if dialect.has_stack or dialect.name in own_accumulators(memory):
            yield Mismatch("Tape", _listed(tape), f"none, since {dialect.title} has no tape")
        else:
            yield from _differing("Tape", "cell", 0, tape, _without_last_zeros(memory.tape))
    if case.stack is not None:
        if dialect.has_stack:
            yield from _differing("Stack", "value", 1, case.stack, memory.stack)
        else:
            yield Mismatch(
                "Stack", _listed(case.stack), f"none, since {dialect.title} has no stack"
            )


def _without_last_zeros(tape: Sequence[int]) -> Sequence[int]:
    return bytes(tape).rstrip(b"\0")


def _read_like(expected: Value, found: Value | None) -> Value:
    """Read an expected word such as 2.5 as a string if `found` is one, and else as a number."""
    if isinstance(expected, tuple) and not isinstance(found, tuple):
        text = "".join(map(chr, expected))
        return float(text) if _FRACTION.fullmatch(text) else expected
    return expected


def _is_value(expected: Value | None, found: Value | None) -> bool:
    return expected is not None and _read_like(expected, found) == found


def _differing(
    subject: str, item: str, first_number: int, expected: Sequence[Value], actual: Sequence[Value]
) -> Iterator[Mismatch]:
    for at, (wanted, found) in enumerate(zip_longest(expected, actual)):
        if not _is_value(wanted, found):
            pairs = zip(expected, chain(actual, repeat(None)), strict=False)
            shown = [_read_like(*pair) for pair in pairs]
            where = f"{subject} (first difference at {item} {at + first_number:,})"
            yield Mismatch(where, _listed(shown, at), _listed(actual, at))
            return


def _listed(values: Sequence[Value], around: int = 0) -> str:
    start, stop = max(0, around - _SHOWN_VALUES), around + _SHOWN_VALUES + 1
    words = [describe_value(each) for each in values[start:stop]]
    return " ".join(["…"] * (start > 0) + words + ["…"] * (stop < len(values))) or "empty"
