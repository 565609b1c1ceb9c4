"""The table of %watch holds what stepping finds, and says what drifts or is stuck."""

import random
import runpy
from pathlib import Path

import pytest
from programs import DIALECTS, GRID_DIALECTS, Program, program

from esokernel.engine.dialect import Dialect
from esokernel.engine.history import OutOfTime
from esokernel.engine.memory import Memory
from esokernel.engine.places import find_places
from esokernel.engine.run import execute
from esokernel.views import watch_samples
from esokernel.views.watch import Watch, watch_tables
from esokernel.views.watch_samples import sample_visits

DRIFT = "0>,}v\n ^  <"
POUR = "1,,>=@_},,,{v\n   ^        <"
COUNTDOWN = "99999>x.?v\n     ^   <\n        Q"


def run_of(source, lang="eso2d", steps=None, **options):
    return execute(Program(lang, source, **options).job(32, steps))


def table_of(source, place, lang="eso2d", steps=None, **options):
    run = run_of(source, lang, steps, **options)
    places = find_places(place, run.job.dialect, run.machine.grid)
    [table] = watch_tables(run, [Watch(str(place), places)])
    return table


def texts(table):
    return {column.heading: [each.text for each in column.entries] for column in table.columns}


def trends(table):
    return [column.trend for column in table.columns if column.is_memory]


def test_a_drifting_pointer_draws_a_staircase():
    assert table_of(DRIFT, ",", steps=20).plain_lines() == [
        "%watch ,  It ran 3 times. The tape after each visit, by cell:",
        "visit   step     0    1    2",
        "    1      3    [6]   0    0",
        "    2     11     6   [1]*  0",
        "    3     19     6    1   [1]*",
        " each  visit  same",
        "[ ] is the pointer, and * is a change since the row above.",
        "The pointer moves 1 cell right with each visit.",
    ]


def test_a_long_run_has_its_first_twenty_and_last_five_visits():
    table = table_of(COUNTDOWN, "x", "labyrinth")
    visits = [*range(1, 21), None, *range(99_995, 100_000)]
    assert table.caption.startswith("It ran 99,999 times.")
    assert texts(table) == {
        "visit": [f"{each:,}" if each else "⋮" for each in visits],
        "step": [f"{10 * each - 3:,}" if each else "" for each in visits],
        "1": [str(99_999 - each) if each else "" for each in visits],
    }
    assert (trends(table), table.finding) == (["-1"], "")


@pytest.mark.parametrize(("laps", "rows"), [(20, 20), (21, 21), (25, 25), (26, 26), (27, 26)])
def test_rows_are_left_out_only_past_twenty_five(laps, rows):
    visits = texts(table_of("," * laps + "@", ","))["visit"]
    assert (len(visits), visits[-1], "⋮" in visits) == (rows, str(laps), laps > 25)


def by_stepping(run, places):
    machine = run.history.before(0)
    while machine.steps < run.machine.steps:
        for step in machine.report_step():
            if step.cursor.place in places and not step.cursor.asleep:
                yield machine.steps, step.cursor.number, step.then and step.after.accumulator


@pytest.mark.parametrize("lang", DIALECTS)
def test_the_samples_are_those_that_stepping_finds(lang):
    long_tables = 0
    for number in range(25):
        chance = random.Random(number)
        run = execute(program(lang, chance).job(2, 600, detect_loops=number % 2))
        ran = sorted({segment.start for segment, count in run.machine.heat() if count})
        if not ran or run.machine.cursor_count > 50:
            continue
        for _ in range(8):
            run.history.save(run.history.at(chance.randint(0, run.machine.steps)))
        places = frozenset(chance.choices(ran, k=chance.choice([1, 3, 60])))
        stepped = list(enumerate(by_stepping(run, places), 1))
        total, samples = sample_visits(run, places, lambda: None)
        assert total == len(stepped), number
        for sample, (visit, (step, cursor, top)) in zip(
            samples, stepped[:20] + stepped[20:][-5:], strict=True
        ):
            assert (sample.visit, sample.step, sample.cursor.number) == (visit, step, cursor)
            if top is not None:
                assert sample.memory.values[sample.memory.focus - sample.memory.first] == top
        long_tables += total > 25
    assert long_tables or lang not in GRID_DIALECTS


def test_visits_are_counted_where_heat_is_full(monkeypatch):
    monkeypatch.setattr("esokernel.engine.counts.MAX_COUNTED_MOVES", 3)
    monkeypatch.setattr(watch_samples, "MAX_COUNTED_MOVES", 3)
    assert texts(table_of("    ,,@", ","))["step"] == ["5", "6"]


def test_the_last_row_says_what_each_visit_adds_or_that_a_value_is_stuck():
    table = table_of(POUR, "{", memory=Memory(tape=(0, 200, 7)))
    assert trends(table) == ["-1", "+3", "same"]  # though cell 1 wraps round
    assert [each.changed for each in table.rows[1][2:]] == [True, True, False]
    assert not any(each.changed for each in table.rows[0])


def test_a_change_must_hold_across_the_rows_that_are_left_out():
    assert trends(table_of("," * 22 + "0" + "," * 22 + "@", ",")) == [""]


@pytest.mark.parametrize(
    ("source", "lang", "place", "finding"),
    [
        ("}}}}}},{{,{{,@", "eso2d", ",", "The pointer moves 2 cells left with each visit."),
        (",,},}},@", "eso2d", ",", "The pointer drifts right, from cell 0 to cell 3."),
        (",},},{,@", "eso2d", ",", ""),
        (",,},@", "eso2d", ",", ""),
        ("1...Q", "labyrinth", ".", "The stack grows by 1 value with each visit."),
        ("1.....X,X,,XQ", "labyrinth", "X", "The stack shrinks, from 6 values to 3."),
    ],
)
def test_a_drift_is_put_into_words(source, lang, place, finding):
    assert table_of(source, place, lang).finding == finding


def test_a_pointer_that_runs_far_keeps_its_columns():
    table = table_of(DRIFT, ",", steps=8_000)
    columns = texts(table)
    assert (columns["0"][-1], columns["19"][-1], columns["999"][0]) == ("6", "1", "0")
    assert list(columns).index("…") < list(columns).index("995")
    assert [sum(each.pointed for each in row) for row in table.rows] == [1] * 20 + [0] + [1] * 5
    hidden = next(column for column in table.columns if column.heading == "…")
    assert [at for at, each in enumerate(hidden.entries) if each.changed] == [21]


def test_a_stack_is_shown_from_its_bottom_and_a_popped_value_is_marked():
    table = table_of('"ab"' + " 7" * 14 + "X,XQ", "X", "labyrinth")
    assert [texts(table)[each] for each in ("1", "14", "15")] == [
        ['"ab"', '"ab"'],
        ["7", "8"],
        ["8", "gone"],
    ]


def test_each_cursor_and_each_place_is_named():
    table = table_of("5hXQ\n X\n X\n Q", "X", "labyrinth")
    assert texts(table) == {
        "visit": ["1", "2", "3"],
        "step": ["3", "3", "4"],
        "1": ["6", "6", "7"],
        "minotaur": ["1", "2", "2"],
        "place": ["1:3", "2:2", "3:2"],
    }


def test_a_step_that_fails_counts_for_none_of_its_cursors():
    assert table_of("5hXXQ\n X\n /", "X", "labyrinth").caption.startswith("It ran 2 times.")


def test_the_stacks_of_different_cursors_are_no_drift():
    assert table_of("1h.h.hQ\n X X X\n Q Q Q", "X", "labyrinth").finding == ""


def test_two_rows_make_no_pattern_and_a_byte_may_wrap_at_once():
    assert trends(table_of(",,@", ",")) == [""]
    assert trends(table_of(",___@", "_")) == ["-1"]


def test_each_stretch_of_cells_that_is_left_out_has_a_column():
    table = table_of("," + "}" * 4 + "," + "}" * 36 + ",@", ",")
    assert " ".join(column.heading for column in table.columns[2:]) == "0 1 … 3 4 5 … 39 40 place"
    assert [at for at, each in enumerate(table.rows[1][2:]) if each.changed] == [4]


def test_of_a_huge_memory_the_cells_far_from_the_pointer_are_not_guessed(monkeypatch):
    monkeypatch.setattr(watch_samples, "_MOST_READ_BYTES", 0)
    table = table_of("*" + "}" * 40 + "*@", "*", memory=Memory(tape=(7,) * 41))
    assert (texts(table)["0"], texts(table)["40"]) == (["7", "…"], ["…", "7"])
    assert not any(each.changed for row in table.rows for each in row)


def test_the_register_and_the_written_cells_have_columns():
    source = "1>:&:02p&~1+v\n ^          <"
    table = table_of(source, "p", "fish", steps=70)
    assert [column.heading for column in table.columns[2:]] == ["1", "register", "cell 3:1"]
    assert (texts(table)["cell 3:1"], trends(table)) == (["1", "2", "3"], ["+1"] * 3)


def test_fractions_and_huge_numbers_are_short():
    table = table_of("13,3>:*v\n    ^  <", "*", "fish", steps=8 * 16)
    assert (texts(table)["1"][0], texts(table)["2"][-1]) == ("0.3333333333333333", "≈4.15479e31268")


def test_a_plug_ins_tape_is_watched():
    brainfuck = runpy.run_path(Path(__file__).parents[2] / "examples/brainfuck/brainfuck.py")
    [dialect] = [each for each in brainfuck.values() if isinstance(each, Dialect)]
    assert trends(table_of("++++[>+++<-]", "-", dialect)) == ["-1", "+3"]


def test_an_accumulator_is_one_column():
    table = table_of("++-+", "+", "plusorminus")
    assert texts(table)["accumulator"] == ["1", "2", "2"]


def test_a_place_that_never_ran_says_so():
    assert table_of("@,", ",").plain_lines() == ["%watch ,  It never ran."]
    assert table_of("1 0/Q", "/", "labyrinth").caption == "It never ran."


def test_running_out_of_time_keeps_the_rows_that_were_found():
    polls = iter(range(60))

    def poll():
        if next(polls, None) is None:
            raise OutOfTime

    total, samples = sample_visits(run_of(DRIFT, steps=800), frozenset([(0, 2)]), poll)
    assert total == 100
    assert 0 < len(samples) < 20
