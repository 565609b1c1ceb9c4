"""><>, pronounced "fish", as Harpyon's `fish.py` runs it.

The machine's stack is the top one. The cursor's variables hold its register, and each stack below
it with its own register.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from esokernel.plugin import DOWN, LEFT, RIGHT, UP, Command, Fault, stack

from .advice import HOW_TO_PRINT, RULES
from .generator import generate

_NUMBERS = stack.LargeNumbers()
_NO_STACK = (), None  # shared, so that millions of empty stacks take little memory


def _top_to_bottom(cursor: stack.StackCursor) -> None:
    cursor.stack.insert(0, cursor.stack.pop())


def _bottom_to_top(cursor: stack.StackCursor) -> None:
    cursor.stack.append(cursor.stack.pop(0))


def _reverse(cursor: stack.StackCursor) -> None:
    cursor.stack.reverse()


def _open_stack(cursor: stack.StackCursor, count: Any) -> None:
    if _NUMBERS.integer(count) < 0:
        raise Fault("a new stack cannot take a negative number of values.")
    values, variables = cursor.stack, cursor.variables
    staying = max(0, len(values) - count)
    lower = tuple(values[:staying]), variables["register"]
    variables["below"].append(_NO_STACK if lower == _NO_STACK else lower)
    variables["register"] = None
    del values[:staying]


def _close_stack(cursor: stack.StackCursor) -> int:
    values, variables = cursor.stack, cursor.variables
    freed = 0 if variables["register"] is None else stack.total_weight([variables["register"]])
    if variables["below"]:
        values[:0], variables["register"] = variables["below"].pop()
        return freed + 1  # a stack itself counts as a value
    freed += stack.total_weight(values)
    values[:], variables["register"] = _NO_STACK
    return freed


def _register_and_lower_stacks(
    cursor: stack.StackCursor,
) -> Iterator[tuple[str, str, Sequence[Any]]]:
    if cursor.variables["register"] is not None:
        yield "register", "register", [cursor.variables["register"]]
    for depth, (values, register) in enumerate(reversed(cursor.variables["below"]), 1):
        yield "stack", f"{depth} below", values
        if register is not None:
            yield "register", f"register {depth} below", [register]


def _read_character(console: Any) -> int:
    character = console.read_character()
    return -1 if character is None else ord(character)


def _steer(turn: Any, help: str) -> Command[Any]:
    return Command(stack.Steer(turn), help)


def _compute(function: Any, result: str) -> Command[Any]:
    return Command(stack.Apply(function, 2), f"Pop b, then a; push {result}")


_COMMANDS: dict[str, Command[Any]] = {
    **{str(digit): Command(stack.Push(digit), "Push this digit") for digit in range(10)},
    **{f"{n:x}": Command(stack.Push(n), f"Push {n}") for n in range(10, 16)},
    **dict.fromkeys(
        "\"'", Command(stack.Quote(), "Start or end a string, whose cells each push their number")
    ),
    ">": _steer(RIGHT, "Head right"),
    "<": _steer(LEFT, "Head left"),
    "^": _steer(UP, "Head up"),
    "v": _steer(DOWN, "Head down"),
    "/": _steer(stack.rising_mirror, "A mirror that turns right into up"),
    "\\": _steer(stack.falling_mirror, "A mirror that turns right into down"),
    "#": _steer(stack.back, "Turn back"),
    "|": Command(stack.ByHeading(sideways=stack.Steer(stack.back)), "Turn back if moving sideways"),
    "_": Command(
        stack.ByHeading(vertical=stack.Steer(stack.back)), "Turn back if moving up or down"
    ),
    "x": Command(stack.SteerAtRandom(), "Head in a random direction"),
    "!": Command(stack.Jump(), "Skip a cell"),
    "?": Command(stack.Branch(falsey=stack.Jump()), "Pop a; skip a cell if it is 0"),
    ".": Command(stack.Teleport(), "Pop y, then x; jump to that cell, and go on from the next"),
    "+": _compute(stack.add, "a + b"),
    "-": _compute(stack.subtract, "a - b"),
    "*": _compute(stack.multiply, "a × b"),
    ",": _compute(stack.divide, "a ÷ b, with its fraction"),
    "%": _compute(stack.modulo, "the remainder of a ÷ b, with the sign of b"),
    "=": _compute(stack.equal, "1 if a = b, else 0"),
    "(": _compute(stack.less, "1 if a < b, else 0"),
    ")": _compute(stack.greater, "1 if a > b, else 0"),
    ":": Command(stack.Shuffle("a", "aa"), "Copy the top value"),
    "~": Command(stack.Shuffle("a", ""), "Drop the top value"),
    "$": Command(stack.Shuffle("ab", "ba"), "Swap the top two values"),
    "@": Command(stack.Shuffle("abc", "cab"), "Move the top value beneath the next two"),
    "}": Command(stack.Rearrange(_top_to_bottom, needs=1), "Move the top value to the bottom"),
    "{": Command(stack.Rearrange(_bottom_to_top, needs=1), "Move the bottom value to the top"),
    "r": Command(stack.Rearrange(_reverse), "Reverse the stack"),
    "l": Command(stack.Height(), "Push the stack's length"),
    "[": Command(stack.Rearrange(_open_stack, 1, adds=1), "Pop n; move n values to a new stack"),
    "]": Command(stack.Rearrange(_close_stack), "Put this stack's values on the one below"),
    "&": Command(
        stack.Register("register"), "Pop into the register; if it is full, push its value"
    ),
    "g": Command(stack.ReadCell(), "Pop y, then x; push the number in that cell"),
    "p": Command(stack.WriteCell(), "Pop y, then x, then v; store v in that cell"),
    "o": Command(stack.Write(stack.character), "Pop and print as a character"),
    "n": Command(stack.Write(stack.decimal), "Pop and print as a number"),
    "i": Command(stack.Read(_read_character), "Read a character and push it, or -1 at the end"),
    ";": Command(stack.Quit(), "Halt"),
    " ": Command(stack.Pass(), "Do nothing"),
}

FISH = stack.StackDialect(
    name="fish",
    title="><>",
    summary="Stacks of large numbers and fractions, on rows that wrap. Its name is said as 'fish'",
    aliases=("><>",),
    extensions=(".fish",),
    commands=_COMMANDS,
    playfield=stack.WrappingRows,
    numbers=_NUMBERS,
    variables={"register": None, "below": []},
    more_rows=_register_and_lower_stacks,
    skips_shebang=True,
    advice=RULES,
    how_to_print=HOW_TO_PRINT,
    generate=generate,
    example='3>:n1-:?v"!oG"ooo;\n ^      <',
)
