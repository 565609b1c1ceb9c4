"""Turns one minotaur's paths from a hot cell into one Python function.

The top of the stack lives in local variables, which must hold integers. A lap changes and prints
nothing until its end, so on an overflow or a division by zero it is dropped, for the stepper to
repeat.
"""

from collections import Counter
from collections.abc import Container, Sequence
from typing import NamedTuple

from ....engine.grid import Grid
from ....engine.stops import Fault, Place
from ...jit.codegen import STEPS_BEFORE_LAP, CompiledLoop, LoopWriter
from ..minotaur import moved
from ..operations import (
    Apply,
    Branch,
    Drop,
    Height,
    Jump,
    Line,
    Nothing,
    Nth,
    Print,
    Shuffle,
    Steer,
)
from ..stepper import DIGITS, QUOTE, Operation, Rules
from ..values import HIGHEST, LOWEST, to_text, weight
from .symbolic import DIVISIONS, FORMULAS, FUNCTIONS, Slot
from .walk import Course, Printed, Walk

MOST_SLOTS = 16
_MOST_BRANCHES = 48
_MOST_CELLS = 1500
_MOST_ARRIVALS = 2  # where more walks than this merge, they share the code that follows
_LONGEST_TEST = 120
_SMALL = 2**30 - 1  # CPython compares integers up to this size much faster


class Exit(NamedTuple):
    course: Course
    stood: Place
    literal: int | None = None
    array_weight: int = 0  # of the strings that it pushed, beyond one each


class Entry(NamedTuple):
    """The way into compiled code at one top."""

    code: CompiledLoop[Exit]
    top: int
    integers: int  # that it needs on top of the stack
    most_output: int  # of one lap
    grows: bool  # some lap leaves more on the stack below the locals
    heads_loop: bool


class Terrain(NamedTuple):
    """What the compiler may rely on."""

    rules: Rules
    grid: Grid
    rewritten: Container[Place]
    loop_tops: Container[Course]  # of code that is compiled already


def compile_nest(terrain: Terrain, start: Course, integers: int) -> dict[Course, Entry]:
    """The code from `start`, where the stack has this many integers on top, if any can be made.

    A first pass finds where walks merge and how deep they reach, and its code is thrown away.
    """
    survey = _Compiler(terrain, {start})
    survey.add_header(start, integers)
    survey.write_tree(start)
    if not survey.moves:
        return {}
    compiler = _Compiler(terrain, survey.merges)
    compiler.add_header(start, integers - survey.untouched)
    while compiler.unwritten:
        compiler.write_tree(compiler.unwritten.pop())
    return compiler.entries(survey.loop_heads)


class _Compiler:
    def __init__(self, terrain: Terrain, merges: set[Course]) -> None:
        self.merges = merges
        self.loop_heads: set[Course] = set()
        self.unwritten: list[Course] = []
        self.untouched = MOST_SLOTS
        self._terrain = terrain
        self._writer: LoopWriter[Exit] = LoopWriter()
        self._tops: dict[Course, tuple[int, int]] = {}  # each one's number, and values in locals
        self._arrivals: Counter[Course] = Counter()
        self._branches = self._cells = self._names = self._most_output = 0
        self._grows = self.moves = False

    def add_header(self, course: Course, held: int) -> None:
        self._tops[course] = self._writer.add_header(Exit(course, course[0])), held
        self.unwritten.append(course)
        if len(self._tops) == 1:
            self.untouched = held

    def write_tree(self, course: Course) -> None:
        top, held = self._tops[course]
        self._writer.begin(top)
        self._follow(Walk(*course, _locals(held), passed={course}))

    def entries(self, loop_heads: Container[Course]) -> dict[Course, Entry]:
        held = dict(self._tops.values())
        names = _locals(max(held.values()))
        before, after = [], []
        if names:
            sizes = self._writer.constant(held)
            fillers = self._writer.constant({top: [0] * (len(names) - held[top]) for top in held})
            not_integers = " or ".join(f"type({slot.code}) is not int" for slot in names)
            before = [
                f"below = len(stack) - {sizes}[label]",
                "if below < 0: return label, 0, None",
                f"{_listed(names)} = stack[below:] + {fillers}[label]",
                f"if {not_integers}: return label, 0, None",
                "del stack[below:]",
            ]
            after = [f"if label in {sizes}: stack += {_listed(names)}[:{sizes}[label]]"]
        code = self._writer.finish("stack, write, stamps", before, after, "None", FUNCTIONS)
        return {
            course: Entry(code, top, integers, self._most_output, self._grows, course in loop_heads)
            for course, (top, integers) in self._tops.items()
        }

    def _follow(self, walk: Walk) -> None:
        while not (walk.trails and walk.settled and self._ends_lap(walk)):
            self._cells += 1
            cell = moved(walk.place, walk.velocity)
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
            ahead = walk.entering(cell)
            operation = self._terrain.rules.operations.get(character)
            if isinstance(operation, Branch):
                return self._branch(operation, ahead)
            if character == QUOTE:
                if not self._string(ahead):
                    return self._leave(walk)
            elif operation and self._pop_and_apply(operation, ahead):
                ahead.ran(cell)
            else:
                return self._leave(walk)
            walk = ahead

    def _ends_lap(self, walk: Walk) -> bool:
        """Go on to a top, or leave, if the walk has come to a place for that."""
        course = walk.place, walk.velocity
        circled = course in walk.passed
        walk.passed.add(course)
        if circled:
            self.loop_heads.add(course)
        if walk.holds_strings:  # which cannot pass from one lap to the next
            ends = circled or course in self._terrain.loop_tops
        else:
            ends = course in self._terrain.loop_tops and course not in self._tops
            self._arrivals[course] += 1
            crowded = self._arrivals[course] > _MOST_ARRIVALS
            if not ends and (circled or crowded or course in self.merges):
                self.merges.add(course)
                self._go_to(course, walk)
                return True
        if ends:
            self._leave(walk)
        return ends

    def _character(self, cell: Place) -> str | None:
        return None if cell in self._terrain.rewritten else self._terrain.grid.cell(*cell)

    def _string(self, walk: Walk) -> bool:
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

    def _reach(self, walk: Walk, depth: int) -> bool:
        """Bring the values this deep into locals, unless they are too many."""
        missing = depth - len(walk.stack)
        if missing > MOST_SLOTS:
            return False
        self.untouched = min(self.untouched, max(0, -missing))
        if missing > 0:
            values = [f"stack[{index - walk.taken}]" for index in range(-missing, 0)]
            doubts = [f"type({value}) is not int" for value in values]
            with self._writer.when(" or ".join([f"len(stack) < {walk.taken + missing}", *doubts])):
                self._leave(walk.before or walk)
            walk.stack[:0] = [self._named(Slot(value)) for value in values]
            walk.taken += missing
        return True

    def _pop(self, walk: Walk, count: int) -> list[Slot] | None:
        if not self._reach(walk, count):
            return None
        return [walk.stack.pop() for _ in range(count)][::-1]

    def _pop_and_apply(self, operation: Operation, walk: Walk) -> bool:
        popped = self._pop(walk, operation.pops)
        return popped is not None and self._apply(operation, popped, walk)

    def _apply(self, operation: Operation, popped: list[Slot], walk: Walk) -> bool:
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
                walk.stack.append(self._named(Slot(f"len(stack) + {walk.surplus}", 0)))
            case Print():
                return self._print(operation, popped[0], walk)
            case Apply() if operation.function in FORMULAS:
                return self._calculate(operation, popped, walk)
            case _:
                return False
        # A copied string could outgrow the one value a round that the memory check allows for.
        strings = [slot.code for slot in walk.stack if slot.array is not None]
        return len(strings) < 2 or len(strings) == len(set(strings))

    def _pick(self, number: Slot, top: int, walk: Walk) -> bool:
        """Copy a value whose depth is known only at run time."""
        if walk.holds_strings:
            return False
        held = len(walk.stack)
        depth = self._named(Slot(f"{number.code} - {top}")).code
        self._writer.line(f"if not 0 <= {depth} < len(stack) + {walk.surplus}: break")
        near = f"{_listed(walk.stack[::-1])}[{depth}] if {depth} < {held} else " if held else ""
        value = self._named(Slot(f"{near}stack[{walk.surplus - 1} - {depth}]"))
        self._writer.line(f"if type({value.code}) is not int: break")
        walk.stack.append(value)
        return True

    def _print(self, operation: Print, slot: Slot, walk: Walk) -> bool:
        writer, value = self._writer, slot.known if slot.array is None else slot.array
        if value is not None:
            try:
                text = operation.form(value, None) + operation.end
            except Fault:
                return False
            code, widest = writer.constant(text), len(text)
        else:
            code, widest = f"str({slot.code})", len(str(LOWEST) + operation.end)
            if operation.form is to_text:
                writer.line(f"if not 0 <= {slot.code} < 0xD800: break")
                code = f"chr({slot.code})"
            if operation.end:
                code += f" + {writer.constant(operation.end)}"
        walk.prints += (Printed(code, widest, len(walk.trails)),)
        return True

    def _calculate(self, operation: Apply, popped: list[Slot], walk: Walk) -> bool:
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

    def _branch(self, branch: Branch, walk: Walk) -> None:
        before = walk.before
        assert before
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

    def _go_to(self, course: Course, walk: Walk) -> None:
        if course not in self._tops:
            self.add_header(course, min(len(walk.stack), MOST_SLOTS))
        top, held = self._tops[course]
        walk.before, untouched = None, self.untouched
        self._reach(walk, held)
        self.untouched = untouched  # carrying a value to the next lap is no use of it
        spilled = len(walk.stack) - held
        self._grows |= spilled > walk.taken
        self._commit(walk, walk.stack[:spilled])
        pairs = zip(_locals(held), walk.stack[spilled:], strict=True)
        if changes := {target.code: source.code for target, source in pairs if target != source}:
            self._writer.line(f"{', '.join(changes)} = {', '.join(changes.values())}")
        self._writer.go_to(walk.trails, top)

    def _leave(self, walk: Walk) -> None:
        if not walk.trails:
            return self._writer.line("break")
        self._commit(walk, walk.stack)
        arrays = sum(weight(slot.array) - 1 for slot in walk.stack if slot.array is not None)
        course, stood = (walk.place, walk.velocity), walk.trails[-1].start
        self._writer.leave(walk.trails[:], Exit(course, stood, walk.literal, arrays))

    def _commit(self, walk: Walk, pushed: Sequence[Slot]) -> None:
        writer, self.moves = self._writer, True
        for printed in walk.prints:
            writer.line(f"write({printed.code})")
            writer.line(
                f"if stamps is not None: stamps.append({STEPS_BEFORE_LAP} + {printed.round})"
            )
        self._most_output = max(self._most_output, sum(each.widest for each in walk.prints))
        if walk.taken:
            writer.line("stack.pop()" if walk.taken == 1 else f"del stack[-{walk.taken}:]")
        if len(pushed) == 1:
            writer.line(f"stack.append({pushed[0].code})")
        elif pushed:
            writer.line(f"stack += {_listed(pushed)}")


def _locals(count: int) -> list[Slot]:
    return [Slot(f"s{index}") for index in range(count)]


def _listed(slots: Sequence[Slot]) -> str:
    return f"({''.join(f'{slot.code}, ' for slot in slots)})"
