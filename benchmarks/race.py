"""Us against a peer, or against our own stepper, on each workload."""

from collections.abc import Iterator, Mapping, Sequence

from .fresh import Timing, time_run
from .peers import Peer, PeerFailed
from .table import Row, Table, milliseconds
from .workloads import Workload, digest

_MOST_STEPPER_STEPS = 200_000  # at one steady rate, so the rest need not be waited for


def race(workloads: Sequence[Workload], peers: Mapping[str, Peer], repeat: int) -> Table:
    def rows() -> Iterator[Row]:
        for workload in workloads:
            try:
                yield _row(workload, peers.get(workload.lang), repeat)
            except PeerFailed as failure:
                yield Row([workload.path.name], problem=str(failure))

    return Table(
        f"Speed: the best of {repeat}, with compiling and without start-up. "
        f"The stepper's time is scaled from its first {_MOST_STEPPER_STEPS:,} steps.",
        ["workload", "steps", "esokernel", "against", "its time", "ratio"],
        rows(),
    )


def _row(workload: Workload, peer: Peer | None, repeat: int) -> Row:
    ours, theirs, start_ups = [], [], []
    for _ in range(repeat):  # in turns, so that a busy moment falls on both
        timing = time_run(workload.path, workload.lang)
        if problem := _problem(workload, timing):
            return Row([workload.path.name], problem)
        ours.append(timing.seconds)
        if peer:
            theirs.append(peer.seconds(workload.path, timing.output))
            start_ups.append(peer.start_up())
    baseline = min(theirs) - min(start_ups) if peer else _stepper_seconds(workload)
    return Row(
        [
            workload.path.name,
            f"{workload.steps:,}",
            milliseconds(min(ours)),
            "peer" if peer else "stepper",
            milliseconds(baseline),
            f"{baseline / min(ours):,.1f}x" if baseline > 0 else "too short",
        ]
    )


def _problem(workload: Workload, timing: Timing) -> str:
    if (timing.status, timing.steps) != ("halted", workload.steps):
        return f"esokernel ended as {timing.status} after {timing.steps:,} steps"
    return "" if digest(timing.output) == workload.output_sha256 else "esokernel's output differs"


def _stepper_seconds(workload: Workload) -> float:
    timing = time_run(workload.path, workload.lang, stepper=True, steps=_MOST_STEPPER_STEPS)
    return timing.seconds * workload.steps / max(1, timing.steps)
