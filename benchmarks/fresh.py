"""Times one run in a process of its own, so that no compiled code or cache is left from another.

The clock starts after the imports, and covers reading the file, compiling and running.
"""

import json
import subprocess
import sys
import tracemalloc
from dataclasses import asdict, dataclass
from pathlib import Path
from time import perf_counter

from esokernel.engine.dialect import COMPILE_AFTER
from esokernel.engine.limits import Limits
from esokernel.engine.run import Job, execute
from esokernel.engine.source import Source
from esokernel.languages.registry import find_dialect

_PROJECT = Path(__file__).parents[1]


@dataclass(frozen=True)
class Timing:
    seconds: float
    status: str
    steps: int
    output: str
    peak_bytes: int  # 0 unless weighed


def time_run(
    path: Path, lang: str, *, stepper: bool = False, steps: int | None = None, weigh: bool = False
) -> Timing:
    """Weighing slows a run down, so its time means nothing."""
    request = json.dumps([str(path.resolve()), lang, stepper, steps, weigh])
    command = [sys.executable, "-m", "benchmarks.fresh", request]
    reply = subprocess.run(command, cwd=_PROJECT, stdout=subprocess.PIPE, check=True).stdout
    return Timing(**json.loads(reply))


def _time_here(path: str, lang: str, stepper: bool, steps: int | None, weigh: bool) -> Timing:
    if weigh:
        tracemalloc.start()
    began = perf_counter()
    job = Job(
        find_dialect(lang),
        Source.from_text(Path(path).read_text("utf-8")),
        seed=0,
        limits=Limits(steps=steps, seconds=None, output=None),
        compile_after=None if stepper else COMPILE_AFTER,
    )
    run = execute(job)
    seconds = perf_counter() - began
    peak = tracemalloc.get_traced_memory()[1]
    return Timing(seconds, run.ending.status, run.machine.steps, run.output, peak)


if __name__ == "__main__":
    print(json.dumps(asdict(_time_here(*json.loads(sys.argv[1])))))
