"""Programs with their expected results. tests/languages/cases/README.md describes the format."""

import json
from pathlib import Path

from programs import Program

OWN = Path(__file__).parents[1] / "languages" / "cases"
# Other people's programs, which are run where they lie, beside the project or a folder above it.
_PLACES = (folder / "shared" / "published" for folder in Path(__file__).parents)
PUBLISHED = next((place for place in _PLACES if place.exists()), None)


def read_cases(path):
    cases = {}
    for number, line in enumerate(path.read_text("utf-8").rstrip("\n").split("\n"), 1):
        case = cases[f"{path.stem}:{number}"] = json.loads(line)
        if "file" in case:
            case["source"] = (path.parent / case["file"]).read_text("utf-8")
    return cases


CASES = {
    name: case for path in sorted(OWN.glob("*.jsonl")) for name, case in read_cases(path).items()
}
PUBLISHED_CASES = read_cases(PUBLISHED / "cases.jsonl") if PUBLISHED else {}


def program_of(case):
    return Program(case["lang"], case["source"], case.get("input", ""), tuple(case.get("args", ())))
