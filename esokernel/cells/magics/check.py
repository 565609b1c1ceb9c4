"""%name and %check. `cells/checks.py` runs the tests that these lines describe."""

import re
import shlex
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from ...engine.memory import Value
from ...languages.registry import find_dialect
from ...views.checks import check_table
from ..arguments import count, integer, one_of
from ..checks import Check, Outcome, failure_of, run_checks
from ..errors import BadMagic, CellError, quoted, suggestion
from ..parser import MagicLine, shell_words
from ..request import Context, Request
from ..running import advice_for, drawn
from ..state import Program
from ..typography import about_typography
from .settings import dialect_names
from .table import Completions, Typing, always, magic, words

_STATUSES = ("halted", "looping", "limit", "error")
# The option that does for a test what a magic does for a run.
_IN_PLACE_OF = {"input": "--input", "args": "--args", "seed": "--seed", "limit": "--max-steps"}


@magic(
    "%name NAME",
    "Keep the program under a name, for %check",
    completions=lambda typing: typing.state.programs,
    needs_program=always,
)
def name_program(line: MagicLine, request: Request) -> None:
    if not re.fullmatch(r"[^\s-]\S*", line.argument):
        raise BadMagic("give one word that does not start with '-', as in %name double.")

    def keep(context: Context) -> None:
        context.state.programs[line.argument] = Program(request.dialect, request.source)

    request.effects.append(keep)
    request.may_ask = False


def _words(text: str) -> list[str]:
    """As in a shell, except that an unquoted `\\n` keeps its backslash."""
    escapes = re.compile(r"""('[^']*'|"(?:\\.|[^"\\])*")|\\(.)""")
    return shell_words(escapes.sub(lambda match: r"\\n" if match[2] == "n" else match[0], text))


def _value(text: str) -> Value:
    return integer(text) if re.fullmatch(r"[-+]?[0-9]+", text) else tuple(map(ord, text))


class Option(NamedTuple):
    placeholder: str  # none for a flag
    help: str
    read: Callable[[str], object] = lambda text: True
    completions: Completions = words()


OPTIONS = {
    "--input": Option("TEXT", "The program's input, with a final newline added", str),
    "--args": Option("'A B'", "The program's arguments", _words),
    "--seed": Option("N", "The seed for random commands; 0 by default", integer),
    "--lang": Option("NAME", "The dialect that it must be in", find_dialect, dialect_names),
    "--output": Option("TEXT", "What it must print, or begin with if it loops", str),
    "--trim": Option("", "Ignore whitespace at both ends of the output"),
    "--raw": Option("", r"Read \n in this test's values as a backslash and an n"),
    "--accumulator": Option("N", "The accumulator, or the top of the stack, at the end", _value),
    "--status": Option(
        "STATUS",
        f"How it must end: {', '.join(_STATUSES)}",
        lambda word: one_of(word, _STATUSES),
        words(*_STATUSES),
    ),
    "--max-steps": Option("N", "The most steps that it may take; a million by default", count),
    "--max-size": Option("N", "The most characters that the program may have", count),
}


def _completions(typing: Typing) -> list[str]:
    if not typing.earlier:
        return [*typing.state.programs, *OPTIONS]
    option = OPTIONS.get(typing.earlier[-1])
    return list(option.completions(typing) if option and option.placeholder else OPTIONS)


@magic(
    "%check [NAME] OPTIONS",
    "Test the named program, or else this cell's",
    details=[(f"{flag} {each.placeholder}", each.help) for flag, each in OPTIONS.items()],
    completions=_completions,
    needs_program=lambda line: line.argument[:1] in ("-", ""),
    claims=["run"],
    shares_with=["check"],
)
def add_check(line: MagicLine, request: Request) -> None:
    if not isinstance(request.action, _Checks):
        request.action = _Checks(request)
    request.action.checks.append(parse_check(line))


def parse_check(line: MagicLine) -> Check:
    name, texts = _split_options(_words(line.text))
    raw = texts.pop("--raw", None) is not None
    fields: dict[str, Any] = {}
    for flag, text in texts.items():
        value = OPTIONS[flag].read(text if raw else text.replace("\\n", "\n"))
        fields[flag[2:].replace("-", "_")] = value
    return Check(line, name, **fields)


def _split_options(words: list[str]) -> tuple[str | None, dict[str, str]]:
    """The name and each option's text. argparse would take a value such as "-1 " for an option."""
    name, words = None, words[::-1]
    texts: dict[str, str] = {}
    while words:
        word = words.pop()
        flag, equals, text = word.partition("=")
        if re.sub("^[-‐-―−]+", "--", flag) in OPTIONS and not flag.isascii():
            raise BadMagic(f"{quoted(flag)} must start with two plain hyphens, '--'.")
        if flag not in OPTIONS and re.search("[‘’“”]", word):
            raise BadMagic(f"{quoted(word)} is no option, and no part of a value.")
        if not word.startswith("-") and name is None:
            name = word
            continue
        if flag not in OPTIONS:
            if meant := next((each for each in (name, flag) if f"--{each}" in OPTIONS), None):
                raise BadMagic(f"an option starts with two hyphens. Write --{meant}.")
            advice = suggestion(flag, OPTIONS) or " Quote a value that has spaces."
            raise BadMagic(f"there is no option {quoted(flag)}.{advice}")
        if equals and not OPTIONS[flag].placeholder:
            raise BadMagic(f"{flag} takes no value.")
        if OPTIONS[flag].placeholder and not equals:
            if not words:
                raise BadMagic(f"{flag} needs a value.")
            text = words.pop()
        while flag == "--args" and words and not words[-1].startswith("--"):
            text += f" {shlex.quote(words.pop())}"
        texts[flag] = f"{texts[flag]}\n{text}" if flag == "--input" and flag in texts else text
    return name, texts


class _Checks:
    """All of a cell's tests, which take the place of its run."""

    def __init__(self, request: Request) -> None:
        self.checks: list[Check] = []
        self._request = request

    def __call__(self, context: Context) -> None:
        request = self._request
        for check in self.checks:
            if check.name is None and request.program is None:
                with check.line.blamed():
                    raise BadMagic("name a program, or write one below the checks.")
        outcomes = run_checks(self.checks, context.state.programs, request.program)
        context.frontend.display(check_table([each.verdict for each in outcomes]))
        failed = [each for each in outcomes if not each.verdict.passed]
        if not failed:
            return
        run = next((each.run for each in failed if each.run), None)
        if run and (shown := drawn(run, request)):
            context.frontend.display(shown)
        advice = list(self._about_check(failed[0])) or (advice_for(run, request) if run else [])
        raise CellError(failure_of(outcomes), "CheckFailed").with_advice(advice)

    def _about_check(self, failed: Outcome) -> Iterator[str]:
        """Signs that the test itself is at fault, and not the program."""
        check, written = failed.check, failed.check.line.line
        unquoted = re.sub(r"""'[^']*'|"[^"]*\"""", lambda match: " " * len(match[0]), written)
        yield from about_typography(unquoted, check.line.number)
        for name in dict.fromkeys(each.name for each in self._request.cell.magics):
            if (option := _IN_PLACE_OF.get(name)) and option not in written:
                yield f"A check ignores %{name}. Use {option} on line {check.line.number}."
        printed = failed.run.output if failed.run else ""
        if "\\n" in printed and "\\n" in written and "--raw" not in written:
            yield r"The program prints a backslash and an n. To expect those, add --raw."
        if isinstance(check.accumulator, tuple):
            with suppress(BadMagic):
                number = integer("".join(map(chr, check.accumulator)))
                yield f"A number is digits alone, with no comma: write --accumulator {number}"
