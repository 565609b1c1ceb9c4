"""The code that reads and writes cells of the grid, where programs keep their variables.

A cell at a constant place that has been written before is an item of its row's list:

    b0 = playfield.written.rows[9]        # on entry
    v1 = b0[3]
    b0[3] = v2

Any other access first tests whether the cell is in such a list, and makes a call if it is not.
"""

from ....engine.stops import Place
from ..access import ReadCell, WriteCell
from ..numbers import LargeNumbers
from ..playfield import Torus, Walled
from .slots import Slot, is_within, type_test
from .trace import Tracer

_LAST_CHARACTER = 0x10FFFF


def read_cell(trace: Tracer, operation: ReadCell, *operands: Slot) -> None:
    y, x, place = _place(trace, operation, *operands)
    if place in trace.remembered:
        return trace.push(trace.remembered[place])
    cells = trace.assumptions.playfield.cell_range
    if place and trace.assumptions.may_load(place):
        name = trace.assign(_variable(trace, place))
        value = Slot(name, int, cells[0], cells[-1]) if cells else trace.result(name)
    else:
        row = _row(trace, y)
        name = trace.assign(f"{row}[{x}] if {_is_listed(row, x)} else None")
        with trace.code.when(f"{name} is None"):
            trace.attempt(f"{trace.code.bound('playfield.number')}({y}, {x})", name)
        value = Slot(name, int, cells[0], cells[-1]) if cells else trace.result(name)
        if value.kind is int:  # the source may hold any character
            value = value._replace(high=max(value.high, _LAST_CHARACTER))
    trace.push(value)
    if place:
        trace.remembered[place] = trace.slots[-1]


def write_cell(trace: Tracer, operation: WriteCell, value: Slot, *operands: Slot) -> None:
    if not is_within(value.kind, int if trace.assumptions.playfield.cell_range else float):
        return trace.interpret()
    value, (y, x, place) = trace.wrapped(value), _place(trace, operation, *operands)
    if not (place and trace.assumptions.may_store(place)):
        return _write_any_cell(trace, y, x, value)
    variable, old = _variable(trace, place), trace.remembered.pop(place, None)
    if isinstance(trace.numbers, LargeNumbers) and not (old and is_within(old.kind, float)):
        trace.guard(type_test(variable, float))  # a large integer would weigh more
    stored = _store(trace, variable, y, x, value)
    if stored.kind is not int or trace.numbers.lowest <= stored.low:
        trace.remembered[place] = stored


def _write_any_cell(trace: Tracer, y: Slot, x: Slot, value: Slot) -> None:
    playfield, row = trace.assumptions.playfield, _row(trace, y)
    code = trace.constant(trace.assumptions.code)
    is_data = f"({y} not in {code} or {x} not in {code}[{y}])"
    old = trace.assign(f"{row}[{x}] if {_is_listed(row, x)} and {is_data} else ()")
    with trace.code.when(type_test(old, int if trace.numbers.only_integers else float)):
        _store(trace, f"{row}[{x}]", y, x, value)
    if isinstance(playfield, Torus):  # on a torus, writing a new cell moves no edge
        written = trace.code.bound("playfield.written")
        in_reach = "" if playfield.grows else f" and {x} < {playfield.width}"
        with trace.code.suite(f"elif {old} is None and memory and not {written}.far{in_reach}"):
            _store(trace, f"{row}[{x}]", y, x, value)
            trace.line(f"memory -= 1; machine.values += 1; {written}.count += 1")
    with trace.code.suite("else"):
        trace.attempt(f"caller.write_cell({y}, {x}, {value}, memory)", "memory")
    trace.remembered = {key: slot for key, slot in trace.remembered.items() if type(key) is str}


def _place(
    trace: Tracer, operation: ReadCell | WriteCell, *operands: Slot
) -> tuple[Slot, Slot, Place | None]:
    """The row and the column, and their place if it is a constant."""
    trace.wait_for_turn()
    one, other = (trace.tightened(trace.integer(slot)) for slot in operands)
    y, x = (one, other) if operation.y_first else (other, one)
    return y, x, None if y.known is None or x.known is None else (y.known, x.known)


def _variable(trace: Tracer, place: Place) -> str:
    if place in trace.assumptions.playfield.written.far:
        return f"{trace.code.bound('playfield.written.far')}[{place}]"
    return f"{trace.code.bound(f'playfield.written.rows[{place[0]}]')}[{place[1]}]"


def _row(trace: Tracer, y: Slot) -> str:
    """A name for the list of a row's cells, which is empty if it has none.

    A row that is added after the name is bound looks empty, so its cells take the slow path.
    """
    if y.known is not None:
        return trace.code.bound(f"playfield.written.rows.get({y}, ())")
    return trace.compute(Slot(f"{trace.code.bound('playfield.written.rows.get')}({y}, ())")).code


def _is_listed(row: str, x: Slot) -> str:
    return f"{x} < len({row})" if x.low >= 0 else f"{x} >= 0 and {x} < len({row})"


def _store(trace: Tracer, cell: str, y: Slot, x: Slot, value: Slot) -> Slot:
    """Write a cell that no code relies on, and give the number that it then holds."""
    playfield = trace.assumptions.playfield
    if cells := playfield.cell_range:
        low, high = cells[0], 0xD7FF if isinstance(playfield, Walled) else cells[-1]
        if value.low < low or value.high > high:
            value = Slot(trace.assign(value.code), int, low, cells[-1])
            with trace.code.when(f"{value} < {low} or {value} > {high}"):
                trace.attempt(f"playfield.storable({y}, {x}, {value})", value.code)
    trace.line(f"{cell} = {value}")
    return value
