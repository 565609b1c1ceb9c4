"""The files of `static`, as a picture carries them.

Pictures that earlier releases saved bring their own style sheets to the same page, so a class name
in player.css must never change its meaning.
"""

import json
from functools import cache
from pathlib import Path

_MODULES = "dom", "run", "cursors", "memory", "output", "controls", "player"


@cache
def static_file(name: str) -> str:
    return (Path(__file__).with_name("static") / name).read_text(encoding="utf-8")


@cache
def player_script() -> str:
    """The player's modules as one classic script. It is minified, since every picture has it."""
    from rjsmin import jsmin

    lines = [line for name in _MODULES for line in static_file(f"{name}.js").splitlines()]
    joined = (line.removeprefix("export ") for line in lines if not line.startswith("import "))
    start = f"startPlayers({json.dumps(static_file('player.css'))})"
    return str(jsmin("\n".join(["{", *joined, start, "}"])))
