"""Programs with their expected results. tests/cases/README.md describes the format."""

import json
from pathlib import Path

import pytest
from programs import DIALECTS, Program

from esokernel.dialects.registry import find_dialect
from esokernel.engine.dialect import COMPILE_AFTER
from esokernel.engine.run import execute

OWN = Path(__file__).parent / "cases"
# Other people's programs, which are run where they lie beside the project.
PUBLISHED = Path(__file__).parents[2] / "shared" / "published" / "cases.jsonl"
WAYS = {"stepper": None, "compiled": 0, "default": COMPILE_AFTER}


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
EVERY_CASE = CASES | (read_cases(PUBLISHED) if PUBLISHED.exists() else {})


def program_of(case):
    return Program(case["lang"], case["source"], case.get("input", ""), tuple(case.get("args", ())))


def check(case, way):
    run = execute(program_of(case).job(WAYS[way], steps=case.get("max_steps")))
    error = run.ending.error
    found = {
        "status": run.ending.status,
        "output": run.output,
        "steps": run.machine.steps,
        "exit_code": run.machine.exit_code,
        "at": error and [error.line, error.column],
    }
    defaults = {"exit_code": 0} if case["status"] == "halted" else {}
    expected = defaults | {key: case[key] for key in found if key in case}
    assert {key: found[key] for key in expected} == expected, f"on the {way} path"


@pytest.mark.parametrize("name", CASES)
def test_case(name):
    for way in WAYS:
        check(CASES[name], way)


@pytest.mark.skipif(not PUBLISHED.exists(), reason="the published programs are not here")
@pytest.mark.parametrize("way", WAYS)
def test_published_programs(way):
    for case in read_cases(PUBLISHED).values():
        check(case, way)


@pytest.mark.parametrize("name", [name for name, case in EVERY_CASE.items() if "period" in case])
def test_a_case_with_a_period_is_proven_to_loop(name):
    case = EVERY_CASE[name]
    for way in WAYS.values():
        ending = execute(program_of(case).job(way, detect_loops=True)).ending
        assert (ending.status, ending.loop.period) == ("looping", case["period"])


@pytest.mark.parametrize("lang", DIALECTS)
def test_loop_proof_leaves_a_case_that_ends_alone(lang):
    for case in CASES.values():
        if case["lang"] == lang and case["status"] != "limit":
            run = execute(program_of(case).job(0, detect_loops=True))
            assert (run.ending.status, run.output) == (case["status"], case["output"])


def commands_executed(case):
    """Of the steps that succeed, less the text inside Labyrinth's strings."""
    machine = program_of(case).job(None).start()
    for _ in range(case["steps"]):
        in_string = {lane.owner for lane in machine.lanes(100) if lane.literal.startswith('"')}
        for cursor in machine.cursors(100):
            if not cursor.asleep and cursor not in in_string:
                yield machine.cell(*cursor.place)
        machine.step()


@pytest.mark.parametrize("lang", DIALECTS)
def test_the_cases_execute_every_command(lang):
    missing = set(find_dialect(lang).commands)
    for case in CASES.values():
        if missing and case["lang"] == lang:
            missing -= set(commands_executed(case))
    assert not missing
