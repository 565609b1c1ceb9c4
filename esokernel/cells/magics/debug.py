"""%debug and %break."""

import re

from ...engine.breakpoints import Breakpoint, Breakpoints
from ...engine.conditions import COMPARISONS, NAMES, Condition
from ...engine.debugger import Debugger
from ...engine.limits import MAX_TAPE_CELLS
from ...engine.places import WrittenPlace
from ...engine.run import refuse
from ...engine.stops import Stop
from ..arguments import integer, one_of
from ..errors import BadMagic, quoted
from ..parser import MagicLine
from ..request import Context, Request
from ..running import show_run
from .place import PLACE_HELP, cells_at, read_place
from .table import Typing, always, magic

_DEBUGGING = {"needs_program": always, "claims": ["run"], "shares_with": ["debug", "break"]}
_COMPARISON = re.compile(r"(\w+)\s*(?:\[([^\]]*)\])?\s*([^\w\s+\[-]+)\s*(\S+)")
_AND = re.compile(r"\band\b", re.IGNORECASE)

_Conditions = tuple[Condition, ...]


@magic("%debug", "Open the program in the debugger", **_DEBUGGING)
def debug(line: MagicLine, request: Request) -> None:
    if line.argument:
        raise BadMagic("it takes no argument. Put the program on the lines below.")
    _debugging(line, request)


def _completions(typing: Typing) -> list[str]:
    if "if" not in typing.earlier:
        return ["if"]
    previous = typing.earlier[-1]
    if previous in ("if", "and"):
        return ["tape[" if name == "tape" else name for name in NAMES]
    if previous.partition("[")[0] in NAMES and previous.endswith(("]", *NAMES)):
        return list(COMPARISONS)
    return ["and"] if previous[-1:].isdigit() else []


@magic(
    "%break [PLACE] [if NAME OP N [and ...]]",
    "Open the debugger with this breakpoint, and run to the first stop",
    details=[
        PLACE_HELP,
        ("NAME", "accumulator (or the top of a stack), pointer, tape[N], height or step"),
        ("OP", " ".join(COMPARISONS)),
    ],
    completions=_completions,
    **_DEBUGGING,
)
def add_breakpoint(line: MagicLine, request: Request) -> None:
    if not line.argument:
        raise BadMagic("give a place or a condition, as in %break 3:5 or %break if step == 100.")
    first, place, rest = line.argument.split()[0], None, line.argument
    if first.startswith(NAMES):
        raise BadMagic(f"{quoted(first)} is no place. A condition starts with 'if'.")
    if first != "if":
        place, rest = read_place(first), rest.removeprefix(first).strip()
    _debugging(line, request).wanted.append((line, place, _conditions(rest) if rest else ()))


def _conditions(text: str) -> _Conditions:
    parts = _AND.split(text.removeprefix("if"))
    matches = [match for part in parts if (match := _COMPARISON.fullmatch(part.strip()))]
    if text.split()[0] != "if" or len(matches) < len(parts):
        example = "if accumulator == 5 and step > 100"
        hint = " For 'or', write a second %break." if "or" in text.split() else ""
        raise BadMagic(f"{quoted(text)} is not a condition such as '{example}'.{hint}")
    return tuple(_condition(*match.groups()) for match in matches)


def _condition(word: str, index: str | None, comparison: str, number: str) -> Condition:
    name = one_of(word, NAMES)
    if name == "tape" and index is None:
        raise BadMagic("say which cell of the tape, as in tape[0].")
    if name != "tape" and index is not None:
        raise BadMagic(f"{name} takes no index. Only the tape does, as in tape[0].")
    cell = 0 if index is None else integer(index.strip())
    if cell not in range(MAX_TAPE_CELLS):
        raise BadMagic(f"the tape's cells are numbered from 0 to {MAX_TAPE_CELLS - 1:,}.")
    return Condition(name, one_of(comparison, [*COMPARISONS]), integer(number), cell)


class _Debugging:
    """Opens the debugger, in place of the cell's run."""

    def __init__(self, line: MagicLine, request: Request) -> None:
        self.wanted: list[tuple[MagicLine, WrittenPlace | None, _Conditions]] = []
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
    debugger: Debugger, line: MagicLine, place: WrittenPlace | None, conditions: _Conditions
) -> Breakpoint:
    dialect = debugger.job.dialect
    lacking, names = ("tape", ["pointer", "tape"]) if dialect.has_stack else ("stack", ["height"])
    with line.blamed():
        for condition in conditions:
            if condition.name in names:
                name = str(condition).split()[0]
                raise BadMagic(f"{dialect.title} has no {lacking}, and so no {name}.")
        places = cells_at(place, dialect, debugger.machine.grid) if place else frozenset()
    return Breakpoint(places, conditions)
