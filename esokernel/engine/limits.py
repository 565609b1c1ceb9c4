"""How much one run may use."""

from dataclasses import dataclass

MAX_TAPE_CELLS = 16_000_000
MAX_CURSORS = 10_000
MAX_VALUES = 4_000_000  # on a stack machine, in all
MAX_INTEGER_BITS = 262_144
MAX_SOURCE_BYTES = 16 * 1024 * 1024
# Past this many distinct moves a run stops counting new ones, so that heat cannot fill memory.
MAX_COUNTED_MOVES = 250_000


@dataclass(frozen=True)
class Limits:
    """The limits that a user can change. None means no limit."""

    steps: int | None = None
    seconds: float | None = 10
    output: int | None = 100_000
