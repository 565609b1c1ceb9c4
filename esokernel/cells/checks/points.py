"""Partial credit. Fractions keep it exact: in floats, 0.29 would round down to 0.28."""

import math
from collections.abc import Sequence
from fractions import Fraction

from .grading import Outcome


def score(points: str, outcomes: Sequence[Outcome]) -> str:
    """The lines share the points equally. The score is rounded down to two decimals."""
    share = sum(Fraction(each.passed, each.cases) for each in outcomes) / Fraction(len(outcomes))
    whole, hundredths = divmod(math.floor(Fraction(points) * share * 100), 100)
    return f"{whole}.{hundredths:02}".rstrip("0").rstrip(".")
