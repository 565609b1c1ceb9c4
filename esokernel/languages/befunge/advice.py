"""What beginners do in Befunge-93.

A character that is no command does nothing here, so one from another language fails silently. Right
programs run over such characters too, so each rule also looks for the harm that followed.
"""

import re
from itertools import groupby

from esokernel.plugin import Evidence

HOW_TO_PRINT = "'.' prints the top value as a number, and ',' as a character."

_PUSHES = "pushes {} in Befunge-98 and ><>, but does nothing here. Write {}"
_FROM_98 = "is a command of Befunge-98, and does nothing in Befunge-93."
# Commands of other languages that leave a value on the stack, and what to write for each.
_PUSHERS = {
    **{
        digit: _PUSHES.format(int(digit, 16), sum_)
        for digit, sum_ in zip("abcdef", ["55+", "56+", "66+", "67+", "77+", "78+"], strict=True)
    },
    "'": f"{_FROM_98} Put the character between double quotes.",
    "i": "reads in ><>, but does nothing here. Read a character with '~', or a number with '&'.",
    "l": "pushes the stack's length in ><>, but does nothing here. Mark the end with a 0.",
}
_PRINTERS = {
    "n": "prints in ><>, but does nothing here. Print a number with '.'.",
    "o": "prints in ><>, but does nothing here. Print a character with ','.",
}
_HALTS = {
    ";": "halts in ><>, but does nothing here. Halt with '@'.",
    "q": f"{_FROM_98} Halt with '@'.",
}
_TURNS = {
    **dict.fromkeys("[]rx", f"{_FROM_98} Steer with '>', '<', '^' and 'v'."),
    "w": f"{_FROM_98} Compare with '`', and branch with '_' or '|'.",
    "j": f"{_FROM_98} Skip one cell with '#'.",
}
_REPEATS = f"{_FROM_98} Write the command out each time, or print a whole string with >:#,_"
_SLASHES = {"/": "divides", "\\": "swaps two values"}
_SOON = 3  # a value that was never pushed is missed within this many commands


def cut_off(evidence: Evidence) -> str | None:
    """The path ran into an edge beyond which the source goes on."""
    lines, rows = list(evidence.lines.values()), evidence.grid.rows
    if evidence.seems_fine or (all(map(str.startswith, rows, lines)) and len(lines) == len(rows)):
        return None
    for (row, column), heading, then in evidence.moves:
        if then and heading == (0, 1) and then[1] < column and row < len(rows):
            beyond = lines[row][len(rows[row]) :]
            edge = f"column {len(rows[row])} of line {evidence.grid.locate((row, 0))[0]}"
        elif then and heading == (1, 0) and then[0] < row:
            beyond = "".join(line[column : column + 1] for line in lines[len(rows) :])
            edge = f"line {evidence.grid.locate((len(rows) - 1, 0))[0]}"
        else:
            continue
        if beyond.strip():
            return (
                f"The path wraps round after {edge}, where the grid ends, and misses the source "
                "beyond it. For a larger grid, choose %lang befunge93-wide."
            )
    return None


def single_quotes(evidence: Evidence) -> str | None:
    if evidence.seems_fine or '"' in evidence.text:
        return None
    for row, text in enumerate(evidence.grid.rows):
        found = re.search(r"(?<!\w)'[^',]{2,}[^']*'(?!\w)(?=.*[,.])", text)
        if found and (row, found.start()) in evidence.visited:
            opening = evidence.name((row, found.start()))
            return f'Strings take double quotes, as in "iH". Change {opening} and its partner.'
    return None


def foreign_command(evidence: Evidence) -> str | None:
    """The path ran over a command of Befunge-98 or ><>, and the run then missed its effect."""
    commands = evidence.dialect.commands
    if all(map(evidence.category, evidence.visited - evidence.quoted)):
        return None
    steps = [step for step in evidence.steps() if not step.quoted]
    for is_letter, group in groupby(steps, key=lambda step: step.character.isalpha()):
        letters = {step.character for step in group} - commands.keys()
        if is_letter and len(letters) > 1 and not letters <= {*_PUSHERS, *_PRINTERS, "k", "q"}:
            return None  # the path runs over a note
    work = [step for step in steps if step.character != " " and step.category != "steer"]
    has_halt = bool(evidence.cells("halt"))
    for index, step in enumerate(work):
        character, soon = step.character, work[index + 1 : index + 1 + _SOON]
        if character in commands or character != evidence.grid.cell(*step.place):
            continue
        lacks = any(len(each.taken) > (each.height or 0) for each in soon)
        garbles = re.search(r"[\0-\x08]", evidence.output[step.printed :])
        if character in _PUSHERS and (lacks or garbles):
            fix = _PUSHERS[character]
        elif character == "k" and soon and soon[0].character in ",." and step.height:
            fix = _REPEATS
        elif character in _PRINTERS and step.height and not evidence.output:
            fix = _PRINTERS[character]
        elif character in _HALTS and not has_halt:
            fix = _HALTS[character]
        elif character in _TURNS and evidence.status != "halted" and not evidence.output:
            fix = _TURNS[character]
        else:
            continue
        return f"{evidence.name(step.place)} {fix}"
    return None


def comment_of_98(evidence: Evidence) -> str | None:
    if evidence.seems_fine:
        return None
    for row, text in enumerate(evidence.grid.rows):
        found = re.search(r";[^;]*[A-Za-z]{3}[^;]*;", text)
        if found and (row, found.start()) in evidence.visited - evidence.quoted:
            return (
                f"{evidence.name((row, found.start()))} starts a comment in Befunge-98, but "
                "Befunge-93 runs the text. Move it off the path."
            )
    return None


def mirror(evidence: Evidence) -> str | None:
    """A slash ends its row or has no values to work on, and the program goes on beside it."""
    if evidence.printed_visibly:
        return None
    heights = [(step.place, step.height) for step in evidence.steps() if not step.quoted]
    heights += [(evidence.failed_at, any(evidence.stack))] if evidence.failed_at else []
    for (row, column), height in heights:
        meaning = _SLASHES.get(evidence.grid.cell(row, column) or "")
        if not meaning or (height and evidence.grid.rows[row][column + 1 :].strip()):
            continue
        beside = {(row - 1, column), (row + 1, column)} - evidence.visited
        if any((evidence.cell(place) or " ") != " " for place in beside):
            return (
                f"{evidence.name((row, column))} is a mirror in ><>, but here it {meaning}. "
                "Steer with '>', '<', '^' and 'v'."
            )
    return None


def sum_as_on_paper(evidence: Evidence) -> str | None:
    """The whole program prints one sum, whose sign stands between its two digits."""
    if found := re.fullmatch(r"(\d) ?([-+*/%]) ?(\d) ?\. ?@", evidence.text):
        sign = evidence.name((0, found.start(2)))
        return f"{sign} must come after both of its values. Write {found[1]}{found[3]}{found[2]}"
    return None


def no_number(evidence: Evidence) -> str | None:
    """The input starts with a word. A later word may be meant to mark the input's end."""
    if not (re.match(r"\s*[^\W\d]{3}", evidence.input) and "&" in evidence.text):
        return None
    steps = [step for step in evidence.steps() if not step.quoted]
    if any(step.character in "~gp" or len(step.taken) > (step.height or 0) for step in steps):
        return None  # the program expects some text, or is no beginner's
    if first := next((step for step in steps if step.character == "&"), None):
        return (
            f"{evidence.name(first.place)} found no digits in the input, so it pushed -1. "
            "Give it a number, or read a character with '~'."
        )
    return None


RULES = cut_off, single_quotes, comment_of_98, foreign_command, mirror, sum_as_on_paper, no_number
