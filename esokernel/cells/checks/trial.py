"""Runs one case of a check, beside its model if it has one."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, repeat
from time import perf_counter

from ...engine.limits import Limits
from ...engine.run import Run, execute
from ...views.coverage import Coverage
from ...views.report import headline
from ...views.text import clipped
from ..errors import quoted
from ..state import Program
from .case import MOST_STEPS, Case, CaseFailed, FaultyCheck, Mismatch, TimeRanOut
from .forbidden import forbidden_commands
from .judging import mismatches, unlike_model
from .long_loops import is_long_loop, with_loop_proven
from .printed import Printed
from .rates import Gap, compare

# The chance that a right program fails one line. Ten such lines stay under one in a million.
SIGNIFICANCE = 1e-7
# Seeds to try, over a line's cases, if the program is random but its model is not.
_SPOT_CHECKS = 200


class Trial:
    """`cases` is the number of cases in the check. `deadline` is a time of `perf_counter`."""

    def __init__(
        self, case: Case, cases: int, program: Program, coverage: Coverage, deadline: float
    ) -> None:
        self._case = case
        self._cases = cases
        self._program = program
        self._coverage = coverage
        self._deadline = deadline
        self._most_output = max(Limits().output or 0, 2 * len(case.output or ""))

    def run(self, model: Program | None) -> str:
        """Says how the case passed, or raises CaseFailed, FaultyCheck or TimeRanOut."""
        case = self._case
        if model is None:
            return headline(self._judged_run(case.seed))
        model_run = self._model_run(model, case.seed)
        if model_run.machine.console.draws:
            return self._compare_rates(model)
        expected = Printed.of(model_run, case.trim)
        run = self._judged_run(case.seed, expected)
        if run.machine.console.draws:  # a guess must not pass on one lucky seed
            for offset in range(1, max(2, _SPOT_CHECKS // self._cases)):
                self._judged_run(case.seed + offset, expected)
        return headline(run)

    def _compare_rates(self, model: Program) -> str:
        first_seeds: dict[Printed, int] = {}
        runs, gap = compare(
            self._model_outputs(model),
            self._program_outputs(first_seeds),
            SIGNIFICANCE / self._cases,
        )
        if gap:
            example = self._judged_run(first_seeds.get(gap.output, self._case.seed))
            raise CaseFailed([_in_words(gap, runs)], example)
        return f"like the model on {runs:,} seeds"

    def _program_outputs(self, first_seeds: dict[Printed, int]) -> Iterator[Printed]:
        """The program's output for each seed in turn. Records the first seed of each output."""
        for seed in count(self._case.seed):
            run = self._judged_run(seed)
            printed = Printed.of(run, self._case.trim)
            first_seeds.setdefault(printed, seed)
            yield from [printed] if run.machine.console.draws else repeat(printed)

    def _model_outputs(self, model: Program) -> Iterator[Printed]:
        """The model's seeds count down and the program's up, so the samples are independent."""
        for seed in count(self._case.seed - 1, -1):
            yield Printed.of(self._model_run(model, seed), self._case.trim)

    def _judged_run(self, seed: int, expected: Printed | None = None) -> Run:
        case = self._case
        run = self._execute(self._program, seed, case.max_steps)
        self._coverage.add(run)
        found = list(mismatches(case, run))
        if expected is not None:
            found += unlike_model(case, expected, run)
        if case.without:
            found += forbidden_commands(case.without, run, self._check_time)
        if found:
            raise CaseFailed(found, run)
        return run

    def _model_run(self, model: Program, seed: int) -> Run:
        case = self._case
        run = self._execute(model, seed, max(MOST_STEPS, case.max_steps))
        if run.ending.status != case.status:
            seeded = f" with seed {seed}" if run.machine.console.draws else ""
            cause = f": {run.ending.error.message}" if run.ending.error else "."
            raise FaultyCheck(
                f"the model {quoted(case.like or '')} must end as {case.status}, "
                f"but{seeded} its status is {run.ending.status} ({headline(run)}){cause}"
            )
        return run

    def _execute(self, program: Program, seed: int, max_steps: int) -> Run:
        self._check_time()
        limits = Limits(max_steps, self._deadline - perf_counter(), self._most_output)
        job = self._case.job(program, seed, limits)
        run = execute(job)
        if self._case.status == "limit" and is_long_loop(run):
            limits = replace(limits, seconds=self._deadline - perf_counter())
            run = execute(replace(job, limits=limits, detect_loops=False))
        if run.ending.status == "interrupted":
            raise KeyboardInterrupt
        if run.ending.limit == "seconds":
            raise TimeRanOut
        return with_loop_proven(run, self._check_time) if self._case.status == "looping" else run

    def _check_time(self) -> None:
        if perf_counter() > self._deadline:
            raise TimeRanOut


def _in_words(gap: Gap, runs: int) -> Mismatch:
    text = clipped(gap.output.unrolled(61), 60).replace("\n", "\\n")
    which = f'"{text}"' if gap.kind == "output" else f'"{text}" or anything shorter or earlier'
    expected = f"in about {_percent(gap.expected / runs)} of runs" if gap.expected else "never"
    actual = f"in {_percent(gap.actual / runs)}" if gap.actual else "never"
    counts = f"{gap.actual:,} of {runs:,} runs"
    return Mismatch(f"How often it prints {which}", expected, f"{actual} ({counts})")


def _percent(share: float) -> str:
    return f"{share:.0%}" if 0.05 < share < 0.95 or share == 1 else f"{share:.1%}"
