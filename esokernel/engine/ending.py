"""How a run ended."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from .grid import Grid
from .loops import Loop
from .stops import Fault, InputNeeded, LimitReached, Place, Stop

# "interrupted" and "waiting" (for input) are seen only by notebooks and the debugger.
Status = Literal["halted", "looping", "limit", "error", "interrupted", "waiting"]


@dataclass(frozen=True)
class ProgramError:
    """A program's fault, at a line and column of its source, counted from 1."""

    message: str
    line: int
    column: int


class Ending(NamedTuple):
    status: Status
    error: ProgramError | None = None
    place: Place | None = None  # of the error, in the grid
    fault: type[Fault] | None = None  # the error's class, which advice tests
    limit: str | None = None
    reason: str = ""  # for a limit
    loop: Loop | None = None

    @classmethod
    def of(cls, stop: Stop, grid: Grid) -> "Ending":
        if isinstance(stop, Fault):
            place = stop.place or (0, 0)
            line, column = grid.locate(place) if grid.source.lines else (1, 1)
            return cls("error", ProgramError(str(stop), line, column), place, type(stop))
        if isinstance(stop, LimitReached):
            return cls("limit", limit=stop.limit, reason=str(stop))
        return cls("waiting" if isinstance(stop, InputNeeded) else "interrupted")
