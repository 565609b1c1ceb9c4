"""Us against a peer, or against our own stepper, on each workload."""

from collections.abc import Iterable, Iterator

from .fresh import Timing, Trial, time_run
from .options import Options
from .peers import Peer
from .processes import CommandFailed
from .table import Row, Table, milliseconds, ratio
from .workloads import Workload, digest

_MOST_STEPPER_STEPS = 200_000  # at one steady rate, so the rest need not be waited for
_ENOUGH_SECONDS = 1.0  # a peer that takes this long is run once


def measure(options: Options) -> Table:
    title = (
        f"Speed: CPU time, the best of {options.repeat}, with compiling and without start-up. "
        f"The stepper's time is scaled from its first {_MOST_STEPPER_STEPS:,} steps."
    )
    return race(title, map(Trial, options.workloads), options)


def race(title: str, trials: Iterable[Trial], options: Options) -> Table:
    def rows() -> Iterator[Row]:
        for trial in trials:
            try:
                yield _row(trial, options.peer_for(trial.workload), options.repeat)
            except CommandFailed as failure:
                yield Row([trial.workload.name], problem=str(failure))

    return Table(title, ["workload", "steps", "esokernel", "against", "its time", "ratio"], rows())


def _row(trial: Trial, peer: Peer | None, repeat: int) -> Row:
    workload, ours, start_ups = trial.workload, [], []
    theirs: list[float] = []
    for _ in range(repeat):  # in turns, so that a busy moment falls on both
        timing = time_run(trial)
        if problem := _problem(workload, timing):
            return Row([workload.name], problem)
        ours.append(timing.seconds)
        if peer and min(theirs, default=0) < _ENOUGH_SECONDS:
            theirs.append(peer.seconds(workload, timing.output))
            start_ups.append(peer.start_up())
    baseline = min(theirs) - min(start_ups) if peer else _stepper_seconds(workload)
    return Row(
        [
            workload.name,
            f"{workload.steps:,}",
            milliseconds(min(ours)),
            peer.title if peer else "stepper",
            milliseconds(baseline),
            ratio(baseline, min(ours)) if baseline > 0 else "too short",
        ]
    )


def _problem(workload: Workload, timing: Timing) -> str:
    if (timing.status, timing.steps) != ("halted", workload.steps):
        return f"esokernel ended as {timing.status} after {timing.steps:,} steps"
    return "" if digest(timing.output) == workload.output_sha256 else "esokernel's output differs"


def _stepper_seconds(workload: Workload) -> float:
    timing = time_run(Trial(workload, stepper=True, steps=_MOST_STEPPER_STEPS))
    return timing.seconds * workload.steps / max(1, timing.steps)
