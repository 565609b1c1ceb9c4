"""Programs with their expected results. cases/README.md describes the format."""

import pytest
from cases import CASES, OWN, PUBLISHED, PUBLISHED_CASES, program_of, read_cases
from programs import DIALECTS

from esokernel.engine.dialect import COMPILE_AFTER
from esokernel.engine.run import execute
from esokernel.languages.registry import find_dialect

WAYS = {"stepper": None, "compiled": 0, "default": COMPILE_AFTER}
EVERY_CASE = CASES | PUBLISHED_CASES


def check(name, case, way):
    proving = way != "stepper" and case["status"] != "limit"  # which must leave such a case alone
    run = execute(program_of(case).job(WAYS[way], case.get("max_steps"), detect_loops=proving))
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
    assert {key: found[key] for key in expected} == expected, name


@pytest.mark.parametrize("way", ["stepper", "compiled"])
@pytest.mark.parametrize("file", sorted(path.stem for path in OWN.glob("*.jsonl")))
def test_cases(file, way):
    for name, case in read_cases(OWN / f"{file}.jsonl").items():
        check(name, case, way)


@pytest.mark.skipif(not PUBLISHED, reason="the published programs are not here")
@pytest.mark.parametrize("way", WAYS)
def test_published_programs(way):
    for name, case in PUBLISHED_CASES.items():
        check(name, case, way)


@pytest.mark.parametrize("name", [name for name, case in EVERY_CASE.items() if "period" in case])
def test_a_case_with_a_period_is_proven_to_loop(name):
    case = EVERY_CASE[name]
    for way in WAYS.values():
        ending = execute(program_of(case).job(way, detect_loops=True)).ending
        assert (ending.status, ending.loop.period) == ("looping", case["period"])


def commands_executed(case):
    """Of the first steps that succeed."""
    machine = program_of(case).job(None).start()
    for _ in range(min(case["steps"], 100)):
        yield from (step.character for step in machine.report_step() if step.runs_command)


@pytest.mark.parametrize("lang", DIALECTS)
def test_the_cases_execute_every_command(lang):
    missing = set(find_dialect(lang).commands)
    for case in CASES.values():
        if missing and case["lang"] == lang:
            missing -= set(commands_executed(case))
    assert not missing
