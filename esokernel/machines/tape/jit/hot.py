"""Decides when to compile: once a node is hot, and again if the loops around it have grown.

A node is first considered for compiling after 32 visits. Each time, all the nodes of its nest then
wait four times as many visits, so compiling stays a small share of the time.
"""

from collections import Counter
from typing import TYPE_CHECKING

from .blocks import BasicBlock, Node
from .loops import LoopNest, blocks_around
from .scans import is_scan

if TYPE_CHECKING:
    from .compiler import NestEntry

_MOST_NESTS = 1_000
_LONGEST_WAIT = 4096  # this many visits take about as long as compiling the largest nest
_CALLS_NEAR_LIMIT = 256  # this many calls take about as long as compiling a nest again


class HotLoops:
    """Shared by all copies of a machine."""

    def __init__(self, compile_after: int) -> None:
        self._compile_after = compile_after
        self._visits_left: dict[Node, int] = {}
        self._waits: dict[Node, int] = {}
        self._nests: set[frozenset[BasicBlock]] = set()
        self._entries: dict[Node, NestEntry] = {}
        self._calls_near_limit: Counter[LoopNest] = Counter()
        self._counting_entries: dict[LoopNest, dict[Node, NestEntry]] = {}

    def visit(self, node: Node) -> "NestEntry | None":
        """Count a visit, and return the node's compiled code if it has any."""
        left = self._visits_left[node] = self._visits_left.get(node, self._compile_after) - 1
        if left < 0:
            self._compile_around(node)
        return self._entries.get(node)

    def near_limit(self, node: Node) -> "NestEntry":
        """The node's code for a call near a step limit. After many calls, it counts steps."""
        nest = self._entries[node].nest
        if nest not in self._counting_entries:
            self._calls_near_limit[nest] += 1
            if self._calls_near_limit[nest] <= _CALLS_NEAR_LIMIT:
                return self._entries[node]
            from .compiler import compile_nest

            self._counting_entries[nest] = compile_nest(nest, counts_steps=True)
        return self._counting_entries[nest][node]

    def _compile_around(self, node: Node) -> None:
        wait = min(4 * self._waits.get(node, self._compile_after + 1), _LONGEST_WAIT)
        # A large block gains less from being compiled, so it must be hotter first.
        blocks = blocks_around(node, largest=max(24, wait // 16))
        for member in node, *(block.start for block in blocks):
            self._visits_left[member] = self._waits[member] = wait
        if all(block.laps or is_scan(block) for block in blocks):
            return
        if frozenset(blocks) not in self._nests and len(self._nests) < _MOST_NESTS:
            from .compiler import compile_nest

            self._nests.add(frozenset(blocks))
            self._entries.update(compile_nest(LoopNest(blocks)))
