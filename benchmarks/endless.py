"""Programs that neither halt nor repeat within a billion steps, unless a limit stops them."""

from typing import NamedTuple


class Endless(NamedTuple):
    name: str
    lang: str
    source: str


def _rows(*rows: str) -> str:
    return "\n".join(rows)


ODOMETER = Endless(
    "an Eso2D odometer",
    "eso2d",
    _rows(
        ">,`v",
        "^  <",
        "  >},`{v",
        "^      <",
        "     >},`{{v",
        "^          <",
        "        >},{{{v",
        "^             <",
    ),
)
CHANCE = Endless("an Eso2D random walk", "eso2d", _rows("?,,", ",_0", ",0_"))
COUNTER = Endless("a Labyrinth counter", "labyrinth", _rows("0>X.7%,v", " ^     <"))
GROWING_STACK = Endless("a growing stack", "labyrinth", _rows("0>X.v", " ^  <"))
HERD = Endless(
    "16 counting minotaurs",
    "labyrinth-zig",
    _rows("16>x.X?-o-v", "  ^---QJ|J<", "        >X.7m,v", "        ^-----<"),
)
VAST_ARRAY = Endless(
    "an array of two million",
    "labyrinth-zig",
    _rows('"11"' + ".&" * 20 + ">Xv", "-" * 44 + "^-<"),
)
REWRITER = Endless("a rewritten Befunge loop", "befunge93", "1+:9%68*+99+0p")
LARGE_DIVISIONS = Endless(
    "large divisions in ><>", "fish", _rows("f" + ":*" * 15 + "v", " " * 31 + ">1+:::*$%~")
)
