"""Long-running programs, and what each must print.

A folder's index.json has an entry for each, under its file's name:

    lang, steps, output_sha256        how it must run
    file                              where several entries share one
    args, seed                        the seed is 0 if none is given
    input, input_repeat, input_last   a text, so many times, and then another
    input_lines                       or else the numbers from 1 to this, one to a line
    random                            a peer's output will differ
    plain                             race the interpreter in plain/, not the author's
"""

import hashlib
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

PROGRAMS = Path(__file__).parent / "programs"

_FEWEST_CASE_STEPS = 10_000  # a shorter case is over before a clock can tell


class Workload(NamedTuple):
    name: str
    path: Path
    lang: str
    steps: int = 0
    output_sha256: str = ""
    input: str = ""
    args: Sequence[str] = ()
    seed: int = 0
    random: bool = False
    plain: bool = False


def digest(output: str) -> str:
    return hashlib.sha256(output.encode()).hexdigest()


def load(folder: Path) -> list[Workload]:
    """What the folder's index.json lists, or else the long programs among its cases.jsonl."""
    index, cases = folder / "index.json", folder / "cases.jsonl"
    if index.exists() or not cases.exists():
        entries = json.loads(index.read_text("utf-8"))
        return [_workload(folder, name, entry) for name, entry in entries.items()]
    return [
        _workload(folder, Path(case["file"]).name, case | {"output_sha256": digest(case["output"])})
        for case in map(json.loads, cases.read_bytes().splitlines())
        if "file" in case and case["status"] == "halted" and case["steps"] >= _FEWEST_CASE_STEPS
    ]


def _workload(folder: Path, name: str, entry: dict[str, Any]) -> Workload:
    numbers = "".join(f"{number + 1}\n" for number in range(entry.get("input_lines", 0)))
    text = entry.get("input", "") * entry.get("input_repeat", 1)
    return Workload(
        name,
        folder / entry.get("file", name),
        entry["lang"],
        entry["steps"],
        entry["output_sha256"],
        numbers + text + entry.get("input_last", ""),
        [str(argument) for argument in entry.get("args", ())],
        **{key: entry[key] for key in ("seed", "random", "plain") if key in entry},
    )
