"""A language: its names, its command table, and a way to start its machine."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, Generic, Literal, Protocol, TypeVar

from .characters import describe, likely_meant
from .console import Console
from .grid import Direction
from .machine import Machine
from .memory import Memory
from .source import Source

Category = Literal["steer", "branch", "compute", "memory", "literal", "io", "halt", "nothing"]
COMPILE_AFTER = 32
# A rule of advice takes a run's Evidence, and returns a sentence if it finds its mistake.
Rule = Callable[[Any], str | None]


class Categorised(Protocol):
    @property
    def category(self) -> Category: ...


_Operation = TypeVar("_Operation", bound=Categorised, covariant=True)


@dataclass(frozen=True)
class Command(Generic[_Operation]):
    """What one character does, and its line of help."""

    operation: _Operation
    help: str

    def __post_init__(self) -> None:
        if isinstance(self.operation, type):
            name = self.operation.__name__
            raise TypeError(
                f"{name} is a kind of operation. Make one, as in Command({name}(), ...)"
            )
        if not hasattr(self.operation, "category"):
            raise TypeError(f"a Command takes an operation first, not {self.operation!r}")


class Unprintable(ValueError):
    """No program in a dialect can print some text. The message says why."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Dialect(ABC, Generic[_Operation]):
    name: str
    title: str
    summary: str
    commands: Mapping[str, Command[_Operation]]
    example: str = ""
    aliases: tuple[str, ...] = ()
    extensions: tuple[str, ...] = ()
    padding: str = " "  # what the editor fills a gap in a row with
    # The likely fix for characters that people mistake for commands.
    hints: Mapping[str, str] = field(default_factory=dict)
    # The language's own rules of advice, the most certain first.
    advice: Sequence[Rule] = ()
    # A sentence for someone whose program shows nothing.
    how_to_print: str = ""
    # Writes a program that prints the text, or raises Unprintable.
    generate: Callable[[str], str] | None = None

    has_stack: ClassVar[bool] = False  # if not, its memory is an accumulator or a tape
    cursor_name: str = "cursor"
    ignores_unknown: bool = False  # a character that is no command does nothing
    skips_shebang: bool = False  # a first line that starts with #! is no row

    @property
    def quotes(self) -> str:
        """The characters that start a string. The same character ends it."""
        return ""

    def heading_after(self, character: str, heading: Direction) -> Direction:
        """Where a cursor heads after this command, unless that depends on memory or is random."""
        return heading

    def step_after(self, character: str, heading: Direction) -> Direction:
        """The direction of the cursor's next cell. A jump can make this differ from its heading."""
        return self.heading_after(character, heading)

    @abstractmethod
    def start(
        self,
        source: Source,
        console: Console,
        memory: Memory,
        args: Sequence[str] = (),
        compile_after: int | None = COMPILE_AFTER,
    ) -> Machine:
        """A machine at step 0, which compiles any code that has run `compile_after` times.

        With `compile_after=None` the machine is the plain stepper.
        """

    def explain_unknown(self, character: str) -> str:
        complaint = f"{describe(character)} is not a command."
        if character in self.hints:
            return f"{complaint} {self.hints[character]}"
        if character == "\t":
            return f"{complaint} A tab is one cell, however wide it looks; line up without tabs."
        meant = next((guess for guess in likely_meant(character) if guess in self.commands), None)
        return f"{complaint} Did you mean {describe(meant)}?" if meant else complaint
