"""Where a run went, by the lines and columns of the cell in which its program was typed."""

from collections import defaultdict
from functools import cache
from typing import Any

from ...engine.grid import Direction
from ...engine.heat import Move, moves_within
from ...engine.run import Run
from ...engine.stops import Place

_MOST_MOVES = 10_000  # a longer path would take longer to send and draw than a key may wait
_START = ((0, 0), (0, 1))


def path_of(run: Run) -> dict[str, Any]:
    """Nothing, if the path is too long. Columns count from 0."""
    grid = run.machine.grid
    heat = {segment: count for segment, count in run.machine.heat() if count}
    if sum(segment.length for segment in heat) > _MOST_MOVES:
        return {}

    @cache
    def typed_at(place: Place | None) -> Place | None:
        if place is None or grid.cell(*place) is None:
            return None
        line, column = grid.locate(place)
        return line, column - 1

    width = max(grid.padded_width, max(map(len, grid.rows), default=0))
    forks = {move for move, _ in run.machine.forks()}
    moves = forks | set(moves_within(heat.items(), range(len(grid.rows)), range(width)))
    return {
        "path": [
            (typed_at(move.place), move.then and move.direction, typed_at(move.then))
            for move in moves
            if typed_at(move.place)
        ],
        "strings": [typed_at(place) for place in _in_strings(run, moves, forks)],
        "whole": run.ending.status in ("halted", "looping", "error"),
    }


def _in_strings(run: Run, moves: set[Move], forks: set[Move]) -> set[Place]:
    """The cells that were only ever read as part of a string, quotes included.

    A string can run in any direction, so only the path can tell which quotes open one. This
    follows each recorded move once or twice, where a replay would take as long as the run.
    """
    dialect, grid = run.job.dialect, run.machine.grid
    if not dialect.quotes:
        return set()
    exits: dict[Place, list[Move]] = defaultdict(list)
    for move in moves:
        exits[move.place].append(move)
    starts = [_START, *((fork.then, fork.direction) for fork in forks)]
    pending = [(place, heading, False) for place, heading in starts]
    seen: set[tuple[Place, Direction, bool]] = set()
    strings, commands = set(), set()
    while pending:
        place, heading, quoted = pending.pop()
        if place not in exits or (place, heading, quoted) in seen:
            continue
        seen.add((place, heading, quoted))
        character = grid.cell(*place) or ""
        if quoted or character in [*dialect.quotes]:
            strings.add(place)
            quoted ^= character in [*dialect.quotes]
            ways = [move for move in exits[place] if move.direction == heading]
        else:
            commands.add(place)
            ways = _ways_out(run, character, heading, exits[place])
        pending += [(move.then, move.direction, quoted) for move in ways]
    return strings - commands


def _ways_out(run: Run, character: str, heading: Direction, exits: list[Move]) -> list[Move]:
    """Where paths cross, only some of a cell's exits belong to the one that is being followed."""
    dialect = run.job.dialect
    command = dialect.commands.get(character)
    if command and command.operation.category == "branch":
        return exits
    onward = dialect.heading_after(character, heading)
    return [move for move in exits if move.direction == onward] or exits
