"""The results of a cell's checks, with each difference made plain."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Literal, NamedTuple

from .coverage import CoverageView
from .html import Bundle, bundle
from .text import NEWLINE, SPACE, clipped, columns_taken, counted, visible, with_spaces_shown

_CONTEXT = 40
_MOST_ROWS = 200
_OPEN_PASSES = 5  # further passing rows are folded
_END = "■"
_SIGNS = {SPACE: "a space", NEWLINE: "a newline", _END: "the end of the text"}
_RESULTS = {"pass": "✓ pass", "fail": "✕ FAIL", "fault": "▲ FAULT"}


def first_difference(expected: str, actual: str) -> int:
    return sum(takewhile(bool, map(str.__eq__, expected, actual)))


class Side(NamedTuple):
    """One side of a comparison, split around the first character that differs."""

    before: str
    mark: str
    after: str


class Difference(NamedTuple):
    subject: str
    expected: Side
    actual: Side

    @classmethod
    def of_facts(cls, subject: str, expected: str, actual: str) -> "Difference":
        sides = (Side(visible(clipped(each, 300)), "", "") for each in (expected, actual))
        return cls(visible(subject), *sides)

    @classmethod
    def of_texts(cls, subject: str, expected: str, actual: str) -> "Difference":
        at = first_difference(expected, actual)
        start = max(0, at - _CONTEXT)

        def side(text: str) -> Side:
            return Side(
                ("…" if start else "") + with_spaces_shown(text[start:at]),
                with_spaces_shown(text[at : at + 1]) or _END,
                with_spaces_shown(clipped(text[at + 1 :], _CONTEXT)),
            )

        return cls(f"{subject}, from character {at + 1:,}", side(expected), side(actual))


@dataclass(frozen=True)
class Verdict:
    """One row of the table."""

    check: str  # as it was written
    result: Literal["pass", "fail", "fault"]
    detail: str  # how its run ended, or how many of its cases passed
    differences: Sequence[Difference] = ()
    failed_case: str = ""  # which of many cases the differences belong to
    fault: str = ""
    note: str = ""
    hint: str = ""

    def made_visible(self) -> "Verdict":
        return replace(
            self,
            check=visible(clipped(self.check, 200)),
            failed_case=visible(clipped(self.failed_case, 300)),
            fault=visible(clipped(self.fault, 600)),
            hint=visible(clipped(self.hint, 1_000), keep_lines=True),
        )


class Report(NamedTuple):
    verdicts: Sequence[Verdict]
    score: str = ""
    warnings: Sequence[str] = ()
    coverage: Sequence[CoverageView] = ()


def check_table(report: Report) -> Bundle:
    verdicts = report.verdicts
    passes = [index for index, each in enumerate(verdicts) if each.result == "pass"]
    failures = [index for index, each in enumerate(verdicts) if each.result != "pass"]
    rows, folded = (
        [verdicts[index].made_visible() for index in indexes]
        for indexes in (
            sorted(passes[:_OPEN_PASSES] + failures[:_MOST_ROWS]),
            passes[_OPEN_PASSES:][:_MOST_ROWS],
        )
    )
    tally = f"{len(passes):,} of {counted(len(verdicts), 'check')} passed"
    headline = f"{tally}, for {report.score}" if report.score else tally
    fold = f"{counted(len(passes) - _OPEN_PASSES, 'more check')} passed" if folded else ""
    warnings = [visible(each) for each in report.warnings]
    notes = _key(rows)
    if len(failures) > _MOST_ROWS:
        notes.append(f"The first {_MOST_ROWS} failures are shown.")
    lines = [headline, *warnings, *(line for each in rows for line in _plain_row(each))]
    lines += [f"✓ {fold}"] if fold else []
    lines += *notes, *map(_plain_coverage, report.coverage)
    return bundle(
        "checks.html",
        "\n".join(lines),
        headline=headline,
        passed=not failures,
        warnings=warnings,
        rows=rows,
        fold=fold,
        folded=folded,
        is_fold_cut=len(passes) > _OPEN_PASSES + _MOST_ROWS,
        notes=notes,
        coverage=report.coverage,
    )


def _key(rows: Sequence[Verdict]) -> list[str]:
    compared = "".join(
        "".join(found.expected + found.actual) for each in rows for found in each.differences
    )
    key = ", ".join(f"{sign} is {meaning}" for sign, meaning in _SIGNS.items() if sign in compared)
    return [f"{key}."] if key else []


def _plain_row(verdict: Verdict) -> Iterator[str]:
    yield f"{_RESULTS[verdict.result]}  {verdict.check}  ({verdict.detail})"
    yield from (f"    {each}" for each in (verdict.fault, verdict.failed_case) if each)
    for subject, expected, actual in verdict.differences:
        yield f"    {subject}"
        yield f"      expected  {''.join(expected)}"
        yield f"      actual    {''.join(actual)}"
        if actual.mark:
            yield f"{' ' * (16 + columns_taken(actual.before))}^"
    if verdict.note:
        yield f"    {verdict.note}"
    if verdict.hint:
        yield f"    Hint: {verdict.hint}"


def _plain_coverage(view: CoverageView) -> str:
    missed = f" The first that never ran is at {view.first_missed}." if view.first_missed else ""
    return view.sentence + missed
