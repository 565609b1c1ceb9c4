"""Where the cursors went within a viewport, and how often."""

from collections import Counter, defaultdict
from collections.abc import Collection, Container, Iterable
from dataclasses import dataclass
from itertools import repeat
from typing import Any, NamedTuple

from ...engine.dialect import Dialect
from ...engine.grid import Direction, Grid, moved
from ...engine.heat import Heat, Move, Segment
from ...engine.machine import Machine
from ...engine.steps import Number, Step
from ...engine.stops import Place
from .moves import Moves, count_visits
from .viewport import Viewport


@dataclass(frozen=True)
class Path:
    commands: Container[str]  # the dialect's
    cells: list[str | None]  # what each spot holds now; None is no cell
    written: dict[Place, Number]  # the numbers that the program has written within the viewport
    counts: dict[Place, int]  # how often each cell ran
    counts_by_spot: list[int]
    characters: dict[Place, str]  # the character that each cell in `counts` ran as
    moves: Moves  # including the first move of each cursor that a fork made
    lap: Moves  # of a proven loop
    lap_places: Collection[Place]
    branches: dict[Place, Counter[Move]]  # the ways out of each cell that chose or forked
    quoted: set[Place]  # the cells that ran only as part of a string
    rewritten: set[Place]  # the written cells that may have run since they were written
    exits: set[Move]  # the moves that ended a cursor without a halt command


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
    """The path in a viewport. The recorded `steps` tell what a written cell held when it ran."""
    heat, spots = [each for each in machine.heat() if each[1]], viewport.spots
    lap = [each for each in lap if each[1]]
    counts = count_visits(heat, viewport)
    quoted_counts = count_visits([each for each in heat if each[0].quoted], viewport)
    quoted = {place for place, count in quoted_counts.items() if count == counts[place]}

    cell, all_written = machine.cell, machine.written_cells()
    cells = [place and cell(*place) for place in viewport.places]
    written = {at: all_written[at] for at in spots if at in all_written} if all_written else {}
    characters = {place: cells[spots[place]] or " " for place in counts}
    rewritten = written.keys() & counts.keys()
    for place, count in _runs_as_source(viewport, rewritten, steps).items():
        if count >= counts[place]:  # it became a variable after it had run for the last time
            characters[place] = viewport.written[spots[place]] or " "
            rewritten.remove(place)

    choices, halts = characters_of(dialect, "branch"), characters_of(dialect, "halt")
    forks = [
        (Segment(place, direction, 1, then), count)
        for (place, direction, then), count in machine.forks()
        if count and place in counts
    ]
    branching = {at for at, character in characters.items() if character in choices} - quoted
    moves = Moves(heat + forks, viewport)
    ends = (move for move in moves.others if move.then is None)
    return Path(
        commands=dialect.commands,
        cells=cells,
        written=written,
        counts=counts,
        counts_by_spot=list(map(counts.get, viewport.places, repeat(0))),  # type: ignore[arg-type]
        characters=characters,
        moves=moves,
        lap=Moves(lap, viewport),
        lap_places=count_visits(lap, viewport),
        branches=_ways_out(heat + forks, branching | {segment.start for segment, _ in forks}),
        quoted=quoted,
        rewritten=rewritten,
        exits={move for move in ends if characters[move.place] not in halts},
    )


def _ways_out(heat: Heat, places: set[Place]) -> dict[Place, Counter[Move]]:
    ways: dict[Place, Counter[Move]] = {place: Counter() for place in sorted(places)}
    by_row: dict[int, list[Place]] = defaultdict(list)
    for place in ways:
        by_row[place[0]].append(place)
    for segment, count in heat:
        for place in by_row.get(segment.start[0], ()):
            if segment.covers(place) and not segment.quoted:
                then = segment.then if place == segment.last else moved(place, segment.direction)
                ways[place][Move(place, segment.direction, then)] += count
    return ways


def _runs_as_source(
    viewport: Viewport, places: set[Place], steps: Iterable[Step]
) -> Counter[Place]:
    return Counter(
        place
        for step in (steps if places else ())
        if (place := step.cursor.place) in places
        and step.character == (viewport.written[viewport.spots[place]] or " ")
    )


def characters_of(dialect: Dialect[Any], category: str) -> set[str]:
    commands = dialect.commands.items()
    return {character for character, each in commands if each.operation.category == category}
