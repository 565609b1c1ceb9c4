"""What the stepper saw in hot code: where cursors went, and the kinds of value on their stacks.

The compiler follows only the paths in the profile, and guesses kinds from it. Each guess gets a
guard, so a wrong profile costs time and nothing else.
"""

from ....engine.grid import Direction
from ....engine.stops import Place
from ..cursor import StackCursor
from .slots import common_kind

# A cursor between two commands: the cell that it ran, its next cell and its velocity. To the
# compiler a whole string is one command, and digits and idle cells belong to the next command.
Point = tuple[Place, Place, Direction]

MOST_HELD = 8  # how many values from the top are profiled, and held in slots at a loop header
_MOST_OUTCOMES = 40
_MOST_POINTS = 50_000


def point_of(cursor: StackCursor) -> Point:
    return cursor.stood, cursor.place, cursor.velocity


class Seen:
    """What was seen at one point."""

    def __init__(self, types: tuple[type, ...]) -> None:
        self.visits = 0  # the cache sets it below 0 to delay compiling
        self.stacks = {types}
        # The kinds of value from the top down, to the depth of the shortest stack seen.
        self.kinds = tuple([common_kind([each]) for each in types])
        self.has_negative = False  # whether one of the top two values has been below 0
        self.outcomes: list[Point] = []  # the points to which the next command has led


class Profile:
    def __init__(self) -> None:
        self.seen: dict[Point, Seen] = {}
        self.version = 0  # rises whenever something new is seen
        self._latest: dict[int, Point] = {}  # where each cursor's latest command began

    def observe(self, point: Point, cursor: StackCursor) -> Seen:
        """The stepper is about to run the command at this point."""
        types = tuple(map(type, cursor.stack[: -MOST_HELD - 1 : -1]))
        seen = self.seen.get(point)
        if seen is None:
            if len(self.seen) + len(self._latest) >= _MOST_POINTS:
                self.seen, self._latest = {}, {}
            seen = self.seen[point] = Seen(types)
            self.version += 1
        elif types not in seen.stacks:
            seen.stacks.add(types)
            kinds = tuple(map(common_kind, zip(seen.kinds, types, strict=False)))
            if kinds != seen.kinds:
                seen.kinds = kinds
                self._outdate(seen)
        for value in cursor.stack[-2:]:
            if type(value) is int and value < 0 and not seen.has_negative:
                seen.has_negative = True
                self._outdate(seen)
        seen.visits += 1
        self._latest[cursor.number] = point
        return seen

    def _outdate(self, seen: Seen) -> None:
        """Code for this point now guesses wrong, so end any delay before it is compiled again."""
        self.version += 1
        seen.visits = max(seen.visits, 0)

    def arrive(self, point: Point, cursor: StackCursor) -> None:
        """Record this point as an outcome of the cursor's last command, if the stepper ran it."""
        if start := self._latest.pop(cursor.number, None):
            self.add_outcome(start, point)

    def add_outcome(self, start: Point, outcome: Point) -> None:
        seen = self.seen.get(start)
        if seen and outcome not in seen.outcomes and len(seen.outcomes) < _MOST_OUTCOMES:
            seen.outcomes.append(outcome)
            self.version += 1

    def likely_result(self, point: Point) -> type:
        """The kind of value that the command at this point has left on top of the stack."""
        outcomes = [self.seen[each] for each in self.seen[point].outcomes if each in self.seen]
        return common_kind(seen.kinds[0] for seen in outcomes if seen.kinds)
