"""Every magic, with its help."""

from typing import NamedTuple


class Manual(NamedTuple):
    usage: str
    help: str
    words: tuple[str, ...] = ()  # that Tab can complete


MAGICS = {
    "lang": Manual("%lang NAME", "Choose the dialect. Alone, it lists them"),
    "state": Manual(
        "%state keep|fresh|reset",
        "Start each program from the kept memory, or afresh; or empty the kept memory",
        ("keep", "fresh", "reset"),
    ),
    "view": Manual(
        "%view full|grid|none",
        "Show the whole picture of a run, its grid alone, or nothing",
        ("full", "grid", "none"),
    ),
    "limit": Manual(
        "%limit steps=N seconds=N output=N",
        "Set any of the limits; none in place of N lifts one",
        ("steps=", "seconds=", "output="),
    ),
    "seed": Manual("%seed N|none", "Make random programs repeatable", ("none",)),
    "input": Manual("%input TEXT", "Give the program a line of input; repeat it for more lines"),
    "args": Manual("%args A B", "Give Labyrinth its arguments, quoted as in a shell"),
    "trace": Manual("%trace FROM:TO", "Show these steps in the trace and the player"),
    "debug": Manual("%debug", "Open the program in the debugger"),
    "name": Manual("%name NAME", "Keep the program under a name, for %check"),
    "check": Manual("%check [NAME] OPTIONS", "Test the named program, or else this cell's"),
    "generate": Manual("%generate TEXT", "Write a program that prints TEXT into the next cell"),
    "run": Manual("%run FILE [ARG ...]", "Run a program file"),
    "load": Manual("%load FILE", "Put a program file into this cell"),
    "writefile": Manual(
        "%%writefile [-a] FILE", "Write the rest of the cell to a file; -a appends", ("-a",)
    ),
    "help": Manual("%help [TOPIC]", "List the magics, or explain one of them or a dialect"),
}
SETTINGS = ("lang", "state", "view", "limit", "seed")
