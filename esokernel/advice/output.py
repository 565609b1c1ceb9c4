"""A program that seems to print nothing."""

import re
from contextlib import suppress

from ..engine.evidence import Evidence, TooLarge
from .text import WORD

_LAYOUT = {" ": "a space", "\n": "a line break", "\t": "a tab"}
_TERMINAL_CONTROLS = "\a\b\r\x1b"  # beside visible text, these are probably meant
_MOST_NAMED = 3


def unseen(evidence: Evidence) -> str | None:
    """Half or more of the output is control characters, or all of it is blank."""
    output = evidence.output
    hidden = [each for each in output if not each.isprintable() and each not in _LAYOUT]
    shown = len(output) - len(hidden) - sum(map(output.count, _LAYOUT))
    if shown:
        hidden = [each for each in hidden if each not in _TERMINAL_CONTROLS]
    elif not hidden and not _may_mean_blanks(evidence):
        hidden = list(output)
    if not hidden or len(hidden) < shown or set(hidden) <= set(_input(evidence)):
        return None
    first, *others = dict.fromkeys(hidden)
    printer = "It"
    with suppress(TooLarge):
        printer = _printer(evidence, output.index(first))
    name = f" ({_LAYOUT[first]})" if first in _LAYOUT else ""
    rest = f", and later {_numbers(others)}" if others else ""
    return (
        f"{printer} printed character {ord(first)}{name}, which cannot be seen{rest}. Visible "
        f"characters start at 33: '0' is 48 and 'A' is 65. {evidence.dialect.how_to_print}"
    ).rstrip()


def _input(evidence: Evidence) -> str:
    """A program that copies its input is not to blame for what is in it."""
    console = evidence.run.machine.console
    return console.input.text(0, min(console.position, 1_000)).replace("\n", "")


def _may_mean_blanks(evidence: Evidence) -> bool:
    unfinished = evidence.status not in ("halted", "looping")
    read = evidence.run.machine.console.position > 0
    quotes = evidence.dialect.quotes
    return unfinished or read or any(step.character in quotes for step in evidence.steps())


def _printer(evidence: Evidence, index: int) -> str:
    """The cell that printed this character of the output, if that was early enough to find."""
    steps = (step for step in evidence.steps() if step.printed + len(step.output) > index)
    printer = next(steps, None)
    return evidence.name(printer.place) if printer else "It"


def _numbers(characters: list[str]) -> str:
    numbers = [str(ord(each)) for each in characters[:_MOST_NAMED]]
    last = "more" if characters[_MOST_NAMED:] else numbers.pop()
    return f"{', '.join(numbers)} and {last}" if numbers else last


def unreached_print(evidence: Evidence) -> str | None:
    """The program works out a value, makes no decision, and halts before it would print."""
    machine = evidence.run.machine
    if machine.exit_code != 0 or evidence.output or not any(machine.memory_rows(1)[0].values):
        return None
    if evidence.ran("io") or evidence.ran("branch") or re.search(WORD, evidence.text):
        return None
    if unreached := [place for place in evidence.cells("io") if place not in evidence.visited]:
        return f"It prints nothing, because it halts before {evidence.name(unreached[0])} runs."
    return None


RULES = unseen, unreached_print
