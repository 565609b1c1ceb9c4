"""What a block prints, as tables that are indexed by the cells' values at the block's start.

A print of a cell to which 2 has been added is the table  (form(2), form(3), ..., form(1)).
"""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, Protocol

Form = Callable[[int], str]

_WORTH_JOINING = 6  # prints
_BYTES_TWICE = bytes(range(256)) * 2


class Texts(Protocol):
    def __getitem__(self, cell: int, /) -> str: ...


class Prints(NamedTuple):
    """Consecutive prints of one cell in one form. Each prints the cell plus its own amount."""

    offset: int
    is_set: bool  # the block has set the cell, so the amounts are the values themselves
    form: Form
    amounts: list[int]

    def texts(self, modulus: int, added: int = 0) -> list[Texts]:
        """Tables of the texts. `added` is an earlier addition that the cell does not hold yet."""
        if self.is_set:
            return [("".join(map(self.form, self.amounts)),) * modulus]
        amounts = [(each + added) % modulus for each in self.amounts] if added else self.amounts
        if len(amounts) >= _WORTH_JOINING:
            return [_Joined(self.form, amounts, modulus)]
        return [_table(self.form, amount, modulus) for amount in amounts]


@lru_cache(maxsize=1024)
def _table(form: Form, amount: int, modulus: int) -> tuple[str, ...]:
    """What one print writes for each value of a cell to which `amount` has been added."""
    if amount == 0:
        return tuple(map(form, range(modulus)))
    plain = _table(form, 0, modulus)
    return plain[amount:] + plain[:amount]


@lru_cache(maxsize=64)
def widest(form: Form, modulus: int) -> int | None:
    """The longest text that a print can write, or None if the form fails for some value."""
    try:
        return max(map(len, _table(form, 0, modulus)))
    except Exception:
        return None


def rotation(amount: int) -> bytes:
    """The table with which `translate` adds this amount to each byte."""
    return _BYTES_TWICE[amount : amount + 256]


class _Joined:
    """Many prints of one cell, looked up together."""

    def __init__(self, form: Form, amounts: list[int], modulus: int) -> None:
        self._form = form
        self._modulus = modulus
        self._amounts = bytes(amounts) if (form, modulus) == (chr, 256) else amounts

    def __getitem__(self, cell: int) -> str:
        if isinstance(self._amounts, bytes):
            return self._amounts.translate(rotation(cell)).decode("latin-1")
        return "".join(map(_table(self._form, cell, self._modulus).__getitem__, self._amounts))
