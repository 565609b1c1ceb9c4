"""Runs all the checks of a cell, and scores them."""

from collections.abc import Sequence
from dataclasses import dataclass
from time import perf_counter

from ...engine.run import Run
from ...languages.registry import UnknownDialect
from ...views.coverage import Coverage
from ...views.report import headline
from ..errors import BadMagic
from .case import Case, CaseFailed, FaultyCheck, Mismatch, TimeRanOut
from .long_loops import is_long_loop
from .models import Programs
from .options import Check
from .trial import Trial
from .variables import combinations, label_of

SECONDS = 25  # nbgrader interrupts a cell after 30
MOST_RUNAWAYS = 5


@dataclass
class Outcome:
    """The result of one `%check` line."""

    check: Check
    passed: int = 0
    unrun: int = 0  # cases failed without a run, after too many reached the step limit
    ending: str = "no result"  # of the first failure's run, or else of the last run
    failed_case: Case | None = None  # the first
    mismatches: Sequence[Mismatch] = ()
    run: Run | None = None  # kept only for a cell's first failure, since it may hold much memory
    fault: str = ""
    ran_out_of_time: bool = False

    @property
    def cases(self) -> int:
        return self.check.cases

    @property
    def succeeded(self) -> bool:
        return self.passed == self.cases


class Grader:
    def __init__(self, programs: Programs, seconds: float = SECONDS) -> None:
        self.coverage: dict[str | None, Coverage] = {}  # by name; None is the cell's own program
        self._programs = programs
        self._deadline = perf_counter() + seconds
        self._has_kept_run = False

    def grade(self, check: Check) -> Outcome:
        outcome = Outcome(check)
        try:
            self._run_cases(outcome)
        except FaultyCheck as fault:
            outcome.fault = str(fault)
        except TimeRanOut:
            outcome.ran_out_of_time = True
        return outcome

    def _run_cases(self, outcome: Outcome) -> None:
        check, runaways = outcome.check, 0
        for done, values in enumerate(combinations(check.variables), 1):
            try:
                case = check.case(values)
                ending = self._run_case(check, case)
            except (BadMagic, UnknownDialect, FaultyCheck) as fault:
                where = f"for {label_of(values)}, " if values else ""
                raise FaultyCheck(f"{where}{fault}") from None
            except CaseFailed as failure:
                if outcome.failed_case is None:
                    self._record(outcome, case, failure)
                runaways += _ran_away(failure.run, case)
                if runaways == MOST_RUNAWAYS:
                    outcome.unrun = outcome.cases - done
                    return
            else:
                outcome.passed += 1
                if outcome.failed_case is None:
                    outcome.ending = ending

    def _run_case(self, check: Check, case: Case) -> str:
        model = None if case.like is None else self._programs.model(case.like)
        program = self._programs.tested(check.name)
        name = None if self._programs.is_own(check.name) else check.name
        coverage = self.coverage.setdefault(name, Coverage(program.dialect))
        return Trial(case, check.cases, program, coverage, self._deadline).run(model)

    def _record(self, outcome: Outcome, case: Case, failure: CaseFailed) -> None:
        outcome.failed_case, outcome.mismatches = case, failure.mismatches
        if run := failure.run:
            seed = f", with seed {run.seed}" if run.machine.console.draws else ""
            outcome.ending = headline(run) + seed
            if not self._has_kept_run:
                outcome.run, self._has_kept_run = run, True


def _ran_away(run: Run | None, case: Case) -> bool:
    """Whether the run reached a step limit that the case did not expect."""
    if run is None or case.status == "limit":
        return False
    return run.ending.limit == "steps" or (is_long_loop(run) and case.status != "looping")
