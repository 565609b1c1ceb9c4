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
_DASHES = "‐‑‒–—―−"


def generate(text: str, modulus: int = 256, initial: int = 0) -> str:
    """There are no choices: only one sequence of commands is the shortest for a text."""
    climbs, accumulator = [], initial
    for value in code_points(text, below=modulus):
        climbs.append("+" * ((value - accumulator) % modulus) + "-")
        accumulator = value - 1
    commands = "".join(climbs)
    return "\n".join(commands[at : at + _WIDTH] for at in range(0, len(commands), _WIDTH))


def _ignored_sign(evidence: Evidence) -> str | None:
    """A dash among commands, and not among words. Or Brainfuck's way to print."""
    has_minus = "-" in evidence.text
    for number, line in evidence.lines.items():
        if not line.isascii():
            before = "" if has_minus and any(map(str.isalpha, line)) else r"\s*"
            if found := re.search(rf"(?:(?:^|[-+]){before}|[-+])([{_DASHES}])(?!\s*\w)", line):
                meant = "two '-'" if found[1] in "—―" else "a '-'"
                return (
                    f"The dash ({found[1]}) at line {number}, column {found.end(1)} is ignored. "
                    f"A word processor probably made it out of {meant}. Type that in its place."
                )
        if not has_minus and "+." in line:
            column = line.index("+.") + 2
            return f"The '.' at line {number}, column {column} is ignored. Print with '-'."
    return None


def _command_in_note(evidence: Evidence) -> str | None:
    """A sign that was meant as punctuation. Where notes hold every '-', they are the program."""
    if not evidence.text.strip("+- \n"):
        return None
    notes = r"(?<=[A-Za-z]{2})-(?=[A-Za-z]{2})"  # sixty-five
    notes += r"|(?<!\S)(?:%?#|//)[^-+]{0,80}\w ?[-+](?= ?\w)"  # a comment, as other languages have
    if not evidence.output.replace("\n", "").isprintable():
        notes += r"|(?<=\w) -(?= \w)|(?<!\S)(?:%?#|//)[^-+]{0,80}[-+](?=.{0,80}[A-Za-z])"
    for number, line in evidence.lines.items():
        if found := re.search(notes, line):
            if "-" not in re.sub(notes, "", evidence.text):
                return None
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
    advice=(_ignored_sign, _command_in_note),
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
