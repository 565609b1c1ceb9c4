"""%input and %args: what a program is given."""

import re

from ..parser import MagicLine, shell_words
from ..request import Request
from ..typography import about_spaces
from .table import always, magic


@magic(
    "%input TEXT",
    "Give the program a line of input; repeat it for more lines",
    needs_program=always,
)
def give_input(line: MagicLine, request: Request) -> None:
    request.input.append(line.text)
    _advise_on_gap(line, request)
    if re.fullmatch(r"""["'“‘]-?[0-9]+["'”’]""", line.argument):
        request.advice.append(
            f"Line {line.number}: %input takes its text as typed, so the program reads the quotes "
            f"too. For the number, write %input {line.argument[1:-1]}"
        )


@magic("%args A B", "Push a stack language's arguments, quoted as in a shell", needs_program=always)
def give_arguments(line: MagicLine, request: Request) -> None:
    request.args += shell_words(line.text)
    request.advice += about_spaces(line.line, line.number)
    _advise_on_gap(line, request)


def _advise_on_gap(line: MagicLine, request: Request) -> None:
    if match := re.match(r"%+[a-z]+([=:(])", line.line):
        request.advice.append(
            f"Line {line.number}: the program is given the '{match[1]}' too. "
            f"A space follows a magic's name, as in %{line.name} 4"
        )
