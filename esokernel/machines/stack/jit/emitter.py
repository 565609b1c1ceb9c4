"""Writes the code for a trace's values: the stack, guards and budgets.

The top of the stack lives in local variables, the slots, and only the rest is in the list `stack`.
Slots are loaded as commands need them. A guard's side exit returns the slots as they were before
the command, so that the stepper can run that command. So squaring a checked integer becomes:

    v1 = s0 * s0
    if v1 > 1073741823 and v1 > 4611686018427387903:
     held = (s0, s0, )
     label = 1; break

Compiled code never reaches a limit, since each call has a budget of memory, output and rounds.
What a lap uses at most is added up here, and decides how many laps a call may run. What has no
small bound, such as a string's length, is taken from the budget as the code runs.
"""

from collections import Counter
from collections.abc import Iterable, Sequence

from ....engine.heat import Segment
from ....engine.limits import MAX_VALUES
from ...jit.codegen import LoopWriter
from ..numbers import Numbers, WrappingIntegers
from ..values import weight
from .profile import Point
from .slots import TYPES, Slot, effort, is_within, listed, literal, type_test

# The size of a function, in lines. While it is small, traces that merge each get their own code.
SMALL_SIZE, MOST_SIZE = 500, 3_000
_ONE_DIGIT = 2**30 - 1  # CPython compares integers up to this size much faster
_SHORT = 256  # a string known to be at most this long needs no check at run time
_LONGEST_TEST = 120
_DEEPEST_SLOT = 16

NAMES = {"weight": weight, "effort": effort, "REAL": TYPES[float]}


class Code(LoopWriter[Point | None]):
    """A function that is being written. An exit with no point leaves the cursor where it is."""

    def __init__(self) -> None:
        super().__init__()
        self.size = 0
        self.cells = 0  # that were followed to write it
        self.spills = False
        self.usual_lap = 0  # the length in rounds of the first lap that was written
        self.most_per_lap: Counter[str] = Counter()  # of each budget
        self.bindings: dict[str, str] = {}  # the name of each expression that is computed on entry
        self.longest_trace = 0  # in commands

    def line(self, code: str) -> None:
        self.size += 1
        super().line(code)

    def bound(self, expression: str) -> str:
        """A name for something that stays the same during a call."""
        return self.bindings.setdefault(expression, f"b{len(self.bindings)}")


class Emitter:
    def __init__(self, code: Code, numbers: Numbers, header: Point, kinds: Sequence[type]) -> None:
        self.code = code
        self.numbers = numbers
        self.slots = self.header_slots(kinds)
        self.segments: tuple[Segment, ...] = ()
        self._spent: dict[str, int] = {}
        self._variables = 0  # how many are named so far; two branches may reuse a name
        self.computed: dict[str, Slot] = {}  # by the code of each expression or guard
        self._least: dict[str, int] = {}  # the lower bounds that guards have shown, by variable
        self.begin_command(header, kinds)

    def header_slots(self, kinds: Sequence[type]) -> list[Slot]:
        return [self.slot_of(kind, f"s{index}") for index, kind in enumerate(reversed(kinds))]

    def slot_of(self, kind: type, name: str) -> Slot:
        """A value of which only the kind is known."""
        if kind is int or self.numbers.only_integers:
            return Slot(name, int, self.numbers.lowest, self.numbers.highest)
        return Slot(name, kind)

    def begin_command(self, point: Point, kinds: Sequence[type]) -> None:
        """Save the state that side exits restore. `kinds` are the likely ones, top first."""
        self.point, self.likely_kinds = point, kinds
        self.undo = ""  # code that takes back what the command has done so far
        self._slots_before, self._segments_before = self.slots, self.segments
        if not self.numbers.only_integers:
            for depth, kind in enumerate(kinds[: len(self.slots)]):
                slot = self.slots[-1 - depth]
                if (narrow := self.narrowed(slot, kind)) is not slot:
                    self.slots = [narrow if each == slot else each for each in self.slots]
        if len(self.slots) > 2 * _DEEPEST_SLOT:  # every side exit has to list them
            self.spill(len(self.slots) - _DEEPEST_SLOT)
        self._slots_before = self.slots[:]

    def narrowed(self, slot: Slot, likely: type) -> Slot:
        """Guard that a value has its likely kind, if that is narrower than its known kind."""
        if slot.kind is likely or not is_within(likely, slot.kind):
            return slot
        self.guard(type_test(slot.code, likely))
        return self.slot_of(likely, slot.code)

    def at_least(self, slot: Slot, least: int) -> Slot:
        """Guard that an integer is no less than `least`, which the rest of the trace then knows."""
        if self.tightened(slot).low < least <= slot.high and slot.code.isidentifier():
            self.guard(f"{slot} >= {least}")
            self._least = {**self._least, slot.code: least}
        return self.tightened(slot)

    def tightened(self, slot: Slot) -> Slot:
        """The slot with the lower bound that a guard has shown."""
        least = self._least.get(slot.code)
        return slot._replace(low=least) if least is not None and least > slot.low else slot

    def line(self, code: str) -> None:
        self.code.line(code)

    def constant(self, value: object) -> str:
        return self.code.constant(value)

    def guard(self, condition: str) -> None:
        """Take a side exit unless the condition holds. Call this before any side effect."""
        with self.code.when(f"not ({condition})"):
            self.side_exit()

    def side_exit(self) -> None:
        if self.undo:
            self.line(self.undo)
        self.line(f"held = {listed(self._slots_before)}")
        self.code.leave(self._segments_before, self.point)

    def undo_command(self) -> None:
        self.slots, self.segments = self._slots_before[:], self._segments_before

    def new_variable(self) -> str:
        self._variables += 1
        return f"v{self._variables}"

    def assign(self, expression: str) -> str:
        name = self.new_variable()
        self.line(f"{name} = {expression}")
        return name

    def attempt(self, expression: str, name: str = "") -> str:
        """Assign what a call returns. If it raises, take a side exit, so the stepper calls it."""
        name = name or self.new_variable()
        self.line(f"try: {name} = {expression}")
        with self.code.suite("except Exception"):
            self.side_exit()
        return name

    def compute(self, result: Slot) -> Slot:
        """Like `let`, but reuses the result if this trace has computed the same expression."""
        result = result.unwrapped or result
        if result.code not in self.computed:
            self.computed[result.code] = self.let(self._guarded(result))
        return self.computed[result.code]

    def _guarded(self, result: Slot) -> Slot:
        if result.guard and f"if {result.guard}" not in self.computed:
            self.computed[f"if {result.guard}"] = result
            self.guard(result.guard)
        return result._replace(guard="")

    def postpone(self, result: Slot, test: str = "") -> Slot:
        """Put off wrapping an overflow. In `a * b + c`, one wrap at the end is enough."""
        lowest, highest = self.numbers.lowest, self.numbers.highest
        may_wrap = result.kind is int and (result.low < lowest or result.high > highest)
        if not may_wrap or result.known is not None or len(result.code) > _LONGEST_TEST:
            return self.compute(result)
        unwrapped = self._guarded(result)._replace(code=f"({result})")
        return Slot(f"numbers.fit{unwrapped}", int, lowest, highest, "", test, unwrapped)

    def wrapped(self, slot: Slot) -> Slot:
        return self.compute(slot) if slot.unwrapped else slot

    def let(self, result: Slot) -> Slot:
        """Compute a result now, and make it one of the language's numbers."""
        if result.unwrapped:
            return self.compute(result)
        if result.guard:
            self.guard(result.guard)
        lowest, highest = self.numbers.lowest, self.numbers.highest
        fits = result.kind is not int or (lowest <= result.low and result.high <= highest)
        if fits and result.known is not None:
            return literal(result.known)
        if fits and (result.code.isidentifier() or 0 < len(result.test) <= _LONGEST_TEST):
            return result._replace(guard="")
        name = self.assign(result.code)
        if result.kind is float:
            with self.code.when(f"not {name} % 1"):
                self.line(f"{name} = int({name})")
                self._fit_integer(Slot(name, int, lowest - 1, highest + 1))
        if result.kind is int:
            return self._fit_integer(Slot(name, int, result.low, result.high))
        return Slot(name, result.kind, 0, min(result.high, MAX_VALUES))

    def _fit_integer(self, slot: Slot) -> Slot:
        lowest, highest = self.numbers.lowest, self.numbers.highest
        overflows = []
        if slot.high > highest:
            overflows.append(f"{slot} > {min(_ONE_DIGIT, highest)} and {slot} > {highest}")
        if slot.low < lowest:
            overflows.append(f"{slot} < 0 and {slot} < {lowest}")
        if not overflows:
            return slot
        with self.code.when(" or ".join(overflows)):
            if isinstance(self.numbers, WrappingIntegers):
                self.line(f"{slot} = ({slot} + {-lowest} & {highest - lowest}) - {-lowest}")
                return self.slot_of(int, slot.code)
            self.side_exit()
        return slot._replace(low=max(slot.low, lowest), high=min(slot.high, highest))

    def spend(self, budget: str, amount: str) -> None:
        """Take from a budget as the code runs."""
        taken = self.assign(amount)
        self.guard(f"{taken} <= {budget}")
        self.line(f"{budget} -= {taken}")

    def reserve(self, budget: str, amount: int) -> None:
        """Count toward what one lap uses at most."""
        spent = self._spent.get(budget, 0) + amount
        self._spent = {**self._spent, budget: spent}
        self.code.most_per_lap[budget] = max(self.code.most_per_lap[budget], spent)

    def pay_for(self, budget: str, slot: Slot, extra: int) -> None:
        """Charge a budget for the size of a value, plus `extra`."""
        self.reserve(budget, extra)
        if slot.kind is object:
            self.spend(budget, f"0 if type({slot}) is int else effort({slot})")
        elif slot.kind is str and slot.high > _SHORT:
            self.spend(budget, f"len({slot})")
        elif slot.kind is str:
            self.reserve(budget, slot.high)

    def push(self, result: Slot) -> None:
        slot = self.let(result)
        self.pay_for("memory", slot, 1)
        self.slots.append(slot)

    def load(self, depth: int) -> None:
        """Have at least this many values in slots."""
        while len(self.slots) < depth:
            loaded, kinds = len(self._slots_before), self.likely_kinds
            kind = kinds[loaded] if loaded < len(kinds) else object
            untested = kind is object or self.numbers.only_integers
            self.guard("stack" if untested else f"stack and {type_test('stack[-1]', kind)}")
            slot = self.slot_of(kind, self.assign("stack.pop()"))
            self.weigh([slot], "-=")
            self.slots, self._slots_before = [slot, *self.slots], [slot, *self._slots_before]

    def spill(self, count: int) -> None:
        """Move the lowest slots to the list. No side exit can follow within this command."""
        spilled, self.slots = [*map(self.wrapped, self.slots[:count])], self.slots[count:]
        if spilled:
            self.code.spills = True
            self.line(
                f"stack.append({spilled[0]})" if count == 1 else f"stack += {listed(spilled)}"
            )
            self.weigh(spilled, "+=")

    def weigh(self, slots: Iterable[Slot], operator: str) -> None:
        """Correct the memory count for arrays and large integers, which `Call` counts as 1."""
        for slot in slots:
            if not is_within(slot.kind, float):
                self.line(f"machine.values {operator} weight({slot}) - 1")

    @property
    def height(self) -> str:
        return f"len(stack) + {len(self.slots)}"

    def copy(self, depth: Slot) -> None:
        """Push the value at a depth, where the top is 0."""
        if (near := self._in_slots(depth)) is not None:
            return self.push(self.slots[near])
        held = len(self.slots)
        slots = f"{listed(self.slots[::-1])}[{depth}] if {depth} < {held} else " if held else ""
        self.push(self.slot_of(object, f"{slots}stack[{held - 1} - {depth}]"))

    def drop(self, depth: Slot) -> None:
        if (near := self._in_slots(depth)) is not None:
            del self.slots[near]
            return
        self.spill(len(self.slots))
        self.weigh([self.slot_of(object, self.assign(f"stack.pop(-1 - {depth})"))], "-=")

    def _in_slots(self, depth: Slot) -> int | None:
        """Guard that a value is at this depth. Give its slot's index, if it is near the top."""
        if depth.known is not None and 0 <= depth.known < _DEEPEST_SLOT:
            self.load(depth.known + 1)
            return -1 - depth.known
        self.guard(f"0 <= {depth} < {self.height}")
        return None
