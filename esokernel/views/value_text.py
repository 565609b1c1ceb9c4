"""A value in few characters, whether it is a fraction, a long array or a huge integer."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..engine.steps import Number, Shown
from .text import clipped, visible

_SHOWN_ELEMENTS = 16
_MOST_DIGITS = 40
_FLOAT_BITS = 1_000  # a longer integer may be too large for a float


@dataclass(frozen=True)
class Excerpt(Sequence[int]):
    """The start of an array and its length, which is all that `describe_value` reads."""

    head: tuple[int, ...]
    length: int

    @classmethod
    def of(cls, value: Any) -> Any:
        """An array's excerpt. Any other value is returned unchanged."""
        if value is None or isinstance(value, int | float):
            return value
        return cls(tuple(value[:_SHOWN_ELEMENTS]), len(value))

    def __len__(self) -> int:
        return self.length

    def __getitem__(self, index: Any) -> Any:
        return self.head[index]


def describe_value(value: Shown | None) -> str:
    """A value as short text. An array of printable characters appears as a string."""
    if value is None:
        return "nothing"
    if isinstance(value, int | float):
        return number_text(value)
    head = value[:_SHOWN_ELEMENTS]
    more = f"… ({len(value):,} long)" if len(value) > len(head) else ""
    if all(0 < each < 0x110000 and _is_text(chr(each)) for each in head):
        return f'"{visible("".join(map(chr, head)))}"{more}'
    if len(head) > 6:
        more = more or "…"
    return f"[{', '.join(map(str, head[:6]))}{more}]"


def _is_text(character: str) -> bool:
    return character.isprintable() or character == "\n"


def brief(value: Shown, most: int) -> str:
    """A value in about `most` characters. A long number is rounded, not cut off."""
    if isinstance(value, int | float):
        return number_text(value, most)
    return clipped(describe_value(value), most)


def number_text(number: Number, most: int = _MOST_DIGITS) -> str:
    """A number in `most` characters: exact if it fits, else rounded, as ≈0.3333 or ≈1.27e30."""
    scale = 0  # the power of ten by which the number is divided, to fit a float
    if isinstance(number, int) and number.bit_length() > _FLOAT_BITS:
        logarithm = math.log10(abs(number))
        scale = int(logarithm) - 100
        number = 10 ** (logarithm - scale) * (1 if number > 0 else -1)
    elif len(text := str(number)) <= most:
        return text
    for digits in range(6, 0, -1):
        mantissa, _, exponent = f"{number:.{digits}g}".partition("e")
        text = f"≈{mantissa}e{int(exponent) + scale}" if exponent else f"≈{mantissa}"
        if len(text) <= most:
            break
    return text
