"""What the author of a stack language can choose, and the errors that their mistakes get."""

from dataclasses import replace
from functools import partial

import pytest
from programs import Program

from esokernel import Result
from esokernel.engine.run import execute
from esokernel.languages.registry import find_dialect
from esokernel.plugin import DOWN, LEFT, UP, Bounded, Command, stack


def dialect(operation, **choices):
    base = find_dialect("befunge93")
    commands = {**base.commands, "X": Command(operation, "A new command")}
    return replace(base, commands=commands, **{"numbers": stack.CheckedIntegers(32), **choices})


def run(lang, source):
    return execute(Program(lang, source).job(32, steps=10_000))


def test_a_cursor_can_end_at_the_wall():
    lang = dialect(stack.Pass(), playfield=partial(stack.Walled, halts=True))
    done = run(lang, "7.v\n  8\n  .")
    assert (done.ending.status, done.output, done.machine.steps) == ("halted", "7 8 ", 6)
    result = Result(done)
    assert sum(result.visits.values()) == 5
    assert "halted after 6 steps" in result._repr_mimebundle_()["text/plain"]


@pytest.mark.parametrize(("value", "output"), [("01-", "1 "), ("00+", "2 "), ("01+", "3 ")])
def test_a_branch_can_go_three_ways(value, output):
    lang = dialect(stack.Branch(truthy=stack.Steer(DOWN), negative=stack.Steer(UP)))
    assert run(lang, f"v   >1.@\n>{value}X2.@\n    >3.@").output == output


def test_an_effect_s_result_is_checked_like_any_other():
    lang = dialect(stack.Effect(lambda machine, cursor: machine.push(cursor, 2**40)))
    assert "out of range" in run(lang, "X.@").ending.error.message


def steer(cursor):
    cursor.velocity = LEFT


@pytest.mark.parametrize(
    ("operation", "message"),
    [
        (stack.Apply(lambda a: None), "must be an integer, not None"),
        (stack.Apply(lambda a: a / 2), "must be an integer, not 2.5"),
        (stack.Read(lambda console: console.read_byte()), "must be an integer, not None"),
        (stack.Write(lambda a: a), "must give a string, not 5"),
        (stack.Rearrange(lambda cursor: cursor.stack), "changes the stack in place"),
        (stack.Rearrange(steer), "may not steer"),
    ],
)
def test_a_faulty_function_is_named_with_its_cell(operation, message):
    with pytest.raises(RuntimeError, match=f"'X' at line 1, column 2 raised TypeError.*{message}"):
        run(dialect(operation), "5X.@")


def test_so_is_one_that_fails_only_in_compiled_code():
    lang = dialect(stack.Apply(lambda a: [0][a // 99] + a))
    with pytest.raises(RuntimeError, match="'X' at line 1, column 3 raised IndexError"):
        run(lang, "1+X")


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: stack.Push("1"), "takes an integer"),
        (lambda: stack.Steer("left"), "along a row or a column"),
        (lambda: stack.Steer(lambda velocity: (1, 1)), "along a row or a column"),
        (lambda: stack.Branch(LEFT, UP), "between operations"),
        (lambda: stack.Shuffle("ab", "c"), "name each value once"),
        (lambda: stack.Effect(print, category="split"), "'split' is not one of"),
        (lambda: stack.Effect(print, scope="mine"), "'mine' is not one of"),
        (lambda: stack.CheckedIntegers(99), "2 to 64 bits"),
        (lambda: dialect(stack.Register("held")), "needs variables={'held': None}"),
        (lambda: run(dialect(stack.Pass(), playfield=Bounded), "@"), "must be stack.Walled"),
    ],
)
def test_a_wrong_argument_is_refused_at_once(mistake, message):
    with pytest.raises((TypeError, ValueError), match=message):
        mistake()
