"""%watch."""

from ...engine.console import Console, Input
from ...engine.memory import Memory
from ...views.watch import MOST_WATCHES, Watch
from ..errors import BadMagic
from ..parser import MagicLine
from ..request import Context, Request
from .place import PLACE_HELP, cells_at, read_place
from .table import always, magic


@magic(
    "%watch PLACE",
    "Add a table of the memory after each visit to this place",
    details=[PLACE_HELP],
    needs_program=always,
    needs_run=True,
)
def add_watch(line: MagicLine, request: Request) -> None:
    if not line.argument:
        raise BadMagic("give a place, as in %watch 3:5 or %watch *.")
    hint = "Give one place on each line, such as 3:5 or @."
    written = read_place(line.argument, hint)

    @line.blamed()
    def find_cells(context: Context) -> None:  # %run has read its file by now
        if not request.source.lines:
            return  # the workspace refuses the cell, and says why
        console = Console(Input(), 0, None)
        grid = request.dialect.start(request.source, console, Memory()).grid
        watch = Watch(line.argument, cells_at(written, request.dialect, grid))
        if watch not in request.watches:
            request.watches.append(watch)
        if len(request.watches) > MOST_WATCHES:
            raise BadMagic(f"a cell can watch at most {MOST_WATCHES} places.")

    request.effects.append(find_cells)
