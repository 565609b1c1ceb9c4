"""Counts that copies share, and heat spread over cells."""

from collections import Counter

import pytest

from esokernel.engine.counts import Counts
from esokernel.engine.heat import Move, Segment, moves_within, visits

LEFTWARD = Segment((2, 9), (0, -1), 4, (3, 6))


def totals(counts):
    return sum((Counter({key: count}) for key, count in counts.items()), Counter())


def test_copies_count_on_independently():
    counts, copies = Counts(), []
    for number in range(40):
        counts.add(number % 7, number + 1)
        copies.append(counts.copy())
        copies[-1].add("own")
    for number, copy in enumerate(copies):
        added = (Counter({each % 7: each + 1}) for each in range(number + 1))
        assert totals(copy) == sum(added, Counter(own=1))
    assert len(counts) < 15


def test_a_full_count_goes_on_with_the_keys_that_it_has(monkeypatch):
    monkeypatch.setattr("esokernel.engine.counts.MAX_COUNTED_MOVES", 3)
    counts = Counts()
    for key in "abcda":
        counts.add(key)
    counts = counts.copy()
    for key in "bee":
        counts.add(key)
    assert totals(counts) == {"a": 2, "b": 2, "c": 1}


def test_only_the_cells_in_view_are_spread_out():
    heat = [(LEFTWARD, 5), (LEFTWARD._replace(start=(7, 9)), 1)]
    assert moves_within(heat, range(5), range(8)) == {
        Move((2, 7), (0, -1), (2, 6)): 5,
        Move((2, 6), (0, -1), (3, 6)): 5,
    }
    assert [move.place for move in moves_within(heat, range(5), range(9, 20))] == [(2, 9)]


@pytest.mark.parametrize("others", [0, 10])
@pytest.mark.parametrize(("column", "count"), [(5, 0), (6, 5), (9, 5), (10, 0)])
def test_visits_are_those_of_the_segments_own_cells(column, count, others):
    places = {(2, column), (1, 7), *((9, each) for each in range(others))}
    assert visits([(LEFTWARD, 5)], places) == count
