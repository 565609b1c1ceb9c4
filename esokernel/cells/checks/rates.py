"""Whether two random programs give the same outputs at about the same rates.

Two right programs may use their random numbers differently, so their runs cannot be compared seed
by seed. Each runs on seeds of its own, and the two samples are held to three tests:

    one-sided outputs   one program often gives an output that the other never does
    single outputs      some output is much commoner in one sample: a coin that falls 2 to 1
    ranges              so are the outputs up to some point, in sorted order. This tells programs
                        apart whose outputs are too many to repeat, such as large random numbers

A test fails a program only if a right one would look so different with less than a given
probability, the significance. The seeds are fixed, so the result is the same on every run.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, islice
from typing import Literal, NamedTuple

from .printed import Printed

_MOST_FURTHER_RUNS = 10  # as a multiple of the sample's size


class Gap(NamedTuple):
    """How many runs of each program gave an output, or for a range any output up to it."""

    kind: Literal["output", "range"]
    output: Printed
    expected: int
    actual: int


class Sample(NamedTuple):
    outputs: Sequence[Printed]
    further: Iterator[Printed]  # the outputs of more runs, on new seeds


def find_gap(model: Sample, program: Sample, significance: float) -> Gap | None:
    """The samples must be of one size."""
    size, share = len(model.outputs), significance / 4
    expected, actual = Counter(model.outputs), Counter(program.outputs)
    if output := _one_sided(actual, expected, model.further, share):
        return Gap("output", output, 0, actual[output])
    if output := _one_sided(expected, actual, program.further, share):
        return Gap("output", output, expected[output], 0)
    outputs = sorted(expected | actual, key=lambda each: (len(each.start), each))
    singles = [Gap("output", each, expected[each], actual[each]) for each in outputs]
    expected_sums = accumulate(expected[each] for each in outputs)
    actual_sums = accumulate(actual[each] for each in outputs)
    ranges = [Gap("range", *each) for each in zip(outputs, expected_sums, actual_sums, strict=True)]
    for gaps in singles, ranges:
        widest = min(gaps, key=lambda gap: chance_of_gap(gap.expected, gap.actual, size))
        if chance_of_gap(widest.expected, widest.actual, size) < share / len(gaps):
            return widest
    return None


def _one_sided(
    ours: Counter[Printed],
    theirs: Counter[Printed],
    further: Iterator[Printed],
    significance: float,
) -> Printed | None:
    """Our commonest output that their sample lacks, if more of their runs bring nothing new."""
    lacking = Counter({output: count for output, count in ours.items() if output not in theirs})
    if not lacking:
        return None
    # If both programs are alike, a new output is as likely in their runs as in ours. That all k
    # of them fall in our n runs and none in their m has the probability (n / (n + m)) ** k.
    # Choosing m after seeing k adds to that, by far less than this factor of 100.
    ratio = (significance / 100) ** (-1 / lacking.total()) - 1
    if ratio > _MOST_FURTHER_RUNS:
        return None
    if all(output in theirs for output in islice(further, math.ceil(ratio * ours.total()))):
        return lacking.most_common(1)[0][0]
    return None


def chance_of_gap(first: int, second: int, size: int) -> float:
    """At most how likely two samples of one program are to differ so much in some count.

    This is Fisher's exact test, two-sided, with the tail bounded by a geometric series.
    """
    more, fewer = max(first, second), min(first, second)
    exactly = _log_choose(size, more) + _log_choose(size, fewer)
    exactly -= _log_choose(2 * size, more + fewer)
    next_term = (size - more) * fewer / ((more + 1) * (size - fewer + 1))
    return min(1, 2 * math.exp(exactly) / (1 - next_term))


def _log_choose(total: int, chosen: int) -> float:
    return math.lgamma(total + 1) - math.lgamma(chosen + 1) - math.lgamma(total - chosen + 1)
