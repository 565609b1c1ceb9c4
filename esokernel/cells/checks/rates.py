"""Whether two random programs give the same outputs at about the same rates.

Two right programs may use their random numbers differently, so their runs cannot be compared seed
by seed. Each runs on seeds of its own, and the two samples are held to three tests:

    one-sided outputs   one program often gives an output that the other never does
    single outputs      some output is much commoner in one sample: a coin that falls 2 to 1
    ranges              the outputs up to some point in sorted order are much commoner in one
                        sample. This catches outputs that seldom repeat, like large random numbers

The tests share a significance: the probability with which a right program may fail any of them.
The samples grow in stages, and stop growing once they are clearly alike or clearly unlike.
"""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, islice
from typing import Literal, NamedTuple

from .printed import Printed

# The size of each sample, and the difference in rates under which the programs pass at that size.
# A coin that falls 2 to 1 is over four standard deviations from passing at any of them.
STAGES = {500: 0.03, 1_000: 0.05, 2_000: 1.0}
_TESTS = 4  # in each stage, since one-sided outputs are looked for on both sides
_MOST_FURTHER_RUNS = 20_000


class Gap(NamedTuple):
    """How many runs of each program gave an output, or for a range any output up to it."""

    kind: Literal["output", "range"]
    output: Printed
    expected: int
    actual: int


class Comparison(NamedTuple):
    runs: int  # of each program
    gap: Gap | None  # None if the programs are alike


def compare(
    model: Iterator[Printed], program: Iterator[Printed], significance: float
) -> Comparison:
    """Compare two programs. Each iterator gives the outputs of endless independent runs."""
    share = significance / len(STAGES) / _TESTS
    expected, actual = Counter[Printed](), Counter[Printed]()
    for size, close_enough in STAGES.items():
        actual.update(islice(program, size - actual.total()))
        expected.update(islice(model, size - expected.total()))
        if output := _one_sided(actual, expected, model, share):
            return Comparison(size, Gap("output", output, 0, actual[output]))
        if output := _one_sided(expected, actual, program, share):
            return Comparison(size, Gap("output", output, expected[output], 0))
        singles, ranges = _gaps(expected, actual)
        for gaps in singles, ranges:
            surest = min(gaps, key=lambda gap: chance_of_gap(gap.expected, gap.actual, size))
            if chance_of_gap(surest.expected, surest.actual, size) < share / len(gaps):
                return Comparison(size, surest)
        widest = max(abs(gap.expected - gap.actual) for gap in singles + ranges)
        if widest < close_enough * size and expected.keys() == actual.keys():
            break
    return Comparison(size, None)


def _gaps(expected: Counter[Printed], actual: Counter[Printed]) -> tuple[list[Gap], list[Gap]]:
    """The gaps for single outputs and for ranges. Shorter outputs sort first, as numbers do."""
    outputs = sorted(expected | actual, key=lambda each: (len(each.start), each))
    sums = (accumulate([counts[each] for each in outputs]) for counts in (expected, actual))
    return (
        [Gap("output", each, expected[each], actual[each]) for each in outputs],
        [Gap("range", *each) for each in zip(outputs, *sums, strict=True)],
    )


def _one_sided(
    ours: Counter[Printed],
    theirs: Counter[Printed],
    further: Iterator[Printed],
    significance: float,
) -> Printed | None:
    """The commonest output in `ours` that `theirs` lacks, or None.

    It is None too if the other program's `further` runs give any output that `theirs` lacks.
    """
    lacking = Counter({output: count for output, count in ours.items() if output not in theirs})
    if not lacking:
        return None
    # If both programs are alike, an output that `theirs` lacks is as likely in the further runs as
    # in ours. The probability that all k such outputs fall in our n runs, and none in m further
    # ones, is (n / (n + m)) ** k. Choosing m after seeing k raises that by far less than this
    # factor of 100.
    runs = math.ceil(ours.total() * ((significance / 100) ** (-1 / lacking.total()) - 1))
    if runs > _MOST_FURTHER_RUNS:
        return None
    if all(output in theirs for output in islice(further, runs)):
        return lacking.most_common(1)[0][0]
    return None


def chance_of_gap(first: int, second: int, size: int) -> float:
    """An upper bound on the probability that two samples of one program differ this much.

    This is Fisher's exact test, two-sided, with the tail bounded by a geometric series.
    """
    more, fewer = max(first, second), min(first, second)
    exactly = _log_choose(size, more) + _log_choose(size, fewer)
    exactly -= _log_choose(2 * size, more + fewer)
    next_term = (size - more) * fewer / ((more + 1) * (size - fewer + 1))
    return min(1, 2 * math.exp(exactly) / (1 - next_term))


def _log_choose(total: int, chosen: int) -> float:
    return math.lgamma(total + 1) - math.lgamma(chosen + 1) - math.lgamma(total - chosen + 1)
