"""Where a run went, by the lines and columns of the cell in which its program was typed."""

from collections.abc import Iterable
from functools import cache
from itertools import islice
from typing import Any

from ...engine.grid import Grid, moved
from ...engine.heat import Move, moves_within
from ...engine.run import Run
from ...engine.stops import Place
from ...views.value_text import number_text

_MOST_MOVES = 10_000  # a longer path would take longer to send and draw than a key may wait


def path_of(run: Run) -> dict[str, Any]:
    """The path within the rectangle of the text, with columns from 0. Empty if it is too long."""
    grid = run.machine.grid
    heat = [(segment, count) for segment, count in run.machine.heat() if count]
    segments = {segment for segment, _ in heat}
    if sum(segment.length for segment in segments) > _MOST_MOVES:
        return {}
    rows, columns = range(len(grid.rows)), range(max(map(len, grid.rows), default=0))

    @cache
    def typed_at(place: Place | None) -> Place | None:
        if place is None or place[0] not in rows or place[1] not in columns:
            return None
        line, column = grid.locate(place)
        return line, column - 1

    def typed(places: Iterable[Place]) -> list[Place | None]:
        return [*map(typed_at, places)]

    quoted = moves_within((each for each in heat if each[0].quoted), rows, columns).keys()
    unquoted = moves_within((each for each in heat if not each[0].quoted), rows, columns).keys()
    forks = {move for move, _ in run.machine.forks() if typed_at(move.place)}
    moves = quoted | unquoted | forks
    in_strings, as_commands = ({move.place for move in each} for each in (quoted, unquoted))

    # A cursor that went through the padding, or round an edge, left the text and came back.
    wraps = {move for move in moves if _wraps(move, grid)}
    exits = wraps | {move for move in moves if move.then and not typed_at(move.then)}
    entries = {(typed_at(move.then), move.direction) for move in wraps if typed_at(move.then)}
    for segment in segments:
        if typed_at(segment.then) and not typed_at(segment.last):
            entries.add((typed_at(segment.then), segment.direction))
        if typed_at(segment.last) and not typed_at(segment.start):  # it ran in from the right
            entries.add((typed_at((segment.start[0], columns[-1])), segment.direction))
    jumps = {move for move in moves - exits if move.then and _distance(move.place, move.then) > 1}
    written = islice(run.machine.written_cells().items(), _MOST_MOVES)
    return {
        "path": [
            (typed_at(move.place), move.then and move.direction, typed_at(move.then))
            for move in moves
        ],
        "exits": [(typed_at(move.place), move.direction) for move in exits],
        "entries": [*entries],
        "jumps": [(typed_at(move.place), typed_at(move.then)) for move in jumps],
        "strings": typed(in_strings - as_commands),
        "mixed": typed(in_strings & as_commands),
        "written": [(typed_at(place), number_text(n)) for place, n in written if typed_at(place)],
        "whole": run.ending.status in ("halted", "looping", "error"),
    }


def _wraps(move: Move, grid: Grid) -> bool:
    """Whether the cursor went round an edge, and so landed at the opposite one."""
    if move.then is None or not grid.wraps:
        return False
    row, column = moved(move.then, move.direction, -1)
    if move.direction[0]:
        is_at_edge = not 0 <= row < len(grid.rows)
    else:
        is_at_edge = not 0 <= column < len(grid.rows[move.place[0]])
    distance = _distance(move.place, move.then)
    return is_at_edge and move.then == moved(move.place, move.direction, -distance)


def _distance(one: Place, other: Place) -> int:
    return abs(one[0] - other[0]) + abs(one[1] - other[1])
