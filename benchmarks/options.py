"""What the command line asked for, as each part gets it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .peers import Peer
from .workloads import Workload


class Options(NamedTuple):
    repeat: int
    workloads: Sequence[Workload]
    peers: Mapping[str, Peer]  # by dialect, or by "plain DIALECT"

    def peer_for(self, workload: Workload) -> Peer | None:
        return self.peers.get(f"plain {workload.lang}" if workload.plain else workload.lang)
