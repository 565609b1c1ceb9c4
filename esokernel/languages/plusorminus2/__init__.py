"""PlusOrMinus 2, by PythonshellDebugwindow."""

from esokernel.plugin import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    Add,
    Bounded,
    Command,
    Evidence,
    Head,
    Operation,
    Place,
    Print,
    Source,
    TapeDialect,
    when,
)

from .generator import generate

COMMANDS: dict[str, Command[Operation]] = {
    "+": Command(Add(1), "Add 1"),
    "-": Command(Print(then_add=-1), "Print the accumulator, then subtract 1"),
    "^": Command(Head(UP), "Head up"),
    ">": Command(Head(RIGHT), "Head right"),
    "V": Command(Head(DOWN), "Head down"),
    "<": Command(Head(LEFT), "Head left"),
    "|": Command(when(lambda value: value == 0, Head(DOWN)), "Head down if the accumulator is 0"),
}


class Cut(Bounded):
    """A grid that is cut to its shortest row, and then to the shortest column in that width."""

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
    """The shortest column's height, without trailing whitespace, and that column's index."""
    height, shortest = len(source.lines), 0
    blank: range | list[int] = range(width)
    while height and (blank := [at for at in blank if source.lines[height - 1][at].isspace()]):
        height, shortest = height - 1, blank[0]
    return height, shortest


def _cut_short(evidence: Evidence) -> str | None:
    """The program shows nothing, and its cursor left the cut grid where the source goes on."""
    if evidence.status != "halted" or evidence.printed_visibly:
        return None
    lines, width = list(evidence.lines.values()), evidence.grid.padded_width
    row, column = _exit(evidence)
    written = lines[row][column : column + 1] if 0 <= row < len(lines) and column >= 0 else ""
    if evidence.visited and written not in COMMANDS:
        return None
    if column < width:
        height, blank = _shortest_column(evidence.grid.source, width)
        return (
            "Each column is cut to the height of the shortest, so the space at "
            f"{evidence.where((height, blank))} cuts off that line and any below it. "
            "Fill such gaps with dots, or with arrows where the cursor goes."
        )
    number, shortest = min(evidence.lines.items(), key=lambda line: len(line[1].rstrip()))
    fix = "Fill that line out with dots." if shortest.strip() else "Delete that blank line."
    return (
        f"Each row is cut to the length of the shortest, line {number}, so the cursor walks off "
        f"the grid before {evidence.where((row, column))}. {fix}"
    )


def _exit(evidence: Evidence) -> Place:
    """The cell outside the grid to which the cursor was going when it halted."""
    for place, heading, then in evidence.moves:
        if then is None:
            down, right = evidence.dialect.heading_after(evidence.cell(place) or "", heading)
            if evidence.cell(ahead := (place[0] + down, place[1] + right)) is None:
                return ahead
            return place[0] + 1, place[1]  # a '|' sent the cursor down
    return 0, 0


PLUSORMINUS2 = TapeDialect(
    name="plusorminus2",
    title="PlusOrMinus 2",
    summary="PlusOrMinus on a grid, with turns and one branch. It halts by leaving the grid",
    aliases=("pom2",),
    extensions=(".pom2",),
    commands=COMMANDS,
    hints={
        "v": "Down is a capital 'V'.",
        " ": "Fill the gap with an arrow that points the way the cursor is going.",
        ".": "Print with '-'. A dot can only fill cells that the cursor never visits.",
        "@": "To halt, walk off the grid.",
    },
    advice=(_cut_short,),
    how_to_print="Each '-' prints the character whose number is in the accumulator.",
    geometry=Cut,
    generate=generate,
    example=f"{'+' * 23}V\nV{'+' * 22}<\n>{'+' * 22}V\n{'<' * 20}---<",
)
