"""sampersand's Labyrinth, which is not Martin Ender's: one machine with two tables."""

from dataclasses import replace
from functools import partial

from esokernel.plugin import stack

from .advice import HOW_TO_PRINT, RULES
from .arrays import VALUES
from .generator import generate
from .tables import MANUAL, ZIG

_MINOTAURS = "Its cursors, minotaurs, have a stack each and move in turn, oldest first"

LABYRINTH = stack.StackDialect(
    name="labyrinth",
    title="Labyrinth",
    summary="sampersand's Labyrinth (not Martin Ender's), by its manual. " + _MINOTAURS,
    aliases=("pc",),
    extensions=(".pc",),
    commands=MANUAL,
    playfield=stack.Walled,
    numbers=VALUES,
    array_arguments=True,
    variables={"colour": 0},
    cursor_name="minotaur",
    skips_shebang=True,
    advice=RULES,
    how_to_print=HOW_TO_PRINT,
    generate=generate,
    example='3>.Nx.?v\n ^     <\n      >"Go!"PQ',
)

LABYRINTH_ZIG = replace(
    LABYRINTH,
    name="labyrinth-zig",
    title="Labyrinth (Zig)",
    summary="sampersand's Labyrinth (not Martin Ender's), as written in Zig. " + _MINOTAURS,
    aliases=("lb", "zig"),
    extensions=(".lb",),
    commands=ZIG,
    hints={" ": "Lay a corridor with '-' or '|'."},
    playfield=partial(stack.Walled, padded=False),
    integer_arguments=False,
    example='3>.Nx.?-v\n ^----|J<\n      >"Go!"PQ',
)
