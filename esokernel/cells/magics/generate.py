"""%generate."""

from ...engine.dialect import Unprintable
from ...views.tables import notice
from ...views.text import counted
from ..errors import BadMagic
from ..parser import MagicLine
from ..request import Context, Request
from .table import magic


@magic(
    "%generate TEXT",
    "Write a program that prints TEXT into the next cell; repeat it for more lines",
    claims=["new cell"],
    shares_with=["generate"],
)
def generate(line: MagicLine, request: Request) -> None:
    # A client adds only one cell for each that it runs, so one program prints all the lines.
    lines = [each for each in request.cell.magics if each.name == line.name]
    if line is lines[0]:
        text = "\n".join(each.text for each in lines)
        if not text:
            raise BadMagic("give the text to print, as in %generate Hello.")
        request.effects.append(line.blamed()(lambda context: _offer(text, request, context)))


def _offer(text: str, request: Request, context: Context) -> None:
    dialect, state = request.dialect, context.state
    if dialect.generate is None:
        raise BadMagic(f"{dialect.title} has no generator.")
    try:
        program = dialect.generate(text)
    except Unprintable as error:
        raise BadMagic(str(error)) from None
    magics = []
    if dialect is not state.settings.dialect:
        magics.append(f"%%lang {dialect.name}")
    if state.settings.state == "keep":
        magics.append("%%state fresh")
    cell = "\n".join([*magics, program])
    described = f"a program of {counted(len(program), 'character')} in {dialect.title}"
    key = (context.cell_id, dialect.name, text)
    if key in state.generated:
        # Show the program, since the user may have deleted the cell that was added.
        context.frontend.display(notice(f"This cell has already added {described}:", cell))
        return
    if context.cell_id:
        state.generated.add(key)
    context.frontend.offer_cell(cell, replace=False)
    context.frontend.display(notice(f"The next cell has {described}."))
