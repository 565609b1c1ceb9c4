"""`--without`: finds a command that a run was not allowed to run.

Heat says which cells ran, and the source says what they hold, which is enough for most runs. It is
not enough for a cell that the program both ran and wrote, since a forbidden command may have been
put there and removed again. The visits to such cells are replayed.
"""

from collections.abc import Iterable, Iterator

from ...engine.heat import Segment
from ...engine.history import Poll
from ...engine.limits import MAX_COUNTED_MOVES
from ...engine.run import Run
from ...engine.steps import Step
from ...engine.stops import LeftGrid, Place
from ...engine.visit_search import visits_to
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
    segments = [segment for segment, count in machine.heat() if count]
    if len(segments) >= MAX_COUNTED_MOVES:  # heat has stopped counting, and may lack some cells
        yield from _among(_all_steps(run, poll), characters)
    else:
        written, rewritten_and_run = machine.written_cells(), set[Place]()
        for place in _places_run(segments, poll):
            if place in written:
                rewritten_and_run.add(place)
            elif (character := machine.cell(*place) or " ") in characters:
                yield place, character
        if rewritten_and_run:
            start = run.history.before(0)
            visits = visits_to(frozenset(rewritten_and_run), start, machine.steps, poll)
            yield from _among((step for _, steps in visits for step in steps), characters)
    # A command that fails takes no step, so neither heat nor a replay has it.
    if ending.place and not (ending.fault and issubclass(ending.fault, LeftGrid)):
        failed = machine.cell(*ending.place)
        if failed and failed in characters:
            yield ending.place, failed


def _places_run(segments: Iterable[Segment], poll: Poll) -> list[Place]:
    """The cells that ran as commands, in reading order, however the machine grouped them."""
    places: set[Place] = set()
    for (row, column), (_, right), length, _, is_quoted in segments:
        if not is_quoted:
            places.update((row, column + right * ahead) for ahead in range(length))
            poll()
    return sorted(places)


def _all_steps(run: Run, poll: Poll) -> Iterator[Step]:
    machine = run.history.before(0)
    while machine.steps < run.machine.steps:
        yield from machine.report_step()
        machine.console.take_output()
        poll()


def _among(steps: Iterable[Step], characters: str) -> Iterator[tuple[Place, str]]:
    for step in steps:
        if step.runs_command and step.character in characters:
            yield step.cursor.place, step.character
