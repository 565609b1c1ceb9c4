"""PlusOrMinus, by PythonshellDebugwindow, and its first version."""

import re
from dataclasses import replace
from functools import partial

from esokernel.plugin import (
    Add,
    Command,
    Evidence,
    Operation,
    Print,
    Prose,
    TapeDialect,
    code_points,
)

COMMANDS: dict[str, Command[Operation]] = {
    "+": Command(Add(1), "Add 1"),
    "-": Command(Print(then_add=-1), "Print the accumulator, then subtract 1"),
}

_ORIGINAL_MODULUS, _ORIGINAL_START = 462, 18
_WIDTH = 80
_DASH = "[‐‑‒–—―−]"
_COMMENT = r"(?<!\S)(?:%?#|//)[^-+\n]{0,80}"  # starts like a comment in other languages
# Each pattern's match ends with the '+' or '-' that was meant as punctuation.
_SURELY_PUNCTUATION = (
    r"(?<=[A-Za-z]{2})-(?=[A-Za-z]{2})",  # sixty-five
    rf"{_COMMENT}\w ?[-+](?= ?\w)",  # "# 60 + 5"
)
_PERHAPS_PUNCTUATION = (
    r"(?<=\w) -(?= \w)",  # prints A - fast
    rf"{_COMMENT}[-+](?=.{{0,80}}[A-Za-z])",  # "# --- title"
)


def generate(text: str, modulus: int = 256, initial: int = 0) -> str:
    """The shortest program that prints a text. There is only one, so no search is needed."""
    climbs, accumulator = [], initial
    for value in code_points(text, below=modulus):
        climbs.append("+" * ((value - accumulator) % modulus) + "-")
        accumulator = value - 1
    commands = "".join(climbs)
    return "\n".join(commands[at : at + _WIDTH] for at in range(0, len(commands), _WIDTH))


def _long_dash(evidence: Evidence) -> str | None:
    """Among words a dash is punctuation, unless the program has no '-' at all."""
    never_prints = "+" in evidence.text and "-" not in evidence.text
    for number, line in evidence.lines.items():
        if line.isascii():
            continue
        if never_prints:
            pattern = rf"(?:^|\+)\s*{_DASH}"
        elif any(map(str.isalpha, line)):
            pattern = rf"[-+]{_DASH}(?!\s*\w)"
        else:
            pattern = rf"[-+]\s*{_DASH}|{_DASH}(?=\s*[-+])"
        if found := re.search(pattern, line):
            dash = found[0][-1]
            meant = "two '-'" if dash in "—―" else "a '-'"
            return (
                f"The dash ({dash}) at line {number}, column {found.end()} is ignored. "
                f"A word processor probably made it out of {meant}. Type that in its place."
            )
    return None


def _dot_to_print(evidence: Evidence) -> str | None:
    """The program tries to print with '.', as in Brainfuck."""
    for number, line in evidence.lines.items():
        if not evidence.output and "+." in line:
            column = line.index("+.") + 2
            return f"The '.' at line {number}, column {column} is ignored. Print with '-'."
    return None


def _command_in_note(evidence: Evidence) -> str | None:
    """A '+' or '-' was meant as punctuation. No advice is given if every '-' is in a note."""
    if not evidence.text.strip("+- \n"):
        return None
    printed_controls = not evidence.output.replace("\n", "").isprintable()
    notes = "|".join(_SURELY_PUNCTUATION + (_PERHAPS_PUNCTUATION if printed_controls else ()))
    if "-" not in re.sub(notes, "", evidence.text):
        return None
    for number, line in evidence.lines.items():
        if found := re.search(notes, line):
            return (
                f"The '{found[0][-1]}' at line {number}, column {found.end()} is a command, even "
                "in a note. Leave it out, or write the note above the program, after %#."
            )
    return None


PLUSORMINUS = TapeDialect(
    name="plusorminus",
    title="PlusOrMinus",
    summary="One byte and two commands, read like prose",
    aliases=("pom",),
    extensions=(".pom",),
    commands=COMMANDS,
    geometry=partial(Prose, commands=COMMANDS),
    advice=(_long_dash, _dot_to_print, _command_in_note),
    how_to_print="Each '-' prints the character whose number is in the accumulator.",
    generate=generate,
    example=f"{'+' * 35} up to thirty five\n{'+' * 32} and to sixty seven\n--- prints CBA",
)

ORIGINAL = replace(
    PLUSORMINUS,
    name="plusorminus-original",
    title="PlusOrMinus (original)",
    summary="The first PlusOrMinus: its number starts at 18 and wraps at 462",
    aliases=("pom-original",),
    extensions=(),
    modulus=_ORIGINAL_MODULUS,
    initial=_ORIGINAL_START,
    generate=partial(generate, modulus=_ORIGINAL_MODULUS, initial=_ORIGINAL_START),
    example=f"{'+' * 49} from eighteen to sixty seven\n--- prints CBA",
)
