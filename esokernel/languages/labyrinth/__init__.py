"""sampersand's Labyrinth, which is not Martin Ender's: one machine with two tables."""

from ...machines.labyrinth.dialect import LabyrinthDialect
from .advice import HOW_TO_PRINT, RULES
from .generator import generate
from .tables import MANUAL, ZIG

_MINOTAURS = "Its cursors, minotaurs, have a stack each and move in turn, oldest first"

LABYRINTH = LabyrinthDialect(
    name="labyrinth",
    title="Labyrinth",
    summary="sampersand's Labyrinth (not Martin Ender's), by its manual. " + _MINOTAURS,
    aliases=("pc",),
    extensions=(".pc",),
    commands=MANUAL,
    pads_rows=True,
    integer_arguments=True,
    advice=RULES,
    how_to_print=HOW_TO_PRINT,
    generate=generate,
    example='3>.Nx.?v\n ^     <\n      >"Go!"PQ',
)

LABYRINTH_ZIG = LabyrinthDialect(
    name="labyrinth-zig",
    title="Labyrinth (Zig)",
    summary="sampersand's Labyrinth (not Martin Ender's), as written in Zig. " + _MINOTAURS,
    aliases=("lb", "zig"),
    extensions=(".lb",),
    commands=ZIG,
    hints={" ": "Lay a corridor with '-' or '|'."},
    pads_rows=False,
    integer_arguments=False,
    advice=RULES,
    how_to_print=HOW_TO_PRINT,
    generate=generate,
    example='3>.Nx.?-v\n ^----|J<\n      >"Go!"PQ',
)
