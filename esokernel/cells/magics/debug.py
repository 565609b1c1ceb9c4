"""%debug and %break."""

import re
from bisect import bisect_right
from typing import Any

from ...engine.breakpoints import COMPARISONS, NAMES, Breakpoint, Breakpoints, Condition
from ...engine.debugger import Debugger
from ...engine.dialect import Dialect
from ...engine.grid import Grid
from ...engine.run import refuse
from ...engine.stops import Place, Stop
from ..arguments import integer, one_of
from ..errors import BadMagic, quoted
from ..parser import MagicLine
from ..request import Context, Request
from ..running import show_run
from .table import Typing, always, magic

_DEBUGGING = {"needs_program": always, "claims": ["run"], "shares_with": ["debug", "break"]}
_LINE_AND_COLUMN = re.compile(r"([0-9]{1,9}):([0-9]{1,9})")
_CONDITION = re.compile(r"if\s+(\w+)\s*([^\w\s+-]+)\s*(\S+)")
_MOST_PLACES = 1_000_000


@magic("%debug", "Open the program in the debugger", **_DEBUGGING)
def debug(line: MagicLine, request: Request) -> None:
    if line.argument:
        raise BadMagic("it takes no argument. Put the program on the lines below.")
    _debugging(line, request)


def _completions(typing: Typing) -> list[str]:
    if "if" not in typing.earlier:
        return ["if"]
    if typing.earlier[-1] == "if":
        return list(NAMES)
    return list(COMPARISONS) if typing.earlier[-1] in NAMES else []


@magic(
    "%break [PLACE] [if NAME OP N]",
    "Open the debugger with this breakpoint, and run to the first stop",
    details=[
        ("PLACE", "LINE:COLUMN in this cell, or one character for every cell that holds it"),
        ("NAME", "accumulator (or the top of a stack), pointer, height (of a stack) or step"),
        ("OP", " ".join(COMPARISONS)),
    ],
    completions=_completions,
    **_DEBUGGING,
)
def add_breakpoint(line: MagicLine, request: Request) -> None:
    if not line.argument:
        raise BadMagic("give a place or a condition, as in %break 3:5 or %break if step == 100.")
    first = line.argument.split()[0]
    place = "" if first == "if" else first
    if len(place) > 1 and not _LINE_AND_COLUMN.fullmatch(place):
        hint = "A condition starts with 'if'." if place.startswith(NAMES) else "Try 3:5, or @."
        raise BadMagic(f"{quoted(place)} is neither LINE:COLUMN nor one character. {hint}")
    rest = line.argument.removeprefix(place).strip()
    _debugging(line, request).wanted.append((line, place, _condition(rest) if rest else None))


def _condition(text: str) -> Condition:
    match = _CONDITION.fullmatch(text)
    if match is None:
        raise BadMagic(f"{quoted(text)} is not a condition such as: if accumulator == 5")
    return Condition(one_of(match[1], NAMES), one_of(match[2], [*COMPARISONS]), integer(match[3]))


class _Debugging:
    """Opens the debugger, in place of the cell's run."""

    def __init__(self, line: MagicLine, request: Request) -> None:
        self.wanted: list[tuple[MagicLine, str, Condition | None]] = []
        self._line = line
        self._request = request

    def __call__(self, context: Context) -> None:
        request = self._request
        if request.program is None:
            with self._line.blamed():
                raise BadMagic("there is no program below it.")
        job = request.job(context.state.memory)
        try:
            debugger = Debugger(job)
        except Stop as stop:
            show_run(refuse(job, stop), request, context.frontend)
            return
        declared = [_breakpoint(debugger, *each) for each in self.wanted]
        debugger.set_breakpoints(Breakpoints(declared))
        context.frontend.debug(debugger)


def _debugging(line: MagicLine, request: Request) -> _Debugging:
    if not isinstance(request.action, _Debugging):
        request.action = _Debugging(line, request)
    return request.action


def _breakpoint(
    debugger: Debugger, line: MagicLine, place: str, condition: Condition | None
) -> Breakpoint:
    dialect, machine = debugger.job.dialect, debugger.machine
    with line.blamed():
        if condition and condition.name in ("pointer", "height"):
            for registers in machine.registers(1):
                if getattr(registers, condition.name) is None:
                    lacking = "tape" if condition.name == "pointer" else "stack"
                    raise BadMagic(f"{dialect.title} has no {lacking}, and so no {condition.name}.")
        places = _places(place, dialect, machine.grid) if place else []
    return Breakpoint(frozenset(places), condition)


def _places(text: str, dialect: Dialect[Any], grid: Grid) -> list[Place]:
    if match := _LINE_AND_COLUMN.fullmatch(text):
        line, column = int(match[1]), int(match[2])
        place = _cell_written_at(grid, (line, column))
        if place is None or not _can_run(grid.cell(*place), dialect, grid):
            raise BadMagic(f"there is no command at line {line}, column {column}. {_where(grid)}")
        return [place]
    if not _can_run(text, dialect, grid):
        raise BadMagic(f"{quoted(text)} is no command of {dialect.title}.")
    count = sum(row.count(text) for row in grid.rows)
    if count == 0:
        raise BadMagic(f"there is no command {quoted(text)} in this program. {grid.note}".strip())
    if count > _MOST_PLACES:
        raise BadMagic(f"more than {_MOST_PLACES:,} cells hold {quoted(text)}. Give LINE:COLUMN.")
    pattern = re.compile(re.escape(text))
    rows = enumerate(grid.rows)
    return [(row, each.start()) for row, cells in rows for each in pattern.finditer(cells)]


def _cell_written_at(grid: Grid, wanted: tuple[int, int]) -> Place | None:
    """The inverse of `Grid.locate`, which never decreases as the rows and columns go on."""
    if not any(grid.rows):
        return None
    row = bisect_right(range(len(grid.rows)), wanted, key=lambda row: grid.locate((row, 0))) - 1
    columns = range(len(grid.rows[row]) if row >= 0 else 0)
    column = bisect_right(columns, wanted, key=lambda column: grid.locate((row, column))) - 1
    return (row, column) if column >= 0 and grid.locate((row, column)) == wanted else None


def _can_run(character: str | None, dialect: Dialect[Any], grid: Grid) -> bool:
    """Any character can be part of a string, in a program that has one."""
    quote = dialect.quote
    return character in dialect.commands or bool(quote and any(quote in row for row in grid.rows))


def _where(grid: Grid) -> str:
    if grid.note or not grid.source.lines:
        return grid.note
    first, last = grid.source.numbers[0], grid.source.numbers[-1]
    lines = f"line {first}" if first == last else f"lines {first} to {last}"
    return f"The program is on {lines}."
