"""Decides when to compile: once a node is hot, and again if the loops around it have grown.

A node is first looked at after 32 visits. Each look makes all the nodes of its nest wait four
times as long for the next, so compiling stays a small share of the time.
"""

from typing import TYPE_CHECKING

from .blocks import Block, Node
from .loops import LoopNest, blocks_around
from .scans import is_scan

if TYPE_CHECKING:
    from .compiler import Entry

_MOST_NESTS = 1_000
_LONGEST_WAIT = 4096  # visits, which cost about what compiling the largest nest does


class HotLoops:
    """Shared by all copies of a machine."""

    def __init__(self, compile_after: int) -> None:
        self._compile_after = compile_after
        self._visits_left: dict[Node, int] = {}
        self._waits: dict[Node, int] = {}
        self._nests: set[frozenset[Block]] = set()
        self._entries: dict[Node, Entry] = {}

    def visit(self, node: Node) -> "Entry | None":
        """Count a visit, and return the node's compiled code if it has any."""
        left = self._visits_left[node] = self._visits_left.get(node, self._compile_after) - 1
        if left < 0:
            self._compile_around(node)
        return self._entries.get(node)

    def _compile_around(self, node: Node) -> None:
        wait = min(4 * self._waits.get(node, self._compile_after + 1), _LONGEST_WAIT)
        # A large block gains less from being compiled, so it must prove hotter.
        blocks = blocks_around(node, largest=max(24, wait // 16))
        for member in node, *(block.start for block in blocks):
            self._visits_left[member] = self._waits[member] = wait
        if all(block.laps or is_scan(block) for block in blocks):
            return
        if frozenset(blocks) not in self._nests and len(self._nests) < _MOST_NESTS:
            from .compiler import compile_nest

            self._nests.add(frozenset(blocks))
            self._entries.update(compile_nest(LoopNest(blocks)))
