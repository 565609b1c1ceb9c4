"""What it takes to repeat a run. A machine holds compiled code, which cannot be pickled."""

from dataclasses import replace
from typing import Any, NamedTuple

from .engine.ending import Ending
from .engine.limits import Limits
from .engine.run import Job, Run, execute
from .languages.registry import find_dialect


class Recipe(NamedTuple):
    lang: str
    given: dict[str, Any]  # the job's other fields
    seed: int
    steps: int
    ending: Ending

    @classmethod
    def of(cls, run: Run) -> "Recipe":
        job, machine = run.job, run.machine
        names = "source", "input", "args", "seed", "memory", "limits"
        given = {name: getattr(job, name) for name in names}
        # A plug-in's class of fault may not pickle. Only advice needs it, and advice is stored.
        ending = run.ending._replace(fault=None)
        return cls(job.dialect.name, given, machine.console.seed, machine.steps, ending)

    def repeat(self, output: str) -> Run:
        job = Job(find_dialect(self.lang), **self.given)
        # An error or a full memory happens again. Any other ending is repeated as a step limit.
        by_itself = self.ending.status == "error" or self.ending.limit in ("output", "memory")
        limits = Limits(None if by_itself else self.steps, None, job.limits.output)
        run = execute(replace(job, seed=self.seed, limits=limits, detect_loops=False))
        if run.ending.status == "interrupted":
            raise KeyboardInterrupt
        return Run(job, run.machine, run.history, self.ending, output)
