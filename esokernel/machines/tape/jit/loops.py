"""Finds the loop nest that a node lies on, among the blocks that have run.

The nodes where blocks merge become its headers. Every other node has one way in, so the blocks
hang from the headers as trees, which can be written as nested `if` statements.

    A -> B -> A     B is reached from A alone, so A is the only header.
    B -> B          If this loop only adds, it is a multiplication within A's tree.
                    If not, B is a header too.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .blocks import BasicBlock, Node

_MOST_BLOCKS = 160
_DEEPEST_TREE = 24  # nodes; Python limits how deeply code can be indented


class Reach(NamedTuple):
    """What one lap can touch. Cells are offsets from the pointer."""

    lowest: dict[Node, int]  # for a lap from each header
    highest: int
    most_output: int
    cells: set[int]


class LoopNest:
    def __init__(self, blocks: Sequence[BasicBlock]) -> None:
        self.blocks = blocks
        self.closed_forms: dict[Node, BasicBlock] = {}
        self.branches: defaultdict[Node, list[BasicBlock]] = defaultdict(list)
        for block in blocks:
            if block.laps and block.start not in self.closed_forms:
                self.closed_forms[block.start] = block
            else:
                self.branches[block.start].append(block)
        arrivals = Counter(block.end for branches in self.branches.values() for block in branches)
        # A loop with no merge starts at a call if it has one, since pending additions must be
        # written out before a call anyway.
        first = next((block for block in blocks if block.call), blocks[0])
        self.headers = [end for end, count in arrivals.items() if count > 1] or [first.start]
        for header in self.headers:  # this list grows as the loop goes
            self._limit_depth(header, 1)

    def _limit_depth(self, node: Node, depth: int) -> None:
        for block in self.branches[node]:
            if block.end not in self.headers:
                if depth < _DEEPEST_TREE:
                    self._limit_depth(block.end, depth + 1)
                else:
                    self.headers.append(block.end)

    def reach(self, shifts: Mapping[Node, int]) -> Reach:
        """What one lap can touch, where `shifts` gives the pointer's offset at each header."""
        trees = {header: self._tree(header, shifts[header]) for header in self.headers}
        placed = [pair for tree in trees.values() for pair in tree]
        return Reach(
            {key: min(at + block.lowest for block, at in tree) for key, tree in trees.items()},
            max(at + block.highest for block, at in placed),
            max(sum(block.most_output for block, _ in tree) for tree in trees.values()),
            {at + offset for block, at in placed for offset in block.cells},
        )

    def _tree(self, node: Node, shift: int) -> list[tuple[BasicBlock, int]]:
        """Each block from here to the next headers, with the pointer's shift at its start."""
        found = [(self.closed_forms[node], shift)] if node in self.closed_forms else []
        for block in self.branches[node]:
            found.append((block, shift))
            if block.end not in self.headers:
                found += self._tree(block.end, shift + block.shift)
        return found

    def fixed_shifts(self) -> dict[Node, int] | None:
        """Where the pointer is at each node, unless some lap moves it along the tape."""
        shifts = {self.blocks[0].start: 0}
        for block in self.blocks:
            shift = shifts[block.start] + block.shift
            if shifts.setdefault(block.end, shift) != shift:
                return None
        return shifts


def blocks_around(start: Node, largest: int) -> list[BasicBlock]:
    """The blocks on some route from `start` back to it, nearest first.

    Those with more than `largest` changes and prints are left out.
    """
    found: list[BasicBlock] = []
    arriving: dict[Node, list[BasicBlock]] = {start: []}
    queue = [start]
    for node in queue:
        for block in node.blocks:
            leads_on = block.steps or block.end is not node
            if leads_on and block.size <= largest and len(found) < _MOST_BLOCKS:
                found.append(block)
                if block.end not in arriving:
                    queue.append(block.end)
                arriving.setdefault(block.end, []).append(block)
    leading_back, queue = {start}, [start]
    for node in queue:
        sources = {block.start for block in arriving[node]} - leading_back
        leading_back |= sources
        queue += sources
    return [block for block in found if block.end in leading_back]
