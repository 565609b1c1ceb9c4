"""The code that does what each operation does, without a call of the stepper.

Each function here takes the trace, the operation and its popped values. A side exit hands the
whole command back to the stepper, so guards must come before any effect.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ....engine.grid import HEADINGS, moved
from ..access import RandomInteger, Read, ReadCell, Write, WriteCell
from ..arithmetic import add, logical_not, multiply, quotient, remainder, subtract
from ..numbers import LargeNumbers, WrappingIntegers
from ..operations import Apply, Height, Nth, Push, Rearrange, Register, Shuffle
from ..steering import Branch, ByHeading, Jump, Pass, Sleep, Steer, SteerAtRandom, Teleport
from ..stepper import StackOperation
from .cells import read_cell, write_cell
from .expressions import expression
from .slots import UNBOUNDED, Slot, is_within, listed, literal
from .trace import Tracer

_EMPTY = Slot("None")


def _expression(
    function: Callable[..., Any], arrays: Callable[..., Any] | None, *operands: Slot
) -> Slot | None:
    if not arrays or all(is_within(slot.kind, float) for slot in operands):
        return expression(function, *operands)
    return expression(arrays, *operands)


def _apply(trace: Tracer, operation: Apply, *operands: Slot) -> None:
    if None not in (known := [slot.known for slot in operands]):
        with suppress(Exception):  # an error is left for run time
            value = operation.compute(trace.numbers, None, *known)
            if type(value) is int:
                return trace.push(literal(value))
            if type(value) is float:
                return trace.push(Slot(trace.constant(value), float))
    function, wraps = operation.function, isinstance(trace.numbers, WrappingIntegers)
    is_exact = not any(slot.unwrapped for slot in operands)
    if function in (add, subtract, multiply):  # these give the same result if wrapped later
        operands = tuple([slot.unwrapped or slot for slot in operands])
    elif function is not logical_not or not operands[0].test:
        operands = tuple(map(trace.wrapped, operands))
    if all(slot.kind is int for slot in operands):
        operands = _tightened(trace, function, operands)
    result = _expression(function, operation.arrays, *operands)
    if isinstance(trace.numbers, LargeNumbers):
        if trace.profile.likely_result(trace.point) is object:
            result = None  # large integers were seen here, and inline code would exit on them
    elif result and result.kind is float:
        result = None
    if result is None and not operation.arrays and operation.by_zero is None:
        result = _returned(trace, trace.constant(function) + listed(operands))
    elif result is None:
        arguments = listed(["numbers", "console.poll", *operands])
        result = trace.result(trace.attempt(trace.constant(operation.compute) + arguments))
    elif wraps:
        differ = "{} != {}".format(*operands) if function is subtract and is_exact else ""
        result = trace.postpone(result, test=differ)
    else:
        result = trace.compute(result)
    trace.pay_for("memory", result, 1)
    trace.slots.append(result)


def _tightened(
    trace: Tracer, function: Callable[..., Any], integers: tuple[Slot, ...]
) -> tuple[Slot, ...]:
    """Rounding toward zero needs sign tests. Where no negative was seen, guards replace them."""
    if function in (quotient, remainder) and not trace.profile.seen[trace.point].has_negative:
        return trace.at_least(integers[0], 0), trace.at_least(integers[1], 1)
    return tuple(map(trace.tightened, integers))


def _returned(trace: Tracer, call: str) -> Slot:
    """What a language's function returns, as one of its values."""
    if trace.profile.likely_result(trace.point) is not int:
        return trace.result(trace.attempt(f"numbers.fit({call})"))
    name = trace.attempt(call)
    trace.guard(f"type({name}) is int")
    return trace.let(Slot(name, int, -UNBOUNDED, UNBOUNDED))


def _shuffle(trace: Tracer, operation: Shuffle, *operands: Slot) -> None:
    for position, index in enumerate(operation.order):
        value = operands[index]
        if index in operation.order[:position]:
            trace.pay_for("memory", value, 1)
        trace.slots.append(trace.wrapped(value) if operation.order.count(index) > 1 else value)


def _nth(trace: Tracer, operation: Nth, *operands: Slot) -> None:
    depth = trace.integer(*operands) if operation.depth is None else literal(operation.depth)
    if depth.known is not None:
        below_top = literal(depth.known - operation.top)
    else:
        below_top = trace.slot_of(int, trace.assign(f"{depth} - {operation.top}"))
    (trace.drop if operation.drops else trace.copy)(below_top)


def _register(trace: Tracer, operation: Register) -> None:
    name, held = operation.variable, trace.remembered.get(operation.variable)
    variable = f"{trace.code.bound('cursor.variables')}[{trace.constant(name)}]"
    if held is _EMPTY:
        trace.load(1)
        held = trace.remembered[name] = trace.wrapped(trace.slots.pop())
        return trace.line(f"{variable} = {held}; machine.values += {_weight(held)}")
    if held is None:
        loaded = trace.assign(variable)
        with trace.branch(f"{loaded} is None") as side:
            side.remembered[name] = _EMPTY
            _register(side, operation)
        held = trace.result(loaded)
    trace.line(f"{variable} = None; machine.values -= {_weight(held)}")
    trace.remembered[name] = _EMPTY
    trace.slots.append(held)


def _weight(slot: Slot) -> str:
    return "1" if is_within(slot.kind, float) else f"weight({slot})"


def _rearrange(trace: Tracer, operation: Rearrange, *operands: Slot) -> None:
    if operation.needs > len(trace.slots):
        trace.guard(f"{trace.height} >= {operation.needs}")
    trace.reserve("memory", operation.adds)
    trace.spend("memory", "len(stack) >> 4")  # so that a tall stack cannot make a call long
    spilled = trace.slots
    trace.spill(len(spilled))
    trace.code.spills = True
    height, freed = trace.assign("len(stack)"), trace.new_variable()
    trace.line(
        f"try: {freed} = {trace.constant(operation.function)}{listed(['cursor', *operands])}"
    )
    with trace.code.suite("except Exception"):
        trace.line(f"del stack[{height} - {len(spilled)}:]")
        trace.weigh(spilled, "-=")
        trace.side_exit()
    trace.line(f"machine.values += {height} - len(stack) + {operation.adds} - ({freed} or 0)")
    trace.remembered = {}


def _write(trace: Tracer, operation: Write, value: Slot) -> None:
    text = _expression(operation.form, operation.arrays, trace.wrapped(value))
    if text is None:
        text = Slot(
            trace.attempt(f"{trace.constant(operation.format)}(console.poll, {value})"), str
        )
    text = trace.let(text)
    trace.pay_for("output", text, len(operation.end))
    trace.write(f"{text} + {trace.constant(operation.end)}" if operation.end else text.code)


def _read(trace: Tracer, operation: Read) -> None:
    trace.wait_for_turn()
    trace.undo = f"console.position = {trace.assign('console.position')}"
    trace.push(_returned(trace, f"{trace.constant(operation.function)}(console)"))


def _random_integer(trace: Tracer, operation: RandomInteger) -> None:
    low, high = operation.lowest, operation.lowest + 2**operation.bits - 1
    if low < trace.numbers.lowest or high > trace.numbers.highest:
        return trace.interpret()  # a range check would come after the draw
    trace.wait_for_turn()
    trace.push(Slot(f"{low} + console.draw({operation.bits})", int, low, high))


def _steer(trace: Tracer, operation: Steer) -> None:
    trace.velocity = operation.turn(trace.velocity)


def _steer_at_random(trace: Tracer, operation: SteerAtRandom) -> None:
    trace.wait_for_turn()
    toss = trace.assign("console.toss()")
    for index, heading in enumerate(HEADINGS[:-1]):
        with trace.branch(f"{toss} == {index}") as side:
            side.velocity = heading
    trace.velocity = HEADINGS[-1]


def _jump(trace: Tracer, operation: Jump, *operands: Slot) -> None:
    times = trace.integer(*operands) if operands else literal(1)
    if times.known is not None:
        trace.place = trace.assumptions.next_place(trace.place, trace.velocity, times.known)
        return
    axis = 0 if trace.velocity[0] else 1
    for cell, place, _ in trace.outcomes:
        seen = (place[axis] - cell[axis]) // trace.velocity[axis] - 1
        with trace.branch(f"{times} == {seen}") as side:
            _jump(side, operation, literal(seen))
    trace.leave()


def _teleport(trace: Tracer, operation: Teleport, *operands: Slot) -> None:
    x, y = (trace.integer(slot) for slot in operands)
    if x.known is not None and y.known is not None and x.known >= 0 and y.known >= 0:
        trace.place = y.known, x.known
        return
    for _, place, velocity in trace.outcomes:
        if min(target := moved(place, velocity, -1)) >= 0 and max(target) < trace.numbers.highest:
            with trace.branch(f"{y} == {target[0]} and {x} == {target[1]}") as side:
                side.place = target
    trace.interpret()


def _sleep(trace: Tracer, operation: Sleep, *operands: Slot) -> None:
    rounds = trace.integer(*operands) if operands else literal(1)
    trace.guard(f"{rounds} >= 0")
    trace.reserve("rounds", 0)
    trace.spend("rounds", rounds.code)


def _branch(trace: Tracer, operation: Branch, tested: Slot, *operands: Slot) -> None:
    def take(side: Tracer, chosen: StackOperation | None) -> None:
        if chosen:
            side.perform(chosen, *operands[len(operands) - chosen.pops :])

    if operation.negative:
        if not is_within(tested.kind, float):
            return trace.interpret()
        with trace.branch(f"{trace.wrapped(tested)} < 0") as side:
            take(side, operation.negative)
    if tested.known is not None:
        return take(trace, operation.truthy if tested.known else operation.falsey)
    with trace.branch(tested.test or trace.wrapped(tested).code) as side:
        take(side, operation.truthy)
    take(trace, operation.falsey)


def _by_heading(trace: Tracer, operation: ByHeading) -> None:
    if chosen := operation.chosen(trace.velocity):
        trace.execute(chosen)


# The key is the `run` method, so a subclass that overrides it does not inherit the wrong code.
INLINE: dict[Any, Callable[..., None]] = {
    Apply.run: _apply,
    Branch.run: _branch,
    ByHeading.run: _by_heading,
    Height.run: lambda trace, _: trace.push(Slot(trace.height, int, 0, 2**32)),
    Jump.run: _jump,
    Nth.run: _nth,
    Pass.run: lambda trace, _: None,
    Push.run: lambda trace, operation: trace.push(literal(operation.number)),
    RandomInteger.run: _random_integer,
    Read.run: _read,
    ReadCell.run: read_cell,
    Rearrange.run: _rearrange,
    Register.run: _register,
    Shuffle.run: _shuffle,
    Sleep.run: _sleep,
    Steer.run: _steer,
    SteerAtRandom.run: _steer_at_random,
    Teleport.run: _teleport,
    Write.run: _write,
    WriteCell.run: write_cell,
}
