"""The options of `%check`, and how a line of them is read."""

import re
import shlex
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...engine.memory import Value
from ...languages.registry import find_dialect
from ..arguments import count, integer, one_of
from ..errors import BadMagic, quoted, suggestion
from ..parser import MagicLine, shell_words
from .case import Case
from .variables import REFERENCE, Variable, combinations, count_cases, label_of, substitute

STATUSES = ("halted", "looping", "limit", "error")

_QUOTED = r"""'[^']*'|"(?:\\.|[^"\\])*\""""
_WRITTEN_WORD = re.compile(rf"""(?:{_QUOTED}|\\.|[^ \t\xa0'"\\])+""")


def _words(text: str) -> list[str]:
    """Split as a shell does, except that an unquoted `\\n` keeps its backslash."""
    escapes = re.compile(rf"({_QUOTED})|\\(.)")
    return shell_words(escapes.sub(lambda match: r"\\n" if match[2] == "n" else match[0], text))


def _value(text: str) -> Value:
    """A whole number, or else a string. `judging` also reads such a string as a fraction."""
    return int(text) if re.fullmatch(r"[-+]?[0-9]{1,4000}", text) else tuple(map(ord, text))


def _stack(text: str) -> tuple[Value, ...]:
    return tuple(map(_value, _words(text)))


def _tape(text: str) -> tuple[int, ...]:
    for word in text.split():
        if not (re.fullmatch("[0-9]{1,3}", word) and int(word) < 256):
            raise BadMagic(
                f"a tape is numbers from 0 to 255 with spaces between, and {quoted(word)} is none."
            )
    return tuple(map(int, text.split()))


def _commands(text: str) -> str:
    """In a list such as '* / %', the spaces only separate the commands."""
    if not text:
        raise BadMagic("--without needs the characters to forbid, as in --without '*/'.")
    return text[::2] if re.fullmatch(r"\S( \S)+", text) else text


class Option(NamedTuple):
    placeholder: str  # empty for an option that takes no value
    help: str
    read: Callable[[str], object] = str

    @property
    def takes_list(self) -> bool:
        """Whether its value is several words, which may also be written without quotes."""
        return self.placeholder == "'A B'"


OPTIONS = {
    "--input": Option("TEXT", "The program's input, with a final newline added"),
    "--args": Option("'A B'", "The program's arguments", _words),
    "--seed": Option("N", "The seed for random commands; 0 by default", integer),
    "--start-tape": Option("'A B'", "The tape to start from", _tape),
    "--for": Option("NAME=VALUES", "Run a case for each {NAME}, from 1..9 or a,b,c"),
    "--output": Option("TEXT", "What it must print, or begin with if it loops"),
    "--like": Option("NAME", "The program whose output it must match"),
    "--trim": Option("", "Ignore whitespace at both ends of the output", lambda _: True),
    "--raw": Option("", r"Read \n in this test's values as a backslash and an n"),
    "--accumulator": Option("N", "The accumulator, or the top of the stack, at the end", _value),
    "--tape": Option("'A B'", "The tape at the end, less its last zeros", _tape),
    "--stack": Option("'A B'", "The stack at the end, bottom first", _stack),
    "--status": Option(
        "STATUS", f"How it must end: {', '.join(STATUSES)}", lambda word: one_of(word, STATUSES)
    ),
    "--lang": Option("NAME", "The dialect that it must be in", find_dialect),
    "--without": Option("COMMANDS", "Characters that it may not run as commands", _commands),
    "--max-steps": Option("N", "The most steps that it may take; a million by default", count),
    "--max-size": Option("N", "The most characters that the program may have", count),
    "--hint": Option("TEXT", "What to tell the student if this line fails"),
}


@dataclass(frozen=True)
class Check:
    """One `%check` line."""

    line: MagicLine
    name: str | None  # of the program to test; None is the cell's own
    summary: str  # the line's options as written, less the hint, which only a failure shows
    texts: Mapping[str, Sequence[str]]  # what was given for each option
    variables: Sequence[Variable]
    cases: int

    def first_case(self) -> Case:
        return self.case(next(combinations(self.variables)))

    def case(self, values: Mapping[str, str]) -> Case:
        """Raises BadMagic or UnknownDialect if these values make an option invalid."""
        fields: dict[str, Any] = {}
        for flag, written in self.texts.items():
            texts = [substitute(text, values) for text in written]
            if flag == "--input":
                texts = ["\n".join(texts)]
            first, *others = map(OPTIONS[flag].read, texts)
            for text, other in zip(texts[1:], others, strict=True):
                if other != first:
                    raise BadMagic(
                        f"{flag} is given twice, as {quoted(texts[0])} and {quoted(text)}, "
                        "and one would be ignored. Keep one, or use two %check lines."
                    )
            fields[flag[2:].replace("-", "_")] = first
        return Case(label_of(values), **fields)


def parse_check(line: MagicLine) -> Check:
    """Only the first case is validated here, because the editor reads a cell at every key."""
    name, given, summary = _split_options(list(_written_words(line.text)))
    if given.pop("--raw", None) is None:
        given = {flag: [text.replace("\\n", "\n") for text in given[flag]] for flag in given}
    variables = [Variable.parse(text) for text in dict.fromkeys(given.pop("--for", ()))]
    check = Check(line, name, summary, given, variables, count_cases(variables))
    check.first_case()
    return check


class _Word(NamedTuple):
    text: str
    written: str  # with its quotes


def _written_words(text: str) -> Iterator[_Word]:
    _words(text)  # refuses a quote that is never closed
    for written in _WRITTEN_WORD.findall(text):
        yield from (_Word(word, written) for word in _words(written))


def _split_options(words: list[_Word]) -> tuple[str | None, dict[str, list[str]], str]:
    """The name, each option's texts, and the summary.

    argparse would take a value such as "-1 " for an option.
    """
    name, at = None, 0
    given: dict[str, list[str]] = {}
    shown: list[_Word] = []
    while at < len(words):
        start, word = at, words[at].text
        at += 1
        flag, equals, text = word.partition("=")
        _refuse_typography(word, flag)
        if not word.startswith("-") and name is None:
            name = word
            shown.append(words[start])
            continue
        option = _option(flag, name)
        if equals and not option.placeholder:
            raise BadMagic(f"{flag} takes no value.")
        if option.placeholder and not equals:
            if at == len(words):
                raise BadMagic(f"{flag} needs a value.")
            text, at = words[at].text, at + 1
        while option.takes_list and at < len(words) and not words[at].text.startswith("--"):
            text, at = f"{text} {_requoted(words[at].text)}", at + 1
        given.setdefault(flag, []).append(text)
        if flag != "--hint":
            shown += words[start:at]
    return name, given, " ".join(word.written for word in shown)


def _requoted(item: str) -> str:
    """One more word of a list. A `{NAME}` stays bare, since a tape takes no quotes."""
    return item if REFERENCE.fullmatch(item) else shlex.quote(item)


def _refuse_typography(word: str, flag: str) -> None:
    if re.sub("^[-‐-―−]+", "--", flag) in OPTIONS and not flag.isascii():
        raise BadMagic(f"{quoted(flag)} must start with two plain hyphens, '--'.")
    if flag not in OPTIONS and re.search("[‘’“”]", word):
        raise BadMagic(f"{quoted(word)} is no option, and no part of a value.")


def _option(flag: str, name: str | None) -> Option:
    if flag in OPTIONS:
        return OPTIONS[flag]
    if meant := next((each for each in (name, flag) if f"--{each}" in OPTIONS), None):
        raise BadMagic(f"an option starts with two hyphens. Write --{meant}.")
    advice = suggestion(flag, OPTIONS) or " Quote a value that has spaces."
    raise BadMagic(f"there is no option {quoted(flag)}.{advice}")
