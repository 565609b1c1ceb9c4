"""Times one run in a process of its own, so that no compiled code or cache is left from another.

The time is the CPU's. It starts after the imports, and covers reading the file, compiling and
running, with heat and loop proof.
"""

import pickle
import pkgutil
import subprocess
import sys
import tracemalloc
from importlib import import_module
from pathlib import Path
from time import process_time
from typing import NamedTuple

import esokernel
from esokernel.engine.console import Input
from esokernel.engine.dialect import COMPILE_AFTER
from esokernel.engine.limits import Limits
from esokernel.engine.run import Job, execute
from esokernel.engine.source import Source
from esokernel.languages.registry import find_dialect

from .workloads import Workload

_PROJECT = Path(__file__).parents[1]


class Trial(NamedTuple):
    workload: Workload
    stepper: bool = False
    steps: int | None = None
    draw: bool = False  # the picture too, as in a kernel that has drawn one before
    weigh: bool = False  # which slows a run down, so that its time means nothing


class Timing(NamedTuple):
    seconds: float
    status: str
    steps: int
    output: str
    peak_bytes: int  # 0 unless weighed


def time_run(trial: Trial) -> Timing:
    command = [sys.executable, "-c", f"import {__name__} as fresh; fresh.serve()"]
    reply = subprocess.check_output(command, input=pickle.dumps(trial), cwd=_PROJECT)
    timing: Timing = pickle.loads(reply)
    return timing


def serve() -> None:
    pickle.dump(_time_here(pickle.load(sys.stdin.buffer)), sys.stdout.buffer)


def _time_here(trial: Trial) -> Timing:
    workload, dialect = trial.workload, find_dialect(trial.workload.lang)
    _import_what_loads_on_demand()
    if trial.draw:
        from esokernel.views.picture import picture

        picture(execute(Job(dialect, Source.from_text(dialect.example))))
    if trial.weigh:
        tracemalloc.start()
    began = process_time()
    job = Job(
        dialect,
        Source.from_text(workload.path.read_text("utf-8")),
        Input(workload.input),
        workload.args,
        workload.seed,
        limits=Limits(steps=trial.steps, seconds=None, output=None),
        # At a step limit, the last look for a loop would take longer than many a run.
        detect_loops=trial.steps is None,
        compile_after=None if trial.stepper else COMPILE_AFTER,
    )
    run = execute(job)
    if trial.draw:
        picture(run)
    seconds = process_time() - began
    peak = tracemalloc.get_traced_memory()[1]
    return Timing(seconds, run.ending.status, run.machine.steps, run.output, peak)


def _import_what_loads_on_demand() -> None:
    for name in "engine", "machines":
        package = import_module(f"{esokernel.__name__}.{name}")
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            import_module(module.name)
