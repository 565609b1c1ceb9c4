"""%name, %check and %points. The package `cells/checks` reads and runs the checks."""

import re

from ...engine.limits import Limits
from ...engine.run import Job
from ..checks.case import MOST_STEPS, Case
from ..checks.models import keep_program, names_given
from ..checks.options import OPTIONS, STATUSES, Check, parse_check
from ..errors import BadMagic, quoted
from ..parser import MagicLine
from ..request import Context, Request
from .settings import dialect_names
from .table import Completions, Typing, always, magic, words

_VALUES: dict[str, Completions] = {
    "--lang": dialect_names,
    "--like": lambda typing: typing.state.programs,
    "--status": words(*STATUSES),
}


@magic(
    "%name NAME",
    "Keep the program under a name, for %check and %run",
    completions=lambda typing: typing.state.programs,
    needs_program=always,
)
def name_program(line: MagicLine, request: Request) -> None:
    if not re.fullmatch(r"[^\s-]\S*", line.argument):
        raise BadMagic("give one word that does not start with '-', as in %name double.")

    def keep(context: Context) -> None:
        keep_program(line.argument, request, context, among_checks=_has_checks(request))

    request.effects.append(keep)
    request.may_ask = False


def _completions(typing: Typing) -> list[str]:
    if not typing.earlier:
        return [*typing.state.programs, *OPTIONS]
    flag = typing.earlier[-1]
    if flag in OPTIONS and OPTIONS[flag].placeholder:
        return list(_VALUES.get(flag, words())(typing))
    return list(OPTIONS)


@magic(
    "%check [NAME] OPTIONS",
    "Test the named program, or else this cell's",
    details=[(f"{flag} {each.placeholder}", each.help) for flag, each in OPTIONS.items()],
    completions=_completions,
    needs_program=lambda line: line.argument[:1] in ("-", ""),
    claims=["run"],
    shares_with=["check"],
)
def add_check(line: MagicLine, request: Request) -> None:
    _checks_of(request).checks.append(parse_check(line))


@magic("%points N", "Give this cell's checks partial credit, out of N", needs_program=always)
def give_points(line: MagicLine, request: Request) -> None:
    if not re.fullmatch(r"[0-9]{1,9}(\.[0-9]{1,9})?|\.[0-9]{1,9}", line.argument):
        given = f", and not {quoted(line.argument)}" if line.argument else ""
        raise BadMagic(f"give the cell's points as a number such as 3 or 1.5{given}.")
    if not _has_checks(request):
        raise BadMagic("this cell has no %check to earn them.")
    checks = _checks_of(request)
    if checks.points is not None and float(checks.points) != float(line.argument):
        raise BadMagic(f"this cell has %points {checks.points} already.")
    checks.points = line.argument


class _CellOfChecks:
    """Gathers a cell's checks, and runs them in place of its program."""

    def __init__(self, request: Request) -> None:
        self.checks: list[Check] = []
        self.points: str | None = None
        self._request = request

    def __call__(self, context: Context) -> None:
        from ..checks.action import run_checks  # the kernel starts sooner without it

        run_checks(self.checks, self.points, self._request, context)


def first_own_case(request: Request) -> tuple[Case, Job] | None:
    """The first case that runs the cell's own program, as the one tested or as the model."""
    if not isinstance(request.action, _CellOfChecks) or (program := request.program) is None:
        return None
    names = names_given(request)
    for check in request.action.checks:
        case, is_tested = check.first_case(), check.name in (None, *names)
        if is_tested or case.like in names:
            limits = Limits(case.max_steps if is_tested else max(MOST_STEPS, case.max_steps))
            return case, case.job(program, case.seed, limits)
    return None


def _has_checks(request: Request) -> bool:
    return any(each.name == "check" for each in request.cell.magics)


def _checks_of(request: Request) -> _CellOfChecks:
    if not isinstance(request.action, _CellOfChecks):
        request.action = _CellOfChecks(request)
    return request.action
