"""A path with no end: it loops, leaves the grid, or uses up a limit or its input."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from ..engine.characters import describe
from ..engine.evidence import Evidence
from ..engine.grid import Direction
from ..engine.stops import Place

_FURTHEST_MISS = {"halt": 3, "steer": 2}
_NUMBERS = {1: "one", 2: "two", 3: "three"}
_SIDES = {(0, 1): "to its left", (0, -1): "to its right", (1, 0): "above it", (-1, 0): "below it"}


def _missed_halts(evidence: Evidence) -> list[Place]:
    return [place for place in evidence.cells("halt") if place not in evidence.visited]


def _goes_round(evidence: Evidence) -> bool:
    """It is proven to loop, or it was stopped while going over old ground."""
    if evidence.status in ("limit", "interrupted"):
        return max(evidence.moves.values(), default=0) > 2
    return evidence.status == "looping"


def _is_lost(evidence: Evidence) -> bool:
    """It surely went astray. A loop that prints may be right, if a branch can lead elsewhere."""
    loop = evidence.run.ending.loop
    if evidence.status == "halted":
        return False
    if evidence.left_grid or (loop and not loop.lap_output):
        return True
    return _goes_round(evidence) and bool(_missed_halts(evidence)) and _tried_every_way(evidence)


def _tried_every_way(evidence: Evidence) -> bool:
    """Whether each branch that ran is seen to go two ways, from the side it was first met."""
    branches = evidence.ran("branch")
    if not branches or evidence.status != "looping" or evidence.run.machine.cursor_count > 1:
        return not branches
    headings: dict[Place, Direction] = {}
    ways = set()
    for step, then in pairwise(evidence.steps()):
        if headings.setdefault(step.place, step.heading) == step.heading:
            ways.add((step.place, then.place))
    counts = Counter(place for place, _ in ways)
    return all(counts[place] > 1 for place in branches)


def _moved(place: Place, direction: Direction, times: int = 1) -> Place:
    return place[0] + direction[0] * times, place[1] + direction[1] * times


def tab(evidence: Evidence) -> str | None:
    if not (_is_lost(evidence) and evidence.grid.has_headings):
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
    if not (_is_lost(evidence) or evidence.status == "halted"):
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
    if not _is_lost(evidence):
        return None
    stretch, direction = _last_stretch(evidence)
    if direction[1] and any(evidence.category(place) == "branch" for place in stretch):
        return None
    for place in stretch:
        for missed, side, distance in _beside(evidence, place, direction):
            unit = ("row" if direction[1] else "column") + ("s" if distance > 1 else "")
            verb = "never reaches" if evidence.category(missed) == "halt" else "misses"
            return (
                f"The path {verb} {evidence.name(missed)}: it passes {_NUMBERS[distance]} {unit} "
                f"{_SIDES[side]}. Move it to {evidence.where(place)}."
            )
    return None


def _last_stretch(evidence: Evidence) -> tuple[list[Place], Direction]:
    """The cells of the straight line by which it left the grid, or round which it wraps."""
    if evidence.left_grid:
        place, direction = evidence.left_grid
        onward = {move.place for move in evidence.moves if move.direction == direction}
        stretch = [place]
        while (place := _moved(place, direction, -1)) in onward:
            stretch.append(place)
        return stretch[::-1], direction
    directions = {move.direction for move in evidence.lap}
    if len(directions) != 1 or not evidence.grid.has_headings:
        return [], (0, 0)
    (direction,) = directions
    return sorted((move.place for move in evidence.lap), reverse=sum(direction) < 0), direction


def _beside(
    evidence: Evidence, place: Place, direction: Direction
) -> Iterator[tuple[Place, Direction, int]]:
    """Halts and turns that never ran, level with an idle cell of the path, nearest first."""

    def turns(cell: Place) -> bool:
        return evidence.dialect.heading_after(evidence.cell(cell) or " ", direction) != direction

    if min(place) < 0 or evidence.category(place) not in (None, "nothing", "steer"):
        return
    if _moved(place, direction, -1) not in evidence.visited:
        return
    for distance in _NUMBERS:
        for side in (direction[1], direction[0]), (-direction[1], -direction[0]):
            cell = _moved(place, side, distance)
            category = evidence.category(cell) or ""
            near = distance <= _FURTHEST_MISS.get(category, 0) and cell not in evidence.visited
            if near and (category == "halt" or turns(cell)):
                yield cell, side, distance


def no_halt(evidence: Evidence) -> str | None:
    """This may be intended, so it is said neutrally."""
    commands = evidence.dialect.commands.items()
    halts = [key for key, command in commands if command.operation.category == "halt"]
    if evidence.status == "halted" or not halts or _missed_halts(evidence):
        return None
    failed_on_second_lap = evidence.failed_at == (0, 0) and (0, 0) in evidence.visited
    endless = _goes_round(evidence) and not evidence.cells("halt")
    if not (endless or evidence.left_grid or failed_on_second_lap):
        return None
    halt = describe(halts[0])
    if evidence.left_grid:
        place, direction = evidence.left_grid
        walked = min(place) >= 0 and _moved(place, direction, -1) == evidence.failed_at
        where = f"at {evidence.where(place)}" if walked else "where it should stop"
        return f"The path has no {halt} at its end. Put one {where}."
    last = _last_of_first_lap(evidence)
    where = f"after {evidence.name(last)}" if last else "on its path"
    return f"It has no {halt}, so it goes round for ever. If it should end, put one {where}."


def _last_of_first_lap(evidence: Evidence) -> Place | None:
    """The last cell that does some work before the path comes back on itself."""
    seen, last = set(), None
    for step in evidence.steps():
        if (step.place, step.heading) in seen:
            return None if evidence.ran("branch") else last
        seen.add((step.place, step.heading))
        if evidence.category(step.place) in ("io", "compute", "memory"):
            last = step.place
    return last if evidence.status == "error" else None


def stuck_branch(evidence: Evidence) -> str | None:
    if not _is_lost(evidence):
        return None
    ways_in = Counter([(0, 0), *(move.then for move in evidence.moves)])
    ways_out = Counter(move.place for move in evidence.moves)
    for place in sorted({move.place for move in evidence.lap}):
        if evidence.category(place) == "branch" and ways_out[place] <= ways_in[place]:
            meaning = evidence.dialect.commands[evidence.cell(place) or ""].help
            halts = _missed_halts(evidence)
            result = f"the path never reaches {evidence.name(halts[0])}" if halts else "it loops"
            return (
                f"{evidence.name(place)} ({meaning}) decides the same on every lap, so {result}. "
                "Check the values that it tests."
            )
    return None


def unreached_halt(evidence: Evidence) -> str | None:
    if not (_is_lost(evidence) and (halts := _missed_halts(evidence))):
        return None
    if evidence.left_grid and evidence.failed_at:
        instead = f"leaves the grid after {evidence.where(evidence.failed_at)}"
    else:
        cells = evidence.lap or [move for move, count in evidence.moves.items() if count > 1]
        instead = f"goes round a loop through {evidence.where(min(each.place for each in cells))}"
    return (
        f"The path never reaches {evidence.name(halts[0])}: it {instead}. "
        "Steer it there, or put the halt on the path."
    )


def missing_input(evidence: Evidence) -> str | None:
    error = evidence.run.ending.error
    if not (evidence.failed_at and error and "input has ended" in error.message):
        return None
    there_is = "no more input" if evidence.run.job.input.data else "no input"
    return (
        f"There is {there_is} for {evidence.name(evidence.failed_at)}. Give it a line for each "
        "read: in a cell, with a line such as %input 5."
    )


RULES = tab, never_turns, near_miss, no_halt, stuck_branch, unreached_halt, missing_input
