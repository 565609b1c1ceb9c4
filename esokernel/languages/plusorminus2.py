"""PlusOrMinus 2, by PythonshellDebugwindow."""

from ..engine.dialect import Command
from ..engine.source import Source
from ..machines.tape.dialect import TapeDialect
from ..machines.tape.geometry import DOWN, LEFT, RIGHT, UP, Bounded
from ..machines.tape.operations import Head, Operation, when
from .generators.plusorminus2 import generate
from .plusorminus import COMMANDS as ARITHMETIC

COMMANDS: dict[str, Command[Operation]] = {
    **ARITHMETIC,
    "^": Command(Head(UP), "Head up"),
    ">": Command(Head(RIGHT), "Head right"),
    "V": Command(Head(DOWN), "Head down"),
    "<": Command(Head(LEFT), "Head left"),
    "|": Command(when(lambda value: value == 0, Head(DOWN)), "Head down if the accumulator is 0"),
}


class Cut(Bounded):
    """Cut to the shortest row, and then to the shortest column within that width."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        widths = [len(line.rstrip()) for line in source.lines]
        width = min(widths, default=0)
        height, column = _shortest_column(source, width)
        self.rows = [line[:width] for line in source.lines[:height]]
        self.padded_width = width
        cuts = []
        if width < max(widths, default=0):
            line = source.numbers[widths.index(width)]
            cuts.append(f"to width {width} by line {line}, the shortest row")
        if height < len(widths):
            cuts.append(f"to height {height} by column {column + 1}, the shortest column")
        if cuts:
            emptied = "" if width and height else " Nothing is left to run."
            self.note = f"The grid was cut {', and '.join(cuts)}.{emptied}"

    def written_row(self, row: int) -> str:
        return self.source.lines[row]

    @property
    def written_height(self) -> int:
        return len(self.source.lines)


def _shortest_column(source: Source, width: int) -> tuple[int, int]:
    """Its length less trailing whitespace, and its index."""
    height, shortest = len(source.lines), 0
    blank: range | list[int] = range(width)
    while height and (blank := [at for at in blank if source.lines[height - 1][at].isspace()]):
        height, shortest = height - 1, blank[0]
    return height, shortest


PLUSORMINUS2 = TapeDialect(
    name="plusorminus2",
    title="PlusOrMinus 2",
    summary="PlusOrMinus on a grid, with turns and one branch",
    aliases=("pom2",),
    extensions=(".pom2",),
    commands=COMMANDS,
    hints={
        "v": "Down is a capital 'V'.",
        " ": "Fill the gap with an arrow that points the way the cursor is going.",
    },
    geometry=Cut,
    generate=generate,
    example=f"{'+' * 23}V\nV{'+' * 22}<\n>{'+' * 22}V\n{'<' * 20}---<",
)
