"""The results of a cell's checks, with each difference made plain."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

from .html import Bundle, bundle
from .text import NEWLINE, SPACE, clipped, columns_taken, counted, visible, with_spaces_shown

_CONTEXT = 40
_MOST_ROWS = 200
_END = "■"
_SIGNS = {SPACE: "a space", NEWLINE: "a newline", _END: "the end of the text"}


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
        return cls(subject, *sides)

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
    check: str  # as it was written
    detail: str  # how its run ended
    differences: Sequence[Difference]

    @property
    def passed(self) -> bool:
        return not self.differences


def _tally(verdicts: Sequence[Verdict]) -> str:
    passed = sum(verdict.passed for verdict in verdicts)
    return f"{passed:,} of {counted(len(verdicts), 'check')} passed"


def check_table(verdicts: Sequence[Verdict]) -> Bundle:
    shown = verdicts
    if len(verdicts) > _MOST_ROWS:
        shown = sorted(verdicts, key=lambda verdict: verdict.passed)[:_MOST_ROWS]
    rows = [(visible(clipped(each.check, 200)), each) for each in shown]
    compared = "".join(
        "".join(found.expected + found.actual) for each in shown for found in each.differences
    )
    key = ", ".join(f"{sign} is {meaning}" for sign, meaning in _SIGNS.items() if sign in compared)
    notes = [f"{key}."] if key else []
    if len(shown) < len(verdicts):
        notes.append(f"{_MOST_ROWS} checks are shown, the failures first.")
    lines = [_tally(verdicts)]
    for check, verdict in rows:
        lines.append(f"{'✓ pass' if verdict.passed else '✕ FAIL'}  {check}  ({verdict.detail})")
        for subject, expected, actual in verdict.differences:
            lines += f"    {subject}", f"      expected  {''.join(expected)}"
            lines.append(f"      actual    {''.join(actual)}")
            if actual.mark:
                lines.append(f"{' ' * (16 + columns_taken(actual.before))}^")
    return bundle(
        "checks.html",
        "\n".join([*lines, *notes]),
        tally=_tally(verdicts),
        passed=all(verdict.passed for verdict in verdicts),
        rows=rows,
        notes=notes,
    )
