"""What only minotaurs do: change speed, fork, take a colour, travel in time and dump themselves."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any

from esokernel.plugin import Direction, Fault
from esokernel.plugin.stack import Effect, StackCursor, StackMachine, total_weight

from .arrays import Value, elements, from_text, to_integer

Turn = Callable[[Direction], Direction]

_TIMELINE_WEIGHT = 5  # values that a saved timeline counts for its position, velocity and colour


def straight(velocity: Direction) -> Direction:
    return velocity


def faster(velocity: Direction) -> Direction:
    return _at_speed(velocity, abs(sum(velocity)) + 1)


def slower(velocity: Direction) -> Direction:
    return _at_speed(velocity, abs(sum(velocity)) - 1 or -1)


def _at_speed(velocity: Direction, speed: int) -> Direction:
    old = abs(sum(velocity))
    return velocity[0] // old * speed, velocity[1] // old * speed


def push_colour(machine: StackMachine, minotaur: StackCursor) -> None:
    machine.push(minotaur, minotaur.variables["colour"])


def set_colour(machine: StackMachine, minotaur: StackCursor, value: Value) -> None:
    minotaur.variables["colour"] = to_integer(value) % 256


def _child(parent: StackCursor, turn: Turn) -> StackCursor:
    child = parent.child(turn)
    child.variables["colour"] = (parent.variables["colour"] + 3) % 256
    return child


def forking(parent: Turn, child: Turn) -> Effect:
    def action(machine: StackMachine, minotaur: StackCursor) -> None:
        machine.spawn(_child(minotaur, child))
        minotaur.velocity = parent(minotaur.velocity)

    return Effect(action, 0, "branch", "shared")


def spawning(turn: Turn) -> Effect:
    return forking(straight, turn)


def quit_with(machine: StackMachine, minotaur: StackCursor, value: Value) -> None:
    status = to_integer(value)
    if not 0 <= status <= 255:
        raise Fault(f"an exit status must be from 0 to 255, not {status}.")
    machine.quit(minotaur, status)


def saving_timeline(turn: Turn) -> Effect:
    def action(machine: StackMachine, minotaur: StackCursor) -> None:
        machine.claim(_TIMELINE_WEIGHT + total_weight(minotaur.stack, machine.console.poll))
        machine.saved.append(_child(minotaur, turn))
        machine.push(minotaur, len(machine.saved) - 1)

    return Effect(action, 0, "branch", "shared")


def travel(machine: StackMachine, minotaur: StackCursor, value: Value, timeline: Value) -> None:
    number, saved = to_integer(timeline), len(machine.saved)
    if not 0 <= number < saved:
        raise Fault(f"there is no timeline {number}; timelines saved so far: {saved}.")
    traveller = _child(machine.saved[number], straight)
    traveller.stack.append(value)
    machine.spawn(traveller)


def travel_and_quit(machine: StackMachine, minotaur: StackCursor, *values: Value) -> None:
    travel(machine, minotaur, *values)
    machine.quit(minotaur)


def dump(machine: StackMachine, minotaur: StackCursor) -> None:
    _write_all(machine, _dumped(machine, minotaur))


def dump_and_quit(machine: StackMachine, minotaur: StackCursor) -> None:
    dump(machine, minotaur)
    machine.quit(minotaur)


def _dumped(machine: StackMachine, running: StackCursor) -> Iterator[str]:
    yield "Labyrinth(minotaurs=["
    for number, minotaur in enumerate(machine.alive.values()):
        (y, x), (dy, dx) = minotaur.place, minotaur.velocity
        if minotaur is not running:  # a minotaur's position is the one that it will move on from
            y, x = y - dy, x - dx
        yield f"{', ' if number else ''}Minotaur{{position=({x},{y}),velocity=({dx},{dy}),"
        yield f"colour={minotaur.variables['colour']},stack="
        yield from _listed(minotaur.stack)
        yield "}"
    yield "])\n"


def _listed(values: Sequence[Any]) -> Iterator[str]:
    yield "["
    for index, value in enumerate(values):
        if index:
            yield ", "
        if isinstance(value, int):
            yield str(value)
        else:
            yield from _listed(elements(value))
    yield "]"


def _write_all(machine: StackMachine, texts: Iterator[str]) -> None:
    """Write the texts a few at a time, so that a limit or an interrupt can end a huge print."""
    while some := list(islice(texts, 4096)):
        machine.console.write("".join(some))
        if machine.console.poll:
            machine.console.poll()


def foreign_call(machine: StackMachine, minotaur: StackCursor, value: Value) -> None:
    match to_integer(value):
        case 0:
            machine.push(minotaur, from_text(machine.grid.source.file_name or "program"))
        case 1:
            _write_all(machine, (f"{line}\n" for line in machine.playfield.lines()))
        case 2:
            dump(machine, minotaur)
        case other:
            raise Fault(f"'f' takes 0, 1 or 2, not {other}.")
