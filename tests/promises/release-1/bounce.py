from esokernel.plugin import (
    Add, Bounded, Choose, Command, Head, Nothing, Print, Shift, Skip, TapeDialect, when,
)


def mirror(sign):
    """A heading is (rows down, columns right), and a mirror swaps the two."""
    return Choose(lambda accumulator, heading, row: Head((sign * heading[1], sign * heading[0])))


BOUNCE = TapeDialect(
    name="bounce",
    title="Bounce",
    summary="A beam of light among mirrors",
    extensions=(".bounce",),
    geometry=Bounded,
    commands={
        "/": Command(mirror(-1), "Reflect: right becomes up"),
        "\\": Command(mirror(1), "Reflect: right becomes down"),
        "+": Command(Add(1), "Add 1"),
        "-": Command(Add(-1), "Subtract 1"),
        ">": Command(Shift(1), "Move the pointer right"),
        "<": Command(Shift(-1), "Move the pointer left"),
        "n": Command(Print("{}\n".format), "Print in decimal"),
        "!": Command(Skip(), "Skip the next cell"),
        "?": Command(when(lambda value: value == 0, Skip()), "Skip the next cell on 0"),
        " ": Command(Nothing(), "Do nothing"),
    },
    example="+++!/n-?\\\n    \\   /",
)
