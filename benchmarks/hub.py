"""A class on the example hub: what its students wait for, and the memory that each takes."""

import json
import statistics
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from time import perf_counter

import psutil

from esokernel.shipped import shipped

from .classroom import Hub, Student, running_hub
from .endless import COUNTER, GROWING_STACK, Endless
from .options import Options
from .table import Row, Table, megabytes, milliseconds

_RUNAWAYS = COUNTER, GROWING_STACK  # one meets the time limit, and one the memory limit
_MOST_RUNS = 30  # of each runaway


class _WrongAnswer(Exception):
    pass


def measure(options: Options, students: int = 20) -> Table:
    def rows() -> Iterator[Row]:
        with tempfile.TemporaryDirectory() as folder, running_hub(Path(folder)) as hub:
            try:
                yield from _lesson(hub, students)
            except _WrongAnswer as error:
                yield Row(["the lesson"], str(error))

    return Table(
        f"Hub: {students} students log in at once, then run the Eso2D tutorial without a pause "
        f"while {len(_RUNAWAYS)} more run runaways. {psutil.cpu_count()} cores.",
        ["", "median", "worst"],
        rows(),
    )


def _lesson(hub: Hub, count: int) -> Iterator[Row]:
    def log_in(number: int) -> tuple[Student, float]:
        student = Student(hub, f"student{number}")
        student.run("%lang eso2d")
        return student, perf_counter() - began

    with ThreadPoolExecutor(count + len(_RUNAWAYS)) as pool:
        began = perf_counter()
        everyone, arrivals = zip(*pool.map(log_in, range(count + len(_RUNAWAYS))), strict=True)
        yield _row("log-in to a ready kernel", arrivals, lambda seconds: f"{seconds:.1f} s")

        students, others, over = everyone[:count], everyone[count:], threading.Event()
        kernels = [student.processes()[1] for student in others]
        runaways = [
            pool.submit(_run_away, *each, over) for each in zip(others, _RUNAWAYS, strict=True)
        ]
        lessons = [pool.submit(_work_through_tutorial, student) for student in students]
        peak = 0
        while wait([*lessons, *runaways], timeout=0.05).not_done:
            peak = max(peak, *(kernel.memory_info().rss for kernel in kernels))
            if all(lesson.done() for lesson in lessons):
                over.set()
        for runaway in runaways:
            runaway.result()

    waits = [lesson.result() for lesson in lessons]
    yield _row("a cell", [each for cells in waits for each in cells], milliseconds)
    yield _row("the whole tutorial", list(map(sum, waits)), lambda seconds: f"{seconds:.1f} s")
    yield _row("a cell, on an idle hub", _work_through_tutorial(students[0]), milliseconds)
    processes = [student.processes() for student in students]
    for index, name in enumerate(["a student's server", "a student's kernel"]):
        yield _row(name, [each[index].memory_info().rss for each in processes], megabytes)
    yield Row(["a runaway's kernel", "", megabytes(peak)])
    yield Row(["the hub itself", "", megabytes(hub.process.memory_info().rss)])


def _row(name: str, values: Sequence[float], show: Callable[[float], str]) -> Row:
    return Row([name, show(statistics.median(values)), show(max(values))])


def _work_through_tutorial(student: Student) -> list[float]:
    """The wait for each cell."""
    waits = []
    for cell in json.loads((shipped("notebooks") / "eso2d.ipynb").read_bytes())["cells"]:
        if cell["cell_type"] == "code":
            began = perf_counter()
            answer = student.run("".join(cell["source"]))
            waits.append(perf_counter() - began)
            if answer.ok == ("raises-exception" in cell["metadata"].get("tags", [])):
                raise _WrongAnswer(f"the cell {cell['id']} ended wrongly for {student.name}")
    return waits


def _run_away(student: Student, program: Endless, over: threading.Event) -> None:
    for _ in range(_MOST_RUNS):
        if "limit" not in student.run(f"%lang {program.lang}\n{program.source}").error:
            raise _WrongAnswer(f"{program.name} reached no limit")
        if over.is_set():
            return
