"""The kinds of number that a stack language can have. They differ in what an overflow does."""

import math
from abc import ABC, abstractmethod
from typing import Any

from ...engine.limits import MAX_INTEGER_BITS
from ...engine.stops import Fault, LimitReached
from .values import LargeInteger, Value, abridged

TOO_LARGE_FOR_A_FLOAT = "the number is too large for a float."
_NAMED_ELEMENTS = 6
_NUMBER = (int, float)


class Numbers(ABC):
    only_integers = True  # so no value is a float, a large integer or an array

    def __init__(self, bits: int = 64) -> None:
        if not 2 <= bits <= 64:
            raise ValueError(f"an integer takes 2 to 64 bits, not {bits}")
        self.bits = bits
        self.lowest, self.highest = -(1 << bits - 1), (1 << bits - 1) - 1

    @abstractmethod
    def fit(self, result: Any, what: str = "the result") -> Value:
        """The value that a command's result becomes."""

    def accept(self, value: Any, what: str) -> Value:
        """Check a kept value or an argument. One that does not fit is an error, and never wraps."""
        if not isinstance(value, int):
            raise Fault(f"{what} is {_named(value)}, and this language has only integers.")
        if not self.lowest <= value <= self.highest:
            raise self._out_of_range(f"{what}, {abridged(value)},")
        return value

    def integer(self, value: Any) -> int:
        """A value that a command needs as a place or a count."""
        if isinstance(value, float):
            raise Fault(f"a place or a count must be an integer, not {value}.")
        return int(value)

    def _out_of_range(self, what: str) -> Fault:
        power = f"2^{self.bits - 1}"
        return Fault(f"{what} is out of range: integers run from -{power} to {power} - 1.")


class CheckedIntegers(Numbers):
    """Signed integers of `bits` bits. A result out of range is an error."""

    def fit(self, result: Any, what: str = "the result") -> Value:
        integer = result if type(result) is int else _whole(result)
        if not self.lowest <= integer <= self.highest:
            raise self._out_of_range(what)
        return integer


class WrappingIntegers(Numbers):
    """Signed integers of `bits` bits, which wrap on overflow."""

    def fit(self, result: Any, what: str = "the result") -> Value:
        integer = result if type(result) is int else _whole(result)
        return (integer - self.lowest) % (1 << self.bits) + self.lowest


class LargeNumbers(Numbers):
    """Integers of up to 262,144 bits, and floats. A float with no fraction is an integer."""

    only_integers = False

    def __init__(self) -> None:
        super().__init__()

    def fit(self, result: Any, what: str = "the result") -> Value:
        if not isinstance(result, _NUMBER):
            raise TypeError(f"a value must be a number, not {result!r:.60}")
        if isinstance(result, float) and not result.is_integer():
            if not math.isfinite(result):
                raise Fault(TOO_LARGE_FOR_A_FLOAT)
            return result
        if self.lowest <= result <= self.highest:
            return int(result)
        large = LargeInteger(result)
        if large.bit_length() > MAX_INTEGER_BITS:
            raise LimitReached("memory", f"{MAX_INTEGER_BITS:,} bits in one integer")
        return large

    def accept(self, value: Any, what: str) -> Value:
        if not isinstance(value, int | float):
            raise Fault(f"{what} is {_named(value)}, and this language has only numbers.")
        if isinstance(value, int) and value.bit_length() > MAX_INTEGER_BITS:
            limit = f"integers have up to {MAX_INTEGER_BITS:,} bits"
            raise Fault(f"{what}, {abridged(value)}, is out of range: {limit}.")
        return self.fit(value)


def _whole(result: Any) -> int:
    if not isinstance(result, int):
        raise TypeError(f"a value must be an integer, not {result!r:.60}")
    return int(result)


def _named(value: Any) -> str:
    if isinstance(value, float):
        return f"the fraction {value}"
    more = ", ..." * (len(value) > _NAMED_ELEMENTS)
    return f"the array [{', '.join(map(str, value[:_NAMED_ELEMENTS]))}{more}]"
