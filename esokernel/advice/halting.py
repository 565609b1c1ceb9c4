"""A path with no end: it loops, leaves the grid, or uses up a limit or its input."""

from collections import Counter

from ..engine.characters import describe
from ..engine.evidence import Evidence
from ..engine.grid import Direction, moved
from ..engine.stops import InputEnded, Place

_NUMBERS = {1: "one", 2: "two", 3: "three", 4: "four"}
_SIDES = {(0, 1): "to its left", (0, -1): "to its right", (1, 0): "above it", (-1, 0): "below it"}


def _missed_halts(evidence: Evidence) -> list[Place]:
    return [place for place in evidence.cells("halt") if place not in evidence.visited]


def _goes_round(evidence: Evidence) -> bool:
    """Whether the run is proven to loop, or was stopped while repeating its path."""
    if evidence.status in ("limit", "interrupted"):
        return max(evidence.moves.values(), default=0) > 2
    return evidence.status == "looping"


def is_lost(evidence: Evidence) -> bool:
    """Whether the path is surely wrong. A loop that prints is right if it might still branch."""
    loop = evidence.run.ending.loop
    if evidence.status == "halted":
        return False
    if evidence.left_grid or (loop and not loop.lap_output):
        return True
    return _goes_round(evidence) and bool(_missed_halts(evidence)) and _tried_every_way(evidence)


def _tried_every_way(evidence: Evidence) -> bool:
    """Whether every branch that ran went at least two ways, when met with its first heading."""
    branches = evidence.ran("branch")
    if not branches or evidence.status != "looping" or evidence.cursor_count > 1:
        return not branches
    headings: dict[Place, Direction] = {}
    ways = set()
    for step in evidence.steps():
        if headings.setdefault(step.place, step.heading) == step.heading:
            ways.add((step.place, step.then))
    counts = Counter(place for place, _ in ways)
    return all(counts[place] > 1 for place in branches)


def passing(side: Direction, distance: int) -> str:
    """As in "passes one column to its left", said of a cell at this side of the path."""
    unit = "row" if side[0] else "column"
    return f"passes {_NUMBERS[distance]} {unit}{'s' if distance > 1 else ''} {_SIDES[side]}"


def no_halt(evidence: Evidence) -> str | None:
    """A program may be meant to run for ever, so this advice is neutral."""
    commands = evidence.dialect.commands.items()
    halts = [key for key, command in commands if command.operation.category == "halt"]
    if evidence.status == "halted" or not halts or _missed_halts(evidence):
        return None
    failed_on_second_lap = evidence.failed_at == (0, 0) and (0, 0) in evidence.visited
    # A branch might yet lead across a string, and run a halt in it.
    quotes_halt = any(evidence.cell(place) in halts for place in evidence.quoted)
    may_halt = evidence.cells("halt") or (quotes_halt and evidence.ran("branch"))
    endless = _goes_round(evidence) and not may_halt
    if not (endless or evidence.left_grid or failed_on_second_lap):
        return None
    halt = describe(halts[0])
    if evidence.left_grid:
        place, direction = evidence.left_grid
        walked = min(place) >= 0 and moved(place, direction, -1) == evidence.failed_at
        where = f"at {evidence.where(place)}" if walked else "where it should stop"
        return f"The path has no {halt} at its end. Put one {where}."
    last = _last_of_first_lap(evidence)
    where = f"after {evidence.name(last)}" if last else "on its path"
    return f"It has no {halt}, so it goes round for ever. If it should end, put one {where}."


def _last_of_first_lap(evidence: Evidence) -> Place | None:
    """The last cell that does some work before the path comes back on itself."""
    seen, last = set(), None
    # A loop can be proven just as its first lap ends, so that no step is seen twice.
    came_back = evidence.status == "looping" and evidence.is_replayed_whole
    for step in evidence.steps():
        if (step.place, step.heading) in seen:
            came_back = True
            break
        seen.add((step.place, step.heading))
        if step.category in ("io", "compute", "memory"):
            last = step.place
    if came_back:
        return None if evidence.ran("branch") else last
    return last if evidence.status == "error" else None


def stuck_branch(evidence: Evidence) -> str | None:
    if not is_lost(evidence):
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
    if not (is_lost(evidence) and (halts := _missed_halts(evidence))):
        return None
    if evidence.left_grid and evidence.failed_at:
        instead = f"leaves the grid after {evidence.where(evidence.failed_at)}"
    else:
        moves = evidence.lap or [move for move, count in evidence.moves.items() if count > 1]
        loop = {move.place for move in moves}
        instead = f"goes round a loop through {evidence.where(min(loop))}"
        sides = [side for side in _SIDES if moved(halts[0], side, -1) in loop]
        if sides and evidence.grid.has_headings:
            instead += f", which {passing(sides[0], 1)}"
    return (
        f"The path never reaches {evidence.name(halts[0])}: it {instead}. "
        "Steer it there, or put the halt on the path."
    )


def missing_input(evidence: Evidence) -> str | None:
    if not (evidence.failed_at and evidence.run.ending.fault is InputEnded):
        return None
    there_is = "no more input" if evidence.input else "no input"
    return (
        f"There is {there_is} for {evidence.name(evidence.failed_at)}. Give it a line for each "
        "read: in a cell with a line such as %input 5, or for the command with --input 5."
    )


def reads_past_the_end(evidence: Evidence) -> str | None:
    """A loop that prints nothing but runs an input or output command can only be reading."""
    loop = evidence.run.ending.loop
    if not loop or loop.lap_output:
        return None
    in_lap = {move.place for move in evidence.lap}
    if reads := [place for place in evidence.ran("io") if place in in_lap]:
        return (
            f"{evidence.name(reads[0])} goes on reading after the input has ended. Give it more, "
            "in a cell with a line such as %input 5, or have the program test for the end."
        )
    return None


RULES = no_halt, reads_past_the_end, stuck_branch, unreached_halt, missing_input
