"""What a run leaves behind, and the next one may start from."""

from dataclasses import dataclass, field

Value = int | tuple[int, ...]


@dataclass(frozen=True)
class Memory:
    """The memory of every dialect. A run changes its own part and carries the rest along.

    `accumulator` belongs to the latest run: the cell under the tape pointer, the dialect's own
    number, or the top of Labyrinth's stack (None if that is empty).
    """

    accumulator: Value | None = 0
    tape: tuple[int, ...] = (0,)
    pointer: int = 0
    stack: tuple[Value, ...] = ()
    # The accumulators of dialects whose numbers do not fit the shared tape, by dialect name.
    _own_accumulators: tuple[tuple[str, int], ...] = field(default=(), repr=False)
