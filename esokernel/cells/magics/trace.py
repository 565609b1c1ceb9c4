"""%trace."""

import sys

from ..arguments import count
from ..errors import BadMagic
from ..parser import MagicLine
from ..request import Request
from .table import always, magic


@magic("%trace FROM:TO", "Show these steps in the trace and the player", needs_program=always)
def choose_steps(line: MagicLine, request: Request) -> None:
    first, colon, last = (part.strip() for part in line.argument.partition(":"))
    if not colon:
        raise BadMagic("give the first and last step, as in %trace 100:200.")
    start = count(first or "1")
    end = count(last) if last else start + sys.maxsize // 2
    if not 1 <= start <= end:
        raise BadMagic("steps count from 1, and FROM cannot be after TO.")
    request.steps = range(start, end + 1)
