"""Which cells of a grid a picture shows, and where."""

import re
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from ...engine.grid import Grid
from ...engine.steps import Number
from ...engine.stops import Place
from ..grid_cells import text_size, written_places

MOST_CELLS = 4800
_USUAL_WIDTH, _MOST_WIDTH, _MOST_HEIGHT = 80, 400, 150
_ROWS_IN_SIGHT = 24  # how many rows a reader sees without scrolling
_PROSE_WIDTH = 40
_FOLD_AFTER, _FOLDED_WIDTH = 36, 25


@dataclass(frozen=True)
class Viewport:
    """`places` and `written` hold the cells row by row, and an index into them is a spot.

    A place of None is no cell. `written` has the source's characters, not the program's writes.
    """

    width: int
    places: list[Place | None]
    written: list[str]
    line_numbers: list[str]
    rows: range
    columns: range
    has_ruler: bool = False  # whether columns are numbered; not in folded rows or prose
    note: str = ""

    @property
    def height(self) -> int:
        return len(self.line_numbers)

    @cached_property
    def spots(self) -> dict[Place, int]:
        """The index of each place that is shown."""
        return {place: spot for spot, place in enumerate(self.places) if place}


def choose_viewport(
    grid: Grid,
    commands: Container[str],
    focus: Place,
    used: Iterable[Place],
    most_cells: int,
    written_cells: Mapping[Place, Number] | None = None,
) -> Viewport:
    """All of the grid if it fits, else the used cells if they fit, else the part round the focus.

    The grid reaches as far as its text, its written cells and the focus do, and not into padding.
    """
    if grid.flows:
        return _prose_viewport(grid, commands, focus, most_cells)
    written_cells = written_cells or {}
    height, width = text_size(grid)
    fits = height <= _MOST_HEIGHT and width <= _MOST_WIDTH and height * width <= most_cells
    if fits and not written_cells:
        used = ()  # there is no window to place
    # Written cells far from the text count only if they ran.
    used = [
        place
        for place in used
        if (place[0] < height and place[1] < width) or place in written_cells
    ]
    used_rows, used_columns = zip(focus, *used, strict=True)
    near = written_places(grid, written_cells, near=True)
    last_row, last_column = map(max, zip((max(used_rows), max(used_columns)), *near, strict=True))
    full_height = max(height, last_row + 1) if height else 0
    full_width = max(width, last_column + 1) if height else 0
    if full_height == 1 and _FOLD_AFTER < full_width <= _MOST_WIDTH:
        return _folded_viewport(grid, full_width)
    used_height = max(used_rows) - min(used_rows) + 1
    used_width = min(max(used_columns) - min(used_columns) + 1, most_cells // used_height)
    width = max(_USUAL_WIDTH, used_width, most_cells // max(1, full_height))
    width = min(full_width, _MOST_WIDTH, width)
    height = min(full_height, _MOST_HEIGHT, max(1, most_cells // max(1, width)))
    rows = _span(full_height, height, focus[0], min(used_rows), max(used_rows))
    if used_height > height and focus[0] - rows.start > _ROWS_IN_SIGHT:
        start = focus[0] - _ROWS_IN_SIGHT // 2
        rows = range(start, min(start + height, full_height))
    columns = _span(full_width, width, focus[1], min(used_columns), max(used_columns))
    written: list[str] = []
    for row in rows:
        text = grid.written_row(row) if row < grid.written_height else ""
        cells = list(text[columns.start : columns.stop])
        written += cells + [""] * (width - len(cells))
    starts = [grid.locate((row, 0)) for row in rows]
    note = ""
    if (len(rows), width) != (full_height, full_width):
        note = (
            f"The grid is large, so this is a window on it: rows {rows.start + 1:,} to "
            f"{rows.stop:,} of {full_height:,}, and columns {columns.start + 1:,} to "
            f"{columns.stop:,} of {full_width:,}."
        )
    return Viewport(
        width,
        list(product(rows, columns)),
        written,
        [str(line) for line, _ in starts],
        rows,
        columns,
        all(column == 1 for _, column in starts),
        note,
    )


def _folded_viewport(grid: Grid, length: int) -> Viewport:
    """One long row, folded into several short ones so that all of it is in sight."""
    starts, text = range(0, length, _FOLDED_WIDTH), grid.written_row(0)
    columns = range(len(starts) * _FOLDED_WIDTH)
    return Viewport(
        _FOLDED_WIDTH,
        [(0, column) if column < length else None for column in columns],
        [text[column : column + 1] for column in columns],
        ["{}:{}".format(*grid.locate((0, start))) for start in starts],
        range(1),
        range(length),
    )


def _span(full: int, most: int, focus: int, low: int, high: int) -> range:
    middle = (low + high + 1) // 2 if high - low < most else focus
    start = max(0, min(middle - most // 2, full - most))
    if high - low >= most and focus < most * 3 // 4:
        start = 0  # the edge helps a reader more than a centred focus does
    return range(start, start + most)


def _prose_viewport(
    grid: Grid, commands: Container[str], focus: Place, most_cells: int
) -> Viewport:
    """The text, wrapped. Its commands are the cells of the grid's one row."""
    source, total = grid.source, len(grid.rows[0])
    width = min(_PROSE_WIDTH, max(map(len, source.lines), default=0))
    most_rows = min(_MOST_HEIGHT, most_cells // _PROSE_WIDTH)
    line, start, first = 0, 0, 0
    if total and sum(len(each) // width + 1 for each in source.lines) > most_rows:
        line, start, first = _prose_start(grid, commands, min(focus[1], total - 1), most_rows // 3)
    whole = line == start == 0
    places: list[Place | None] = []
    written: list[str] = []
    numbers: list[str] = []
    column = first
    while line < len(source.lines) and len(numbers) < most_rows:
        cells = list(_prose_row(source.lines[line][start : start + width + 1], width))
        numbers.append("" if start and numbers else str(source.numbers[line]))
        for cell in cells + [""] * (width - len(cells)):
            written.append(cell)
            places.append((0, column) if cell in commands else None)
            column += cell in commands
        start += len(cells)
        if start >= len(source.lines[line]):
            line, start = line + 1, 0
    note = ""
    if not whole or line < len(source.lines):
        note = (
            "The text is long, so this is a window on it: "
            f"commands {min(first + 1, column):,} to {column:,} of {total:,}."
        )
    return Viewport(width, places, written, numbers, range(1), range(first, column), note=note)


def _prose_row(text: str, width: int) -> str:
    """As much as fits, without breaking a short word."""
    broken = re.search(r"(?<=\s)[^\W\d]{2,16}$", text) if len(text) > width else None
    return text[: broken.start() if broken else width]


def _prose_start(
    grid: Grid, commands: Container[str], command: int, rows_before: int
) -> tuple[int, int, int]:
    """The line and offset some rows before a command, and the number of commands before that."""
    number, column = grid.locate((0, command))
    line, end = grid.source.numbers.index(number), column - 1
    start = max(0, end // _PROSE_WIDTH - rows_before) * _PROSE_WIDTH
    passed = sum(each in commands for each in grid.source.lines[line][start:end])
    return line, start, command - passed
