"""A plug-in that uses what the manual offered and Brainfuck does not need."""

from esokernel.plugin import (
    DOWN, Add, Choose, Command, Direction, Evidence, Fail, Fault, Geometry, GoTo, Halt, Head,
    HeadAtRandom, Nothing, Operation, Position, Print, ReadLine, Set, Shift, TapeDialect, TurnBack,
    Unprintable, code_points, when,
)


class Ring(Geometry):
    """The rows in reverse order. A cursor wraps at the right, and halts at the other edges."""

    note = "The last line is the first row."

    def __init__(self, source):
        super().__init__(source)
        self.rows = list(reversed(source.lines))
        for row, text in enumerate(self.rows):
            if "~" in text:
                self.refuse((row, text.index("~")), "a bucket cannot hold a wave.")

    def ahead(self, row: int, column: int, heading: Direction) -> Position | None:
        row, column = row + heading[0], column + heading[1]
        if not 0 <= row < len(self.rows) or column < 0:
            return None
        return row, column % len(self.rows[row]), heading

    def locate(self, place):
        return self.source.numbers[-1 - place[0]], place[1] + 1


class Pour(Operation):
    category = "memory"

    def execute(self, tape):
        tape.console.write(f"({tape.accumulator})")
        tape.store([0, tape.accumulator])
        tape.shift(1)
        tape.accumulator += 1


class Spilt(Fault):
    pass


def tip(accumulator, heading, row):
    if accumulator > 900:
        raise Spilt("the bucket is too full to tip.")
    return Head(DOWN)


def never_filled(evidence: Evidence):
    if evidence.status != "error" or evidence.printed_visibly or evidence.output:
        return None
    place, steps = evidence.failed_at, list(evidence.steps())
    if evidence.cell(place) != "!":
        return None
    path = " ".join(f"{each.character}{each.place}{each.heading}={each.value}" for each in steps[:2])
    return (
        f"Fill it before {evidence.name(place)}, as {evidence.message} It began at "
        f"{evidence.where((0, 0))}, ran {sorted(evidence.visited)} by {path}, in "
        f"{evidence.lines} {evidence.text!r} {evidence.grid.rows}."
    )


def generate(text):
    if not text.strip():
        raise Unprintable("A bucket prints no blank text.")
    return "".join("0" + "+" * number + "c" for number in code_points(text, below=1000)) + "@"


BUCKETS = TapeDialect(
    name="buckets",
    title="Buckets",
    summary="Water, poured from one bucket into the next",
    aliases=("pail",),
    extensions=(".pail",),
    geometry=Ring,
    padding=".",
    modulus=1000,
    initial=7,
    commands={
        "+": Command(Add(1), "Add a drop"),
        "-": Command(Add(-1), "Take a drop"),
        "0": Command(Set(0), "Empty the bucket"),
        "<": Command(Shift(-1), "Take the bucket on the left"),
        "p": Command(Pour(), "Pour into the next bucket, with one more drop"),
        "n": Command(Print("{} ".format, then_add=2), "Print the number, and add two drops"),
        "c": Command(Print(), "Print the character"),
        "r": Command(ReadLine(lambda line: [int(word) for word in line.split()]), "Read numbers"),
        "t": Command(Choose(tip), "Tip over"),
        "z": Command(when(lambda value: value == 0, Halt()), "Halt if the bucket is empty"),
        "^": Command(GoTo(lambda grid, row, column: (0, 0)), "Start again"),
        "|": Command(TurnBack(), "Turn back"),
        "?": Command(HeadAtRandom(), "Splash"),
        "!": Command(Fail("the bucket is empty."), "Fail"),
        "@": Command(Halt(), "Halt"),
        ".": Command(Nothing(), "Do nothing"),
    },
    hints={"*": "A drop is a '+'."},
    how_to_print="'n' prints the number.",
    advice=[never_filled],
    generate=generate,
    example="++n@",
)
