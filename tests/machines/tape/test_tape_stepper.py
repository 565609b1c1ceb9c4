"""What the picture and the debugger see of the tape machine."""

import pytest
from programs import Program

from esokernel import Memory
from esokernel.engine.machine import MemoryRow
from esokernel.engine.steps import Cursor, Registers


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
