"""The commands that reach beyond one minotaur's stack: the console, the herd, time and the grid."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from ...engine.dialect import Category
from ...engine.stops import Fault
from .arrays import as_text, to_integer
from .inline import Slot, Trace, integer, text
from .minotaur import Minotaur, Turn, straight
from .stepper import LabyrinthStepper as Machine
from .stepper import Operation, Scope
from .values import Value, elements, from_text, total_weight

_TIMELINE_WEIGHT = 5  # its position, velocity and colour


class Effect(Operation):
    """Calls `action(machine, minotaur, *popped)`, which may do anything."""

    def __init__(
        self,
        action: Callable[..., None],
        pops: int = 0,
        category: Category = "io",
        scope: Scope = "everyone",
    ) -> None:
        self._action = action
        self.pops = pops
        self.category = category
        self.scope = scope

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        self._action(machine, minotaur, *values)


class ReadLine(Operation):
    category = "io"
    scope = "shared"

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        machine.push(minotaur, from_text(machine.console.read_line() or ""))

    def inline(self, trace: Trace, *operands: Slot) -> None:
        """For a whole line of ASCII that has arrived."""
        data, start = trace.let(Slot("console.input.data")), trace.let(integer("console.position"))
        end = trace.let(integer(f"{data}.find(10, {start})"))
        line = trace.let(text(f"{data}[{start}:{end}].decode('latin-1') if {end} >= 0 else ''"))
        with trace.branch(f"{end} < 0 or not {line}.isascii()") as side:
            side.interpret()
        trace.claim(f"{end} - {start}")
        trace.line(f"console.position = {end} + 1")
        trace.slots.append(trace.let(text(f"{line}.removesuffix('\\r')")))


class RandomInteger(Operation):
    category = "compute"
    scope = "shared"

    def __init__(self, bits: int, lowest: int = 0) -> None:
        self._bits = bits
        self._lowest = lowest

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        machine.push(minotaur, self._lowest + machine.console.draw(self._bits))

    def inline(self, trace: Trace, *operands: Slot) -> None:
        low, bits = self._lowest, self._bits
        trace.push(integer(f"{low} + console.draw({bits})", low, low + 2**bits - 1))


class ReadCell(Operation):
    category = "memory"
    scope = "shared"
    pops = 2

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        machine.push(minotaur, ord(machine.maze.cell(*_place(*values)) or "\0"))

    def inline(self, trace: Trace, *operands: Slot) -> None:
        y, x = _inline_place(trace, *operands)
        trace.push(integer(rf"ord(maze.cell({y}, {x}) or '\0')", 0, 0x10FFFF))


class WriteCell(Operation):
    category = "memory"
    scope = "shared"
    pops = 3

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        machine.write_cell(*_place(*values[1:]), as_text(to_integer(values[0])))

    def inline(self, trace: Trace, *operands: Slot) -> None:
        y, x = _inline_place(trace, *operands[1:])
        character = trace.apply(as_text, trace.apply(to_integer, operands[0]))
        trace.guard(f"compiled_cells.get(({y}, {x}), {character}) == {character}")
        growth = trace.let(integer(f"maze.growth({y}, {x})"))
        trace.claim(growth.code)
        trace.line(f"machine.values += {growth}; maze.write({y}, {x}, {character})")


def _place(y: Value, x: Value) -> tuple[int, int]:
    row, column = to_integer(y), to_integer(x)
    if row < 0 or column < 0:
        raise Fault(f"there is no cell at x = {column}, y = {row}: neither may be negative.")
    return row, column


def _inline_place(trace: Trace, y: Slot, x: Slot) -> tuple[Slot, Slot]:
    y, x = trace.apply(to_integer, y), trace.apply(to_integer, x)
    trace.guard(f"{y} >= 0 and {x} >= 0")
    return y, x


def dump(machine: Machine, minotaur: Minotaur) -> None:
    _write_all(machine, _dumped(machine))


def _dumped(machine: Machine) -> Iterator[str]:
    yield "Labyrinth(minotaurs=["
    for number, minotaur in enumerate(machine.minotaurs.values()):
        (y, x), (dy, dx) = minotaur.place, minotaur.velocity
        yield f"{', ' if number else ''}Minotaur{{position=({x},{y}),velocity=({dx},{dy}),"
        yield f"colour={minotaur.colour},stack="
        yield from _listed(minotaur.stack)
        yield "}"
    yield "])\n"


def _listed(values: Sequence[Value]) -> Iterator[str]:
    yield "["
    for index, value in enumerate(values):
        if index:
            yield ", "
        if isinstance(value, int):
            yield str(value)
        else:
            yield from _listed(elements(value))
    yield "]"


def _write_all(machine: Machine, texts: Iterator[str]) -> None:
    """A few at a time, so that a limit or an interrupt can end a vast print."""
    while some := list(islice(texts, 4096)):
        machine.console.write("".join(some))
        if machine.console.poll:
            machine.console.poll()


def dump_and_quit(machine: Machine, minotaur: Minotaur) -> None:
    dump(machine, minotaur)
    machine.quit(minotaur, 0)


def quit_with(machine: Machine, minotaur: Minotaur, value: Value = 0) -> None:
    status = to_integer(value)
    if not 0 <= status <= 255:
        raise Fault(f"an exit status must be from 0 to 255, not {status}.")
    machine.quit(minotaur, status)


def spawning(turn: Turn) -> Effect:
    def action(machine: Machine, minotaur: Minotaur) -> None:
        machine.spawn(minotaur.child(turn))

    return Effect(action, 0, "branch", "shared")


def saving_timeline(turn: Turn) -> Effect:
    def action(machine: Machine, minotaur: Minotaur) -> None:
        machine.claim(_TIMELINE_WEIGHT + total_weight(minotaur.stack, machine.console.poll))
        machine.timelines.append(minotaur.child(turn))
        machine.push(minotaur, len(machine.timelines) - 1)

    return Effect(action, 0, "branch", "shared")


def travel(machine: Machine, minotaur: Minotaur, value: Value, timeline: Value) -> None:
    number, saved = to_integer(timeline), len(machine.timelines)
    if not 0 <= number < saved:
        raise Fault(f"there is no timeline {number}; timelines saved so far: {saved}.")
    traveller = machine.timelines[number].child(straight)
    traveller.stack.append(value)
    machine.spawn(traveller)


def travel_and_quit(machine: Machine, minotaur: Minotaur, value: Value, timeline: Value) -> None:
    travel(machine, minotaur, value, timeline)
    machine.quit(minotaur, 0)


def foreign_call(machine: Machine, minotaur: Minotaur, value: Value) -> None:
    match to_integer(value):
        case 0:
            machine.push(minotaur, from_text(machine.grid.source.file_name or "program"))
        case 1:
            _write_all(machine, (f"{line}\n" for line in machine.maze.lines()))
        case 2:
            dump(machine, minotaur)
        case other:
            raise Fault(f"'f' takes 0, 1 or 2, not {other}.")
