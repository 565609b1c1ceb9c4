"""How often each thing has happened, in a form that checkpoints can share.

Copying a dictionary of 250,000 moves for each checkpoint would cost more than the run. So a copy
freezes what was counted so far as a layer, which both then share:

    {a: 5, b: 2, c: 7}  +  {a: 1}      a has happened 6 times
"""

from collections.abc import Hashable, Iterator
from typing import Generic, TypeVar

from .limits import MAX_COUNTED_MOVES

_Key = TypeVar("_Key", bound=Hashable)


class Counts(Generic[_Key]):
    """A sum of layers. Only the newest changes, and a frozen one is under half the previous one."""

    def __init__(self, layers: tuple[dict[_Key, int], ...] = ()) -> None:
        self._layers = layers
        self._recent: dict[_Key, int] = {}
        self._room = MAX_COUNTED_MOVES - sum(map(len, layers))

    def add(self, key: _Key, count: int = 1) -> None:
        recent = self._recent
        before = recent.get(key, 0)
        if before or len(recent) < self._room or any(key in layer for layer in self._layers):
            recent[key] = before + count

    def copy(self) -> "Counts[_Key]":
        if self._recent:
            layers, newest = [*self._layers], self._recent
            while layers and len(layers[-1]) <= 2 * len(newest):
                older = layers.pop()
                both = {key: older[key] + newest[key] for key in older.keys() & newest.keys()}
                newest = older | newest | both
            self._layers, self._recent = (*layers, newest), {}
            self._room = MAX_COUNTED_MOVES - sum(map(len, self._layers))
        return Counts(self._layers)

    def __len__(self) -> int:
        return sum(map(len, self._layers)) + len(self._recent)

    def items(self) -> Iterator[tuple[_Key, int]]:
        """The counts of each layer in turn, so one key may come more than once."""
        for layer in *self._layers, self._recent:
            yield from layer.items()
