"""Random programs that really loop, branch and fork, and a way to see all that a run did.

Each generator takes a random.Random, so one number stands for a whole program.
"""

import random
from contextlib import contextmanager
from dataclasses import dataclass
from unittest.mock import patch

import labyrinth_programs
import self_modifying_programs
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from esokernel.engine.console import Input
from esokernel.engine.heat import moves_within
from esokernel.engine.limits import Limits
from esokernel.engine.memory import Memory
from esokernel.engine.run import Job
from esokernel.engine.source import Source
from esokernel.languages.registry import built_in, find_dialect

DIALECTS = [dialect.name for dialect in built_in()]
GRID_DIALECTS = [name for name in DIALECTS if name not in ("plusorminus", "plusorminus-original")]
EVERYWHERE = range(-(2**70), 2**70)


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


@dataclass(frozen=True)
class Program:
    lang: object  # a dialect, or its name
    source: str
    input: str = ""
    args: tuple = ()
    seed: int = 0
    memory: Memory | None = None

    def job(self, compile_after, steps=None, output=None, detect_loops=False):
        return Job(
            find_dialect(self.lang) if isinstance(self.lang, str) else self.lang,
            Source.from_text(self.source),
            Input(self.input),
            self.args,
            self.seed,
            self.memory or Memory(),
            Limits(steps=steps, seconds=None, output=output),
            detect_loops,
            compile_after,
        )


def moves(heat):
    return moves_within(heat, EVERYWHERE, EVERYWHERE)


def state(machine):
    """All that a user can see of a machine, by the picture, the debugger or a result."""
    return {
        "steps": machine.steps,
        "exit_code": machine.exit_code,
        "memory": machine.memory(),
        "cursors": machine.cursors(100),
        "memory rows": machine.memory_rows(100),
        "console": (machine.console.position, machine.console.draws, machine.console.printed),
        "heat": moves(machine.heat()),
        "quoted": moves((each, count) for each, count in machine.heat() if each.quoted),
        "written": dict(machine.written_cells()),
        "note": machine.note,
    }


def outcome(run):
    return {"ending": run.ending, "output": run.output, **state(run.machine)}


@contextmanager
def small_memory(values=2_000):
    """Shrink the fixed limits, so that short runs reach them and no herd slows a test."""
    tape = patch("esokernel.machines.tape.stepper.MAX_TAPE_CELLS", values)
    with tape, labyrinth_programs.small_labyrinth(values):
        yield


def programs(lang):
    return st.integers(0, 2**32).map(lambda number: program(lang, random.Random(number)))


def program(lang, chance):
    source = chance.choice(_GENERATORS[lang])(lang, chance)
    if source and chance.random() < 0.25:
        at = chance.randrange(len(source))
        stray = chance.choice([*find_dialect(lang).commands, "é"])
        source = source[:at] + stray + source[at + 1 :]
    lines = chance.choices(["", "7", "-3", "200", "maze", "é€"], k=chance.choice([0, 3, 60, 400]))
    args = chance.choices(["5", "0", "-12", "ab"], k=chance.choice([0, 0, 1, 4]))
    kept = Memory(tape=(3, 0, 200, 7), pointer=chance.randrange(4), stack=(9, (104, 105), 4, 2))
    if lang in (*self_modifying_programs.BEFUNGES, "fish"):
        kept = Memory(stack=(9, -104, 4, 2))
    return Program(
        lang,
        source,
        "".join(f"{line}\n" for line in lines),
        tuple(args),
        chance.randrange(100),
        kept if chance.random() < 0.25 else None,
    )


def _text(chance, alphabet, most, fewest=0):
    return "".join(chance.choices(alphabet, k=chance.randint(fewest, most)))


def _prose(lang, chance):
    return _text(chance, "+" * chance.choice([1, 5, 80]) + "-" + chance.choice(["", "\n é"]), 1000)


def _soup(lang, chance):
    """A few of the dialect's commands, scattered over a grid."""
    commands = [*find_dialect(lang).commands]
    alphabet = [*chance.choices(commands, k=chance.randint(4, 20)), *"<>^"]
    width, height = chance.randint(1, 12), chance.randint(1, 7)
    rows = [_text(chance, alphabet, width, width) for _ in range(height)]
    if lang == "eso2d" and chance.random() < 0.4:
        rows.append("." * 40)  # which pads the others with long blanks
    return "\n".join(rows)


def _snake(lang, chance):
    """PlusOrMinus 2's rows in turn, either way, and then back up the left edge or off the grid."""
    width, rows = chance.choice([3, 11, 12, 15, 16, 17, 40, 300]), []
    for _ in range(chance.randint(1, 3)):
        rows.append(f"^>{_text(chance, '+++++++-', width, width)}V")
        rows.append(f"^V{_text(chance, '+++++++-', width, width)}<")
    rows[0] = ">" + rows[0][1:]
    rows[-1] = chance.choice(["^|", "^|", "^<", "++"]) + rows[-1][2:]
    if chance.random() < 0.3:
        rows.append(f">>{_text(chance, '++++-', width + 1, width + 1)}")
    return "\n".join(rows)


def nested_loops(code):
    """Lay out Eso2D commands in a row, repeating each [bracketed] part until its cell is 0."""
    rows, opened = [{}], []

    def put(text):
        rows[0].update(enumerate(text, len(rows[0])))
        return len(rows[0]) - len(text)

    for command in code:
        if command == "[":
            opened.append([put(">`"), 1])
        elif command == "]":
            (top, row), end = opened.pop(), put("v>")
            rows += [{} for _ in range(row + 2 - len(rows))]
            rows[row].update({top + 1: ">", end + 1: "^"})
            rows[row + 1].update({top: "^", end: "<"})
            for outer in opened:
                outer[1] = max(outer[1], row + 2)
        else:
            put(command)
    return "\n".join(
        "".join(row.get(at, " ") for at in range(max(row, default=0) + 1)) for row in rows
    )


def nest(lang, chance, extra=""):
    """Eso2D loops within loops. `extra` has more commands to put in them."""
    idioms = ["[_]", "[_},{]", "[_}0},{{]", "[__},{]", "[,}_{]", "[}]", "[{]", "[_}]", "[_*]"]
    idioms += ["[},]", "[}},{]", "[,{0}}}_]", "[{_]", "[}},{{{]", ",[},},]", "[_]," * 30]
    plain = ",,,__0012345}}}{{" + (extra * 2 or chance.choice(["", "#*", "#*&$:", "&$:", "#"]))
    idioms += [f"[_}}{command}{{]" for command in extra or "&$:"]

    def block(depth):
        parts = []
        for _ in range(chance.randint(1, 4)):
            kind = chance.random()
            if kind < 0.3 and depth < 3:
                reach = chance.randint(0, 2)
                parts.append(f"{_text(chance, ',0', 3)}[_{'}' * reach}{block(depth + 1)}")
                parts.append("{" * reach + "]")
            elif kind < 0.6:
                parts.append(_text(chance, ",01", 2) + chance.choice(idioms))
            elif kind < 0.7:
                parts.append(chance.choice("=O") + chance.choice(",_0#"))
            elif kind < 0.8:
                parts.append(_text(chance, ",_0 #", 30))
            else:
                parts.append(_text(chance, plain, 5))
        return "".join(parts)

    return nested_loops(f"}}}}}}0[{block(1)}]{block(0)}{chance.choice('@@ ?')}")


def hot_loop(lang, chance, commands=",_012345#*&$:=O "):
    """Fifty laps of a few commands, on a cell of their own."""
    return nested_loops(f"}}}}}}1[_}}{_text(chance, commands, 6, 1)} {{]@")


def _shuttle(lang, chance):
    """An Eso2D cursor that goes to and fro between two turns."""
    return f"OX{_text(chance, ',_012345*}{=~?`O', 8)}X\n{_text(chance, 'X~ ', 11)}"


def _plunge_rows(lang, chance):
    alphabet = ")))((." + chance.choice(["", ":", "#~:", ";#:", "?#~", "?:?"])
    ends = ["~<v", "~<v", "#<v", "#v", "~^v", "v", "~v", "#x", "#>v<"]
    rows = [
        _text(chance, alphabet, chance.choice([4, 40])) + chance.choice(ends)
        for _ in range(chance.randint(1, 5))
    ]
    return chance.choice(" \n").join(rows)


_GENERATORS = {
    "plusorminus": [_prose],
    "plusorminus-original": [_prose],
    "plusorminus2": [_soup, _snake, _snake],
    "eso2d": [_soup, _shuttle, hot_loop, nest, nest, nest],
    "plunge": [_soup, _plunge_rows, _plunge_rows],
    "labyrinth": [_soup, *[labyrinth_programs.source] * 5],
    "labyrinth-zig": [_soup, *[labyrinth_programs.source] * 5],
    **{lang: [self_modifying_programs.source] for lang in ("befunge93", "befunge93-wide", "fish")},
}
