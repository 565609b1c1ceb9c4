"""The commands that reach beyond one minotaur's stack: the console, the herd, time and the grid."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from ...engine.dialect import Category
from ...engine.memory import Value
from ...engine.stops import Fault
from .minotaur import Minotaur, Turn, straight
from .stepper import LabyrinthStepper as Machine
from .stepper import Operation
from .values import from_text, to_integer, to_text, total_weight

_TIMELINE_WEIGHT = 5  # its position, velocity and colour


@dataclass(frozen=True)
class Effect(Operation):
    action: Callable[..., None]
    takes: int = 0
    category: Category = "io"  # type: ignore[misc]
    everyone: bool = False

    @property
    def pops(self) -> int:
        return self.takes

    @property
    def involves_everyone(self) -> bool:
        return self.everyone

    def run(self, machine: Machine, minotaur: Minotaur, *values: Value) -> None:
        self.action(machine, minotaur, *values)


def read_line(machine: Machine, minotaur: Minotaur) -> None:
    machine.push(minotaur, from_text(machine.console.read_line() or ""))


def random_integer(bits: int, lowest: int = 0) -> Effect:
    def action(machine: Machine, minotaur: Minotaur) -> None:
        machine.push(minotaur, lowest + machine.console.draw(bits))

    return Effect(action, category="compute")


def head_at_random(machine: Machine, minotaur: Minotaur) -> None:
    minotaur.velocity = ((0, 1), (1, 0), (0, -1), (-1, 0))[machine.console.toss()]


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
            yield from _listed(value)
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


def sleep(machine: Machine, minotaur: Minotaur, value: Value = 1) -> None:
    rounds = to_integer(value)
    if rounds < 0:
        raise Fault(f"cannot sleep for {rounds} rounds.")
    minotaur.sleep = rounds


def spawning(turn: Turn) -> Effect:
    return Effect(lambda machine, minotaur: machine.spawn(minotaur.child(turn)), category="branch")


def push_colour(machine: Machine, minotaur: Minotaur) -> None:
    machine.push(minotaur, minotaur.colour)


def set_colour(machine: Machine, minotaur: Minotaur, value: Value) -> None:
    minotaur.colour = to_integer(value) % 256


def saving_timeline(turn: Turn) -> Effect:
    def action(machine: Machine, minotaur: Minotaur) -> None:
        machine.claim(_TIMELINE_WEIGHT + total_weight(minotaur.stack, machine.console.poll))
        machine.timelines.append(minotaur.child(turn))
        machine.push(minotaur, len(machine.timelines) - 1)

    return Effect(action, category="branch")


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


def read_cell(machine: Machine, minotaur: Minotaur, y: Value, x: Value) -> None:
    machine.push(minotaur, ord(machine.maze.cell(*_place(y, x)) or "\0"))


def write_cell(machine: Machine, minotaur: Minotaur, value: Value, y: Value, x: Value) -> None:
    machine.write_cell(*_place(y, x), to_text(to_integer(value)))


def _place(y: Value, x: Value) -> tuple[int, int]:
    row, column = to_integer(y), to_integer(x)
    if row < 0 or column < 0:
        raise Fault(f"there is no cell at x = {column}, y = {row}: neither may be negative.")
    return row, column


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
