"""Long-running programs, and what each must print."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path

_FEWEST_CASE_STEPS = 10_000  # a shorter case is over before a clock can tell


@dataclass(frozen=True)
class Workload:
    path: Path
    lang: str
    steps: int
    output_sha256: str


def digest(output: str) -> str:
    return hashlib.sha256(output.encode()).hexdigest()


def load(folder: Path) -> list[Workload]:
    """What the folder's index.json lists, or else the long programs among its cases.jsonl."""
    index, cases = folder / "index.json", folder / "cases.jsonl"
    if index.exists() or not cases.exists():
        return [
            Workload(folder / name, entry["lang"], entry["steps"], entry["output_sha256"])
            for name, entry in json.loads(index.read_text("utf-8")).items()
        ]
    return [
        Workload(folder / case["file"], case["lang"], case["steps"], digest(case["output"]))
        for case in map(json.loads, cases.read_bytes().splitlines())
        if "file" in case
        and case["status"] == "halted"
        and case["steps"] >= _FEWEST_CASE_STEPS
        and not (case.get("input") or case.get("args"))
    ]
