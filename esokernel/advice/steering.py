"""Why a path went astray: the rows do not line up, or nothing steers it into the next.

2#v         The path wraps round column 3 for ever. That is its last straight stretch, and
   @        beside it stands a halt that never ran.
"""

from ..engine.characters import describe
from ..engine.evidence import Evidence
from ..engine.grid import Direction, moved
from ..engine.stops import Place
from .halting import is_lost, passing

_FURTHEST_MISS = 4


def tab(evidence: Evidence) -> str | None:
    if not (is_lost(evidence) and evidence.grid.has_headings):
        return None
    for number, line in evidence.lines.items():
        column = line.rstrip().find("\t")
        if column >= 0 and line[column:].lstrip()[0] in evidence.dialect.commands:
            return (
                f"The tab at line {number}, column {column + 1} is one cell, however wide it "
                "looks, so the rest of that row is not where it seems. Line up without tabs."
            )
    return None


def never_turns(evidence: Evidence) -> str | None:
    """The program was written line by line, like one in any other language."""
    grid, dialect = evidence.grid, evidence.dialect
    if evidence.seems_fine or not grid.has_headings or len(grid.rows) < 2:
        return None
    if not (is_lost(evidence) or evidence.status == "halted"):
        return None
    if any(move.direction != (0, 1) for move in evidence.moves) or evidence.ran("halt"):
        return None
    second = grid.rows[1].rstrip()
    turns = [key for key in dialect.commands if dialect.heading_after(key, (0, 1)) == (1, 0)]
    if not turns or set(turns) & set(grid.rows[0]) or evidence.ran("branch"):
        return None
    if not second or not set(second) <= dialect.commands.keys():
        return None
    first, below = list(evidence.lines)[:2]
    return (
        f"The path never leaves line {first}, because the cursor does not go on to line {below} "
        f"by itself. Join the lines, or head down with {describe(turns[0])} and steer from there."
    )


def near_miss(evidence: Evidence) -> str | None:
    """The last straight stretch passes beside a halt, or beside an arrow that would turn it."""
    if not is_lost(evidence):
        return None
    stretch, direction = _last_stretch(evidence)
    if direction[1] and any(evidence.category(place) == "branch" for place in stretch):
        return None
    for place in stretch:
        for side in (direction[1], direction[0]), (-direction[1], -direction[0]):
            if distance := _miss(evidence, place, direction, side):
                missed = moved(place, side, distance)
                verb = "never reaches" if evidence.category(missed) == "halt" else "misses"
                return (
                    f"The path {verb} {evidence.name(missed)}: it {passing(side, distance)}. "
                    f"Move it to {evidence.where(place)}."
                )
    return None


def _last_stretch(evidence: Evidence) -> tuple[list[Place], Direction]:
    """The straight line of cells by which the path left the grid, or round which it wraps."""
    if evidence.left_grid:
        place, direction = evidence.left_grid
        onward = {move.place for move in evidence.moves if move.direction == direction}
        stretch = [place]
        while (place := moved(place, direction, -1)) in onward:
            stretch.append(place)
        return stretch[::-1], direction
    directions = {move.direction for move in evidence.lap}
    if len(directions) != 1 or not evidence.grid.has_headings:
        return [], (0, 0)
    (direction,) = directions
    return sorted((move.place for move in evidence.lap), reverse=sum(direction) < 0), direction


def _miss(evidence: Evidence, place: Place, direction: Direction, side: Direction) -> int | None:
    """How far to one side of the path stands a halt or a turn that was meant to be on it."""

    def blank(cell: Place) -> bool:
        return (evidence.cell(cell) or " ").isspace()

    if min(place) < 0 or moved(place, direction, -1) not in evidence.visited:
        return None
    distances = (far for far in range(1, _FURTHEST_MISS + 1) if not blank(moved(place, side, far)))
    distance = next(distances, 0)
    missed = moved(place, side, distance)
    if not distance or missed in evidence.visited:
        return None
    is_idle = evidence.category(place) in (None, "nothing", "steer")
    if evidence.category(missed) == "halt":
        # A halt at the end of a row of commands is meant to be reached along that row.
        beyond = moved(missed, side)
        return distance if is_idle and (blank(beyond) or beyond in evidence.visited) else None
    turns = evidence.dialect.heading_after(evidence.cell(missed) or "", direction) != direction
    is_arrow = turns and evidence.category(missed) == "steer"
    return distance if is_arrow and (is_idle or distance == 1) else None


RULES = tab, never_turns, near_miss
