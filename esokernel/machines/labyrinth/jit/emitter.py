"""Writes the code for a trace's values: the stack, guards and allowances.

The top of the stack lives in local variables, the slots, and only the rest is in the list `stack`.
Slots are loaded as commands need them. Each guard's side exit hands them back as they were before
the command, for the stepper to run it. So `.*` becomes:

    v1 = s0 * s0
    if not (v1 <= 1073741823 or v1 <= 4611686018427387903):
     held = (s0, s0, )
     label = 1; break

Compiled code never reaches a limit, since each call has an allowance of memory, output and
rounds. What a lap uses at most is added up here, and decides how many laps a call may run. What
has no small bound, such as a string's length, is taken from the allowance as the code runs.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from ....engine.heat import Segment
from ....engine.stops import Stop
from ...jit.codegen import LoopWriter
from ..inline import Slot, by_formula, integer, number, text
from ..values import HIGHEST, LOWEST, weight
from .profile import Position

# Of a function, in lines and cells. While it is small, traces that merge each get their own code.
SMALL_SIZE, MOST_SIZE = 700, 2_000
_SMALL = 2**30 - 1  # CPython compares integers up to this size much faster
_SHORT = 256  # an array that is surely no longer needs no check as the code runs
_LONGEST_TEST = 120
_DEEPEST_SLOT = 16

NAMES = {"Stop": Stop, "weight": weight}


class Code(LoopWriter[Position | None]):
    """One function in the making. An exit without a position leaves the minotaur where it is."""

    def __init__(self) -> None:
        super().__init__()
        self.size = 0
        self.spills = False
        self.usual_lap = 0  # in rounds: the first that was written
        self.variables = 0
        self.most_per_lap: Counter[str] = Counter()  # of each allowance

    def line(self, code: str) -> None:
        self.size += 1
        super().line(code)


class Emitter:
    def __init__(self, code: Code, position: Position, slots: list[Slot]) -> None:
        self.code = code
        self.slots = slots
        self.segments: tuple[Segment, ...] = ()
        self._spent: dict[str, int] = {}
        self.begin_command(position, ())

    def begin_command(self, position: Position, kinds: Sequence[type]) -> None:
        """Side exits come back to here. `kinds` are the likely types, from the top down."""
        self.position, self._kinds = position, kinds
        self._slots_before, self._segments_before = self.slots, self.segments
        for slot, kind in zip(reversed(self.slots), kinds, strict=False):
            if slot.kind is object and kind is not object and slot in self.slots:
                self.guard(f"type({slot}) is {kind.__name__}")
                narrow = slot_of(kind, slot.code)
                self.slots = [narrow if each == slot else each for each in self.slots]
        self._slots_before = self.slots[:]

    def line(self, code: str) -> None:
        self.code.line(code)

    def constant(self, value: object) -> str:
        return self.code.constant(value)

    def guard(self, condition: str) -> None:
        with self.code.when(f"not ({condition})"):
            self.side_exit()

    def side_exit(self) -> None:
        self.line(f"held = {listed(self._slots_before)}")
        self.code.leave(self._segments_before, self.position)

    def undo_command(self) -> None:
        self.slots, self.segments = self._slots_before[:], self._segments_before

    def _assign(self, expression: str, prefix: str = "") -> str:
        self.code.variables += 1
        self.line(f"{prefix}v{self.code.variables} = {expression}")
        return f"v{self.code.variables}"

    def let(self, result: Slot) -> Slot:
        if result.guard:
            self.guard(result.guard)
        if result.known is not None and LOWEST <= result.known <= HIGHEST:
            return number(result.known)
        if result.code.isidentifier() or 0 < len(result.test) <= _LONGEST_TEST:
            return result._replace(guard="")
        name = self._assign(result.code)
        if result.high > HIGHEST:
            self.guard(f"{name} <= {_SMALL} or {name} <= {HIGHEST}")
        if result.low < LOWEST:
            self.guard(f"{name} >= 0 or {name} >= {LOWEST}")
        return Slot(name, result.kind, max(result.low, LOWEST), min(result.high, HIGHEST))

    def call(self, function: Callable[..., object], *arguments: Slot | str) -> Slot:
        name = self._assign(f"{self.constant(function)}{listed(arguments)}", "try: ")
        with self.code.suite("except Stop"):
            self.side_exit()
        return slot_of(getattr(function, "__annotations__", {}).get("return"), name)

    def apply(self, function: Callable[..., object], *operands: Slot) -> Slot:
        result = by_formula(function, *operands)
        return self.let(result) if result else self.call(function, *operands)

    def spend(self, allowance: str, amount: str) -> None:
        """Take from an allowance as the code runs."""
        taken = self._assign(amount)
        self.guard(f"{taken} <= {allowance}")
        self.line(f"{allowance} -= {taken}")

    def reserve(self, allowance: str, amount: int) -> None:
        """Count toward what one lap uses at most."""
        spent = self._spent.get(allowance, 0) + amount
        self._spent = {**self._spent, allowance: spent}
        self.code.most_per_lap[allowance] = max(self.code.most_per_lap[allowance], spent)

    def pay_for(self, allowance: str, slot: Slot, extra: int) -> None:
        """For the length of an array, and a few more."""
        self.reserve(allowance, extra)
        if slot.kind is object:
            self.spend(allowance, f"0 if type({slot}) is int else len({slot})")
        elif slot.kind is str and slot.high > _SHORT:
            self.spend(allowance, f"len({slot})")
        elif slot.kind is str:
            self.reserve(allowance, slot.high)

    def claim(self, values: str) -> None:
        self.reserve("memory", 1)
        self.spend("memory", values)

    def push(self, result: Slot) -> None:
        slot = self.let(result)
        self.pay_for("memory", slot, 1)
        self.slots.append(slot)

    def load(self, depth: int) -> None:
        """Have at least this many values in slots."""
        while len(self.slots) < depth:
            loaded = len(self._slots_before)
            kind = self._kinds[loaded] if loaded < len(self._kinds) else object
            self.guard(
                "stack" if kind is object else f"stack and type(stack[-1]) is {kind.__name__}"
            )
            slot = slot_of(kind, self._assign("stack.pop()"))
            self._weigh([slot], "-=")
            self.slots, self._slots_before = [slot, *self.slots], [slot, *self._slots_before]

    def spill(self, count: int) -> None:
        """Move the lowest slots to the list. No side exit can follow within this command."""
        spilled, self.slots = self.slots[:count], self.slots[count:]
        if spilled:
            self.code.spills = True
            self.line(
                f"stack.append({spilled[0]})" if count == 1 else f"stack += {listed(spilled)}"
            )
            self._weigh(spilled, "+=")

    def _weigh(self, slots: Iterable[Slot], operator: str) -> None:
        """The caller counts one value for each item of the list, which is too few for an array."""
        for slot in slots:
            if slot.kind is not int:
                self.line(f"machine.values {operator} weight({slot}) - 1")

    def height(self) -> Slot:
        return integer(f"len(stack) + {len(self.slots)}", 0, 2**32)

    def copy(self, depth: Slot) -> None:
        if (near := self._in_slots(depth)) is not None:
            return self.push(self.slots[near])
        held = len(self.slots)
        slots = f"{listed(self.slots[::-1])}[{depth}] if {depth} < {held} else " if held else ""
        self.push(Slot(f"{slots}stack[{held - 1} - {depth}]"))

    def drop(self, depth: Slot) -> None:
        if (near := self._in_slots(depth)) is not None:
            del self.slots[near]
            return
        self.spill(len(self.slots))
        self._weigh([Slot(f"stack.pop(-1 - {depth})")], "-=")

    def _in_slots(self, depth: Slot) -> int | None:
        """Guard that there is a value at this depth. If it is near, load it and give its index."""
        if depth.known is not None and 0 <= depth.known < _DEEPEST_SLOT:
            self.load(depth.known + 1)
            return -1 - depth.known
        self.guard(f"0 <= {depth} < {self.height()}")
        return None


def slot_of(kind: object, name: str) -> Slot:
    return integer(name) if kind is int else text(name) if kind is str else Slot(name)


def listed(items: Iterable[object]) -> str:
    return f"({''.join(f'{item}, ' for item in items)})"
