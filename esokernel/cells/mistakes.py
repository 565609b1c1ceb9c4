"""Advice about mistyped magics. Advice about programs is in the package `advice`."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import islice

from ..engine.source import Source
from ..engine.spelling import nearest
from ..languages.registry import dialect_named
from ..views.text import clipped
from .magics import MAGICS
from .parser import MAGIC, MagicLine
from .typography import about_typography

_IPYTHON = """
    alias autoreload bash capture cat config conda env history html javascript latex ls lsmagic
    load_ext magic markdown matplotlib mkdir pdb pinfo pip prun pwd pylab python quickref recall
    reload_ext reset script sql store svg system time timeit who whos
""".split()  # noqa: SIM905
_SYNONYMS = {
    **dict.fromkeys(["dialect", "use", "eso"], "lang"),
    **dict.fromkeys(["stdin", "read"], "input"),
    **dict.fromkeys(["test", "assert"], "check"),
    **dict.fromkeys(["keep", "memory"], "state"),
    **dict.fromkeys(["timeout", "steps"], "limit"),
    **dict.fromkeys(["argv", "arguments"], "args"),
    "step": "debug",
    "file": "writefile",
}
_NAMES = "|".join(sorted(MAGICS, key=len, reverse=True))
_NEAR_MAGIC = re.compile(
    rf"(?P<indent>\s*)(?P<signs>[%#!/\\@]*)(?P<gap>\s*)(?P<name>{_NAMES})(?P<rest>.*)",
    re.IGNORECASE,
)
_WHOLE_WORD = re.compile(r"%%?(\w+)(\s|$)")
# These magics are newer than programs that may have such a row, so the row stays program text.
STAY_PROGRAM_TEXT = ("expect", "watch", "points")
_LONGEST_MAGIC = 200
_MOST_ROWS = 3


def about_unknown_magic(name: str) -> str:
    if name in _IPYTHON:
        return "That is IPython's magic, and this cell is not Python. %help lists ours."
    if dialect_named(name):
        return f"Did you mean %lang {name}?"
    meant = _SYNONYMS.get(name) or nearest(name, MAGICS)
    if meant is None:
        return "%help lists them."
    return f"Did you mean {'%%' if MAGICS[meant].takes_body else '%'}{meant}?"


def about_line(line: MagicLine) -> list[str]:
    """The likely reason why this magic's line was refused."""
    if about_typography(line.line, line.number):
        return []  # the error has that advice already
    if line.line.lstrip("%")[len(line.name) :][:1] in ("=", ":", "("):
        return [f"A space follows a magic's name, as in {MAGICS[line.name].usage}."]
    if re.search(r"\s(%?#|//)", line.line):
        return ["A comment takes a line of its own, which starts with %#."]
    if re.search(rf"\s%%?({_NAMES})\b", line.line):
        return ["Each magic takes a line of its own."]
    name, _, rest = line.argument.partition(" ")
    if rest and dialect_named(name):
        return ["The program starts on the line below the magics."]
    return []


def misplaced_magics(program: Source) -> Iterator[tuple[int, str]]:
    """The line number and the name of each magic that stands among a program's rows."""
    for number, row in zip(program.numbers, program.lines, strict=True):
        match = _WHOLE_WORD.match(row) if row[:1] == "%" else None
        if match and (match[1] in MAGICS or match[1] in STAY_PROGRAM_TEXT):
            yield number, match[1]


def about_misplaced(program: Source) -> Iterator[str]:
    for number, name in islice(misplaced_magics(program), _MOST_ROWS):
        yield (
            f"Line {number} is read as part of the program, since it is below the program's first "
            f"line. If it is the magic %{name}, move it up, above line {program.numbers[0]}."
        )


def about_first_rows(program: Source) -> Iterator[str]:
    """Advice on first rows that were meant as magics, but are mistyped and so run as program."""
    for number, row in zip(program.numbers[:_MOST_ROWS], program.lines, strict=False):
        plain = unicodedata.normalize("NFKC", row[:_LONGEST_MAGIC])
        match = _NEAR_MAGIC.fullmatch(plain)
        if match is None or MAGIC.match(row) or not (rules := _broken_rules(match, row)):
            return
        name, argument = match["name"].lower(), match["rest"].strip().lstrip("=:").strip()
        signs = "%%" if match["signs"] == "%%" else "%"
        meant = clipped(f"{signs}{name} {argument}".strip(), 60)
        yield f"Line {number} is read as part of the program. {' '.join(rules)} Write {meant}"


def _broken_rules(match: re.Match[str], row: str) -> list[str]:
    signs, name, rest = match["signs"], match["name"], match["rest"]
    names_dialect = name.lower() == "lang" and dialect_named(rest.lstrip(" =:"))
    glued = rest[:1].isalnum()
    if not names_dialect and (not signs or signs.strip("%") or rest[:1].isalpha()):
        return []  # prose, or a row of commands
    rules = {
        "A magic starts in the first column.": bool(match["indent"]),
        "A magic starts with % or %%.": signs not in ("%", "%%"),
        "No space comes after the %.": bool(signs and match["gap"]),
        "A magic is typed in half-width characters.": not row.lstrip()[
            : len(signs + name)
        ].isascii(),
        "Magics are in lower case.": not name.islower(),
        "A space follows a magic's name.": glued,
    }
    return [rule for rule, broken in rules.items() if broken]
