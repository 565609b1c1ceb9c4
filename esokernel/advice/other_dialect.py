"""A program that is right, but in another dialect than the one chosen. Found by trying them."""

from dataclasses import replace
from typing import Any

from ..engine.dialect import Dialect
from ..engine.evidence import Evidence, first_steps
from ..engine.memory import Memory
from ..engine.stops import Stop


def other_dialect(evidence: Evidence) -> str | None:
    cannot_halt = evidence.status == "limit" and not evidence.cells("halt")
    ended = cannot_halt or evidence.status in ("halted", "looping")
    shows_nothing = ended and not evidence.printed_visibly
    if not (shows_nothing or evidence.status == "error"):
        return None
    own, written = evidence.dialect, set("".join(evidence.text.split()))
    if shows_nothing and written <= own.commands.keys():
        return None
    foreign = written - own.commands.keys()
    if len(foreign) == 1 and foreign <= own.hints.keys() and not own.quotes:
        return None  # one habit from elsewhere, which the error's hint already corrects
    # Imported here so that a run that goes well loads only its own language.
    from ..languages.registry import built_in

    tried = [own.commands.keys()]
    for dialect in built_in():
        if dialect.commands.keys() not in tried and _works_in(dialect, evidence, written):
            return (
                f"This program fails as {own.title}, but works as {dialect.title}. "
                f"If that is what it is written in, choose it with %lang {dialect.name}."
            )
        tried.append(dialect.commands.keys())
    return None


def _works_in(dialect: Dialect[Any], evidence: Evidence, written: set[str]) -> bool:
    """Whether the program soon halts, having run only commands and printed plain text."""
    job = replace(evidence.run.job, dialect=dialect, memory=Memory(), seed=0, compile_after=None)
    try:
        machine = job.start()
    except Stop:
        return False
    if machine.grid.flows and not written <= dialect.commands.keys():
        return False  # any text halts in a language that skips what it does not know
    steps = first_steps(machine)
    if any(step.runs_command and step.character not in dialect.commands for step in steps):
        return False
    printed = "".join(machine.console.take_output().split())
    return machine.exit_code == 0 and bool(printed) and printed.isascii() and printed.isprintable()
