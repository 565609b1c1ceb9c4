"""What a run leaves behind, and the next one may start from."""

import math
from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, field
from operator import index
from typing import Any, ClassVar

from .limits import MAX_INTEGER_BITS, MAX_TAPE_CELLS

Value = int | float | tuple[int, ...]

_ARRAY_ELEMENTS = range(-(2**62), 2**62)
_MOST_DECIMAL_BITS = 2_000  # Python may refuse to write a longer integer in decimal


class _Zero(int):
    """The type of the default accumulator, to tell that apart from a 0 that the caller gave."""


_NOT_GIVEN = _Zero()


@dataclass(frozen=True, eq=False, repr=False)
class Memory:
    """The memory of every dialect. A run changes its own part and carries the rest along.

    `accumulator` belongs to the latest run: the cell under the tape pointer, the dialect's own
    number, or the top of the stack (None if that is empty). An accumulator that is given with no
    tape or stack is put in whichever of those places the next run uses.
    """

    accumulator: Value | None = _NOT_GIVEN
    tape: tuple[int, ...] = ()  # padded with zeros, up to the pointer
    pointer: int = 0
    stack: tuple[Value, ...] = ()
    # The accumulators of dialects whose numbers do not fit the shared tape, by dialect name.
    _own_accumulators: tuple[tuple[str, int], ...] = field(default=(), repr=False)
    # The accumulator, if it was given alone. It is not a field, so `replace` does not copy it.
    _preset: ClassVar[Value | None] = None

    def __post_init__(self) -> None:
        accumulator = None if self.accumulator is None else _value("accumulator", self.accumulator)
        pointer = _integer("pointer", self.pointer, range(MAX_TAPE_CELLS))
        tape = tuple(_integer("tape", item, range(256)) for item in _items("tape", self.tape))
        stack = tuple(_value("stack", item) for item in _items("stack", self.stack))
        preset = None if tape or stack or self.accumulator is _NOT_GIVEN else accumulator
        if isinstance(preset, int):
            tape = (0,) * pointer + (preset % 256,)
        tape += (0,) * (pointer + 1 - len(tape))
        _set(self, accumulator=accumulator, tape=tape, pointer=pointer, stack=stack, _preset=preset)

    def _parts(self) -> tuple[object, ...]:
        own = self._own_accumulators
        return self.accumulator, self.tape, self.pointer, self.stack, own, self._preset

    def __eq__(self, other: object) -> bool:
        """Equal memories start every dialect in the same way."""
        return self._parts() == other._parts() if isinstance(other, Memory) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._parts())

    def __repr__(self) -> str:
        names = ["accumulator", "tape", "pointer", "stack"]
        if self._preset is not None:
            names = ["accumulator", "pointer"]
        return f"Memory({', '.join(f'{name}={literal(getattr(self, name))}' for name in names)})"


def after_run(memory: Memory, **changes: object) -> Memory:
    """Like `replace`, without checking the millions of numbers that a run can leave."""
    changed = copy(memory)
    _set(changed, _preset=None, **changes)
    return changed


def preset_accumulator(memory: Memory) -> Value | None:
    """The accumulator, if it was given with no tape or stack."""
    return memory._preset


def starting_stack(memory: Memory) -> tuple[Value, ...]:
    return memory.stack if memory._preset is None else (memory._preset,)


def own_accumulators(memory: Memory) -> dict[str, int]:
    """The accumulator of each dialect that does not share the tape, by the dialect's name."""
    return dict(memory._own_accumulators)


def literal(value: object) -> str:
    """Like `repr`, but an integer that is too long for Python's decimals is in hexadecimal."""
    if isinstance(value, tuple):
        return f"({', '.join(map(literal, value))}{',' * (len(value) == 1)})"
    if isinstance(value, int) and value.bit_length() > _MOST_DECIMAL_BITS:
        return hex(value)
    return repr(value)


def _set(memory: Memory, **attributes: object) -> None:
    """Set attributes of a new Memory. A frozen dataclass allows no other way."""
    for name, value in attributes.items():
        object.__setattr__(memory, name, value)


def _items(name: str, given: Any) -> Iterable[Any]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise TypeError(f"Memory's {name} takes a sequence of numbers, not {literal(given):.60}")
    return given


def _integer(name: str, given: Any, allowed: range) -> int:
    if not hasattr(given, "__index__"):
        raise TypeError(f"Memory's {name} takes whole numbers, not {given!r}")
    number = int(index(given))
    if number not in allowed:
        shown = number if number.bit_length() < 200 else f"a number of {number.bit_length():,} bits"
        raise ValueError(f"Memory's {name} takes {allowed[0]:,} to {allowed[-1]:,}, not {shown}")
    return number


def _value(name: str, given: Any) -> Value:
    if isinstance(given, tuple | list):
        return tuple(_integer(f"{name}, in an array,", item, _ARRAY_ELEMENTS) for item in given)
    if isinstance(given, float):
        if not math.isfinite(given):
            raise ValueError(f"Memory's {name} takes finite numbers, not {given}")
        # 5.0 equals 5, so it must start a run as 5 does.
        return int(given) if given.is_integer() else float(given)
    if not hasattr(given, "__index__"):
        raise TypeError(f"Memory's {name} takes numbers and arrays, not {given!r}")
    number = int(index(given))
    if number.bit_length() > MAX_INTEGER_BITS:
        raise ValueError(f"Memory's {name} takes integers of up to {MAX_INTEGER_BITS:,} bits")
    return number
