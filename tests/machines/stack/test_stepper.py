"""What the stepper tells the engine, beyond what the languages' cases check."""

import random
from collections import Counter

import pytest
from labyrinth_programs import LABYRINTHS, ZIG, ring, small_labyrinth
from programs import Program, moves, program

import esokernel
from esokernel.engine.heat import Move
from esokernel.engine.memory import Memory
from esokernel.engine.run import execute
from esokernel.engine.stops import Stop


def stepped(source, steps, lang=ZIG):
    machine = Program(lang, source).job(None).start()
    for _ in range(steps):
        machine.step()
    return machine


@pytest.mark.parametrize("lang", LABYRINTHS)
def test_heat_is_where_the_cursors_went(lang):
    for number in range(40):
        expected = Counter()
        with small_labyrinth(2_000):
            machine = program(lang, random.Random(number)).job(None).start()
            while machine.exit_code is None and machine.steps < 150:
                before, awake = machine.copy(), [c for c in machine.cursors(99) if not c.asleep]
                try:
                    machine.step()
                except Stop:
                    machine = before
                    break
                for cursor in awake:
                    expected[cursor.place] += 1
        actual = Counter()
        for move, count in moves(machine.heat()).items():
            actual[move.place] += count
        assert actual == expected, number


def test_heat_gives_each_cell_its_way_out_up_to_an_error():
    run = execute(Program(ZIG, "-J!{!-!v\n       |\n       |\n       +").job(None))
    right, down = (0, 1), (1, 0)
    assert moves(run.machine.heat()) == {
        Move((0, 0), right, (0, 1)): 1,
        Move((0, 1), right, (0, 3)): 1,
        Move((0, 3), right, (0, 5)): 1,
        Move((0, 5), right, (0, 7)): 1,
        Move((0, 7), down, (1, 7)): 1,
        Move((1, 7), down, (2, 7)): 1,
        Move((2, 7), down, (3, 7)): 1,
    }


def test_a_minotaur_that_quits_goes_nowhere():
    assert Move((0, 1), (0, 1), None) in moves(stepped("-Q", 2).heat())


def test_forgotten_heat_leaves_only_what_runs_afterward():
    machine = stepped("-----", 3)
    machine.forget_heat()
    machine.step()
    assert [move.place for move in moves(machine.heat())] == [(0, 3)]


@pytest.mark.parametrize("compile_after", [None, 0])
def test_forks_count_each_way_that_children_left(compile_after):
    source = "40>x.?-o-v\n  ^--|J|J<\n     Q v\n      Q-Q"
    machine = execute(Program(ZIG, source).job(compile_after)).machine
    forks = Counter()
    for move, count in machine.copy().forks():
        forks[move] += count
    assert forks == {Move((0, 7), (1, 0), (1, 7)): 39, Move((3, 7), (0, 1), (3, 8)): 39}


def test_a_long_straight_program_has_little_heat_to_keep():
    assert len([*stepped("1,-" * 1000, 3000).heat()]) == 2


@pytest.mark.parametrize("compile_after", [None, 0])
def test_every_visit_to_a_watched_cell_counts(compile_after):
    machine = Program(ZIG, ring("0", 'X"a",')).job(compile_after).start()
    machine.watched = frozenset([(0, 4), (9, 9)])
    while machine.steps < 1 + 14 * 50:
        machine.run_time_slice(1 + 14 * 50)
    assert machine.watched_visits() == 50


def test_arrays_are_shown_as_tuples():
    machine = stepped('7"hi""ab', 8)
    assert machine.memory().stack == (7, (104, 105))
    assert machine.registers(1) == [((104, 105), None, 2)]
    (row,) = machine.memory_rows(1)
    assert (row.values, row.focus, row.literal) == ((7, (104, 105)), 1, '"ab')


def test_a_tall_stack_is_shown_by_its_top():
    (row,) = stepped("C" * 20 + "42", 22).memory_rows(1)
    assert (row.values, row.first, row.literal) == (tuple(range(8, 20)), 8, "42")
    assert not row.continues


def test_a_child_s_colour_wraps():
    assert [cursor.colour for cursor in stepped("254uo", 5).cursors(2)] == [254, 1]


def test_a_kept_array_equals_the_same_string():
    assert esokernel.run('"hi"=NQ', ZIG, memory=Memory(stack=((104, 105),))).output == "1\n"


def test_an_accumulator_given_alone_starts_the_stack():
    assert esokernel.run("CnpQ", "labyrinth", memory=Memory(accumulator=65)).output == "1A"


def test_a_step_tells_only_its_own_writes():
    machine = stepped("65-1-2e-", 6)
    (write,), (after,) = machine.report_step(), machine.report_step()
    assert (write.grid_cell, write.stored, machine.cell(1, 2)) == ((1, 2), 65, "A")
    assert (after.grid_cell, after.stored, machine.written_cells()) == (None, None, {(1, 2): 65})


@pytest.mark.parametrize(
    ("source", "message", "stack"),
    [
        ('"HiPQ', "after this cell, in the middle of a string.", ()),
        ("12", "after this cell. End its path with 'Q'.", ()),
        ("7$", "'$' needs 2 values, but the stack holds only 1.", (7,)),
        (",", "',' needs a value, but the stack is empty.", ()),
        ("7-0%", "division by zero.", (7, 0)),
        ("7-1T", "there is no value 2 on a stack of 1, where the top is 1.", (7, 1)),
        ('"ab""c"+', "the arrays have different lengths, 1 and 2.", ((97, 98), (99,))),
        ('"a"1~A&p', "-1 is not the code point of a character.", ((97, -1),)),
    ],
)
def test_an_error_leaves_the_values_that_its_command_was_given(source, message, stack):
    result = esokernel.run(source, ZIG)
    assert result.error.message.endswith(message)
    assert (result.error.column, result.memory.stack) == (len(source), stack)


@pytest.mark.parametrize(
    ("source", "values"), [("1-2-3-", 3), ('"abc".', 6), ('""1-', 2), ('"abcd",1-2-', 4), ("7V", 8)]
)
def test_the_memory_limit_is_exact(source, values):
    for limit, status in (values, "halted"), (values - 1, "limit"):
        with small_labyrinth(limit):
            assert esokernel.run(source + "Q", ZIG).status == status
