"""What the picture and the debugger see of the tape machine."""

import random

import pytest
from programs import Program, program, state

from esokernel import Memory
from esokernel.engine.machine import MemoryRow
from esokernel.engine.steps import Cursor, Registers
from esokernel.engine.stops import Stop


@pytest.mark.parametrize(
    ("pointer", "last", "shown", "continues"),
    [
        (0, 0, range(1), False),
        (3, 1, range(4), False),
        (3, 31, range(32), False),
        (23, 32, range(32), True),
        (24, 0, range(16, 25), False),
        (40, 1000, range(32, 64), True),
        (5, 1000, range(32), True),
    ],
)
def test_the_tape_is_shown_in_pages_around_the_pointer(pointer, last, shown, continues):
    memory = Memory(tape=(*[0] * last, 9), pointer=pointer)
    machine = Program("eso2d", "@", memory=memory).job(None).start()
    values = tuple(9 if index == last else 0 for index in shown)
    assert machine.memory_rows(1) == [MemoryRow("tape", values, shown.start, pointer, continues)]


def test_the_cursor_and_its_registers_last_until_it_halts():
    machine = Program("eso2d", "}0v\n  @").job(None).start()
    for _ in range(3):
        machine.step()
    assert machine.cursors(5) == [Cursor(0, (1, 2), (1, 0))]
    assert machine.registers(5) == [Registers(5, 1)]
    machine.step()
    assert (machine.cursors(5), machine.registers(5), machine.cursor_count) == ([], [], 0)


@pytest.mark.parametrize("compile_after", [None, 0])
def test_watched_cells_are_counted_in_every_tier(compile_after):
    machine = Program("eso2d", ",*").job(compile_after).start()
    machine.watched = frozenset({(0, 1)})
    while machine.steps < 10_001:
        machine.run_time_slice(10_001)
    assert machine.watched_visits() == 5000


@pytest.mark.parametrize("lang", ["plusorminus-original", "plusorminus2", "eso2d", "plunge"])
def test_a_report_says_what_the_stepper_does(lang):
    for number in range(40):
        job = program(lang, random.Random(number)).job(None)
        stepped, reported = job.start(), job.start()
        while stepped.exit_code is None and stepped.steps < 300:
            [cursor], [before] = stepped.cursors(1), stepped.registers(1)
            position, draws = stepped.console.position, stepped.console.draws
            try:
                stepped.step()
            except Stop as stop:
                with pytest.raises(type(stop)):
                    reported.report_step()
                break
            [step] = reported.report_step()
            assert (step.cursor, step.before) == (cursor, before)
            assert step.character == stepped.cell(*cursor.place)
            assert step.category == job.dialect.commands[step.character].operation.category
            assert step.after == (stepped.accumulator, stepped.pointer, None)
            onward = [(each.place, each.direction) for each in stepped.cursors(1)]
            assert onward == ([(step.then, step.heading)] if step.then else [])
            assert step.read == job.input.text(position, stepped.console.position)
            assert step.printed == stepped.console.take_output()
            assert step.by_chance == (stepped.console.draws > draws)
            assert step.taken in ((), (before.accumulator,))
            assert (step.given or [before.accumulator])[0] == stepped.tape_value(before.pointer)
            assert step.tape_cell == (before.pointer if step.taken or step.given else None)
        assert state(reported) == state(stepped)


@pytest.mark.parametrize(
    ("lang", "source", "input", "taken", "given"),
    [
        ("eso2d", ",", "", (7,), (8,)),
        ("eso2d", "*", "", (7,), ()),
        ("eso2d", "`", "", (7,), ()),
        ("eso2d", "?", "", (), ()),
        ("eso2d", "}", "", (), ()),
        ("eso2d", "v", "", (), ()),
        ("eso2d", "$", "7", (), (7,)),
        ("plusorminus", "-", "", (7,), (6,)),
        ("plunge", ";", "", (), (0,)),
        ("plunge", "?", "\7", (), (7,)),
        ("plunge", "?", "", (), (255,)),
    ],
)
def test_a_report_has_the_values_that_a_command_used_and_stored(lang, source, input, taken, given):
    machine = Program(lang, source, input, memory=Memory(accumulator=7)).job(None).start()
    [step] = machine.report_step()
    assert (step.taken, step.given) == (taken, given)


def test_a_cursor_that_turns_off_the_grid_is_reported_with_its_new_heading():
    [step] = Program("plusorminus2", "^").job(None).start().report_step()
    assert (step.heading, step.then) == ((-1, 0), None)
