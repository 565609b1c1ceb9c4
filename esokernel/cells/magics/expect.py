"""%expect."""

from ..arguments import one_of
from ..errors import BadMagic
from ..parser import MagicLine
from ..request import Request
from .table import always, magic, words

_STATUSES = ("halted", "looping", "limit", "error")


@magic(
    "%expect STATUS",
    "Say how the run is meant to end. The cell fails only if it ends otherwise",
    details=[("STATUS", ", ".join(_STATUSES))],
    completions=words(*_STATUSES),
    needs_program=always,
    needs_run=True,
)
def expect(line: MagicLine, request: Request) -> None:
    if not line.argument:
        raise BadMagic(f"say how the run is meant to end: {', '.join(_STATUSES)}.")
    status = one_of(line.argument, _STATUSES)
    if request.expected not in (None, status):
        raise BadMagic(f"a run ends in one way, and a line above expects {request.expected}.")
    request.expected = status
