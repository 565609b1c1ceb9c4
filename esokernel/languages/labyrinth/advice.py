"""What beginners do in either Labyrinth."""

import re
from collections.abc import Iterator
from itertools import count, islice, takewhile

from ...engine.characters import describe
from ...engine.evidence import Evidence
from ...engine.grid import Direction, moved
from ...engine.stops import Place, StackUnderflow

HOW_TO_PRINT = "'N' prints the top value as a number, and 'P' as text."

_SINGLE_QUOTES = "'‘’`"
_FALSE_FRIENDS = {
    r"\d+(?: ?(-) ?\d+|[- ]\d+ ?(-)) ?[Nn]": "is only a corridor. Subtract with '_'",
    r"\d+[- ]\d+ ?([<>]) ?[Nn]": "steers. Compare with 'l' for less, or 'g' for greater",
    r"\d+[- ]\d+ ?(x) ?[Nn]": "subtracts 1. Multiply with '*'",
    r"\d+(,)\d{3} ?[Nn]": "drops the number before it. Write a number without commas",
    r"\d+(\.)\d+ ?[Nn]": "copies the number before it. There are only whole numbers",
    r'"[A-Za-z][^"]*" ?([Nn])': "prints numbers. Print text with 'P' or 'p'",
}
_MOST_MINOTAURS = 50
_FEW_STEPS = 500  # so that we can see the last of them
_NEARBY = 80  # cells


def _line(evidence: Evidence, start: Place, heading: Direction, sign: int) -> Iterator[Place]:
    """The cells after this one (sign 1) or before it (-1), up to the grid's edge."""
    places = (moved(start, heading, far) for far in count(sign, sign))
    return takewhile(lambda place: evidence.cell(place) is not None, places)


def _around(evidence: Evidence, place: Place) -> tuple[str, str]:
    """What stands before and after the cell that failed, in the direction of travel."""
    cursors = evidence.run.machine.cursors(1)
    heading = cursors[0].direction if cursors else (0, 1)
    before, after = (
        "".join(
            evidence.cell(each) or ""
            for each in islice(_line(evidence, place, heading, sign), _NEARBY)
        )
        for sign in (-1, 1)
    )
    return before[::-1], after


def _starved(evidence: Evidence) -> Place | None:
    """The command that failed because the stack held too few values."""
    return evidence.failed_at if evidence.run.ending.fault is StackUnderflow else None


def _gap(evidence: Evidence) -> str:
    """What separates two numbers."""
    return " " if " " in evidence.dialect.commands else "-"


def open_string(evidence: Evidence) -> str | None:
    if not evidence.left_grid:
        return None
    outside, heading = evidence.left_grid
    stacks = evidence.run.machine.memory_rows(_MOST_MINOTAURS)
    literals = (each.literal for each in stacks if each.owner and each.owner.place == outside)
    if not next(literals, "").startswith('"'):
        return None
    fix = "Close it with '\"' in the same row or column, for a string cannot turn."
    if heading == (0, 1) and len(evidence.lines) == 1:
        fix = "Put a '\"' where its text ends."
    for place in _line(evidence, outside, heading, -1):
        if (character := evidence.cell(place) or "") in "“”":
            fix = f"Type a plain '\"' in place of {evidence.name(place)}."
        if character == '"':
            if heading[0] and evidence.grid.rows[place[0]].count('"') == 2:
                return None  # the path has strayed across a string that is whole
            return f"The string that starts at {evidence.where(place)} is never closed. {fix}"
    return None


def single_quotes(evidence: Evidence) -> str | None:
    place = evidence.failed_at
    if not place or evidence.left_grid or (evidence.cell(place) or " ") not in _SINGLE_QUOTES:
        return None
    if re.match(f'[^"]+[{_SINGLE_QUOTES}]', _around(evidence, place)[1]):
        return (
            f'Strings take double quotes, as in "Hi". Change {evidence.name(place)} and its '
            "partner."
        )
    return None


def unquoted_text(evidence: Evidence) -> str | None:
    found = re.fullmatch(r"([A-Za-z][a-z]+[A-Za-z ,.!?]*)([Pp] ?Q)", evidence.text[:_NEARBY])
    if found and evidence.failed_at and re.match("[A-Za-z]*[AEIOUaeiouy]", found[1]):
        return (
            f"The text at {evidence.where((0, 0))} is being run, a letter at a time. "
            f'Put it in quotes: "{found[1]}"{found[2]}'
        )
    return None


def wrong_halt(evidence: Evidence) -> str | None:
    if place := _starved(evidence):
        if evidence.cell(place) == "q":
            return f"{evidence.name(place)} needs an exit status. A capital 'Q' quits without one."
        is_last = not _around(evidence, place)[1].strip()
        if evidence.cell(place) in ("@", "x") and is_last and "Q" not in evidence.text:
            return f"{evidence.name(place)} does not halt in Labyrinth. Quit with 'Q'."
    elif evidence.run.machine.exit_code and re.fullmatch(r"[^Qq]*[NnPp] ?q", evidence.text):
        return (
            f"{evidence.name(evidence.cells('halt')[0])} took a value that was left over as its "
            "exit status. A capital 'Q' quits without one."
        )
    return None


def added_strings(evidence: Evidence) -> str | None:
    place = evidence.failed_at
    if not place or evidence.cell(place) != "+" or evidence.left_grid:
        return None
    operands = evidence.run.machine.memory_rows(1)[0].values[-2:]
    if [type(each) for each in operands] != [tuple, tuple]:
        return None
    fix = "Join them with '&'." if "&" in evidence.dialect.commands else "Print each with 'p'."
    return f"{evidence.name(place)} adds two strings number by number, and cannot join them. {fix}"


def misplaced_values(evidence: Evidence) -> str | None:
    """Numbers run together, or a command that stands before its value."""
    if not (place := _starved(evidence)):
        return None
    (before, after), command, gap = _around(evidence, place), evidence.cell(place), _gap(evidence)
    operates = evidence.category(place) == "compute" and command not in ("X", "x", "~", "!")
    left, right = re.search(r"\d{1,20}(?=[- ]?$)", before), re.match(r"[- ]?(\d{1,20})", after)
    if operates and left and right and re.fullmatch(r"[- >]*\d+[- ]?", before):
        return (
            f"{evidence.name(place)} must come after both of its values. "
            f"Write {left[0]}{gap}{right[1]}{command}."
        )
    if operates and (pair := re.search(r"(\d{1,20}), ?(\d{1,20})[- ]?$", before)):
        return (
            f"The ',' before {evidence.name(place)} drops the {pair[1]}. "
            f"Separate numbers with {describe(gap)}: {pair[1]}{gap}{pair[2]}{command}."
        )
    if operates and left and len(left[0]) > 1:
        half = len(left[0]) // 2
        return (
            f"{left[0]} is one number, and {evidence.name(place)} needs two. Put {describe(gap)} "
            f"between them, as in {left[0][:half]}{gap}{left[0][half:]}{command}."
        )
    value = re.match(r'[- (]?("[^"]*"|\d+)', after)
    if evidence.category(place) == "io" and value and not before.strip("- >"):
        return f"{evidence.name(place)} must come after its value. Write {value[1]}{command}."
    return None


def too_few_values(evidence: Evidence) -> str | None:
    place = _starved(evidence)
    if not place or evidence.run.machine.steps > _FEW_STEPS:
        return None
    if re.search("[a-z]{4}", "".join(_around(evidence, place)).rpartition('"')[2]):
        return None  # it ran into words
    takers = [step for step in evidence.steps() if step.character in "pPnN?I" and not step.quoted]
    if takers:
        return (
            f"{evidence.name(takers[-1].place)} uses up the value that it takes. If that value is "
            "needed again, copy it first with '.'."
        )
    if evidence.run.machine.cursors(1)[0].direction[0] and place[1]:
        return None  # heading up or down, it has more likely strayed
    more = "more" if evidence.run.job.args else "some"
    return (
        f"Too few values come before {evidence.name(place)}. If the program expects arguments, "
        f"give it {more}: in a cell, with a line such as %args 3 4."
    )


def accidental_fork(evidence: Evidence) -> str | None:
    """A corridor of the wrong character, with the path drawn on beyond it."""
    if not evidence.left_grid or evidence.run.machine.cursor_count < 2:
        return None
    for place, character, heading, *_, quoted in evidence.steps():
        along = "-" if heading[1] else "|"
        if character in "-|" and character != along and not quoted:
            if evidence.cell(moved(place, heading)) in (None, " "):
                return None
            return (
                f"{evidence.name(place)} lies across the path, so the minotaur forks there. "
                f"To go straight on, write '{along}'."
            )
    return None


def false_friend(evidence: Evidence) -> str | None:
    """A whole program that prints one value, with a sign that means something else on paper."""
    if not re.search("[Nn] ?Q$", evidence.text):
        return None
    for pattern, meaning in _FALSE_FRIENDS.items():
        if found := re.fullmatch(f"{pattern} ?Q", evidence.text[:_NEARBY]):
            return f"{evidence.name((0, found.start(found.lastindex or 0)))} {meaning}."
    return None


def unconverted_argument(evidence: Evidence) -> str | None:
    """Arithmetic on the characters of a number that was read or given as a string."""
    if evidence.status != "halted" or "i" in evidence.text or '"' in evidence.text:
        return None
    if not (evidence.run.job.args or evidence.run.machine.console.position):
        return None
    for step in evidence.steps():
        if step.character in "sAa":
            return None
        digits = isinstance(step.value, tuple) and all(48 <= each <= 57 for each in step.value[:20])
        if digits and step.value and step.character in "+_*Xx" and "N" in evidence.text.upper():
            return (
                f"{evidence.name(step.place)} works on the characters of a string, and not on the "
                "number that they spell. Turn the string into a number first, with 'i'."
            )
    return None


RULES = (
    open_string,
    single_quotes,
    unquoted_text,
    wrong_halt,
    added_strings,
    misplaced_values,
    too_few_values,
    accidental_fork,
    false_friend,
    unconverted_argument,
)
