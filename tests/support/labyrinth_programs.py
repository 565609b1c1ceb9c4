"""Random Labyrinth programs that really loop, branch and fork.

Each generator takes a random.Random, so one number stands for a whole program.
"""

from contextlib import contextmanager
from unittest.mock import patch

ZIG = "labyrinth-zig"
LABYRINTHS = ["labyrinth", ZIG]


def source(lang, chance):
    return chance.choice([_rings, _rings, _herd_of_rings, hot_loop, hot_herd])(lang, chance)


@contextmanager
def small_labyrinth(values):
    """Shrink the fixed limits, so that short runs reach them and no herd slows a test."""
    stepper = "esokernel.machines.stack.stepper"
    with patch(f"{stepper}.MAX_VALUES", values), patch(f"{stepper}.MAX_CURSORS", 8):
        yield


def ring(prelude, body):
    """A loop with no way out."""
    return f"{prelude}>{body}v\n{' ' * len(prelude)}^{'-' * len(body)}<"


# Phrases that seldom fail. Each replaces the top value, of either type, and the lap's number lies
# beneath that. They are in the manual's letters.
_SAFE = """
    X x i97% i:+ i:_ i99%:* i7/ i:3_.!+/ i:3_.!+% ! := :l :g i:c s sL sa i90%A :A, s1+ s.+3/
    ,. ,.s ,"maze" ,"" ,"7x"i ,0-7_ ,0-1_A s0-2G s0-1"é"S s0-2-9S s.L.2/$G s0-9G0-0-0-1_S
    :2%Ks :3%Ki :2%1kX :3%j-- 1I J- {-} C; $$ .; :$, .n .N "ok"p :sP 10p :3%z 2z r5%; U; d :5%Kd
    3h, 3H, 1234567890-, 65-:;, 1-2-3-4-5-6-7-8-9-++++++++,
"""
_SAFE_IN = {
    "labyrinth": "2#; :2%X#; 7-1@ 7-7-C2%X@, .1T, .0t R3%;",
    ZIG: """
        1@; :2m@; 7-0' 7-7-C2m', ::2mT :2mKX :2m1kx Z :u i~ i( >R "ab"&) "z"&0-9G 0f; 1f 2f 1-:E;
        :50+20-:e B3$t b3$t VX.?x1~$t VX.5hx1~$`,
    """,
}
_TO_ZIG = str.maketrans("%/KkhH", "m%HhoO")
# A cell, and a character to write there on each lap.
_REWRITES = [("X", ":2m32*88+"), ("X", ":20=32*88+"), ("1,", ":9m48+"), ('"a",', ":26m97+")]


def phrases(lang):
    shared = _SAFE.translate(_TO_ZIG).split() if lang == ZIG else [*_SAFE.split(), " "]
    return shared + _SAFE_IN[lang].split()


def counted_loop(lang, parts, laps, first="5-", ends="Q"):
    """The parts, run for so many laps. Children and the loop's own exit run into `ends`."""
    start = f">{laps}-{first}"
    body = "$x.?$" + "".join(parts) + "-"
    down, left, up = "\\/\\" if lang == ZIG and laps % 2 else "v<^"
    beside = [ends[index % len(ends)] for index in range(len(body))]
    above, below = (
        "".join(
            back if cell == "R" and lang == ZIG else end
            for cell, end in zip(body, beside, strict=True)
        )
        for back in "v^"
    )
    indent = " " * len(start)
    return "\n".join(
        [
            f"v{indent}{above}",
            f"{start}>{body}{down}",
            f"{indent}|{below}|",
            f"{indent}{up}{'-' * len(body)}{left}",
        ]
    )


def hot_loop(lang, chance, phrase="", top=0, left=0):
    laps, first = chance.randint(30, 99), chance.choice(["5-", '"12"', "0-1_"])
    parts = [phrase, *chance.choices(phrases(lang), k=chance.randint(1, 5))]
    if lang == ZIG and chance.random() < 0.25:
        cells, character = chance.choice(_REWRITES)
        column = left + len(f">{laps}-{first}>$x.?$") + cells.startswith('"')
        parts = [cells, *parts, f"{character}{top + 1}-{column}e"]
    return counted_loop(lang, parts, laps, first, chance.choice(["Q", "Q", "q", "D", "QQ-"]))


def hot_herd(lang, chance):
    return _herd(lang, chance, hot_loop(lang, chance, top=2, left=8))


def _herd_of_rings(lang, chance):
    return _herd(lang, chance, _rings(lang, chance))


def _herd(lang, chance, program):
    """A parent that counts down, spawning on each lap a child that runs the program."""
    spawn = "o" if lang == ZIG else "h"
    parent = [f"{chance.randint(2, 6)}>x.X?-{spawn}-v", " ^---QJ|J<"]
    first, *others = program.split("\n")
    return "\n".join([*parent, " " * 7 + ">" + first, *(" " * 8 + row for row in others)])


# Riskier phrases, with how each changes the height of the stack.
_ARITHMETIC = {
    **dict.fromkeys(["X", "x", "$", "X", "x", "3+", "2*", "7_", "i", "a", "-", "J-", "1j-"], 0),
    **dict.fromkeys([".", ":", "C", "5-", "12-", "0-", "2147483648-", "4611686018427387900-"], 1),
    **dict.fromkeys(["+", "_", "*", "l", "g", "c", "=", ",", ";"], -1),
    **dict.fromkeys(["!", ".*", "{-}-"], 0),
}
_STRINGS = {'"ab"': 1, '""': 1, "s": 0, "L": 0, "A": 0, '"ok"p': 0, "sL": 0, "0-1G": 0, "s1+i": 0}
_EFFECTS = {".n": 0, ".N": 0, "n": -1, "65p": 0, "3z": 0, "40z": 0, "r": 1, "d": 0, "U": 1, "p": -1}
_CORNERS = {
    **dict.fromkeys(['"ab".,,', '"ab"$.+$,', '""!,', '"a"?', "55296p", ".p", "0-1_p", "-" * 20], 0),
    **dict.fromkeys(["4611686018427387904", "4611686018427387903X", '"', "0" * 25 + "7-"], 1),
}
_OWN_PHRASES = {
    "labyrinth": {"3/": 0, "5%": 0, "/": -1, "%": -1, "3#": 1, "2@": -1, ".3%X#": 1, ".2%KX": 0},
    "labyrinth-zig": {"3%": 0, "5m": 0, "%": -1, "m": -1, "2@": 1, "1'": -1, ".3m@": 1, "~": 0},
}
_RARE_PHRASES = {
    "labyrinth": {
        ".T": 0,
        ".1kX": 0,
        ".2%j--": 0,
        ".2%Kx": 0,
        "Cx@": -1,
        "C#": 1,
        "19#": 1,
        "0/": 0,
        ".2%KX.3%Kx" * 6: 0,
        '"a":2%X#;': 1,
    },
    "labyrinth-zig": {
        **dict.fromkeys([".1kX", ".2mHX", ".2mj--", "Z", ".u", "V,", ".&", "1f", ")"], 0),
        **dict.fromkeys(["88-0-9e", "120-0-9e", ".7m65+9-0e"], 0),
        **dict.fromkeys(["0-3E", "Cx@"], 1),
        ".T": -1,
    },
}


def _rings(lang, chance):
    """Labyrinth loops, each above the next. A turn or a child goes round early or drops down."""
    phrases = _ARITHMETIC | _OWN_PHRASES[lang]
    for extra in _STRINGS, _EFFECTS, _CORNERS, _RARE_PHRASES[lang]:
        if chance.random() < 0.3:
            phrases |= extra
    remainder, spawn_if_falsey = ("%", "!Kh") if lang == "labyrinth" else ("m", "Ko")
    rows, indent = [], 0
    for level in range(chance.randint(1, 3)):
        numbers = chance.choices([0, 1, 2, 7, 30, 90], k=chance.randint(0, 2) if level else 5)
        top = ">" * indent + "".join(f"{number}-" for number in numbers)
        row, below, growth = top + ">", " " * len(top) + "^", 0
        for _ in range(chance.randint(1, 7)):
            if chance.random() < 0.3:
                test = chance.choice([f"X.7{remainder}", "x.", "X.60l", ":", "C9l", "C3g"])
                row += test + chance.choice(["?", "?", "?", spawn_if_falsey])
                below = below.ljust(len(row) - 1, "<") + chance.choice(["|J", "|J", "<<"])
                row += "-"
            else:
                phrase = chance.choice([*phrases])
                row, growth = row + phrase, growth + phrases[phrase]
        if chance.random() < 0.5:
            row += "X.7" + remainder + "?-"
            below = below.ljust(len(row) - 2, "<") + "|J"
        if chance.random() < 0.75:
            row += chance.choice(",+;") * growth + chance.choice([".", "1-"]) * -growth
        rows += [row + "v", below.ljust(len(row) + 1, "<")]
        indent = len(row)
    if chance.random() < 0.35:  # all inside one outer loop
        return "\n".join([">" + rows[0], *("^" + row for row in [*rows[1:], "<" * (indent + 1)])])
    return "\n".join([*rows, ">" * indent + chance.choice(["Q", "NQ", "D", "3q", "V0$`Q", "Q"])])
