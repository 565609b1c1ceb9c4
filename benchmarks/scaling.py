"""How time and memory grow with ten times the program, and with ten times the steps."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from .endless import COUNTER, HERD, ODOMETER
from .fresh import Trial, time_run
from .options import Options
from .table import Row, Table, megabytes, milliseconds, ratio
from .workloads import Workload

_HEADINGS = ["program", "time", "at 10x", "ratio", "memory", "at 10x", "ratio"]


def _snake(right: str, left: str, down: str, rows: int, end: str) -> str:
    pair = f">{right}{down}\n{down}{left}<\n"
    return pair * (rows // 2) + end.ljust(len(right) + 2, end)


# Each is a dialect and its program of a given size. Every cell of these programs runs.
_BY_SIZE: list[tuple[str, Callable[[int], str]]] = [
    ("plusorminus", lambda size: ("+" * 39 + "-") * 5000 * size),
    ("plusorminus2", lambda size: _snake("+++-" * 25, "+" * 100, "V", 200 * size, "<")),
    ("eso2d", lambda size: _snake(",}0{=_ " * 10, "1_" * 35, "v", 40 * size, "@")),
    ("plunge", lambda size: "\n".join([")" * 99 + "v", ")#(" * 20 + "v"] * 40 * size) + "\nx"),
    ("labyrinth", lambda size: _snake("7.*," * 10, ",X3-" * 10, "v", 60 * size, "Q")),
]
_BY_STEPS = [(ODOMETER, 50_000_000), (COUNTER, 10_000_000), (HERD, 200_000)]


def measure(options: Options) -> Table:
    repeat = options.repeat

    def rows() -> Iterator[Row]:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "program")
            for lang, program in _BY_SIZE:
                runs = [(program(size), None) for size in (1, 10)]
                yield _row(f"a long {lang}", lang, path, runs, "halted", repeat)
            for (name, lang, source), steps in _BY_STEPS:
                limited = [(source, steps * size) for size in (1, 10)]
                yield _row(name, lang, path, limited, "limit", repeat)

    return Table(
        "Scaling: ten times a long program, and ten times the steps of the others. "
        "Memory is the peak that Python allocated.",
        _HEADINGS,
        rows(),
    )


def _row(
    name: str,
    lang: str,
    path: Path,
    runs: Sequence[tuple[str, int | None]],
    status: str,
    repeat: int,
) -> Row:
    times, peaks = [], []
    for source, steps in runs:
        path.write_text(source, "utf-8")
        trial = Trial(Workload(name, path, lang), steps=steps)
        weighed = time_run(trial._replace(weigh=True))
        if weighed.status != status:
            return Row([name], f"it ended as {weighed.status}")
        peaks.append(weighed.peak_bytes)
        times.append(min(time_run(trial).seconds for _ in range(repeat)))
    return Row(
        [
            *(name, *map(milliseconds, times), ratio(times[1], times[0])),
            *(*map(megabytes, peaks), ratio(peaks[1], peaks[0])),
        ]
    )
