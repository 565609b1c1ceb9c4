"""A step back in the debugger, late in a long run."""

from collections.abc import Iterator
from time import perf_counter

from esokernel.engine.debugger import Debugger
from esokernel.engine.limits import Limits
from esokernel.engine.run import Job
from esokernel.engine.source import Source
from esokernel.languages.registry import find_dialect

from .endless import CHANCE, COUNTER, GROWING_STACK, HERD, ODOMETER
from .options import Options
from .table import Row, Table, milliseconds

_FAR = 1_000_000
_STEPS_BACK = 20


def measure(options: Options) -> Table:
    def rows() -> Iterator[Row]:
        for name, lang, source in ODOMETER, CHANCE, COUNTER, GROWING_STACK, HERD:
            limits = Limits(steps=_FAR, seconds=None)
            debugger = Debugger(
                Job(find_dialect(lang), Source.from_text(source), seed=0, limits=limits)
            )
            debugger.resume()
            while debugger.running:
                debugger.work(0.1)
            times = []
            for _ in range(_STEPS_BACK):
                began = perf_counter()
                debugger.step_back()
                times.append(perf_counter() - began)
            if debugger.machine.steps == _FAR - _STEPS_BACK:
                yield Row([name, milliseconds(times[0]), milliseconds(max(times[1:]))])
            else:
                yield Row([name], f"it came to step {debugger.machine.steps:,}")

    return Table(
        f"Debugger: {_STEPS_BACK} steps back from step {_FAR:,}.",
        ["program", "the first", "worst other"],
        rows(),
    )
