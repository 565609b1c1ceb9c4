"""What one cursor did in one step, as its machine reports it.

Only the machine knows what a command did. So the picture, the debugger, advice and `Result.trace`
read these records, and none of them compares two memories or counts quotes. A `+` that finds 2 and
3 on a stack is reported as

    Step(character="+", category="compute", taken=(2, 3), given=(5,), then=<the next cell>, ...)
"""

from collections.abc import Sequence
from typing import NamedTuple

from .grid import Direction
from .stops import Place

Number = int | float
# A value as a machine shows it. A long array is a view, and an integer may have 78,000 digits.
Shown = Number | Sequence[int]


class Cursor(NamedTuple):
    number: int  # from 0, in order of birth
    place: Place  # the cell that it runs next, or sleeps on
    direction: Direction
    colour: int = 0
    asleep: bool = False


class Registers(NamedTuple):
    """The numbers that one cursor works with. Those that its machine does not have are None."""

    accumulator: Shown | None  # or the top of the stack
    pointer: int | None = None
    height: int | None = None  # of the stack


class Step(NamedTuple):
    cursor: Cursor  # as it was before the step
    character: str  # what the cell held when it ran
    category: str  # the command's; "quoted" between a string's quotes; "asleep" if nothing ran
    heading: Direction  # as the cursor left the cell
    then: Place | None  # the cell that the cursor runs next, or None if it ended
    before: Registers
    after: Registers  # may be the very object `before`, but only if the step just moved the cursor
    taken: tuple[Shown, ...] = ()  # the values that the command used, the top one last
    given: tuple[Shown, ...] = ()  # the values that it pushed or stored, the top one last
    read: str = ""
    printed: str = ""
    by_chance: bool = False  # whether the command drew a random number
    tape_cell: int | None = None  # the index of the cell that `taken` or `given` belongs to
    grid_cell: Place | None = None  # the cell of the grid that the command read or wrote
    stored: Number | None = None  # the number that it wrote there
    finished_number: int | None = None  # a literal that ended just before this cell, and was pushed
    fork: Direction | None = None  # the way in which a new cursor left this cell

    @property
    def runs_command(self) -> bool:
        return self.category not in ("asleep", "quoted")
