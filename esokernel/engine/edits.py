"""Follows cells of a program through an edit, as a clicked breakpoint follows its command."""

from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from itertools import takewhile
from operator import eq

from .grid import Grid
from .places import cell_written_at
from .stops import Place

_MOST_COMPARED = 2_000  # lines or characters. Comparing more would take seconds

_Spot = tuple[int, int]  # indexes of a line of the source, and of a character in that line


def follow_edit(places: Iterable[Place], old: Grid, new: Grid) -> set[Place]:
    """Where these cells of the old grid are in the new one. Those that were deleted are dropped."""
    lines = _compare(old.source.lines, new.source.lines)
    followed = set()
    for place in places:
        number, column = old.locate(place)
        spot: _Spot | None = place  # a row that is not from the source does not move
        if number in old.source.numbers:
            spot = old.source.numbers.index(number), column - 1
            spot = _follow_spot(spot, old.source.lines, new.source.lines, lines)
        if spot and (found := _cell_at(new, spot)):
            followed.add(found)
    return followed


def _follow_spot(
    spot: _Spot, old: Sequence[str], new: Sequence[str], lines: list[tuple[range, range]]
) -> _Spot | None:
    line, column = spot
    before, after = next(pair for pair in lines if line in pair[0])
    if len(before) == len(after):
        same = after[before.index(line)]
        # Where a row was typed over, nothing moved. Padding has no text to follow.
        if len(old[line]) == len(new[same]) or column >= len(old[line]):
            return same, column
    if column >= len(old[line]):
        return None
    text = "\n".join(new[after.start : after.stop])
    offset = sum(len(each) + 1 for each in old[before.start : line]) + column
    for was, now in _compare("\n".join(old[before.start : before.stop]), text):
        if offset in was and len(was) == len(now):
            leading = text[: now[was.index(offset)]].split("\n")
            return after.start + len(leading) - 1, len(leading[-1])
    return None


def _compare(old: Sequence[str], new: Sequence[str]) -> list[tuple[range, range]]:
    """Cuts both sequences into stretches, and pairs each old stretch with what it became."""
    head = _common_start(old, new)
    tail = _common_start(old[head:][::-1], new[head:][::-1])
    old_end, new_end = len(old) - tail, len(new) - tail
    changed = [(range(head, old_end), range(head, new_end))]
    if max(old_end, new_end) - head <= _MOST_COMPARED:
        matcher = SequenceMatcher(None, old[head:old_end], new[head:new_end], autojunk=False)
        changed = [
            (range(head + a, head + b), range(head + c, head + d))
            for _, a, b, c, d in matcher.get_opcodes()
        ]
    ends = [(range(head), range(head)), (range(old_end, len(old)), range(new_end, len(new)))]
    return changed + ends


def _common_start(old: Sequence[str], new: Sequence[str]) -> int:
    return sum(takewhile(bool, map(eq, old, new)))


def _cell_at(grid: Grid, spot: _Spot) -> Place | None:
    line, column = spot
    numbers = grid.source.numbers
    if line < len(numbers):
        written = numbers[line], column + 1
        if grid.cell(*spot) is None or grid.locate(spot) != written:
            return cell_written_at(grid, written)  # the grid's rows are not the source's lines
    return None if grid.cell(*spot) is None else spot
