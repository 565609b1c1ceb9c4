"""How long a run goes on after its time limit, which is checked together with interrupts."""

from collections.abc import Iterator
from time import perf_counter

import esokernel

from .endless import CHANCE, COUNTER, HERD, LARGE_DIVISIONS, ODOMETER, REWRITER, VAST_ARRAY
from .options import Options
from .table import Row, Table, milliseconds

_TIME_LIMIT = 0.5
_PROGRAMS = ODOMETER, CHANCE, COUNTER, HERD, VAST_ARRAY, REWRITER, LARGE_DIVISIONS


def measure(options: Options) -> Table:
    def rows() -> Iterator[Row]:
        for name, lang, source in _PROGRAMS:
            delays, limits = [], set()
            for _ in range(options.repeat):
                began = perf_counter()
                limits.add(esokernel.run(source, lang, timeout=_TIME_LIMIT).limit)
                delays.append(perf_counter() - began - _TIME_LIMIT)
            if limits == {"seconds"}:
                yield Row([name, milliseconds(max(delays))])
            else:
                yield Row([name], "it ended before the time limit")

    return Table(
        f"Stopping: the worst of {options.repeat} delays after a time limit.",
        ["program", "delay"],
        rows(),
    )
