"""Where the cursors went within a viewport, and how often."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass
from itertools import repeat
from typing import Any, NamedTuple

from ...engine.dialect import Dialect
from ...engine.grid import Direction, Grid
from ...engine.heat import Heat, Move, moves_within
from ...engine.machine import Machine
from ...engine.steps import Number, Step
from ...engine.stops import Place
from .viewport import Viewport


@dataclass(frozen=True)
class Path:
    commands: Container[str]  # the dialect's
    cells: list[str | None]  # what each spot holds now; None is no cell
    written: dict[Place, Number]  # the numbers that the program has written within the viewport
    counts: dict[Place, int]  # how often each cell ran
    counts_by_spot: list[int]
    characters: dict[Place, str]  # what each of those cells ran as
    moves: Counter[Move]  # with the first move of each cursor that a fork made
    lap: Counter[Move]  # of a proven loop
    branches: dict[Place, Counter[Move]]  # the ways out of each cell that chose or forked
    quoted: set[Place]  # the cells that ran only as part of a string
    rewritten: set[Place]  # the written cells that may have run since they were written
    exits: set[Move]  # by which a cursor ended with no command to halt it
    entries: set[tuple[Place, Direction]]  # where a cursor came in from outside the viewport


class Way(NamedTuple):
    """One way out of a branch, and how often it was taken."""

    side: Direction
    is_jump: bool
    times: int


def way_out(move: Move, times: int, grid: Grid) -> Way:
    down, right = move.direction
    if headway(move) < 0 and not wraps_round(move, grid):
        return Way((-down, -right), True, times)
    return Way(move.direction, headway(move) > 1, times)


def wraps_round(move: Move, grid: Grid) -> bool:
    """Whether a move leaves by one edge and comes back by the other, perhaps skipping a cell."""
    place, (down, _), then = move
    if not (grid.wraps and then and headway(move) <= 0):
        return False
    along, across = (0, 1) if down else (1, 0)
    return place[across] == then[across] and min(place[along], then[along]) <= 1


def headway(move: Move) -> int:
    """How many cells a move goes in the direction of its heading."""
    (row, column), (down, right), then = move
    return (then[0] - row) * down + (then[1] - column) * right if then else 0


def follow(
    dialect: Dialect[Any],
    machine: Machine,
    viewport: Viewport,
    lap: Heat = (),
    steps: Iterable[Step] = (),
) -> Path:
    """`steps` are those that were recorded. They tell what a written cell held when it ran."""
    heat, spots = [each for each in machine.heat() if each[1]], viewport.spots
    moves = moves_within(heat, viewport.rows, viewport.columns)
    counts = _counts(moves)
    in_strings = [each for each in heat if each[0].quoted]
    quoted_counts = _counts(moves_within(in_strings, viewport.rows, viewport.columns))
    quoted = {place for place, count in quoted_counts.items() if count == counts[place]}
    steps = list(steps)
    quoted |= {step.cursor.place for step in steps if step.category == "quoted"} & counts.keys()

    cell, all_written = machine.cell, machine.written_cells()
    cells = [place and cell(*place) for place in viewport.places]
    written = {at: all_written[at] for at in spots if at in all_written} if all_written else {}
    written = written or {
        at: ord(now)
        for at, spot in spots.items()
        if (now := cells[spot]) and now not in "\0 " and now != viewport.written[spot]
    }
    characters = {place: cells[spots[place]] or " " for place in counts}
    rewritten = written.keys() & counts.keys()
    for place, count in _runs_as_source(viewport, rewritten, steps).items():
        if count >= counts[place]:  # it became a variable after it had run for the last time
            characters[place] = viewport.written[spots[place]] or " "
            rewritten.remove(place)

    choices, halts = characters_of(dialect, "branch"), characters_of(dialect, "halt")
    branching = {at for at, character in characters.items() if character in choices} - quoted
    for move, count in machine.forks():
        if count and move.place in counts:
            moves[move] += count
            branching.add(move.place)
    branches: dict[Place, Counter[Move]] = defaultdict(Counter)
    for move in [move for move in moves if move[0] in branching]:
        branches[move.place][move] = moves[move]
    return Path(
        commands=dialect.commands,
        cells=cells,
        written=written,
        counts=counts,
        counts_by_spot=list(map(counts.get, viewport.places, repeat(0))),  # type: ignore[arg-type]
        characters=characters,
        moves=moves,
        lap=moves_within(lap, viewport.rows, viewport.columns),
        branches=dict(branches),
        quoted=quoted,
        rewritten=rewritten,
        exits={move for move in moves if move[2] is None and characters[move[0]] not in halts},
        entries=set(_entries(heat, viewport)),
    )


def _counts(moves: Counter[Move]) -> dict[Place, int]:
    counts: dict[Place, int] = {}
    for move, count in moves.items():
        counts[move[0]] = counts.get(move[0], 0) + count
    return counts


def _runs_as_source(
    viewport: Viewport, places: set[Place], steps: Iterable[Step]
) -> Counter[Place]:
    return Counter(
        place
        for step in (steps if places else ())
        if (place := step.cursor.place) in places
        and step.character == (viewport.written[viewport.spots[place]] or " ")
    )


def _entries(heat: Heat, viewport: Viewport) -> Iterator[tuple[Place, Direction]]:
    spots, columns = viewport.spots, viewport.columns
    for segment, _ in heat:
        start, direction, length, then, _ = segment
        if then in spots and (segment.last if length > 1 else start) not in spots:
            yield then, direction
        if start not in spots and length > 1:
            edge = start[0], columns.start if direction[1] > 0 else columns.stop - 1
            if edge in spots and segment.covers(edge):
                yield edge, direction


def characters_of(dialect: Dialect[Any], category: str) -> set[str]:
    commands = dialect.commands.items()
    return {character for character, each in commands if each.operation.category == category}
