"""What the runner, the picture and the debugger need from any language's machine."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from time import perf_counter
from typing import NamedTuple, TypeVar

from .console import Console
from .grid import Grid
from .heat import Move, Segment, visits
from .memory import Memory
from .steps import Cursor, Number, Registers, Shown, Step
from .stops import Place

WORK_SECONDS = 0.002
ENDLESS = 1 << 200  # a step that no run reaches, though a sleep can pass 2**62 at once

_Self = TypeVar("_Self", bound="Machine")


class MemoryRow(NamedTuple):
    """A window on one row of memory: an accumulator, the tape, a stack or a register."""

    kind: str
    values: tuple[Shown, ...]
    first: int = 0  # the index of values[0]
    focus: int = 0  # the index of the accumulator or the top
    continues: bool = False  # more lies beyond the last value
    owner: Cursor | None = None
    literal: str = ""  # the number or string that the owner is in the middle of
    label: str = ""  # what to call this row, if not by its kind


class Machine(ABC):
    """A program in the middle of running. Any step may raise a Stop to end the run early."""

    def __init__(self, grid: Grid, console: Console) -> None:
        self.grid = grid
        self.console = console
        self.steps = 0
        self.exit_code: int | None = None
        self.watched: frozenset[Place] = frozenset()  # by the debugger

    @abstractmethod
    def step(self) -> None:
        """Take one step, by the plain rules. Any faster way must agree with this one."""

    @abstractmethod
    def report_step(self) -> list[Step]:
        """Take one step, and say what each cursor did in it, the oldest first."""

    def run_block(self, until: int) -> None:
        """Run to the end of a straight path or a lap, but not beyond step `until`.

        A loop's blocks end at the same places on every lap, so loop proof compares states there.
        """
        self.step()

    def run_many_blocks(self, until: int) -> None:
        """Run as many blocks as one call of compiled code takes, but not beyond step `until`."""
        self.run_block(until)

    def run_toward_watched(self, until: int) -> bool:
        """Like `run_many_blocks`, but stop before any watched cell.

        The caller ensures that the next cell is not watched. Returns False, without a step, if this
        machine cannot stop in that way.
        """
        return False

    def run_time_slice(self, until: int) -> None:
        """Run for a few milliseconds, but not beyond step `until`."""
        deadline = perf_counter() + WORK_SECONDS
        while True:
            self.run_many_blocks(until)
            if self.steps >= until or self.exit_code is not None or perf_counter() > deadline:
                return

    def copy(self: _Self) -> _Self:
        """A machine that goes on independently. Subclasses copy what they change in place."""
        twin = object.__new__(type(self))
        twin.__dict__.update(self.__dict__)
        twin.console = self.console.copy()
        return twin

    @abstractmethod
    def same_state(self: _Self, other: _Self) -> bool:
        """Whether both would do the same from here on, whatever they did before."""

    @property
    @abstractmethod
    def size(self) -> int:
        """Roughly how many bytes a copy holds."""

    @abstractmethod
    def heat(self) -> Iterator[tuple[Segment, int]]: ...

    def forks(self) -> Iterator[tuple[Move, int]]:
        """How often new cursors left a cell each way. `heat` has only their parents' moves."""
        return iter(())

    def watched_visits(self) -> int:
        """A count that rises whenever a watched cell runs. Unlike heat, it has no size limit."""
        return visits(self.heat(), self.watched)

    @abstractmethod
    def forget_heat(self) -> None: ...

    @abstractmethod
    def memory(self) -> Memory: ...

    @abstractmethod
    def cursors(self, most: int) -> list[Cursor]:
        """The oldest cursors."""

    @abstractmethod
    def registers(self, most: int) -> list[Registers]:
        """The registers of the oldest cursors, in the order of `cursors`."""

    @property
    def cursor_count(self) -> int:
        return int(self.exit_code is None)

    @abstractmethod
    def memory_rows(self, most: int) -> list[MemoryRow]: ...

    def tape_value(self, index: int) -> int:
        """The number in one cell of the tape, if the machine has a tape."""
        return 0

    def tape_writers(self, index: int) -> frozenset[Place] | None:
        """The cells of the grid that could ever change this cell of the tape, if that is known."""
        return None

    def cell(self, row: int, column: int) -> str | None:
        """The character that a cell would run as now, or None outside the grid."""
        return self.grid.cell(row, column)

    def written_cells(self) -> Mapping[Place, Number]:
        """The number in each cell of the grid that the program has written."""
        return {}

    @property
    def note(self) -> str:
        """What a reader should know about the grid, such as that some of the source was cut off."""
        return self.grid.note
