"""What beginners do in ><>, many of whom come from Befunge."""

import re

from esokernel.plugin import Evidence, Place

HOW_TO_PRINT = "'n' prints the top value as a number, and 'o' as a character."

_PRINTS_IN_BEFUNGE = {
    ".": "jumps. Print a number with 'n'",
    ",": "divides. Print a character with 'o'",
}
_READS_IN_BEFUNGE = {
    "~": "drops a value. Read a character with 'i'",
    "&": "uses the register. Read a character with 'i', or give a number with %args",
}
_SUM = r"[0-9a-f][0-9a-f +*-]*[0-9a-f+*-] ?"
# Whole programs that print a result, with a mirror where Befunge would have a command.
_FALSE_FRIENDS = {
    rf"{_SUM}(/)[0-9a-f +*-]*n ?;": "Divide with ','",
    rf"{_SUM}(\\)[-,%]? ?n+ ?;": "Swap two values with '$'",
}


def _commands(evidence: Evidence) -> dict[Place, str]:
    """Every cell of the source that is not known to be a string's text."""
    return {
        (row, column): character
        for row, text in enumerate(evidence.grid.rows)
        for column, character in enumerate(text)
        if (row, column) not in evidence.quoted
    }


def _tried(evidence: Evidence, characters: str) -> Place | None:
    """The first cell that ran one of these commands, or failed to."""
    places = [step.place for step in evidence.steps() if not step.quoted]
    places += [evidence.failed_at] if evidence.failed_at else []
    return next((place for place in places if (evidence.cell(place) or " ") in characters), None)


def befunge_print(evidence: Evidence) -> str | None:
    if (
        evidence.status == "halted"
        or evidence.output
        or {"n", "o"} & {*_commands(evidence).values()}
    ):
        return None
    place = _tried(evidence, ".,")
    # A division or a jump that is meant as one is followed by more work.
    if place and re.fullmatch(r"[., ]+[;@]?", evidence.grid.rows[place[0]][place[1] :].rstrip()):
        meaning = _PRINTS_IN_BEFUNGE[evidence.cell(place) or ""]
        return f"{evidence.name(place)} prints in Befunge, but here it {meaning}."
    return None


def befunge_halt(evidence: Evidence) -> str | None:
    """The program has no ';', and an '@' ends a row."""
    if evidence.status == "halted" or "@" not in evidence.text or evidence.cells("halt"):
        return None
    place = _tried(evidence, "@")
    if place and not evidence.grid.rows[place[0]][place[1] + 1 :].strip():
        return (
            f"{evidence.name(place)} halts in Befunge, but here it rotates three values. "
            "Halt with ';'."
        )
    return None


def befunge_read(evidence: Evidence) -> str | None:
    place = evidence.starved_at
    meaning = _READS_IN_BEFUNGE.get((place and evidence.cell(place)) or "")
    if place and meaning and not any(step.height for step in evidence.steps()):
        return f"{evidence.name(place)} reads in Befunge, but here it {meaning}."
    return None


def befunge_drop(evidence: Evidence) -> str | None:
    place = evidence.starved_at
    if place and evidence.cell(place) == "$" and len(evidence.stack) == 1:
        return (
            f"{evidence.name(place)} swaps two values, and has only one. "
            "To drop a value, as '$' does in Befunge, write '~'."
        )
    return None


def befunge_branch(evidence: Evidence) -> str | None:
    """The program does not halt, and has no '?' to decide when it should."""
    if evidence.status == "halted" or "?" in evidence.text:
        return None
    for row, text in enumerate(evidence.grid.rows):
        if found := re.search(r"(?<=:)#[o,]_", text):
            return (
                f"The loop at {evidence.where((row, found.start()))} is Befunge's. Here '#' and "
                "'_' are mirrors. Print the whole stack with >l?!;o on a row of its own."
            )
    place = _tried(evidence, "_|") if re.search("[;@]", evidence.text) else None
    if place and any(step.place == place and step.height for step in evidence.steps()):
        return (
            f"{evidence.name(place)} branches in Befunge, but here it is a mirror, and tests "
            "nothing. Branch with '?', which skips a cell if it pops 0."
        )
    return None


def false_friend(evidence: Evidence) -> str | None:
    for pattern, fix in _FALSE_FRIENDS.items():
        if found := re.fullmatch(pattern, evidence.text[:80]):
            return f"{evidence.name((0, found.start(1)))} is a mirror. {fix}."
    return None


def prints_until_empty(evidence: Evidence) -> str | None:
    """A loop printed all of the stack, and had no test to end it."""
    place = evidence.starved_at
    if not (place and evidence.output and place in evidence.visited) or evidence.ran("branch"):
        return None
    if evidence.category(place) != "io":
        return None
    return (
        f"{evidence.name(place)} goes on printing until the stack is empty, and nothing halts the "
        "program. To halt with ';' when the stack is empty, put l?!; before it."
    )


def too_few_values(evidence: Evidence) -> str | None:
    """The very first command that needs a value finds none, or stands between its two values."""
    place = evidence.starved_at
    if not place or place[0] != 0:
        return None
    before, after = evidence.grid.rows[0][: place[1]], evidence.grid.rows[0][place[1] :]
    if re.fullmatch(r"[0-9a-f] ?", before) and (infix := re.match(r"([-+*,%]) ?([0-9a-f])", after)):
        fixed = f"{before[0]}{infix[2]}{infix[1]}"
        return f"{evidence.name(place)} must come after both of its values. Write {fixed}"
    if not evidence.args and not any(step.taken for step in evidence.steps()):
        return (
            f"Too few values come before {evidence.name(place)}. If the program expects arguments, "
            "give it some: in a cell, with a line such as %args 3 4."
        )
    return None


RULES = (
    befunge_print,
    befunge_halt,
    befunge_read,
    befunge_drop,
    befunge_branch,
    false_friend,
    prints_until_empty,
    too_few_values,
)
