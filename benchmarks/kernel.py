"""Our kernel beside the python3 kernel: the start, a small cell, and memory."""

import os
import statistics
import tempfile
from collections.abc import Iterator
from time import perf_counter
from typing import NamedTuple

import psutil  # type: ignore[import-untyped, unused-ignore]
from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.kernelspec import NoSuchKernel
from jupyter_client.manager import KernelManager

from .options import Options
from .table import Row, Table, megabytes, milliseconds, ratio
from .workloads import PROGRAMS

_CELLS = 40
_PATIENCE = 120  # seconds


class _Use(NamedTuple):
    start: float
    first_cell: float
    later_cells: float
    memory: float


class _CellFailed(Exception):
    """A cell gave an error, or showed nothing."""


def measure(options: Options) -> Table:
    def rows() -> Iterator[Row]:
        hello = "%lang eso2d\n" + (PROGRAMS / "tape" / "hello.e2d").read_text("utf-8")
        try:
            pairs = [
                (_use("esokernel", hello), _use("python3", "1+1")) for _ in range(options.repeat)
            ]
        except (NoSuchKernel, _CellFailed) as error:
            yield Row(["kernels"], str(error))
            return
        for index, name in enumerate(_Use._fields):
            ours, theirs = (min(pair[side][index] for pair in pairs) for side in (0, 1))
            show = megabytes if name == "memory" else milliseconds
            yield Row([name.replace("_", " "), show(ours), show(theirs), ratio(ours, theirs)])

    return Table(
        f"Kernel: hello world with its picture, against 1+1. Later cells are a median of {_CELLS}.",
        ["", "esokernel", "python3", "ratio"],
        rows(),
    )


def _use(name: str, cell: str) -> _Use:
    with tempfile.TemporaryDirectory() as folder:
        manager = KernelManager(kernel_name=name)
        began = perf_counter()
        # With an IPython folder of its own, it runs no start-up files and leaves no history.
        manager.start_kernel(cwd=folder, env={**os.environ, "IPYTHONDIR": folder})
        client = manager.blocking_client()
        try:
            client.start_channels()
            client.kernel_info(reply=True, timeout=_PATIENCE)
            start = perf_counter() - began
            client.wait_for_ready(_PATIENCE)
            first, *later = (_answer_time(client, cell) for _ in range(1 + _CELLS))
            memory = psutil.Process(getattr(manager.provisioner, "pid", None)).memory_info().rss
        finally:
            client.stop_channels()
            manager.shutdown_kernel(now=True)
    return _Use(start, first, statistics.median(later), memory)


def _answer_time(client: BlockingKernelClient, cell: str) -> float:
    kinds: list[str] = []
    began = perf_counter()
    reply = client.execute_interactive(
        cell, timeout=_PATIENCE, output_hook=lambda message: kinds.append(message["msg_type"])
    )
    seconds = perf_counter() - began
    if reply["content"]["status"] != "ok" or not {"display_data", "execute_result"} & {*kinds}:
        raise _CellFailed(f"the cell {cell!r} failed or showed nothing")
    return seconds
