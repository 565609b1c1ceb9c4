"""Reads a cell's text into a request. It changes nothing, and opens no file."""

from dataclasses import replace
from typing import Any

from ..engine.dialect import Dialect
from ..engine.source import Source
from ..engine.stops import SourceTooLarge
from .errors import BadMagic, CellError, error_at, quoted
from .magics import MAGICS
from .mistakes import (
    STAY_PROGRAM_TEXT,
    about_first_rows,
    about_line,
    about_misplaced,
    about_unknown_magic,
    misplaced_magics,
)
from .parser import Cell, MagicLine, split_cell
from .request import Request
from .state import Settings

_TAKE_BODY = [name for name, magic in MAGICS.items() if magic.takes_body]


def parse_request(
    text: str, settings: Settings, *, dialect: Dialect[Any] | None = None, line: int = 1
) -> Request:
    """Whatever is wrong with the cell is the request's `problem`, and is not raised.

    `dialect` is for this cell alone, and `line` is the number of its first line.
    """
    problem = None
    try:
        cell = split_cell(text, line, _TAKE_BODY)
    except SourceTooLarge as stop:
        cell, problem = Cell([], Source([], []), []), refusal(stop)
    own = replace(settings, dialect=dialect or settings.dialect)
    request = Request(cell, cell.program, own, settings, names_dialect=dialect is not None)
    request.advice += *about_first_rows(cell.program), *about_misplaced(cell.program)
    known = [each for each in cell.magics if each.name in MAGICS]
    wrong_setting = _apply([each for each in known if MAGICS[each.name].is_setting], request)
    problem = problem or _misuse(cell) or wrong_setting
    if problem:
        request.lasting = settings  # a cell changes all of its settings or none
    wrong_other = _apply([each for each in known if not MAGICS[each.name].is_setting], request)
    request.problem = problem or wrong_other
    return request


def lines_using_files(text: str) -> list[MagicLine]:
    magics = parse_request(text, Settings()).cell.magics
    return [each for each in magics if each.name in MAGICS and MAGICS[each.name].uses_files]


def refusal(stop: SourceTooLarge) -> CellError:
    return CellError(f"The program was refused: it {stop}, which is fixed.", "LimitReached")


def _apply(lines: list[MagicLine], request: Request) -> CellError | None:
    """Let each magic fill in its part of the request. Returns the first error, if any."""
    first = None
    for line in lines:
        try:
            with line.blamed():
                MAGICS[line.name].apply(line, request)
        except CellError as error:
            first = first or error.with_advice(about_line(line))
    return first


def _misuse(cell: Cell) -> CellError | None:
    try:
        _refuse_unknown(cell)
        _refuse_misplaced(cell.program)
        _refuse_rivals(cell)
    except CellError as error:
        return error
    return None


def _refuse_unknown(cell: Cell) -> None:
    for each in cell.magics:
        if each.name not in MAGICS:
            written = quoted(("%" if each.lasts else "%%") + each.name)
            message = f"column 1: there is no magic {written}. {about_unknown_magic(each.name)}"
            raise error_at(each.line, each.number, 1, message)


def _refuse_misplaced(program: Source) -> None:
    for number, name in misplaced_magics(program):
        if name not in STAY_PROGRAM_TEXT:
            message = (
                f"column 1: %{name} is below the program's first line. "
                f"Move it up, above line {program.numbers[0]}."
            )
            error = error_at(program.line(number), number, 1, message)
            raise error.with_advice(about_first_rows(program))


def _refuse_rivals(cell: Cell) -> None:
    above: set[str] = set()
    for each in cell.magics:
        for rival in sorted(above):
            if not MAGICS[each.name].can_follow(MAGICS[rival]):
                with each.blamed():
                    raise BadMagic(f"it cannot share a cell with the %{rival} above it.")
        above.add(each.name)
