"""What a run leaves behind, and the next one may start from."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from operator import index
from typing import Any, ClassVar

from .limits import MAX_TAPE_CELLS

Value = int | tuple[int, ...]

_NUMBERS = range(-(2**62), 2**62)  # what a stack holds


class _Unset(int):
    """A default that can be told from the same number, given."""


_UNSET = _Unset(0)


@dataclass(frozen=True)
class Memory:
    """The memory of every dialect. A run changes its own part and carries the rest along.

    `accumulator` belongs to the latest run: the cell under the tape pointer, the dialect's own
    number, or the top of Labyrinth's stack (None if that is empty). Given with no tape or stack,
    it is what any dialect starts with in that place.
    """

    accumulator: Value | None = _UNSET
    tape: tuple[int, ...] = ()  # padded with zeros, up to the pointer
    pointer: int = 0
    stack: tuple[Value, ...] = ()
    # The accumulators of dialects whose numbers do not fit the shared tape, by dialect name.
    _own_accumulators: tuple[tuple[str, int], ...] = field(default=(), repr=False)
    # The accumulator, if it was given alone. It is no field, so that a run's result lacks it.
    _preset: ClassVar[Value | None] = None

    def __post_init__(self) -> None:
        accumulator = None if self.accumulator is None else _value("accumulator", self.accumulator)
        pointer = _number("pointer", self.pointer, range(MAX_TAPE_CELLS))
        tape = _numbers("tape", self.tape, range(256))
        stack = tuple(_value("stack", item) for item in _items("stack", self.stack))
        if not (tape or stack or self.accumulator is _UNSET):
            vars(self)["_preset"] = accumulator
            if isinstance(accumulator, int):
                tape = (0,) * pointer + (accumulator % 256,)
        tape += (0,) * (pointer + 1 - len(tape))
        vars(self).update(accumulator=accumulator, tape=tape, pointer=pointer, stack=stack)


def after_run(memory: Memory, **changes: object) -> Memory:
    """Like `replace`, without checking the millions of numbers that a run can leave."""
    changed = Memory()
    vars(changed).update(vars(memory), **changes)
    vars(changed).pop("_preset", None)
    return changed


def starting_stack(memory: Memory) -> tuple[Value, ...]:
    return memory.stack if memory._preset is None else (memory._preset,)


def starting_accumulator(memory: Memory, dialect: str, initial: int) -> int:
    """For a dialect that does not share the tape."""
    if isinstance(memory._preset, int):
        return memory._preset
    return dict(memory._own_accumulators).get(dialect, initial)


def _number(name: str, given: Any, allowed: range) -> int:
    if not hasattr(given, "__index__"):
        raise TypeError(f"Memory's {name} takes whole numbers, not {given!r}")
    if index(given) not in allowed:
        raise ValueError(f"Memory's {name} takes {allowed[0]:,} to {allowed[-1]:,}, not {given}")
    return int(given)


def _items(name: str, given: Any) -> Iterable[Any]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise TypeError(f"Memory's {name} takes a sequence of numbers, not {given!r}")
    return given


def _numbers(name: str, given: Any, allowed: range) -> tuple[int, ...]:
    return tuple(_number(name, item, allowed) for item in _items(name, given))


def _value(name: str, given: Any) -> Value:
    convert = _numbers if isinstance(given, tuple | list) else _number
    return convert(name, given, _NUMBERS)
