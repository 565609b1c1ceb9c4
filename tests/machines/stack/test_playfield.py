"""What a playfield's cells hold, where its edges lead, and what its writes cost."""

import random

import pytest

from esokernel.engine.grid import DOWN, LEFT, RIGHT, UP
from esokernel.engine.source import Source
from esokernel.machines.stack.store import CellStore
from esokernel.plugin.stack import Torus, Walled, WrappingRows


def walled(*rows, padded=False):
    return Walled(Source.from_text("\n".join(rows)), padded)


def test_a_copy_and_its_original_each_keep_their_own_writes():
    playfield = walled("abc", "def")
    playfield.write(0, 0, ord("1"))
    twin = playfield.copy()
    playfield.write(0, 1, ord("2"))
    twin.write(0, 2, ord("3"))
    twin.write(3, 1, ord("4"))
    assert [*playfield.lines()] == ["12c", "def"]
    assert [*twin.lines()] == ["1b3", "def", "", "\x004"]


def test_a_write_beyond_the_walls_costs_its_new_rows_and_cells():
    playfield = walled("abc")
    assert [playfield.cost(0, column, 65) for column in (0, 2, 3, 9)] == [0, 0, 1, 7]
    assert [playfield.cost(1, 0, 65), playfield.cost(4, 2, 65)] == [2, 7]


def test_cells_end_at_the_padding():
    playfield = walled("ab", "c", padded=True)
    places = [(0, 1), (1, 1), (1, 2), (2, 0), (-1, 0), (0, -1)]
    assert [playfield.character(*place) for place in places] == ["b", " ", None, None, None, None]


@pytest.mark.parametrize(
    ("place", "heading", "then"),
    [
        ((0, 3), RIGHT, (0, 0)),
        ((2, 7), RIGHT, (2, 0)),
        ((2, 7), LEFT, (2, 6)),
        ((2, 0), LEFT, (2, 1)),
        ((1, 0), LEFT, (1, 0)),
        ((0, 3), DOWN, (1, 3)),
        ((0, 3), UP, (2, 3)),
        ((9, 2), RIGHT, (0, 3)),
        ((9, 3), RIGHT, (0, 0)),
        ((9, 0), UP, (0, 0)),
    ],
)
def test_rows_wrap_at_their_own_ends(place, heading, then):
    assert WrappingRows(Source.from_text("abcd\n\nef")).next_place(place, heading) == then


def test_a_torus_says_what_it_lost():
    def torus(text):
        return Torus(Source.from_text(text), 3, 2, cell_bits=8, hint="Try another.")

    assert torus("abc   \nd").note == ""
    cut = "Source beyond 3 columns and 2 rows was cut off. Try another."
    assert torus("abcd").note == torus("a\nb\nc").note == cut
    playfield = torus("a")
    assert (playfield.storable(1, 2, 127), playfield.storable(2, 0, 500)) == (127, None)
    assert playfield.note == ""
    assert playfield.storable(1, 2, 128) == -128
    assert playfield.note == "A number was wrapped to fit a cell, -128 to 127. Try another."


def test_a_store_is_a_mapping_wherever_its_cells_lie(monkeypatch):
    monkeypatch.setattr("esokernel.machines.stack.store._FREE_SLOTS", 30)
    chance, store, expected = random.Random(0), CellStore(), {}
    for number in range(3_000):
        place = chance.randint(-1, 2), chance.randint(-9, chance.choice([9, 400, 10**20]))
        assert (store.cost(*place, number) == 0) == (place in expected)
        store.write(*place, number)
        expected[place] = number
    assert store.rows and store.far
    assert (dict(store), len(store)) == (expected, len(expected))
    assert sum(map(len, store.rows.values())) < 5 * len(store)


def test_each_cell_of_an_array_counts_as_one_value():
    store, values = CellStore(), 0
    for column in range(0, 100_000, 2):
        values += store.cost(9, column, 0)
        store.write(9, column, 0)
    assert values == 50_000
