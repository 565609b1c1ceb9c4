"""What a cell of checks does in place of a run: grades, shows the table, and scores or fails."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from ...views.checks import Report, check_table
from ...views.coverage import CoverageView
from ..arguments import integer
from ..errors import BadMagic, CellError, quoted
from ..request import Context, Request
from ..running import advice_for, drawn
from ..typography import about_typography
from .grading import Grader, Outcome
from .models import Programs, names_given
from .options import Check
from .points import score
from .reporting import caption, failure_message, fault_message, verdict_of
from .variables import REFERENCE

# For each magic that a check ignores, the option of `%check` to use instead.
_IN_PLACE_OF = {"input": "--input", "args": "--args", "seed": "--seed", "limit": "--max-steps"}


def run_checks(
    checks: Sequence[Check], points: str | None, request: Request, context: Context
) -> None:
    """Grade the checks. Raises CellError if the cell fails. A score is the request's result."""
    for check in checks:
        if check.name is None and request.program is None:
            with check.line.blamed():
                raise BadMagic("name a program, or write one below the checks.")
    programs = Programs(context.state, request.program, names_given(request))
    if not any(programs.is_own(check.name) for check in checks):
        programs.hide_own()  # a program that its own cell does not test is there as a model
    grader = Grader(programs)
    outcomes = [grader.grade(check) for check in checks]
    is_faulty = any(each.fault for each in outcomes)
    is_late = any(each.ran_out_of_time for each in outcomes)
    earned = None if points is None or is_faulty or is_late else score(points, outcomes)
    report = Report(
        [verdict_of(each) for each in outcomes],
        score=f"{earned} of {points} point{'' if points == '1' else 's'}" if earned else "",
        warnings=list(_about_model(request, checks)),
        coverage=[
            CoverageView.of(name, coverage)
            for name, coverage in grader.coverage.items()
            if coverage.grid and not programs.is_secret(name)
        ],
    )
    context.frontend.display(check_table(report))
    if is_faulty:
        raise CellError(fault_message(outcomes), "FaultyCheck")
    if failed := [each for each in outcomes if not each.succeeded]:
        advice = list(_about_check(failed[0], request))
        for each in failed:
            if each.run and not programs.is_secret(each.check.name):
                advice = advice or advice_for(each.run, request)
                # A cell that succeeds has no error to carry the advice.
                if picture := drawn(each.run, request, [caption(each)], advice if earned else ()):
                    context.frontend.display(picture)
        if earned is None:
            raise CellError(failure_message(outcomes), "CheckFailed").with_advice(advice)
    if earned is not None:
        request.result = float(earned)


def _about_model(request: Request, checks: Sequence[Check]) -> Iterator[str]:
    models = {name for check in checks for name in check.texts.get("--like", ())}
    name = next((each for each in names_given(request) if each in models), None)
    if name and not request.names_dialect:
        yield (
            f"The model {quoted(name)} takes its dialect from an earlier cell, which could change "
            f"it. Add the line %%lang {request.dialect.name} beside its %name."
        )


def _about_check(failed: Outcome, request: Request) -> Iterator[str]:
    """Signs that the check is mistyped, and that the program may be right."""
    check, case = failed.check, failed.failed_case
    written, number = check.line.line, check.line.number
    unquoted = re.sub(r"""'[^']*'|"[^"]*\"""", lambda match: " " * len(match[0]), written)
    yield from about_typography(unquoted, number)
    for name in dict.fromkeys(each.name for each in request.cell.magics):
        if (option := _IN_PLACE_OF.get(name)) and option not in written:
            yield f"A check ignores %{name}. Use {option} on line {number}."
    used = REFERENCE.findall(written)
    for name, _ in check.variables:
        if name not in used:
            yield f"Line {number} has --for {name}, but none of its values has {{{name}}}."
    printed = failed.run.output if failed.run else ""
    if "\\n" in printed and "\\n" in written and "--raw" not in written:
        yield r"The program prints a backslash and an n. To expect those, add --raw."
    if case and isinstance(case.accumulator, tuple):
        with suppress(BadMagic):
            meant = integer("".join(map(chr, case.accumulator)))
            yield f"A number is digits alone, with no comma: write --accumulator {meant}"
