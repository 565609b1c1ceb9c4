"""`--without`: finds a command that a run was not allowed to run.

Heat says which cells ran, and the source says what they hold, which settles most runs at no cost.
It does not settle a run that executed a cell that it also wrote, since the program may have put a
forbidden command there and removed it again. Such a run is replayed step by step.
"""

from collections.abc import Iterator

from ...engine.grid import moved
from ...engine.heat import Segment, visits
from ...engine.history import Poll
from ...engine.limits import MAX_COUNTED_MOVES
from ...engine.run import Run
from ...engine.stops import LeftGrid, Place
from ..errors import quoted
from .case import Mismatch


def forbidden_commands(characters: str, run: Run, poll: Poll) -> Iterator[Mismatch]:
    """Gives one mismatch at most. Characters inside a string are no commands."""
    for place, character in _commands_run(characters, run, poll):
        line, column = run.machine.grid.locate(place)
        listed = " ".join(map(quoted, dict.fromkeys(characters)))
        found = f"it ran {quoted(character)} at line {line}, column {column}"
        yield Mismatch("Commands", f"none of {listed}", found)
        return


def _commands_run(characters: str, run: Run, poll: Poll) -> Iterator[tuple[Place, str]]:
    machine, ending = run.machine, run.ending
    heat = [(segment, count) for segment, count in machine.heat() if count]
    written = set(machine.written_cells())
    if len(heat) >= MAX_COUNTED_MOVES or (written and visits(heat, written)):
        yield from _replayed(characters, run, poll)
    else:
        places = {
            at for each, _ in heat if not each.quoted for at in _places(each, characters, run)
        }
        yield from ((at, machine.cell(*at) or " ") for at in sorted(places))
    # A command that fails takes no step, so neither heat nor a replay has it.
    if ending.place and not (ending.fault and issubclass(ending.fault, LeftGrid)):
        character = machine.cell(*ending.place)
        if character and character in characters:
            yield ending.place, character


def _places(segment: Segment, characters: str, run: Run) -> Iterator[Place]:
    for ahead in range(segment.length):
        place = moved(segment.start, segment.direction, ahead)
        if (run.machine.cell(*place) or " ") in characters:
            yield place


def _replayed(characters: str, run: Run, poll: Poll) -> Iterator[tuple[Place, str]]:
    machine = run.history.before(0)
    while machine.steps < run.machine.steps:
        for step in machine.report_step():
            if step.runs_command and step.character in characters:
                yield step.cursor.place, step.character
        machine.console.take_output()
        poll()
