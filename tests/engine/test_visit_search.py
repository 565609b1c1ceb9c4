"""Skipping from visit to visit finds what stepping finds."""

import pytest

from esokernel.engine.history import History, replay
from esokernel.engine.places import BadPlace, find_places
from esokernel.engine.run import Job
from esokernel.engine.source import Source
from esokernel.engine.visit_search import before_last_visits, visits_to
from esokernel.languages.registry import find_dialect

UNTIL = 4000
PLACES = [
    ("eso2d", ">,=v\n   }\n   ,\n   {\n^  <", "}"),  # rare, with equal gaps
    ("eso2d", ">,=v\n   }\n   ,\n   {\n^  <", (1, 1)),  # on every lap, and at step 1
    ("eso2d", ">?v\n^<?v\n^ <?*\n^  <", "*"),  # at random gaps
    ("eso2d", ",,>,<", (1, 2)),  # never again
    ("labyrinth-zig", "0>X-o-v\n ^--XJ<\nQz9.<", "X"),
    ("labyrinth", ">99z1,v\n^     <", "1"),  # a cursor sleeps beside it
]


def start(lang, source, written):
    dialect = find_dialect(lang)
    machine = Job(dialect, Source.from_text(source), seed=1).start()
    return machine, find_places(written, dialect, machine.grid)


def by_stepping(places, machine):
    found = []
    while machine.steps < UNTIL:
        steps = [each for each in machine.report_step() if each.category != "asleep"]
        found += [(machine.steps, each) for each in steps if each.cursor.place in places]
    return found


def by_skipping(places, machine, until=UNTIL):
    return [(at.steps, each) for at, steps in visits_to(places, machine, until) for each in steps]


@pytest.mark.parametrize("case", PLACES)
def test_skipping_finds_the_visits_that_stepping_finds(case):
    machine, places = start(*case)
    expected = by_stepping(places, machine.copy())
    assert by_skipping(places, machine.copy()) == expected
    last = expected[-1][0]
    assert by_skipping(places, machine.copy(), last) == expected
    assert by_skipping(places, machine, last - 1) == [each for each in expected if each[0] < last]


@pytest.mark.parametrize("case", PLACES)
def test_the_last_visits_are_found_without_the_others(case):
    machine, places = start(*case)
    expected, history = by_stepping(places, machine.copy()), History(machine)
    for step in 1000, 3000, 3990:
        history.save(replay(machine, step))
    found = by_skipping(places, before_last_visits(places, history, UNTIL, 3))
    assert found[-3:] == expected[-3:]
    assert len(found) <= 4


@pytest.mark.parametrize(
    ("written", "message"),
    [
        ((2, 1), "no command at line 2, column 1. The program is on line 1."),
        ((1, 3), "no command at line 1, column 3"),
        ((0, 0), "no command at line 0, column 0"),
        ("w", "'w' is no command of Eso2D"),
        ("*", r"no command '\*' in this program"),
    ],
)
def test_a_place_with_no_command_is_refused(written, message):
    with pytest.raises(BadPlace, match=message):
        start("eso2d", ",@word", written)
