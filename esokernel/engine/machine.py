"""What the runner, the picture and the debugger need from any language's machine."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from time import perf_counter
from typing import NamedTuple, TypeVar

from .console import Console
from .grid import Direction, Grid
from .heat import Move, Segment, visits
from .memory import Memory, Value
from .stops import Place

WORK_SECONDS = 0.002
ENDLESS = 1 << 200  # a step that no run reaches, though a sleep can pass 2**62 at once

_Self = TypeVar("_Self", bound="Machine")


class Cursor(NamedTuple):
    number: int  # lasts as long as the cursor does
    place: Place  # the cell that it runs next, or sleeps on
    direction: Direction
    colour: int = 0
    asleep: bool = False


class Registers(NamedTuple):
    """The numbers that one cursor works with. None is what its machine does not have."""

    accumulator: Value | None  # or the top of the stack
    pointer: int | None = None
    height: int | None = None  # of the stack


class MemoryRow(NamedTuple):
    """A window on one row of memory: an accumulator, the tape or a stack."""

    kind: str
    values: tuple[Value, ...]
    first: int = 0  # the index of values[0]
    focus: int = 0  # the index of the accumulator or the top
    continues: bool = False  # more lies beyond the last value
    owner: Cursor | None = None
    literal: str = ""  # the number or string that the owner is in the middle of


class Machine(ABC):
    """A program in the middle of running. Its steps raise a Stop to end the run early."""

    def __init__(self, grid: Grid, console: Console) -> None:
        self.grid = grid
        self.console = console
        self.steps = 0
        self.exit_code: int | None = None
        self.watched: frozenset[Place] = frozenset()  # by the debugger

    @abstractmethod
    def step(self) -> None:
        """Take one step, by the plain rules. Any faster way must agree with this one."""

    def stride(self, until: int) -> None:
        """Take one step or one natural group of them, going no further than step `until`."""
        self.step()

    def leap(self, until: int) -> None:
        """A stride, or many where that is quicker."""
        self.stride(until)

    def advance(self, until: int) -> None:
        """Work for a few milliseconds, going no further than step `until`."""
        deadline = perf_counter() + WORK_SECONDS
        while True:
            self.leap(until)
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
        """A count that rises whenever a watched cell runs. Unlike heat, it misses nothing."""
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
        """Those of the oldest cursors, in the same order."""

    @property
    def cursor_count(self) -> int:
        return int(self.exit_code is None)

    @abstractmethod
    def memory_rows(self, most: int) -> list[MemoryRow]: ...

    def cell(self, row: int, column: int) -> str | None:
        """What a cell holds now."""
        return self.grid.cell(row, column)

    def rewritten(self) -> list[Place]:
        """The cells that the latest call of `step` changed."""
        return []
