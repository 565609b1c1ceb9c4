"""Mistakes in a stack language where each digit, and each character of a string, is one value."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ..engine.characters import describe
from ..engine.evidence import Evidence, SeenStep
from ..engine.stops import Place
from .text import WORD

# Words that beginners print. None of them is a word when read backward.
_COMMON_WORDS = "(?i:hello|hi|hey|world|the|and|you|name|yes|good|bye|test|fizz|buzz)"
_LONGEST_SHOWN = 40


class Pushed(NamedTuple):
    """A string that was pushed a character at a time."""

    opening: SeenStep
    text: str
    closed_at: Place | None


def _strings(evidence: Evidence) -> Iterator[Pushed]:
    if evidence.dialect.quotes:
        opening = None
        for quoted, group in groupby(evidence.steps(), key=lambda step: step.quoted):
            steps = list(group)
            if quoted and opening and all(step.given for step in steps):
                yield Pushed(opening, "".join(step.character for step in steps), steps[-1].then)
            opening = steps[-1]


def unclosed_string(evidence: Evidence) -> str | None:
    """A string wraps round to its own opening quote. Quines do so on purpose, and print well."""
    if evidence.printed_visibly and (evidence.status != "error" or evidence.starved_at):
        return None
    for opening, text, closed_at in _strings(evidence):
        if closed_at == opening.place and re.match(WORD, text, re.IGNORECASE):
            return (
                f"The string that starts at {evidence.where(opening.place)} is never closed, so it "
                f"wraps round to its own start. Put {describe(opening.character)} where it ends."
            )
    return None


def backward_string(evidence: Evidence) -> str | None:
    # Replaying is slow, so look first for any sign of a sentence in the reversed output.
    if not re.search(rf"[A-Z][a-z]|\w[.!?:]|{_COMMON_WORDS}", evidence.output[::-1]):
        return None
    for opening, text, _ in _strings(evidence):
        backward = text[::-1]
        is_printed = backward in evidence.output and text not in evidence.output
        if is_printed and _reads_forward(text) and not _reads_forward(backward):
            if len(text) < 4 and text.islower() and not _only_prints(evidence, backward):
                continue  # in a longer program, so few letters may be data
            quote, typed = opening.character, backward if opening.heading == (0, 1) else text
            is_shown = len(text) <= _LONGEST_SHOWN and not opening.heading[0]
            example = f", as {quote}{typed}{quote}" if is_shown else ""
            reverser = _reverser(evidence) if opening.height == 0 else None
            other_fix = f", or put {describe(reverser)} after it" if reverser else ""
            return (
                f"The string at {evidence.where(opening.place)} prints backward, because the last "
                f"character pushed is the first one popped. Write it reversed{example}{other_fix}."
            )
    return None


def _only_prints(evidence: Evidence, text: str) -> bool:
    return evidence.seems_fine and evidence.output.strip() == text and not evidence.ran("compute")


def _reads_forward(text: str) -> bool:
    """Whether the text is words, begun with a capital or ended with a stop, or a common word."""
    is_words = re.fullmatch(rf"{WORD}(,? [A-Za-z0-9']+)*[.!?:]? ?", text)
    is_sentence = is_words and (text[0].isupper() or text.rstrip()[-1] in ".!?:")
    return bool(is_sentence or re.search(rf"\b{_COMMON_WORDS}\b", text))


def _reverser(evidence: Evidence) -> str | None:
    commands = evidence.dialect.commands.items()
    return next((key for key, each in commands if each.help.startswith("Reverse the stack")), None)


def string_printed_as_numbers(evidence: Evidence) -> str | None:
    """One character may stand for its number, as "d" does for 100, so this needs a whole word."""
    if not re.fullmatch(r"[0-9 ]{4,}", evidence.output.rstrip()) or not evidence.quoted:
        return None
    prints = [step for step in evidence.steps() if step.output]
    if any([step.output.strip()] != [str(each) for each in step.taken] for step in prints[:1]):
        return None
    printed = [each for step in prints for each in step.taken]
    for _, text, _ in _strings(evidence):
        codes = list(map(ord, text))
        is_text = _reads_forward(text) or _reads_forward(text[::-1]) or _is_one_case_word(text)
        if is_text and printed[: len(codes)] in (codes, codes[::-1]):
            return (
                f"{evidence.name(prints[0].place)} prints each character of the string as a "
                f"number. {evidence.dialect.how_to_print}"
            ).rstrip()
    return None


def _is_one_case_word(text: str) -> bool:
    return bool(re.fullmatch(r"[a-z]{3,}|[A-Z]{3,}", text) and re.search("(?i)[aeiou]", text))


def digits_as_one_number(evidence: Evidence) -> str | None:
    """The program would be right if each run of digits were one number, as 12 is in `12.`."""
    if not (evidence.dialect.has_stack and evidence.output and re.search(r"\d\d", evidence.text)):
        return None
    is_short = evidence.status == "halted" and evidence.is_replayed_whole
    if not (is_short or evidence.status == "limit"):
        return None
    left_over = _left_over_if_joined(evidence)
    if left_over is None:
        return None
    # A loop may end with its counter on the stack, and one that counts down from 0 may never end.
    loops = bool(evidence.ran("branch"))
    is_runaway = evidence.status == "limit" and loops and evidence.cells("halt")
    if not (is_runaway or (is_short and left_over <= loops)):
        return None
    steps = list(evidence.steps())
    written = "".join(step.character if _pushes_digit(step) else "." for step in steps)
    numbers = list(re.finditer(r"\d{2,}", written))
    if (loops and len(numbers) > 1) or any(each[0][0] == "0" or each[0][4:] for each in numbers):
        return None
    for found in numbers:
        if _was_meant_as_one(steps, found.start()):
            return (
                f"The {found[0]} at {evidence.where(steps[found.start()].place)} is not one "
                f"number: each digit pushes a value of its own. To push {found[0]}, write "
                f"{_literal(int(found[0]), evidence)}"
            )
    return None


def _is_plain(step: SeenStep, evidence: Evidence) -> bool:
    """Whether the step ran a command that reaches no further than the values it pops."""
    if step.category == "memory":
        return bool(step.taken) and all(each in step.taken for each in step.given)
    return step.quoted or step.character in evidence.dialect.commands


def _left_over_if_joined(evidence: Evidence) -> int | None:
    """The stack's final height if each run of digits were one number. None if a value is short."""
    height, extra_digits, after_digit = 0, 0, False
    for step in evidence.steps():
        is_wrong = step.height != height + extra_digits or len(step.taken) > height
        if is_wrong or not _is_plain(step, evidence):
            return None
        if after_digit and _pushes_digit(step):
            extra_digits += 1
        else:
            height += len(step.given) - len(step.taken)
        after_digit = _pushes_digit(step)
    return height


def _is_never_used(steps: list[SeenStep], index: int) -> bool:
    """Whether the value that this step pushed stays beneath all that later steps take."""
    beneath = steps[index].height or 0
    return all((step.height or 0) - len(step.taken) > beneath for step in steps[index + 1 :])


def _was_meant_as_one(steps: list[SeenStep], index: int) -> bool:
    """Whether the digits from this step on are a number as on paper, and not an idiom like 25*."""
    if _is_never_used(steps, index):
        return True
    before = next((at for at in reversed(range(index)) if steps[at].character != " "), None)
    if before is None:
        return False
    ignores_input = steps[before].input and _is_never_used(steps, before)
    return bool(ignores_input) or _pushes_digit(steps[before])


def _literal(number: int, evidence: Evidence) -> str:
    hexadecimal = evidence.dialect.commands.get(f"{number:x}")
    is_literal = hexadecimal and hexadecimal.operation.category == "literal"
    return describe(f"{number:x}") if is_literal else _worked_out(number)


def _pushes_digit(step: SeenStep) -> bool:
    return step.category == "literal" and step.character.isdigit() and len(step.given) == 1


def _worked_out(number: int) -> str:
    """Digits, '*' and '+' that leave the number on the stack."""
    if number <= 9:
        return str(number)
    if factor := next((each for each in range(9, 1, -1) if number % each == 0), None):
        return f"{_worked_out(number // factor)}{factor}*"
    return f"{_worked_out(number - number % 9)}{number % 9}+"


RULES = unclosed_string, string_printed_as_numbers, backward_string, digits_as_one_number
