"""What a magic is, and the table of them all.

A magic is a function that fills in its part of the cell's request, and a decorator that
describes it for help, completion and the console:

    @magic("%input TEXT", "Give the program a line of input", needs_program=always)
    def give_input(line: MagicLine, request: Request) -> None:
        request.input.append(line.text)

The editor reads a cell at every key, so the function itself changes nothing but the request.
Whatever else it does, it adds to the request's `effects`.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from ..parser import MagicLine
from ..request import Request
from ..state import NotebookState


class Typing(NamedTuple):
    """An argument that Tab should complete."""

    word: str
    earlier: list[str]  # the magic's arguments before it
    state: NotebookState


Apply = Callable[[MagicLine, Request], None]
Completions = Callable[[Typing], Iterable[str]]


def words(*choices: str) -> Completions:
    return lambda typing: choices


def always(line: MagicLine) -> bool:
    return True


def never(line: MagicLine) -> bool:
    return False


@dataclass(frozen=True)
class Magic:
    usage: str
    help: str
    apply: Apply
    details: Sequence[tuple[str, str]] = ()  # more rows of help, such as its options
    completions: Completions = lambda typing: ()
    needs_program: Callable[[MagicLine], bool] = never  # if so, a console asks for more lines
    needs_run: bool = False  # it is about the cell's own run, so the cell must have one
    is_setting: bool = False
    takes_body: bool = False  # the lines below it are its text, not magics or a program
    uses_files: bool = False
    # Two magics that claim the same thing cannot share a cell, unless `shares_with` allows it.
    claims: Sequence[Literal["run", "program", "new cell"]] = ()
    shares_with: Sequence[str] = ()

    @property
    def name(self) -> str:
        return self.usage.lstrip("%").split()[0]

    def can_follow(self, other: "Magic") -> bool:
        """Whether this magic may stand below the other in one cell."""
        if (self.needs_run and "run" in other.claims) or (other.needs_run and "run" in self.claims):
            return False
        return other.name in self.shares_with or set(self.claims).isdisjoint(other.claims)


MAGICS: dict[str, Magic] = {}


def magic(usage: str, help: str, **traits: Any) -> Callable[[Apply], Apply]:
    """Add a magic to the table. `traits` are the other fields of `Magic`."""

    def add(apply: Apply) -> Apply:
        made = Magic(usage, help, apply, **traits)
        MAGICS[made.name] = made
        return apply

    return add
