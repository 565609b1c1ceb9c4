"""Named programs, and the rules that keep a hidden model out of a student's reach.

A model is hidden when it is named in a cell of checks, because nbgrader locks such a cell and can
strip part of it. A student still controls other cells, both above and below it. So:

- `--like` prefers its own cell's program, then a hidden model, and only then any other program;
- if two cells of checks give one name to different programs, no third cell may use it as a model;
- `%run` refuses a hidden model, and a check of the model itself draws nothing of it.
"""

from collections.abc import Collection

from ..errors import quoted, suggestion
from ..request import Context, Request
from ..state import NotebookState, Program
from .case import FaultyCheck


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


def find_model(name: str, own_names: Collection[str], state: NotebookState) -> Program:
    """`own_names` are those that the cell of this check gives to its own program."""
    hidden = [] if name in own_names else list(state.models.get(name, {}).values())
    if len({(each.dialect.name, each.source.text) for each in hidden}) > 1:
        raise FaultyCheck(
            f"two cells of checks name different programs {quoted(name)}, so the model is in "
            "doubt. Give each a name of its own, and restart the kernel."
        )
    model = hidden[0] if hidden else state.programs.get(name)
    if model is None:
        advice = suggestion(name, state.programs) or f" Run the cell with %name {name} first."
        raise FaultyCheck(f"no model is named {quoted(name)}.{advice}")
    if not model.source.lines:
        raise FaultyCheck(f"the model {quoted(name)} is an empty program.")
    if name in state.hidden_names:
        state.secret_names.add(name)
    return model
