"""The program as a graph: junctions where it branches, and the fixed paths between them."""

from collections.abc import Iterable
from functools import cached_property, lru_cache

from ....engine.heat import Segment
from ....engine.limits import MAX_COUNTED_MOVES
from ..geometry import Geometry, Position
from ..operations import (
    HEADS,
    Add,
    Choose,
    GoTo,
    Head,
    HeadAtRandom,
    Nothing,
    Operation,
    Print,
    Set,
    Shift,
    Skip,
    TurnBack,
    outcomes,
)
from ..stepper import Rules, trail_of
from .printing import Fixed, Form, Printout, printouts, widest
from .straights import Straight, Straights

_LONGEST_PATH = 1 << 16
_MOST_PIECES = 2048
_MOST_JUNCTIONS = 20_000
_STEERING = (Head, TurnBack, Skip, GoTo)
_FOLDABLE = frozenset((Add, Set, Shift, Print, Nothing, *_STEERING))


class Junction:
    """A position where paths start. The accumulator, or else a toss, indexes `choices`."""

    def __init__(
        self,
        at: Position,
        operations: list[Operation | None],
        choices: list[int],
        tosses: bool = False,
    ) -> None:
        self.at = at
        self.tosses = tosses
        self.operations = operations
        self.choices = choices
        self.paths: list[Path | None] = [None] * len(operations)


class Path:
    """What a stretch of cells does in all. Offsets count from the pointer at its start."""

    end: Junction

    def __init__(self, start: Junction, choice: int, modulus: int) -> None:
        self.start = start
        self.choice = choice
        self.modulus = modulus
        self.steps = 0
        self.shift = self.lowest = self.highest = 0
        self.adds: dict[int, int] = {}
        self.sets: dict[int, int] = {}
        self.prints: list[tuple[int, Printout]] = []
        self.most_output = 0
        self.pieces: list[tuple[Position, Position, int]] = []
        # Prints of one cell in one form are gathered, with what had been added at each.
        self._printing: tuple[int, Form, bool] | None = None
        self._amounts: list[int] = []

    @property
    def size(self) -> int:
        return len(self.adds) + len(self.sets) + len(self.prints)

    @property
    def trails(self) -> list[Segment]:
        return [trail_of(*piece) for piece in self.pieces]

    @property
    def repeats(self) -> bool:
        """Whether it is a silent loop, whose laps the tape alone decides."""
        return self.end is self.start and not (self.start.tosses or self.sets or self.prints)

    @cached_property
    def laps(self) -> list[int] | None:
        """For a loop that only adds: its laps for each accumulator, or 0 if it never leaves."""
        step = self.adds.get(0, 0) % self.modulus
        if not self.repeats or self.shift or not step:
            return None
        return _laps(tuple(self.start.choices), self.choice, step)

    def add(self, amount: int) -> None:
        changes = self.sets if self.shift in self.sets else self.adds
        changes[self.shift] = (changes.get(self.shift, 0) + amount) % self.modulus

    def fold(self, operation: Operation) -> None:
        if type(operation) is Shift:
            self.shift += operation.cells
            if self.shift > self.highest:
                self.highest = self.shift
            elif self.shift < self.lowest:
                self.lowest = self.shift
        elif type(operation) is Add:
            self.add(operation.amount)
        elif type(operation) is Print:
            self._print(operation.form, (0,))
            if operation.then_add:
                self.add(operation.then_add)
        elif type(operation) is Set:
            self.adds.pop(self.shift, None)
            self.sets[self.shift] = operation.value % self.modulus

    def fold_straight(self, straight: Straight, print: Print | None) -> None:
        if print and straight.prints:
            self._print(print.form, straight.prints)
        if straight.total:
            self.add(straight.total)

    def _print(self, form: Form, amounts: Iterable[int]) -> None:
        printing = self.shift, form, self.shift in self.sets
        if printing != self._printing:
            self.close_prints()
            self._printing = printing
        added = self.sets.get(self.shift, 0) + self.adds.get(self.shift, 0)
        modulus = self.modulus
        self._amounts += [(amount + added) % modulus for amount in amounts]

    def close_prints(self) -> None:
        if self._printing:
            offset, form, known = self._printing
            for printout in printouts(form, self._amounts, self.modulus):
                self.prints.append((offset, Fixed(printout[0]) if known else printout))
            self.most_output += len(self._amounts) * widest(form, self.modulus)
            self._printing, self._amounts = None, []


@lru_cache(maxsize=256)
def _laps(choices: tuple[int, ...], looping: int, step: int) -> list[int] | None:
    modulus = len(choices)
    laps = [0] * modulus
    for leaving in (value for value, choice in enumerate(choices) if choice != looping):
        value, count = (leaving - step) % modulus, 1
        while choices[value] == looping:
            laps[value] = count
            value, count = (value - step) % modulus, count + 1
    return laps if any(laps) else None


class PathGraph:
    """Grows as the program runs, and is shared by all copies of its machine."""

    def __init__(self, rules: Rules, grid: Geometry) -> None:
        self._rules = rules
        self._grid = grid
        self._straights = Straights(rules, grid)
        self._junctions: dict[Position, Junction] = {}
        self._no_choice = [0] * rules.modulus
        self._pieces = 0

    @property
    def full(self) -> bool:
        """A vast program that runs each part once is left to the stepper, to bound memory."""
        return self._pieces > MAX_COUNTED_MOVES or len(self._junctions) > _MOST_JUNCTIONS

    def known_junction(self, at: Position) -> Junction | None:
        return self._junctions.get(at) or (None if self.full else self._junction(at))

    def _junction(self, at: Position) -> Junction:
        if at not in self._junctions:
            row, column, heading = at
            operation = self._rules.operations.get(self._grid.cell(row, column) or " ")
            if isinstance(operation, Choose):
                operations, choices = outcomes(operation, heading, row, self._rules.modulus)
                self._junctions[at] = Junction(at, [*operations], choices)
            elif type(operation) is HeadAtRandom:
                self._junctions[at] = Junction(at, [*HEADS], [0, 1, 2, 3], tosses=True)
            else:
                self._junctions[at] = Junction(at, [operation], self._no_choice)
        return self._junctions[at]

    def follow(self, start: Junction, choice: int) -> Path:
        """Trace and keep the whole path. It has no steps where only the stepper can go on."""
        path = start.paths[choice] = self.trace(start, choice, 0 if self.full else _LONGEST_PATH)
        return path

    def trace(self, start: Junction, choice: int, most_steps: int) -> Path:
        path = Path(start, choice, self._rules.modulus)
        grid, operations, pieces = self._grid, self._rules.operations, path.pieces
        at, operation = start.at, start.operations[choice]
        seen = {at}
        steps = plain_cells = 0
        while steps < most_steps and operation is not None and type(operation) in _FOLDABLE:
            straight = None
            # Looking for a straight costs a few cells' time, so wait for a sign of one.
            if plain_cells == 3:
                straight = self._straights.starting(at, most_steps - steps)
            if straight:
                length, (row, column, heading) = straight.length, at
                then = grid.ahead(row, column + heading[1] * (length - 1), heading)
                if then is None:
                    most_steps = steps + length - 1  # the stepper takes the step that halts
                    straight = self._straights.starting(at, length - 1)
                    length, then = length - 1, (row, column + heading[1] * (length - 1), heading)
            if straight and length:
                path.fold_straight(straight, self._straights.print)
            else:
                try:
                    length, then = 1, operation.route(grid, at)
                except Exception:
                    break  # the stepper raises it, if the run gets there
                if then is None:
                    break
                path.fold(operation)
            assert then is not None
            pieces.append((at, then, length))
            steps += length
            plain = not straight and type(operation) in (Add, Nothing, Print)
            plain_cells = plain_cells + 1 if plain else 0
            at = then
            if at in seen or len(pieces) >= _MOST_PIECES:
                break
            seen.add(at)
            operation = operations.get(grid.cell(at[0], at[1]) or " ")
        path.close_prints()
        path.steps, path.end = steps, self._junction(at)
        self._pieces += len(pieces)
        return path
