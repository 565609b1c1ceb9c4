"""The exceptions that end a run early. Each is a result for the user, never a bug of ours."""

from .limits import MAX_SOURCE_BYTES

Place = tuple[int, int]  # a grid's row and column, from 0


class Stop(Exception):
    """Ends a run before its program halts."""


class Fault(Stop):
    """The program did something invalid. The machine adds the place."""

    def __init__(self, message: str, place: Place | None = None) -> None:
        super().__init__(message)
        self.place = place


class LeftGrid(Fault):
    """A cursor went where there is no cell."""


class InputEnded(Fault):
    """A command that must have input found none left."""


class StackUnderflow(Fault):
    """A command needs more values than the stack holds."""


class LimitReached(Stop):
    """`limit` is a field of Limits, or else "memory" or "source"."""

    def __init__(self, limit: str, amount: str) -> None:
        super().__init__(f"reached the {limit.replace('seconds', 'time')} limit of {amount}")
        self.limit = limit


class SourceTooLarge(LimitReached):
    def __init__(self) -> None:
        super().__init__("source", f"{MAX_SOURCE_BYTES >> 20} MB")


class InputNeeded(Stop):
    """The program reads, and the input has neither arrived nor ended."""


class Interrupted(Stop):
    """The user asked for the run to stop."""
