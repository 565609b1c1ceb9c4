"""What a cell needs of whatever shows it."""

from typing import Protocol

from ..engine.debugger import Debugger
from ..views.html import Bundle


class Frontend(Protocol):
    def write(self, text: str) -> None:
        """Show a piece of the program's output."""

    def ask(self) -> str | None:
        """A line of input, or None if there will be no more."""

    def display(self, bundle: Bundle, name: str | None = None, *, update: bool = False) -> None:
        """With `update`, replace the earlier display of that name."""

    def offer_cell(self, text: str, *, replace: bool) -> None:
        """Put text into a new cell below. With `replace`, put it into this cell instead."""

    def debug(self, debugger: Debugger) -> None: ...
