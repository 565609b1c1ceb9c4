"""Turns one minotaur's paths from a hot cell into one Python function.

The top of the stack lives in local variables, which must hold integers. A lap changes nothing
until its end, so on an overflow or a division by zero it is dropped, for the stepper to repeat.
"""

from collections.abc import Container, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...engine.codegen import CompiledLoop, LoopWriter
from ...engine.grid import Direction, Grid
from ...engine.heat import Trail
from ...engine.stops import Place
from .minotaur import moved
from .operations import Apply, Branch, Drop, Height, Jump, Line, Nothing, Nth, Shuffle, Steer
from .stepper import DIGITS, QUOTE, Operation, Rules, trail_of
from .symbolic import DIVISIONS, FORMULAS, FUNCTIONS, Slot
from .values import HIGHEST, LOWEST, weight

MOST_SLOTS = 16
_MOST_BRANCHES = 14
_MOST_CELLS = 1500
_LONGEST_TEST = 120
_SMALL = 2**30 - 1  # CPython compares integers up to this size much faster

Course = tuple[Place, Direction]  # where a minotaur is and how it moves, between two rounds


class Exit(NamedTuple):
    course: Course
    stood: Place | None
    literal: int | None = None
    array_weight: int = 0  # of the strings that it pushed, beyond one each


MazeLoop = CompiledLoop[Exit]


class Terrain(NamedTuple):
    """What the compiler may rely on."""

    rules: Rules
    grid: Grid
    rewritten: Container[Place]
    loop_tops: Container[Course]


@dataclass
class _Walk:
    """One way through the lap, so far."""

    place: Place
    velocity: Direction
    stack: list[Slot]
    literal: int | None = None
    trails: list[Trail] = field(default_factory=list)
    passed: set[Course] = field(default_factory=set)

    def copy(self) -> "_Walk":
        return replace(self, stack=self.stack[:], trails=self.trails[:], passed=set(self.passed))

    def ran(self, cell: Place) -> None:
        self.trails.append(trail_of(cell, self.velocity, moved(self.place, self.velocity)))


def compile_loop(terrain: Terrain, top: Course, integers: int) -> tuple[MazeLoop, int]:
    """The loop from `top`, and how many of the `integers` on top of the stack it needs."""
    survey = _Compiler(terrain, top, integers)
    survey.write()
    compiler = _Compiler(terrain, top, integers - survey.untouched)
    compiler.write()
    return compiler.finish(), integers - survey.untouched


class _Compiler:
    def __init__(self, terrain: Terrain, top: Course, slots: int) -> None:
        self._terrain = terrain
        self._top = top
        self._inputs = [Slot(f"s{index}") for index in range(slots)]
        self._writer = LoopWriter(Exit(top, None))
        self._branches = self._cells = self._names = 0
        self.untouched = slots

    def write(self) -> None:
        self._follow(_Walk(*self._top, self._inputs[:]))

    def finish(self) -> MazeLoop:
        count, names = len(self._inputs), _listed(self._inputs)
        before = ["stood = None"]
        if count:
            not_integers = " or ".join(f"type({slot.code}) is not int" for slot in self._inputs)
            before += [
                f"if len(stack) < {count}: return 0, 0, None",
                f"{names} = stack[-{count}:]",
                f"if {not_integers}: return 0, 0, None",
                f"del stack[-{count}:]",
            ]
        after = [f"if not way: stack += {names}"]
        return self._writer.finish("stack", before, after, "stood", FUNCTIONS)

    def _follow(self, walk: _Walk) -> None:
        while True:
            course = walk.place, walk.velocity
            if walk.trails and walk.literal is None:
                if course == self._top:
                    return self._go_round(walk)
                if course in walk.passed or course in self._terrain.loop_tops:
                    return self._leave(walk)
                walk.passed.add(course)
            self._cells += 1
            cell = moved(*course)
            character = self._character(cell) if self._cells <= _MOST_CELLS else None
            if character is None:
                return self._leave(walk)
            if character in DIGITS:
                number = (walk.literal or 0) * 10 + DIGITS[character]
                if number > HIGHEST:
                    return self._leave(walk)
                walk.place, walk.literal = cell, number
                walk.ran(cell)
                continue
            # Work on a copy of the stack, in case the cell turns out to be the stepper's.
            ahead = replace(walk, place=cell, literal=None, stack=walk.stack[:])
            if walk.literal is not None:
                ahead.stack.append(Slot.number(walk.literal))
            operation = self._terrain.rules.operations.get(character)
            if isinstance(operation, Branch):
                return self._branch(operation, walk, ahead)
            if character == QUOTE:
                if not self._string(ahead):
                    return self._leave(walk)
            elif operation and self._pop_and_apply(operation, ahead):
                ahead.ran(cell)
            else:
                return self._leave(walk)
            walk = ahead

    def _character(self, cell: Place) -> str | None:
        return None if cell in self._terrain.rewritten else self._terrain.grid.cell(*cell)

    def _string(self, walk: _Walk) -> bool:
        cells = [walk.place]
        text: list[int] = []
        while self._cells + len(cells) < _MOST_CELLS:
            cells.append(moved(cells[-1], walk.velocity))
            character = self._character(cells[-1])
            if character is None:
                break
            if character == QUOTE:
                for walk.place in cells:
                    walk.ran(walk.place)
                array = tuple(text)
                walk.stack.append(Slot(self._writer.constant(array), array=array))
                self._cells += len(cells)
                return True
            text.append(ord(character))
        return False

    def _reach(self, walk: _Walk, depth: int) -> bool:
        """Whether the locals go this deep."""
        if 0 <= depth <= len(walk.stack):
            self.untouched = min(self.untouched, len(walk.stack) - depth)
            return True
        return False

    def _pop(self, walk: _Walk, count: int) -> list[Slot] | None:
        if not self._reach(walk, count):
            return None
        return [walk.stack.pop() for _ in range(count)][::-1]

    def _pop_and_apply(self, operation: Operation, walk: _Walk) -> bool:
        popped = self._pop(walk, operation.pops)
        return popped is not None and self._apply(operation, popped, walk)

    def _apply(self, operation: Operation, popped: list[Slot], walk: _Walk) -> bool:
        """Whether the operation could be compiled."""
        match operation:
            case Nothing():
                return True
            case Line():
                return not operation.forks(walk.velocity)
            case Steer():
                walk.velocity = operation.turn(walk.velocity)
            case Jump():
                times = popped[0].known if popped else 1
                if times is None:
                    return False
                walk.place = moved(walk.place, walk.velocity, times)
            case Shuffle():
                walk.stack += [popped[index] for index in operation.gives]
            case Drop() if self._reach(walk, operation.depth):
                del walk.stack[-operation.depth]
            case Nth() if (number := popped[0].known) is not None:
                depth = number - operation.top + 1
                if depth < 1 or not self._reach(walk, depth):
                    return False
                if operation.drops:
                    del walk.stack[-depth]
                else:
                    walk.stack.append(walk.stack[-depth])
            case Nth() if not operation.drops and popped[0].array is None:
                return self._pick(popped[0], operation.top, walk)
            case Height():
                walk.stack.append(self._named(Slot(f"len(stack) + {len(walk.stack)}", 0)))
            case Apply() if operation.function in FORMULAS:
                return self._calculate(operation, popped, walk)
            case _:
                return False
        # A copied string could outgrow the one value a round that the memory check allows for.
        strings = [slot.code for slot in walk.stack if slot.array is not None]
        return len(strings) == len(set(strings))

    def _pick(self, number: Slot, top: int, walk: _Walk) -> bool:
        """Copy a value whose depth is known only at run time."""
        if any(slot.array is not None for slot in walk.stack):
            return False
        held = len(walk.stack)
        depth = self._named(Slot(f"{number.code} - {top}")).code
        self._writer.line(f"if not 0 <= {depth} < len(stack) + {held}: break")
        near = f"{_listed(walk.stack[::-1])}[{depth}] if {depth} < {held} else " if held else ""
        value = self._named(Slot(f"{near}stack[{held - 1} - {depth}]"))
        self._writer.line(f"if type({value.code}) is not int: break")
        walk.stack.append(value)
        return True

    def _calculate(self, operation: Apply, popped: list[Slot], walk: _Walk) -> bool:
        if any(slot.array is not None for slot in popped):
            return False
        if operation.function in DIVISIONS:
            divisor = popped[1]
            if divisor.known == 0:
                return False
            if divisor.low <= 0 <= divisor.high:
                self._writer.line(f"if not {divisor.code}: break")
        result = FORMULAS[operation.function](*popped)
        if result.low > HIGHEST or result.high < LOWEST:
            return False
        if result.known is not None:
            result = Slot.number(result.known)
        elif result.test is None or len(result.test) > _LONGEST_TEST:
            result = self._named(result)
        walk.stack.append(result)
        return True

    def _named(self, slot: Slot) -> Slot:
        self._names += 1
        name = f"v{self._names}"
        self._writer.line(f"{name} = {slot.code}")
        if slot.high > HIGHEST:
            self._writer.line(f"if {name} > {_SMALL} and {name} > {HIGHEST}: break")
        if slot.low < LOWEST:
            self._writer.line(f"if {name} < 0 and {name} < {LOWEST}: break")
        return Slot(name, max(slot.low, LOWEST), min(slot.high, HIGHEST))

    def _branch(self, branch: Branch, before: _Walk, walk: _Walk) -> None:
        self._branches += 1
        popped = self._pop(walk, branch.pops) if self._branches <= _MOST_BRANCHES else None
        if popped is None:
            return self._leave(before)
        tested, *rest = popped

        def take(operation: Operation) -> None:
            side = walk.copy()
            if self._apply(operation, rest, side):
                side.ran(walk.place)
                self._follow(side)
            else:
                self._leave(before)

        if tested.array is not None or tested.known is not None:
            return take(branch.truthy if tested.array or tested.known else branch.falsey)
        with self._writer.when(tested.condition):
            take(branch.truthy)
        take(branch.falsey)

    def _go_round(self, walk: _Walk) -> None:
        if any(slot.array is not None for slot in walk.stack):
            return self._leave(walk)
        writer, stack = self._writer, walk.stack
        extra = len(stack) - len(self._inputs)
        if extra > 0:
            writer.line(f"stack += {_listed(stack[:extra])}")
            stack = stack[extra:]
        elif extra < 0:
            doubts = [f"type(stack[{index}]) is not int" for index in range(extra, 0)]
            with writer.when(" or ".join([f"len(stack) < {-extra}", *doubts])):
                self._leave(walk)
            stack = [self._named(Slot("stack.pop()")) for _ in range(-extra)][::-1] + stack
        changes = [pair for pair in zip(self._inputs, stack, strict=True) if pair[0] != pair[1]]
        if changes:
            targets = ", ".join(target.code for target, _ in changes)
            sources = ", ".join(source.code for _, source in changes)
            writer.line(f"{targets} = {sources}")
        writer.line(f"stood = {walk.trails[-1].start}")
        writer.go_round(walk.trails)

    def _leave(self, walk: _Walk) -> None:
        if not walk.trails:
            return self._writer.line("break")
        self._writer.line(f"stack += {_listed(walk.stack)}")
        arrays = sum(weight(slot.array) - 1 for slot in walk.stack if slot.array is not None)
        course, stood = (walk.place, walk.velocity), walk.trails[-1].start
        self._writer.leave(walk.trails, Exit(course, stood, walk.literal, arrays))


def _listed(slots: Sequence[Slot]) -> str:
    return f"({''.join(f'{slot.code}, ' for slot in slots)})"
