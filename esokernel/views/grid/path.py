"""Where the cursors went within a viewport, and how often."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...engine.dialect import Dialect
from ...engine.grid import Direction, Grid
from ...engine.heat import Heat, Move, moves_within
from ...engine.machine import Machine
from ...engine.steps import Step
from ...engine.stops import Place
from .viewport import Viewport


@dataclass(frozen=True)
class Path:
    characters: dict[Place, str]  # what the cells that ran hold now
    counts: dict[Place, int]  # how often each cell ran
    moves: Counter[Move]  # with the first move of each cursor that a fork made
    lap: Counter[Move]  # of a proven loop
    branches: dict[Place, Counter[Move]]  # the ways out of each cell that chose or forked
    quoted: set[Place]  # the cells that ran only as part of a string
    rewritten: set[Place]  # the cells that ran, and that the program wrote
    exits: set[Move]  # by which a cursor ended with no command to halt it


class Way(NamedTuple):
    """One way out of a branch, and how often it was taken."""

    side: Direction
    is_jump: bool
    times: int


def way_out(move: Move, times: int, grid: Grid) -> Way:
    down, right = move.direction
    if headway(move) < 0 and not grid.wraps:
        return Way((-down, -right), True, times)
    return Way(move.direction, headway(move) > 1, times)


def headway(move: Move) -> int:
    """How many cells it goes in the direction of its heading."""
    (row, column), (down, right), then = move
    return (then[0] - row) * down + (then[1] - column) * right if then else 0


def follow(
    dialect: Dialect[Any],
    machine: Machine,
    viewport: Viewport,
    lap: Heat = (),
    steps: Iterable[Step] = (),
) -> Path:
    heat = list(machine.heat())
    moves = moves_within(heat, viewport.rows, viewport.columns)
    counts: dict[Place, int] = {}
    for (place, _, _), count in moves.items():
        counts[place] = counts.get(place, 0) + count
    forks = set()
    for move, count in machine.forks():
        if count and move.place in counts:
            moves[move] += count
            forks.add(move.place)
    characters = {place: machine.cell(*place) or " " for place in counts}
    in_strings = moves_within(
        [each for each in heat if each[0].quoted], viewport.rows, viewport.columns
    )
    quoted = {move.place for move in in_strings}
    quoted |= {step.cursor.place for step in steps if step.category == "quoted"}
    written, spots = viewport.written, viewport.spots
    rewritten = {at for at, now in characters.items() if now != (written[spots[at]] or " ")}
    choices, halts = characters_of(dialect, "branch"), characters_of(dialect, "halt")
    branches: dict[Place, Counter[Move]] = defaultdict(Counter)
    for move, count in moves.items():
        place = move.place
        if place in forks or (characters[place] in choices and place not in quoted):
            branches[place][move] = count
    exits = {move for move in moves if move.then is None and characters[move.place] not in halts}
    lap_moves = moves_within(lap, viewport.rows, viewport.columns)
    return Path(characters, counts, moves, lap_moves, dict(branches), quoted, rewritten, exits)


def characters_of(dialect: Dialect[Any], category: str) -> set[str]:
    commands = dialect.commands.items()
    return {character for character, each in commands if each.operation.category == category}
