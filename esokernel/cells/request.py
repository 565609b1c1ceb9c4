"""What a cell asks for. Each of its magics fills in its own part, and nothing is done yet."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ..engine.console import Input
from ..engine.dialect import Dialect
from ..engine.memory import Memory
from ..engine.run import Job, Run
from ..engine.source import Source
from ..languages.registry import all_dialects
from ..views.plain import plain_table
from ..views.watch import Watch
from .errors import CellError
from .frontend import Frontend
from .parser import Cell, MagicLine
from .state import NotebookState, Program, Settings


class Context(NamedTuple):
    """What a request is carried out with."""

    state: NotebookState
    frontend: Frontend
    cell_id: str | None = None  # given only by clients that name their cells, such as JupyterLab
    keep_run: Callable[[Run], None] | None = None  # is given the cell's run, however that ended


Effect = Callable[[Context], None]


@dataclass
class Request:
    cell: Cell
    source: Source  # the cell's program, or a file's
    settings: Settings  # for this cell
    lasting: Settings  # for the cells after it
    names_dialect: bool = False  # the dialect was chosen in this very cell
    input: list[str] = field(default_factory=list)
    args: list[str] = field(default_factory=list)
    steps: range | None = None  # for the trace and the player
    watches: list[Watch] = field(default_factory=list)  # each adds a table to the picture
    expected: str | None = None  # the status that the run is meant to end with
    may_ask: bool = True  # a read with no input opens the input box
    effects: list[Effect] = field(default_factory=list)  # done first, in order
    action: Effect | None = None  # done in place of running the program
    after_run: list[Callable[[Run], None]] = field(default_factory=list)
    advice: list[str] = field(default_factory=list)  # about the magics
    problem: CellError | None = None  # why the cell is refused; only `lasting` then applies
    result: float | None = None  # the cell's value, which Jupyter shows as its `execute_result`

    def change_settings(self, line: MagicLine, change: Callable[[Settings], Settings]) -> None:
        self.settings = change(self.settings)
        if line.lasts:
            self.lasting = change(self.lasting)

    def set(self, line: MagicLine, **values: Any) -> None:
        self.change_settings(line, lambda settings: replace(settings, **values))

    @property
    def dialect(self) -> Dialect[Any]:
        """Raises CellError if none is chosen."""
        if self.settings.dialect is None:
            first = "Choose a dialect first: start the cell with a line such as %lang eso2d."
            choices = plain_table([(each.name, each.summary) for each in all_dialects()])
            last = "This kernel runs these languages and no Python. %help explains its cells."
            raise CellError(f"{first}\n\n{choices}\n\n{last}").with_advice(self.advice)
        return self.settings.dialect

    @property
    def program(self) -> Program | None:
        return Program(self.dialect, self.source) if self.source.lines else None

    def job(self, kept: Memory) -> Job:
        settings = self.settings
        input = Input("".join(f"{line}\n" for line in self.input), ended=bool(self.input))
        memory = kept if settings.state == "keep" else Memory()
        return Job(
            self.dialect, self.source, input, self.args, settings.seed, memory, settings.limits
        )
