"""What a plug-in's table can hold behaves alike in the stepper and the fast path."""

import pytest
from programs import Program, moves, outcome

from esokernel.engine.dialect import Command
from esokernel.engine.ending import ProgramError
from esokernel.engine.run import execute
from esokernel.engine.stops import Fault
from esokernel.machines.tape.dialect import TapeDialect
from esokernel.machines.tape.geometry import Bounded, Wrapping
from esokernel.machines.tape.operations import (
    Add,
    Choose,
    Fail,
    GoTo,
    Halt,
    Nothing,
    ReadLine,
    Shift,
    when,
)


def run(source, operation, geometry=Wrapping, input=""):
    """With `+` to add 1 and `?` for the operation."""
    commands = {"+": Command(Add(1), "Add 1"), "?": Command(operation, "Under test")}
    dialect = TapeDialect(name="test", title="", summary="", commands=commands, geometry=geometry)
    jobs = (Program(dialect, source, input).job(after, steps=2000) for after in (None, 0))
    stepped, fast = map(execute, jobs)
    assert outcome(fast) == outcome(stepped)
    return fast


def no_match(*_):
    raise Fault("it has no match.")


@pytest.mark.parametrize(
    "failing",
    [Fail("it has no match."), GoTo(no_match), Choose(no_match)],
    ids=["fail", "jump", "rule"],
)
def test_a_failure_is_the_programs_error_once_the_run_gets_there(failing):
    late = run("\n++?", when(lambda value: value == 200, failing))
    assert (late.ending.error, late.machine.steps) == (ProgramError("it has no match.", 2, 3), 299)
    assert run("++?", when(lambda value: value == 201, failing)).ending.status == "limit"
    assert run("++?", failing).machine.steps == 2


def test_a_geometry_can_refuse_a_program():
    class Picky(Bounded):
        def __init__(self, source):
            raise Fault("it has no match.", (1, 2))

    refused = run("\n+\n++?", Nothing(), Picky)
    assert refused.ending.error == ProgramError("it has no match.", 3, 3)
    assert refused.machine.steps == 0


def test_a_geometry_may_skip_cells_within_a_row():
    class Tunnel(Wrapping):
        def ahead(self, row, column, heading):
            return super().ahead(row, column + (column == 4), heading)

    heat = run("+" * 9, Nothing(), Tunnel).machine.heat()
    assert {move.place[1] for move in moves(heat)} == {*range(9)} - {5}


def test_a_rule_may_make_a_new_jump_each_time():
    back = Choose(lambda value, heading, row: GoTo(lambda *_: (0, 0)) if value else Halt())
    assert run("+" * 64 + "?", back).machine.steps == 4 * 65


def test_a_jump_off_the_grid_halts():
    ended = run("+?+", when(lambda value: value == 99, GoTo(lambda grid, row, column: (0, 3))))
    assert (ended.ending.status, ended.machine.steps) == ("halted", 149)


def test_a_rule_may_fail_for_values_that_never_come():
    rule = Choose(lambda value, heading, row: Nothing() if value % 2 == 0 else 1 / 0)
    assert run("++?", rule).ending.status == "limit"


@pytest.mark.parametrize(
    ("returned", "words"), [(Halt, r"Write Halt\(\.\.\.\)"), (None, "an operation, not None")]
)
def test_what_is_no_operation_is_named(returned, words):
    with pytest.raises(TypeError, match=f"a rule must return .*{words}"):
        run("?", Choose(lambda value, heading, row: returned))
    with pytest.raises(TypeError, match=f"`when` takes .*{words}"):
        when(bool, returned)


@pytest.mark.parametrize(
    ("source", "operation", "kind"),
    [
        ("+", when(bool, Shift(1)), "tape"),
        ("+", when(bool, when(bool, Shift(1))), "tape"),
        ("+?", when(bool, ReadLine(lambda line: [1, 2])), "tape"),
        ("+?", when(bool, ReadLine(lambda line: [1])), "accumulator"),
        ("+?", when(bool, Halt()), "accumulator"),
    ],
)
def test_the_tape_is_shown_if_it_can_be_used(source, operation, kind):
    machine = run(source, operation, Bounded, input="\n").machine
    assert machine.memory_rows(1)[0].kind == kind
