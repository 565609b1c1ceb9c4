"""Named programs, and the rules that keep a hidden model out of a student's reach.

A model is hidden when it is named in a cell of checks, because nbgrader locks such a cell and can
strip part of it. A student still controls other cells, both above and below it. So:

- `--like` prefers its own cell's program, then a hidden model, and only then any other program;
- if two cells of checks give one name to different programs, no third cell may use it as a model;
- `%run` refuses a hidden model, and a check of the model itself draws nothing of it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..errors import quoted, suggestion
from ..request import Context, Request
from ..state import NotebookState, Program
from .case import CaseFailed, FaultyCheck, Mismatch


def keep_program(name: str, request: Request, context: Context, *, among_checks: bool) -> None:
    state, program = context.state, Program(request.dialect, request.source)
    state.programs[name] = program
    state.hidden_names.discard(name)
    state.secret_names.discard(name)
    # Where the client does not name its cells, a cell is known by its magics.
    cell = context.cell_id or tuple(each.line for each in request.cell.magics)
    if among_checks:
        state.hidden_names.add(name)
        state.models.setdefault(name, {})[cell] = program
    else:
        state.models.get(name, {}).pop(cell, None)


def names_given(request: Request) -> list[str]:
    """The names that a cell gives to its own program."""
    return [each.argument for each in request.cell.magics if each.name == "name"]


class Programs(NamedTuple):
    """The programs that one cell's checks can use. The name None is the cell's own program."""

    state: NotebookState
    own: Program | None
    own_names: Sequence[str]

    def is_own(self, name: str | None) -> bool:
        return name is None or name in self.own_names

    def is_secret(self, name: str | None) -> bool:
        return not self.state.secret_names.isdisjoint(
            self.own_names if self.is_own(name) else [name]
        )

    def hide_own(self) -> None:
        self.state.secret_names.update(self.own_names)

    def tested(self, name: str | None) -> Program:
        program = self.own if name is None else self.state.programs.get(name)
        if program is None:
            problem = self._missing("program", name or "")
            raise CaseFailed([Mismatch("Program", "a program of that name", problem)])
        return program

    def model(self, name: str) -> Program:
        hidden = [] if self.is_own(name) else list(self.state.models.get(name, {}).values())
        if len({(each.dialect.name, each.source.text) for each in hidden}) > 1:
            raise FaultyCheck(
                f"two cells of checks name different programs {quoted(name)}, so the model is in "
                "doubt. Give each a name of its own, and restart the kernel."
            )
        model = hidden[0] if hidden else self.state.programs.get(name)
        if model is None:
            raise FaultyCheck(self._missing("model", name))
        if not model.source.lines:
            raise FaultyCheck(f"the model {quoted(name)} is an empty program.")
        if name in self.state.hidden_names:
            self.state.secret_names.update(self.own_names if self.is_own(name) else [name])
        return model

    def _missing(self, noun: str, name: str) -> str:
        advice = suggestion(name, self.state.programs) or f" Run the cell with %name {name} first."
        return f"no {noun} is named {quoted(name)}.{advice}"
