"""Results as a table whose rows are printed as they are measured."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

_FIRST_WIDTH, _WIDTH = 28, 13


class Row(NamedTuple):
    cells: Sequence[str]
    problem: str = ""


class Table(NamedTuple):
    title: str
    headings: Sequence[str]
    rows: Iterable[Row]

    def show(self) -> bool:
        """Whether every row could be measured."""
        print(f"\n{self.title}\n{_line(self.headings)}", flush=True)
        sound = True
        for cells, problem in self.rows:
            print(_line(cells) + (f"FAILED: {problem}" if problem else ""), flush=True)
            sound = sound and not problem
        return sound


def _line(cells: Sequence[str]) -> str:
    return cells[0].ljust(_FIRST_WIDTH) + "".join(cell.rjust(_WIDTH) for cell in cells[1:])


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:,.1f} ms"


def megabytes(size: float) -> str:
    return f"{size / 1e6:,.2f} MB"


def ratio(one: float, other: float) -> str:
    times = one / other
    return f"{times:,.{2 if times < 2 else 1 if times < 100 else 0}f}x"
