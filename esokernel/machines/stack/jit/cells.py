"""The code that reads and writes cells of the grid, where programs keep their variables.

A cell at a constant place that has been written before is an item of a dictionary:

    b0 = playfield.written[9]        # on entry
    v1 = b0[3]
    b0[3] = v2

Any other access first tests for that case, and else makes a call.
"""

from ..access import ReadCell, WriteCell
from ..numbers import LargeNumbers
from ..playfield import Torus, Walled
from .slots import Slot, is_within, type_test
from .trace import Tracer

_LAST_CHARACTER = 0x10FFFF


def _place(trace: Tracer, operation: ReadCell | WriteCell, *operands: Slot) -> tuple[Slot, Slot]:
    trace.wait_for_turn()
    one, other = (trace.integer(slot) for slot in operands)
    return (one, other) if operation.y_first else (other, one)


def _written_row(trace: Tracer, y: Slot) -> str:
    """The code for the dictionary of a row's written cells."""
    row = trace.assumptions.playfield.written.get(y.known) if y.known is not None else None
    if y.known is not None and row and trace.assumptions.may_load((y.known, next(iter(row)))):
        return trace.code.bound(f"playfield.written[{y}]")
    return f"{trace.code.bound('playfield.written.get')}({y}, {trace.constant({})})"


def read_cell(trace: Tracer, operation: ReadCell, *operands: Slot) -> None:
    y, x = _place(trace, operation, *operands)
    place = None if y.known is None or x.known is None else (y.known, x.known)
    if place in trace.remembered:
        return trace.push(trace.remembered[place])
    cells = trace.assumptions.playfield.cell_range
    if place and trace.assumptions.may_load(place):
        name = trace.assign(f"{_written_row(trace, y)}[{x}]")
        value = Slot(name, int, cells[0], cells[-1]) if cells else trace.result(name)
    else:
        name = trace.assign(f"{_written_row(trace, y)}.get({x})")
        with trace.code.when(f"{name} is None"):
            trace.attempt(f"{trace.code.bound('playfield.number')}({y}, {x})", name)
        value = trace.result(name)
        if cells:
            value = Slot(name, int, cells[0], max(cells[-1], _LAST_CHARACTER))
        elif value.kind is int:
            value = value._replace(high=max(value.high, _LAST_CHARACTER))
    trace.push(value)
    if place:
        trace.remembered[place] = trace.slots[-1]


def write_cell(trace: Tracer, operation: WriteCell, value: Slot, *operands: Slot) -> None:
    assumptions, cells = trace.assumptions, trace.assumptions.playfield.cell_range
    if not is_within(value.kind, int if cells else float):
        return trace.interpret()
    value, (y, x) = trace.wrapped(value), _place(trace, operation, *operands)
    place = None if y.known is None or x.known is None else (y.known, x.known)
    if place and assumptions.may_store(place):
        row = _written_row(trace, y)
        if isinstance(trace.numbers, LargeNumbers) and place not in trace.remembered:
            trace.guard(type_test(f"{row}[{x}]", float))  # a large integer would weigh more
        elif not is_within(trace.remembered.get(place, value).kind, float):
            return trace.interpret()
        stored = _store(trace, row, y, x, value)
        trace.remembered.pop(place, None)
        if stored.kind is not int or trace.numbers.lowest <= stored.low:
            trace.remembered[place] = stored
        return
    row = _written_row(trace, y)
    row = row if row.isidentifier() else trace.assign(row)
    is_light = f"{x} in {row}"
    if isinstance(trace.numbers, LargeNumbers):
        is_light = type_test(f"{row}.get({x})", float)
    code = trace.constant(assumptions.code)
    is_data = f"({y} not in {code} or {x} not in {code}[{y}])"
    with trace.code.when(f"{is_light} and {is_data}"):
        _store(trace, row, y, x, value)
    if isinstance(playfield := assumptions.playfield, Torus) and trace.numbers.only_integers:
        # A new cell in a row that has others: this is how a program fills an array.
        in_reach = f"{x} >= 0" if playfield.grows else f"0 <= {x} < {playfield.width}"
        with trace.code.suite(f"elif {row} and memory and {in_reach} and {is_data}"):
            _store(trace, row, y, x, value)
            trace.line("memory -= 1; machine.values += 1")
    with trace.code.suite("else"):
        trace.attempt(f"call.write_cell({y}, {x}, {value}, memory)", "memory")
    trace.remembered = {key: slot for key, slot in trace.remembered.items() if type(key) is str}


def _store(trace: Tracer, row: str, y: Slot, x: Slot, value: Slot) -> Slot:
    """Write over a cell that has been written before, and that no code relies on."""
    playfield = trace.assumptions.playfield
    if cells := playfield.cell_range:
        low, high = cells[0], 0xD7FF if isinstance(playfield, Walled) else cells[-1]
        if value.low < low or value.high > high:
            value = Slot(trace.assign(value.code), int, low, cells[-1])
            with trace.code.when(f"{value} < {low} or {value} > {high}"):
                trace.attempt(f"playfield.storable({y}, {x}, {value})", value.code)
    trace.line(f"{row}[{x}] = {value}")
    return value
