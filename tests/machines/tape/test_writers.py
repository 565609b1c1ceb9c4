"""The commands that can change a tape cell, as the debugger's search is told them."""

from dataclasses import replace

import pytest

from esokernel import Memory
from esokernel.engine.run import Job
from esokernel.engine.source import Source
from esokernel.languages.registry import find_dialect
from esokernel.plugin import Add, Command

ESO2D = find_dialect("eso2d")


def writing_columns(source, index, dialect=ESO2D, pointer=0):
    machine = Job(dialect, Source.from_text(source), memory=Memory(pointer=pointer)).start()
    return sorted(column for _, column in machine.tape_writers(index))


@pytest.mark.parametrize(
    ("source", "index", "columns"),
    [
        (",}0*{", 0, [0]),
        (",}0*{", 1, [2]),
        (",}0*{", 2, []),
        (",}0", 7, [0, 2]),  # the pointer drifts
        (",=}0@", 0, [0, 3]),  # two paths meet with different pointers
        (",O0@,", 0, [0]),
        ("}:}:@", 1, [1]),
        ("}:}:@", 5, [1, 3]),
        ("?,@_", 0, [1, 3]),
    ],
)
def test_writers(source, index, columns):
    assert writing_columns(source, index) == columns


def test_the_pointer_starts_where_kept_memory_left_it():
    assert writing_columns(",}0@", 3, pointer=2) == [2]


def test_a_print_that_subtracts_writes():
    assert writing_columns("+-", 0, find_dialect("pom")) == [0, 1]


def test_a_plug_ins_own_operation_may_do_anything():
    class AddAndMove(Add):
        def execute(self, tape):
            super().execute(tape)
            tape.shift(1)

    dialect = replace(ESO2D, commands={**ESO2D.commands, "m": Command(AddAndMove(1), "Both")})
    assert writing_columns(",m,@", 1, dialect) == [1, 2]
