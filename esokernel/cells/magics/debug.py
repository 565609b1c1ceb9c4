"""%debug."""

from ...engine.debugger import Debugger
from ...engine.run import refuse
from ...engine.stops import Stop
from ..errors import BadMagic
from ..parser import MagicLine
from ..request import Context, Request
from ..running import show_run
from .table import always, magic


@magic("%debug", "Open the program in the debugger", needs_program=always, claims=["run"])
def debug(line: MagicLine, request: Request) -> None:
    if line.argument:
        raise BadMagic("it takes no argument. Put the program on the lines below.")

    @line.blamed()
    def open_debugger(context: Context) -> None:
        if request.program is None:
            raise BadMagic("there is no program below it.")
        job = request.job(context.state.memory)
        try:
            context.frontend.debug(Debugger(job))
        except Stop as stop:
            show_run(refuse(job, stop), request, context.frontend)

    request.action = open_debugger
