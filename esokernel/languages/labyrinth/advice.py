"""What beginners do in either Labyrinth."""

import re
from collections.abc import Sequence
from itertools import islice

from esokernel.plugin import Direction, Evidence, Place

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
_FEW_STEPS = 500  # a run this short is replayed to its end
_NEARBY = 80  # cells


def _opposite(heading: Direction) -> Direction:
    return -heading[0], -heading[1]


def _around(evidence: Evidence, place: Place) -> tuple[str, str]:
    """What stands before and after the cell that failed, in the direction of travel."""
    before, after = (
        "".join(evidence.cell(each) or "" for each in islice(evidence.beyond(place, way), _NEARBY))
        for way in (_opposite(evidence.heading), evidence.heading)
    )
    return before[::-1], after


def _gap(evidence: Evidence) -> tuple[str, str]:
    """What separates two numbers, and its name."""
    return (" ", "a space") if " " in evidence.dialect.commands else ("-", "'-'")


def open_string(evidence: Evidence) -> str | None:
    if not (evidence.left_grid and evidence.left_in_string):
        return None
    outside, heading = evidence.left_grid
    fix = "Close it with '\"' in the same row or column, for a string cannot turn."
    if heading == (0, 1) and len(evidence.lines) == 1:
        fix = "Put a '\"' where its text ends."
    for place in evidence.beyond(outside, _opposite(heading)):
        if (character := evidence.cell(place) or "") in "“”":
            fix = f"Type a plain '\"' in place of {evidence.name(place)}."
        if character == '"':
            if heading[0] and re.search('".*"', evidence.grid.rows[place[0]]):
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
    if place := evidence.starved_at:
        if evidence.cell(place) == "q":
            return f"{evidence.name(place)} needs an exit status. A capital 'Q' quits without one."
        is_last = not _around(evidence, place)[1].strip()
        if evidence.cell(place) in ("@", "x") and is_last and "Q" not in evidence.text:
            return f"{evidence.name(place)} does not halt in Labyrinth. Quit with 'Q'."
    elif evidence.exit_code and re.fullmatch(r"[^Qq]*[NnPp] ?q", evidence.text):
        return (
            f"{evidence.name(evidence.cells('halt')[0])} took a value that was left over as its "
            "exit status. A capital 'Q' quits without one."
        )
    return None


def added_strings(evidence: Evidence) -> str | None:
    place = evidence.failed_at
    if not place or evidence.cell(place) != "+" or evidence.left_grid:
        return None
    if [isinstance(each, Sequence) for each in evidence.stack[-2:]] != [True, True]:
        return None
    fix = "Join them with '&'." if "&" in evidence.dialect.commands else "Print each with 'p'."
    return f"{evidence.name(place)} adds two strings number by number, and cannot join them. {fix}"


def misplaced_values(evidence: Evidence) -> str | None:
    """Numbers run together, or a command that stands before its value."""
    if not (place := evidence.starved_at):
        return None
    (before, after), (gap, gap_name) = _around(evidence, place), _gap(evidence)
    command = evidence.cell(place)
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
            f"Separate numbers with {gap_name}: {pair[1]}{gap}{pair[2]}{command}."
        )
    if operates and left and len(left[0]) > 1:
        half = len(left[0]) // 2
        return (
            f"{left[0]} is one number, and {evidence.name(place)} needs more. Put {gap_name} "
            f"between them, as in {left[0][:half]}{gap}{left[0][half:]}{command}."
        )
    value = re.match(r'[- (]?("[^"]*"|\d+)', after)
    if evidence.category(place) == "io" and value and not before.strip("- >"):
        return f"{evidence.name(place)} must come after its value. Write {value[1]}{command}."
    return None


def joined_numbers(evidence: Evidence) -> str | None:
    """Two numbers were written as one, so a command took the value beneath them as well."""
    if not evidence.failed_at or evidence.left_grid:
        return None
    for step in evidence.steps():
        if len(step.taken) < 2:
            continue
        line = islice(evidence.beyond(step.place, _opposite(step.heading)), _NEARBY)
        before = "".join(evidence.cell(each) or "" for each in line)[::-1]
        number = re.search(r"(\d{2,})[- |]*$", before)
        index_is_array = step.character == "G" and isinstance(step.taken[1], Sequence)
        if number and (number[1][0] == "0" or index_is_array):
            digits, (gap, gap_name) = number[1], _gap(evidence)
            half = 1 if digits[0] == "0" else len(digits) // 2
            return (
                f"{digits} is one number, so {evidence.name(step.place)} took one more value from "
                f"beneath it. Put {gap_name} between two numbers, as in "
                f"{digits[:half]}{gap}{digits[half:]}{step.character}."
            )
    return None


def _used_up_at(evidence: Evidence) -> Place | None:
    """The last print or branch, unless the program made a copy for it to take."""
    place, copied = None, False
    for step in evidence.steps():
        if step.character in ".:" and not step.quoted:
            copied = True
        elif step.character in "pPnN?I" and not step.quoted:
            place, copied = None if copied else step.place, False
    return place


def too_few_values(evidence: Evidence) -> str | None:
    place = evidence.starved_at
    if not place or evidence.step_count > _FEW_STEPS:
        return None
    if re.search("[a-z]{4}", "".join(_around(evidence, place)).rpartition('"')[2]):
        return None  # it ran into words
    if taker := _used_up_at(evidence):
        return (
            f"{evidence.name(taker)} uses up the value that it takes. If that value is "
            "needed again, copy it first with '.'."
        )
    if evidence.heading[0] and place[1]:
        return None  # heading up or down, it has more likely strayed
    more = "more" if evidence.args else "some"
    return (
        f"Too few values come before {evidence.name(place)}. If the program expects arguments, "
        f"give it {more}: in a cell, with a line such as %args 3 4."
    )


def accidental_fork(evidence: Evidence) -> str | None:
    """A corridor lies across the path, but the path is drawn on beyond it, so no fork was meant."""
    if not evidence.left_grid or evidence.cursor_count < 2:
        return None
    for step in evidence.steps():
        along = "-" if step.heading[1] else "|"
        if step.character in "-|" and step.character != along and not step.quoted:
            ahead = next(evidence.beyond(step.place, step.heading), None)
            if ahead is None or evidence.cell(ahead) == " ":
                return None
            return (
                f"{evidence.name(step.place)} lies across the path, so the minotaur forks there. "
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
    if not (evidence.args or evidence.input):
        return None
    for step in evidence.steps():
        if step.character in "sAa":
            return None
        start = step.value[:20] if isinstance(step.value, Sequence) else ()
        digits = len(start) > 0 and all(48 <= each <= 57 for each in start)
        if digits and step.character in "+_*Xx" and "N" in evidence.text.upper():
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
    joined_numbers,
    too_few_values,
    accidental_fork,
    false_friend,
    unconverted_argument,
)
