"""Where the cursors went, as the drawing is told it."""

import pytest

import esokernel
from esokernel.engine.grid import Grid
from esokernel.engine.heat import Move
from esokernel.engine.source import Source
from esokernel.views.content import Options, compose
from esokernel.views.grid.path import Way, headway, way_out, wraps_round

RIGHT, DOWN, LEFT, UP = (0, 1), (1, 0), (0, -1), (-1, 0)


def path_of(source, lang, **options):
    return compose(esokernel.run(source, lang, **options)._run, Options()).drawing.path


def grid_that(wraps):
    grid = Grid(Source.from_text("x"))
    grid.wraps = wraps
    return grid


@pytest.mark.parametrize(
    ("direction", "then", "cells"),
    [(RIGHT, (5, 8), 1), (DOWN, (7, 7), 2), (LEFT, (5, 9), -2), (UP, (2, 7), 3), (UP, None, 0)],
)
def test_headway_is_counted_from_the_cell_that_was_left(direction, then, cells):
    assert headway(Move((5, 7), direction, then)) == cells


@pytest.mark.parametrize(
    ("then", "wraps", "way"),
    [
        ((5, 8), False, Way(RIGHT, False, 3)),
        ((5, 9), False, Way(RIGHT, True, 3)),
        ((5, 0), False, Way(LEFT, True, 3)),
        ((5, 0), True, Way(RIGHT, False, 3)),
    ],
)
def test_a_way_out_is_straight_or_a_jump_forward_or_back(then, wraps, way):
    assert way_out(Move((5, 7), RIGHT, then), 3, grid_that(wraps)) == way


@pytest.mark.parametrize(
    ("then", "wraps"), [((5, 0), True), ((5, 1), True), ((5, 2), False), ((4, 0), False)]
)
def test_a_jump_back_within_a_wrapping_grid_is_no_wrap(then, wraps):
    assert wraps_round(Move((5, 7), RIGHT, then), grid_that(True)) == wraps


def test_the_string_is_where_the_machine_was_in_one_even_if_its_quote_is_overwritten():
    assert path_of('"ab"P88-0-0eQ', "labyrinth-zig").quoted == {(0, 1), (0, 2)}


def test_a_cell_that_also_ran_as_a_command_is_no_string():
    crossed = '--v\nv-<\n>"-|"v\n  ^--<\n'
    assert path_of(crossed, "labyrinth", max_steps=17).quoted == {(2, 3)}
