"""Text that was never meant as a program: Python, comments, Markdown and typography."""

import re
import unicodedata
from collections.abc import Iterator

from ..engine.characters import describe, likely_meant
from ..engine.evidence import Evidence
from ..engine.source import Source
from ..engine.stops import Place

# These patterns are not compiled in advance, since a program that is fine needs none of them.
WORD = r"(?=[A-Za-z]*[AEIOUaeiouy])[A-Za-z][a-z]+"
_COMMENT = rf"(?<!\S)(%#|%(?= )|#+|//|/\*|--(?= )|;(?= ))[ \daAI]{{0,20}}?\b{WORD}\b"
_MAGIC = r"%%?[a-z]{3,}( |$)"
_FENCE = r"\s*(```|~~~)[\w-]*\s*"
_PYTHON = r"""(?x) \s* (
      (print | input | len | range | type | (esokernel | math | np | plt)\.\w+) \s? \( .* \)
    | print \s ["'].*
    | import \s [a-z].* | from \s [\w.]+ \s import \s .*
    | (def | class | for | while | if) \s .* :
    | [a-z_]\w* \s?=\s? ( \d+ | ".*" | '.*' | \[.*\] | [a-z]{2,}\(.*\) )
    | [a-z_]\w* \s = \s .*
    | !(pip | ls | python | conda | echo) \b .*
) \s* (\#.*)?"""
_SUM = r"\d+( ?[-+*/] ?\d+)+"
_BRAINFUCK = r"[-+<>.,\[\]]"
_BRAINFUCK_SHARE = 0.85  # of a source's signs; the others may be the punctuation of its comments


def starts_with_mistyped_magic(source: Source) -> bool:
    """The cell advises on a mistyped magic. Advice that took it for a program would mislead."""
    first = source.lines[0][:80]
    return "%" in first and bool(re.match(rf"(?!{_MAGIC})\s*%%?[A-Za-z]{{3}}", first))


def _first_line(evidence: Evidence) -> tuple[int, str]:
    return next(iter(evidence.lines.items()), (1, ""))


def magic(evidence: Evidence) -> str | None:
    """A cell removes its magics, so a program that has one came from a file or from Python."""
    if evidence.seems_fine:
        return None
    number, line = _first_line(evidence)
    if re.match(_MAGIC, line):
        return (
            f"Line {number} is a magic, and magics work only in a notebook's cell. "
            "Here it is being run as part of the program. Delete it."
        )
    return None


def fence(evidence: Evidence) -> str | None:
    if evidence.seems_fine or evidence.grid.flows:
        return None
    if numbers := [number for number, line in evidence.lines.items() if re.fullmatch(_FENCE, line)]:
        lines = f"lines {numbers[0]} and {numbers[-1]}" if numbers[1:] else f"line {numbers[0]}"
        return f"The Markdown fence is being run as part of the program. Delete {lines}."
    if re.fullmatch(r"`[^`\n]{2,}`", evidence.text) and not evidence.printed_visibly:
        return (
            f"The backticks around line {_first_line(evidence)[0]} are Markdown's, but they are "
            "being run as part of the program. Delete them."
        )
    return None


def python(evidence: Evidence) -> str | None:
    if evidence.seems_fine:
        return None
    code = ((number, line) for number, line in evidence.lines.items() if not line.startswith("# "))
    number, line = next(code, (0, ""))
    is_sum = re.fullmatch(_SUM, line[:200]) and set(line) - set(evidence.dialect.commands)
    if is_sum or re.fullmatch(_PYTHON, line[:200]):
        return (
            f"Line {number} looks like Python, but it is being run as {evidence.dialect.title}. "
            f"%help {evidence.dialect.name} lists the commands. Python needs a Python notebook, "
            "where %load_ext esokernel and %%eso run these languages too."
        )
    return None


def prompt_word(evidence: Evidence) -> str | None:
    """A word that people type at any prompt, such as help or exit."""
    if evidence.seems_fine:
        return None
    word = evidence.text.strip().lower().removesuffix("()")
    ran = f"Line {_first_line(evidence)[0]} was run as a program in {evidence.dialect.title}."
    if re.fullmatch(r"[?/:.]?help( [\w-]+|\(\w+\))?\??", word):
        return f"{ran} For help, type %help, or %help {evidence.dialect.name} for the commands."
    if word in ("exit", "quit"):
        return f"{ran} To leave a console, press Ctrl-D. To leave a notebook, close its tab."
    return None


def comment(evidence: Evidence) -> str | None:
    """A comment on the path: in the first row, or where the program failed."""
    if evidence.seems_fine or evidence.grid.flows:
        return None
    number, line = _first_line(evidence)
    found = re.match(_COMMENT, line.lstrip())
    if not found and (error := evidence.run.ending.error):
        number, line = error.line, evidence.lines.get(error.line, "")
        found = re.search(_COMMENT, line)
        if found and error.column <= found.start():
            return None
    if not found:
        return None
    return (
        f"The comment on line {number} is being run as part of the program. "
        "A comment starts with %#, on a line of a cell above the program."
    )


def brainfuck(evidence: Evidence) -> str | None:
    dialect = evidence.dialect
    if evidence.seems_fine or ("[" in dialect.commands and not dialect.has_stack):
        return None
    if not (number := _brainfuck_line(evidence)):
        return None
    is_bf_file = (evidence.grid.source.file_name or "").lower().endswith(".bf")
    why = " Files of both languages end in .bf." if is_bf_file and dialect.has_stack else ""
    return (
        f"Line {number} looks like Brainfuck, but it is being run as {dialect.title}.{why} "
        f"A plug-in can add Brainfuck, and %help {dialect.name} lists the commands here."
    )


def _brainfuck_line(evidence: Evidence) -> int | None:
    """The first line of its commands, if nearly every sign in the source is one of them."""
    signs = re.sub(r"[\w\s]", "", evidence.text)
    commands = "".join(re.findall(_BRAINFUCK, signs))
    has_loop = re.search(r"\[[-+<>.,]+\]", commands)
    # Without a loop, only a stack language would run so far as to need this advice.
    is_plain = evidence.dialect.has_stack and re.fullmatch(r"[-+<>,]*\+{5}.*\..*", signs[:2_000])
    if not (has_loop or is_plain) or len(commands) < _BRAINFUCK_SHARE * len(signs):
        return None
    lines = evidence.lines.items()
    return next((number for number, line in lines if re.search(f"{_BRAINFUCK}{{3}}", line)), None)


def typography(evidence: Evidence) -> str | None:
    """The run failed at a lookalike of a command, or ran over one that did nothing."""
    commands = evidence.dialect.commands
    for place in _suspects(evidence):
        character = evidence.grid.cell(*place) or " "
        if character.isascii() or character in commands:
            continue
        guesses = (each for each in likely_meant(character) if each in commands)
        if (plain := next(guesses, None)) and (plain != " " or place == evidence.failed_at):
            return (
                f"{evidence.name(place)} probably came from a word processor or a web page. "
                f"Type a plain {describe(plain).removeprefix('a ')} in its place."
            )
    return None


def _suspects(evidence: Evidence) -> Iterator[Place]:
    if evidence.failed_at:
        yield evidence.failed_at
    if evidence.dialect.ignores_unknown and not evidence.text.isascii():
        commands = evidence.dialect.commands
        steps = (step for step in evidence.steps() if not step.quoted)
        ignored = [step for step in steps if step.character not in commands]
        crosses_note = any(step.character.isalpha() for step in ignored)
        if not (evidence.seems_fine and crosses_note):
            yield from (step.place for step in ignored)


def ignored_full_width(evidence: Evidence) -> str | None:
    """A language that is read like prose skips a full-width sign, as it skips any note."""
    if not evidence.grid.flows:
        return None
    for number, line in evidence.lines.items():
        if line.isascii() or (evidence.seems_fine and any(map(str.isalpha, line))):
            continue
        for column, character in enumerate(line, 1):
            plain = unicodedata.normalize("NFKC", character)
            in_word = line[max(column - 2, 0) : column - 1].isalpha()
            if plain != character and plain in evidence.dialect.commands and not in_word:
                return (
                    f"Line {number}, column {column} has {describe(character)}, which is ignored. "
                    f"Type a plain {describe(plain)} for it, and for any others like it."
                )
    return None


def indentation(evidence: Evidence) -> str | None:
    first = evidence.cell((0, 0)) or ""
    if evidence.failed_at == (0, 0) and first.isspace() and first not in evidence.dialect.commands:
        return (
            f"Line {_first_line(evidence)[0]} is indented, but a run starts in the top left cell. "
            "Move the program to the left edge."
        )
    return None


def prose(evidence: Evidence) -> str | None:
    """The program failed within a word, of which some letter is no command."""
    if not (error := evidence.run.ending.error):
        return None
    dialect = evidence.dialect
    for found in re.finditer(rf"\b{WORD}[a-z]", evidence.lines.get(error.line, "")):
        if found.start() < error.column <= found.end() and set(found[0]) - set(dialect.commands):
            fix = "If it is a note, halt or turn before the path gets there."
            if (error.line, found.start()) == (_first_line(evidence)[0], 0):
                fix = "If it is a comment, start the line with %#."
                if dialect.quotes:
                    fix += f" If it is text, put {describe(dialect.quotes[0])} before and after it."
                elif dialect.generate:
                    fix += " For a program that prints a text, type %generate and the text."
            return (
                f"The word '{found[0][:30]}' at line {error.line}, column {found.start() + 1} is "
                f"being run, a letter at a time. {fix}"
            )
    return None


FOREIGN = magic, fence, python, prompt_word, comment, brainfuck
STRAY = typography, ignored_full_width, indentation, prose
