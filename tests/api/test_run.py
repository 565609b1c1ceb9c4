import dataclasses
import subprocess
import sys

import pytest

import esokernel


def test_a_result_has_the_runs_facts():
    result = esokernel.run("$*}0@", "eso2d", input="7")
    assert (result.output, result.status, result.steps, result.exit_code) == ("7 ", "halted", 5, 0)
    assert (result.period, result.seed, result.error) == (None, None, None)
    memory = result.memory
    assert (memory.accumulator, memory.tape, memory.pointer, memory.stack) == (5, (7, 5), 1, ())


def test_memory_is_immutable_and_can_start_many_runs():
    memory = esokernel.run("+" * 65, "pom").memory
    with pytest.raises(dataclasses.FrozenInstanceError):
        memory.accumulator = 0
    assert [esokernel.run(",#@", "eso2d", memory=memory).output for _ in "12"] == ["B", "B"]


def test_a_fault_is_a_result():
    error = esokernel.run("\nv\n{", "eso2d").error
    assert (error.line, error.column) == (3, 1)


def test_a_drawn_seed_repeats_the_run():
    first = esokernel.run("RnQ", "labyrinth")
    assert esokernel.run("RnQ", "labyrinth", seed=first.seed).output == first.output


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"lang": "cobol"}, ValueError),
        ({"source": b"@"}, TypeError),
        ({"args": "1 2"}, TypeError),
        ({"max_steps": -1}, ValueError),
    ],
)
def test_a_wrong_call_raises(options, error):
    with pytest.raises(error):
        esokernel.run(**{"source": "@", "lang": "eso2d", **options})


def test_running_a_program_loads_no_jupyter_package():
    script = "import sys, esokernel; esokernel.run('@', 'eso2d'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "esokernel.api" in loaded
    assert not [name for name in loaded if name.lower().startswith(("ipy", "jupyter", "zmq"))]


def test_the_public_names():
    assert esokernel.__all__ == ["Memory", "Result", "run"]
