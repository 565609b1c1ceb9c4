"""--like for random programs: whole cells, and then the statistics alone."""

import random
import re
from fractions import Fraction
from itertools import count
from math import comb

import pytest
from in_process import run_cells

from esokernel.cells.checks import rates, trial
from esokernel.cells.checks.printed import Printed
from esokernel.cells.checks.trial import SIGNIFICANCE


def like(program, model, options=""):
    return run_cells(
        f"%lang labyrinth\n%name model\n{model}", f"%check --like model {options}\n{program}"
    )


def test_a_mirrored_coin_passes():
    shown = like("R2%!nQ", "R2%nQ", "--seed 3")
    assert (shown.error, "like the model on " in shown.table) == ("", True)


def test_a_coin_that_falls_two_to_one_fails_in_the_same_way_every_time():
    first, second = (like("R3%!nQ", "R2%nQ") for _ in range(2))
    assert "How often it prints" in first.error
    assert (first.error, first.table) == (second.error, second.table)


def test_a_constant_is_no_coin():
    error = like("0nQ", "R2%nQ").error
    assert re.search(r'prints "1": expected in about [45].% of runs, actual never', error)


def test_a_failure_on_one_seed_in_a_hundred_is_found_and_its_seed_given():
    shown = like("1R100%/,R2%nQ", "R2%nQ")
    assert "Status: expected halted, actual error" in shown.error
    assert ", with seed " in shown.table


def test_a_model_that_fails_on_some_seeds_is_faulty():
    shown = like("0nQ", "1R100%/,R2%nQ")
    assert (shown.kind, "with seed -" in shown.error) == ("FaultyCheck", True)


@pytest.mark.parametrize("answer", "01")
def test_a_guess_does_not_pass_for_a_model_that_is_certain(answer):
    assert like("R2%nQ", f"{answer}nQ").kind == "CheckFailed"
    assert like(f"R,{answer}nQ", f"{answer}nQ").error == ""


def test_a_lines_cases_share_a_chance_of_failing_that_is_under_one_in_a_million(monkeypatch):
    chances = []

    def compare(model, program, significance):
        chances.append(significance)
        return rates.Comparison(0, None)

    monkeypatch.setattr(trial, "compare", compare)
    like("R2%nQ", "R2%nQ", "--for n=1..50")
    assert len(chances) == 50 and sum(chances) < 1e-6


def coin(heads):
    return lambda draw: "H" if draw.random() < heads else "T"


def uniform(values):
    return lambda draw: str(draw.randrange(values))


def sometimes(share, rare, usual):
    return lambda draw: rare(draw) if draw.random() < share else usual(draw)


def gaps(model, program, trials, significance=SIGNIFICANCE):
    draw = random.Random(0)

    def outputs(output):
        return (Printed(output(draw)) for _ in count())

    found = (rates.compare(outputs(model), outputs(program), significance) for _ in range(trials))
    return sum(each.gap is not None for each in found)


RIGHT = [coin(1 / 2), coin(1 / 100), uniform(6), uniform(256), uniform(2**31)]


@pytest.mark.parametrize("both", RIGHT)
def test_equal_programs_pass(both):
    assert gaps(both, both, 3) == 0


@pytest.mark.parametrize("both", RIGHT)
def test_equal_programs_fail_no_more_often_than_the_significance_allows(both, monkeypatch):
    monkeypatch.setattr(rates, "STAGES", {30: 0, 60: 1})
    assert gaps(both, both, 200, significance=0.05) <= 10


@pytest.mark.parametrize(
    ("model", "program"),
    [
        (coin(1 / 2), coin(2 / 3)),
        (coin(1 / 2), sometimes(0.01, lambda _: "edge", coin(1 / 2))),
        (coin(0.01), coin(0)),
        (uniform(6), uniform(5)),
        (uniform(6), sometimes(1 / 7, lambda _: "3", uniform(6))),
        (uniform(256), uniform(200)),
        (uniform(2**31), uniform(2**30)),
        (uniform(2**31), uniform(1)),
    ],
)
def test_unequal_programs_fail(model, program):
    assert gaps(model, program, 5) == 5


def test_the_bound_is_never_under_fishers_exact_test_and_is_close_in_the_tail():
    size = 40
    for more in range(size + 1):
        for fewer in range(more):
            total = more + fewer
            ways = sum(comb(size, k) * comb(size, total - k) for k in range(more, total + 1))
            exact = min(1, 2 * Fraction(ways, comb(2 * size, total)))
            bound = rates.chance_of_gap(fewer, more, size)
            assert exact <= bound * (1 + 1e-9)
            assert exact > 1e-3 or bound < 1.1 * exact
