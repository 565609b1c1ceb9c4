"""Outcomes in words: as rows of the table, and as the cell's error."""

from collections.abc import Iterator, Sequence

from ...views.checks import Difference, Verdict, first_difference
from ...views.text import clipped, counted, visible
from .case import Mismatch
from .grading import MOST_RUNAWAYS, SECONDS, Outcome

_CONTEXT = 60  # characters of a long output on each side of the first difference
_MOST_HINTS = 10
_LATE = Mismatch("Time", f"all of a cell's checks within {SECONDS} s", "time ran out")


def verdict_of(outcome: Outcome) -> Verdict:
    check, case = outcome.check, outcome.failed_case
    if outcome.fault:
        return Verdict(check.summary, "fault", "no result", fault=_about_fault(outcome))
    detail, failed_case = outcome.ending, ""
    if check.variables:
        detail = _cases_passed(outcome)
        failed_case = f"First failure: {case.label} ({outcome.ending})" if case else ""
    return Verdict(
        check.summary,
        "pass" if outcome.succeeded else "fail",
        detail,
        [
            (Difference.of_texts if each.is_text else Difference.of_facts)(*each[:3])
            for each in _mismatches(outcome)
        ],
        failed_case,
        note=_about_unrun(outcome),
        hint=case.hint if case else "",
    )


def caption(outcome: Outcome) -> str:
    """The caption for the picture of a check's first failing run."""
    case = outcome.failed_case
    values = f", for {case.label}" if case and case.label else ""
    return f"This is the first run that failed a check{values}."


def fault_message(outcomes: Sequence[Outcome]) -> str:
    faulty = next(each for each in outcomes if each.fault)
    return f"{visible(_about_fault(faulty))}\n{_place(faulty)}"


def failure_message(outcomes: Sequence[Outcome]) -> str:
    """The cell's error, with the first failure in full: nbgrader's Validate shows nothing else."""
    failed = [each for each in outcomes if not each.succeeded]
    first = failed[0]
    sentences = [f"{len(failed):,} of {counted(len(outcomes), 'check')} failed."]
    if any(each.ran_out_of_time for each in failed):
        sentences.append("Time ran out.")
    if first.failed_case and first.failed_case.label:
        sentences.append(f"{_cases_passed(first)}, and the first failure is for")
        sentences.append(f"{first.failed_case.label}.")
    sentences += *map(_in_words, _mismatches(first)), _about_unrun(first)
    return "\n".join([visible(" ".join(sentences).strip()), _place(first), *_hints(failed)])


def _mismatches(outcome: Outcome) -> list[Mismatch]:
    return [*outcome.mismatches, *[_LATE] * outcome.ran_out_of_time]


def _cases_passed(outcome: Outcome) -> str:
    return f"{outcome.passed:,} of {counted(outcome.cases, 'case')} passed"


def _about_fault(outcome: Outcome) -> str:
    return f"This is a fault of the check, and not of your program: {outcome.fault}"


def _about_unrun(outcome: Outcome) -> str:
    if not outcome.unrun:
        return ""
    unrun = counted(outcome.unrun, "more case")
    return f"{MOST_RUNAWAYS} cases reached the step limit, so {unrun} failed without being run."


def _place(outcome: Outcome) -> str:
    check = outcome.check
    return f"Line {check.line.number}: {visible(clipped(f'%check {check.summary}'.strip(), 200))}"


def _hints(failed: Sequence[Outcome]) -> Iterator[str]:
    hints = dict.fromkeys(each.failed_case.hint for each in failed if each.failed_case)
    for hint in list(filter(None, hints))[:_MOST_HINTS]:
        yield f"Hint: {visible(clipped(hint, 1_000), keep_lines=True)}"


def _in_words(mismatch: Mismatch) -> str:
    subject, expected, actual, is_text = mismatch
    if is_text:
        start = max(0, first_difference(expected, actual) - _CONTEXT)
        expected, actual = (_excerpt(text, start) for text in (expected, actual))
    return f"{subject}: expected {expected}, actual {clipped(actual, 300).rstrip('.?')}."


def _excerpt(text: str, start: int) -> str:
    shown = clipped(text[start:], 2 * _CONTEXT).replace("\\", "\\\\").replace("\n", "\\n")
    return f'"…{shown}"' if start else f'"{shown}"'
