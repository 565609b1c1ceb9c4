"""What a path prints, as lookups on the cells that it started with."""

from collections.abc import Callable
from functools import lru_cache
from typing import Protocol

Form = Callable[[int], str]

_SHORTEST_BURST = 6
_TWO_LAPS = bytes(range(256)) * 2


class Printout(Protocol):
    def __getitem__(self, cell: int, /) -> str: ...


@lru_cache(maxsize=1024)
def shifted(form: Form, amount: int, modulus: int) -> tuple[str, ...]:
    """What one print writes for each value of a cell to which `amount` has been added."""
    if amount == 0:
        return tuple(map(form, range(modulus)))
    plain = shifted(form, 0, modulus)
    return plain[amount:] + plain[:amount]


@lru_cache(maxsize=64)
def widest(form: Form, modulus: int) -> int:
    return max(map(len, shifted(form, 0, modulus)))


def printouts(form: Form, amounts: list[int], modulus: int) -> list[Printout]:
    """For prints of one cell, each after its own amount (below the modulus) has been added."""
    if len(amounts) >= _SHORTEST_BURST:
        return [_Burst(form, amounts, modulus)]
    return [shifted(form, amount, modulus) for amount in amounts]


class _Burst:
    """Many prints of one cell, looked up together."""

    def __init__(self, form: Form, amounts: list[int], modulus: int) -> None:
        self._form = form
        self._modulus = modulus
        self._plain_bytes = bytes(amounts) if (form, modulus) == (chr, 256) else None
        self._amounts = amounts if self._plain_bytes is None else []

    def __getitem__(self, cell: int) -> str:
        if self._plain_bytes is not None:
            return self._plain_bytes.translate(_TWO_LAPS[cell : cell + 256]).decode("latin-1")
        return "".join(map(shifted(self._form, cell, self._modulus).__getitem__, self._amounts))


class Fixed:
    """A print of a cell that the path has set, which is the same whatever the cell held."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __getitem__(self, cell: int) -> str:
        return self._text
