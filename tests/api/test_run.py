import dataclasses
import itertools
import multiprocessing
import pickle
import re
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor

import pytest

import esokernel
from esokernel.languages import registry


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


def test_a_run_loads_only_its_own_language():
    script = "import sys, esokernel; esokernel.run('x', 'plunge'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert "languages.plunge" in loaded
    assert not re.search(r"labyrinth|eso2d|plusorminus|jinja2", loaded)


@pytest.mark.parametrize("dialect", registry.built_in(), ids=lambda dialect: dialect.name)
def test_each_name_and_extension_leads_straight_to_its_language(dialect):
    for name in dialect.name, *dialect.aliases, *dialect.extensions:
        first_module = itertools.islice(registry._candidates(name.replace("-", "")), 2)
        assert dialect in first_module


@pytest.mark.parametrize(
    ("source", "lang", "options"),
    [
        ("$>*_`v\n ^   <\n    @", "eso2d", {"input": "200"}),
        ("RN3q", "labyrinth", {"args": [4, "a"]}),
        ("0*{", "eso2d", {}),
        ("+++-", "pom", {"memory": esokernel.Memory(accumulator=1)}),
        ("0>*<", "eso2d", {}),
        (",*", "eso2d", {"max_output": 7}),
        (",}", "eso2d", {"max_steps": 5000}),
        ("?,\n_0", "eso2d", {"timeout": 0.02}),
        (")" * 195 + ":x", "plunge", {}),
        ("nQ", "labyrinth", {"args": ["9" * 30]}),
    ],
)
def test_a_result_that_was_pickled_has_its_facts_and_draws_the_same(source, lang, options):
    result = esokernel.run(source, lang, **options)
    twin = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))
    for name in "output status steps exit_code period seed error limit memory advice".split():  # noqa: SIM905
        assert getattr(twin, name) == getattr(result, name)
    assert twin._repr_mimebundle_() == result._repr_mimebundle_()


def test_results_come_back_from_other_processes():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(esokernel.run, "2#@", "eso2d").result().output == "a"


def test_advice_is_in_the_result_and_its_picture():
    result = esokernel.run("+++-", "pom")
    (sentence,) = result.advice
    assert sentence in result._repr_mimebundle_()["text/plain"]
