"""The two command tables: the manual's (`labyrinth`) and the Zig interpreter's."""

from collections.abc import Callable
from functools import partial
from typing import Any

from esokernel.plugin import DOWN, LEFT, RIGHT, UP, Command
from esokernel.plugin.stack import (
    Apply,
    Branch,
    ByHeading,
    Digit,
    Effect,
    Height,
    Jump,
    Nth,
    Pass,
    Quit,
    Quote,
    RandomInteger,
    Read,
    ReadCell,
    Shuffle,
    Sleep,
    Steer,
    SteerAtRandom,
    Write,
    WriteCell,
    add,
    character,
    decimal,
    equal,
    falling_mirror,
    greater,
    left,
    less,
    logical_not,
    modulo,
    multiply,
    quotient,
    remainder,
    right,
    rising_mirror,
    subtract,
)

from . import arrays, minotaurs
from .arithmetic import compare, decrement, elementwise, increment, negate
from .minotaurs import Turn, faster, forking, saving_timeline, slower, spawning, straight

Table = dict[str, Command[Any]]


def _each(function: Callable[..., int], pops: int = 1) -> Apply:
    """A function of integers, which works on arrays element by element."""
    return Apply(function, pops, arrays=partial(elementwise, function))


_BOTH: Table = {
    **{
        str(digit): Command(Digit(digit), "A digit of a number, pushed when the digits end")
        for digit in range(10)
    },
    '"': Command(Quote(as_array=True), "Start a string, or end it and push it"),
    ">": Command(Steer(RIGHT), "Head right at speed 1"),
    "<": Command(Steer(LEFT), "Head left at speed 1"),
    "^": Command(Steer(UP), "Head up at speed 1"),
    "v": Command(Steer(DOWN), "Head down at speed 1"),
    "{": Command(Steer(faster), "Speed up by 1"),
    "}": Command(Steer(slower), "Slow down by 1; at speed 1, turn back"),
    "J": Command(Jump(), "Skip a cell"),
    "j": Command(Jump(counted=True), "Pop n and move n more times"),
    "?": Command(Branch(falsey=Steer(right)), "Pop a; turn clockwise if it is 0 or empty"),
    "I": Command(Branch(falsey=Steer(left)), "Pop a; turn anticlockwise if it is 0 or empty"),
    ".": Command(Shuffle("a", "aa"), "Copy the top value"),
    ":": Command(Shuffle("ab", "aba"), "Copy the second value to the top"),
    ",": Command(Shuffle("a", ""), "Drop the top value"),
    ";": Command(Shuffle("ab", "b"), "Drop the second value"),
    "$": Command(Shuffle("ab", "ba"), "Swap the top two values"),
    "C": Command(Height(), "Push the stack's length"),
    "+": Command(_each(add, 2), "Pop a b; push a + b"),
    "_": Command(_each(subtract, 2), "Pop b, then a; push a - b"),
    "*": Command(_each(multiply, 2), "Pop a b; push a × b"),
    "l": Command(_each(less, 2), "Pop b, then a; push 1 if a < b, else 0"),
    "g": Command(_each(greater, 2), "Pop b, then a; push 1 if a > b, else 0"),
    "c": Command(_each(compare, 2), "Pop a b; push -1, 0 or 1 for a < b, a = b, a > b"),
    "X": Command(_each(increment), "Add 1 to the top value"),
    "x": Command(_each(decrement), "Subtract 1 from the top value"),
    "=": Command(Apply(equal, 2), "Pop a b; push 1 if they are equal, else 0"),
    "!": Command(Apply(logical_not), "Pop a; push 1 if it is 0 or empty, else 0"),
    "A": Command(Apply(arrays.to_characters), "Pop a code point; push it as a string"),
    "a": Command(Apply(arrays.first), "Pop a string; push its first code point"),
    "s": Command(Apply(arrays.to_array), "Pop an integer; push its decimal string"),
    "i": Command(Apply(arrays.to_integer), "Pop a string; push the integer that it starts with"),
    "L": Command(Apply(arrays.length), "Pop an array; push its length"),
    "G": Command(Apply(arrays.get_slice, 3), "Pop a i n; push n elements of a from index i"),
    "S": Command(
        Apply(arrays.set_slice, 4), "Pop a i n v; push a with v for n elements from index i"
    ),
    "p": Command(Write(character, arrays=arrays.as_text), "Pop and print as text"),
    "P": Command(Write(character, "\n", arrays.as_text), "Pop and print as text, then a newline"),
    "d": Command(Effect(minotaurs.dump, 0, "io"), "Print every minotaur's state"),
    "D": Command(
        Effect(minotaurs.dump_and_quit, 0, "io"), "Print every minotaur's state, then quit"
    ),
    "Q": Command(Quit(), "End this minotaur, with status 0"),
    "q": Command(
        Effect(minotaurs.quit_with, 1, "halt", "shared"),
        "Pop n and end this minotaur, with status n",
    ),
    "z": Command(Sleep(counted=True), "Pop n and sleep for n rounds"),
}


def _lines(parent: Turn, child: Turn) -> Table:
    fork = f"Across it: fork, the parent turning {parent.__name__} and the child {child.__name__}"
    return {
        "-": Command(ByHeading(vertical=forking(parent, child)), f"Along it: nothing. {fork}"),
        "|": Command(ByHeading(sideways=forking(parent, child)), f"Along it: nothing. {fork}"),
    }


_DIVIDE = Command(_each(quotient, 2), "Pop b, then a; push a ÷ b, rounded toward zero")
_SKIP_IF_FALSEY = Command(Branch(falsey=Jump()), "Pop a; skip a cell if it is 0 or empty")
_JUMP_IF_FALSEY = Command(
    Branch(falsey=Jump(counted=True)), "Pop a n; move n more times if a is 0 or empty"
)
_SPAWN_LEFT = Command(spawning(left), "Spawn a child turned left")
_SPAWN_RIGHT = Command(spawning(right), "Spawn a child turned right")

MANUAL: Table = {
    **_BOTH,
    **_lines(parent=left, child=right),
    " ": Command(Pass(), "Do nothing"),
    "n": Command(Write(decimal, arrays=arrays.as_integer), "Pop and print in decimal"),
    "N": Command(
        Write(decimal, "\n", arrays.as_integer), "Pop and print in decimal, then a newline"
    ),
    "#": Command(Nth(top=1), "Pop n; copy the nth value, where the top is 1"),
    "@": Command(Nth(top=1, drops=True), "Pop n; drop the nth value, where the top is 1"),
    **dict.fromkeys(
        "Tt",
        Command(
            Branch(falsey=Nth(drops=True, depth=1)),
            "Pop a; if it is 0 or empty, drop the top value too",
        ),
    ),
    "/": _DIVIDE,
    "%": Command(
        _each(remainder, 2),
        "Pop b, then a; push the remainder of a ÷ b, with the sign of a",
    ),
    "K": _SKIP_IF_FALSEY,
    "k": _JUMP_IF_FALSEY,
    "H": _SPAWN_LEFT,
    "h": _SPAWN_RIGHT,
    **dict.fromkeys("Rr", Command(RandomInteger(31), "Push a random integer, 0 to 2^31 - 1")),
    "U": Command(Read(arrays.read_line), "Read a line and push it as a string"),
}

ZIG: Table = {
    **_BOTH,
    **_lines(parent=right, child=left),
    "n": Command(Write(decimal, arrays=arrays.as_elements), "Pop and print in decimal"),
    "N": Command(
        Write(decimal, "\n", arrays.as_elements), "Pop and print in decimal, then a newline"
    ),
    "@": Command(Nth(top=0), "Pop n; copy the nth value, where the top is 0"),
    "'": Command(Nth(top=0, drops=True), "Pop n; drop the nth value, where the top is 0"),
    "T": Command(
        Branch(falsey=Nth(drops=True, depth=1), truthy=Nth(drops=True, depth=2)),
        "Pop a; drop the top value if a is 0 or empty, else the second one",
    ),
    "%": _DIVIDE,
    "m": Command(
        _each(modulo, 2),
        "Pop b, then a; push the remainder of a ÷ b, with the sign of b",
    ),
    "H": _SKIP_IF_FALSEY,
    "K": Command(Branch(truthy=Jump()), "Pop a; skip a cell unless it is 0 or empty"),
    "h": _JUMP_IF_FALSEY,
    "k": Command(
        Branch(truthy=Jump(counted=True)), "Pop a n; move n more times unless a is 0 or empty"
    ),
    "O": _SPAWN_LEFT,
    "o": _SPAWN_RIGHT,
    "r": Command(RandomInteger(63, arrays.VALUES.lowest), "Push a random integer"),
    "R": Command(SteerAtRandom(), "Head in a random direction at speed 1"),
    "/": Command(Steer(rising_mirror), "A mirror that turns right into up"),
    "\\": Command(Steer(falling_mirror), "A mirror that turns right into down"),
    "Z": Command(Sleep(), "Sleep for one round"),
    "U": Command(Effect(minotaurs.push_colour, scope="own"), "Push the colour"),
    "u": Command(Effect(minotaurs.set_colour, 1, scope="own"), "Pop n and set the colour to it"),
    "~": Command(_each(negate), "Negate the top value"),
    "(": Command(Apply(arrays.head), "Pop an array; push its first element"),
    ")": Command(Apply(arrays.tail), "Pop an array; push all but its first element"),
    "&": Command(Apply(arrays.join, 2), "Pop a b; push them joined"),
    "B": Command(saving_timeline(left), "Save a timeline turned left, and push its number"),
    "b": Command(saving_timeline(right), "Save a timeline turned right, and push its number"),
    "V": Command(saving_timeline(straight), "Save a timeline, and push its number"),
    "t": Command(
        Effect(minotaurs.travel, 2, "branch", "shared"), "Pop v n; spawn timeline n with v pushed"
    ),
    "`": Command(
        Effect(minotaurs.travel_and_quit, 2, "branch", "shared"),
        "Pop v n; spawn timeline n with v pushed, then quit",
    ),
    "E": Command(ReadCell(y_first=True), "Pop y x; push that cell's code point"),
    "e": Command(WriteCell(y_first=True), "Pop v y x; write v to that cell"),
    "f": Command(
        Effect(minotaurs.foreign_call, 1, "io"),
        "Pop n. 0: push the file's name. 1: print the grid. 2: print every minotaur's state",
    ),
}
