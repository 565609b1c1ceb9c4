"""What the stepper saw in hot code: where minotaurs went, and the types on their stacks.

The compiler follows only the paths in the profile, and guesses types from it. Each guess gets a
guard, so a wrong profile costs time and nothing else.
"""

from ....engine.grid import Direction
from ....engine.stops import Place
from ..minotaur import Minotaur
from ..values import Value

# A minotaur between two commands: the cell that it ran, its place and its velocity. The digits of
# a number count as part of the command that ends them, and a whole string as one command.
Position = tuple[Place, Place, Direction]

MOST_HELD = 8  # values whose types are seen, and which a loop header holds in slots
_MOST_OUTCOMES = 40
_MOST_POSITIONS = 50_000


def position_of(minotaur: Minotaur) -> Position:
    return minotaur.stood, minotaur.place, minotaur.velocity


class Seen:
    """What was seen at one position."""

    def __init__(self, kinds: tuple[type, ...]) -> None:
        self.visits = 0
        self.stacks = {kinds}
        self.kinds = _common(self.stacks)  # from the top down, as deep as every stack was


class Profile:
    def __init__(self) -> None:
        self.seen: dict[Position, Seen] = {}
        self.after: dict[Place, list[Position]] = {}  # the outcomes of each cell
        self.version = 0

    def observe(self, position: Position, stack: list[Value]) -> Seen:
        kinds = tuple(map(type, stack[: -MOST_HELD - 1 : -1]))
        seen = self.seen.get(position)
        if seen is None:
            if len(self.seen) >= _MOST_POSITIONS:
                self.seen, self.after = {}, {}
            seen = self.seen[position] = Seen(kinds)
            outcomes = self.after.setdefault(position[0], [])
            if len(outcomes) < _MOST_OUTCOMES:
                outcomes.append(position)
            self.version += 1
        elif kinds not in seen.stacks:
            seen.stacks.add(kinds)
            seen.kinds = _common({seen.kinds, kinds})
            self.version += 1
        seen.visits += 1
        return seen


def _common(stacks: set[tuple[type, ...]]) -> tuple[type, ...]:
    return tuple(
        kinds[0] if set(kinds) in ({int}, {str}) else object for kinds in zip(*stacks, strict=False)
    )
