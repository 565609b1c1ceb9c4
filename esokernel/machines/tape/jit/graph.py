"""The program's control-flow graph, found as it runs.

A block is traced when the run first takes it, by following the cursor to the next branch. Tracing
looks ahead of the run, so it raises nothing: it stops short of a cell that fails or halts, and the
stepper runs that cell if the run gets there.

    >*_`v      The node at the `, heading right, has two blocks:
    ^   <      on 0, the one step down, up to the @
       @       on the rest, the 10 steps round to the same node

A graph may have stops: cells that no block includes, so that a search can halt there.
"""

from bisect import bisect_left
from functools import lru_cache

from ....engine.grid import LEFT, RIGHT, Direction
from ....engine.limits import MAX_COUNTED_MOVES
from ....engine.stops import Place
from ..geometry import Geometry, Position
from ..operations import HEADS, Choose, HeadAtRandom, Operation
from ..rules import TapeRules
from .blocks import BasicBlock, Node, is_foldable
from .rows import RowReader, row_reader

_LONGEST_BLOCK = 1 << 16  # steps
_MOST_SEGMENTS = 2048  # in a block
_MOST_NODES = 20_000


class FlowGraph:
    """Shared by all copies of a machine."""

    def __init__(self, rules: TapeRules, grid: Geometry, stops: frozenset[Place]) -> None:
        self._rules = rules
        self._grid = grid
        self._stops = stops
        self._sorted_stops = sorted(stops)
        self._straight_rows = grid.has_straight_rows
        self._nodes: dict[Position, Node] = {}
        self._segments = 0
        # A replay often stops at the same cell on each lap.
        self.first_part = lru_cache(maxsize=16)(self._first_part)

    @property
    def _full(self) -> bool:
        """Whether the graph is at its size limit. The stepper then runs any code that is new."""
        return self._segments > MAX_COUNTED_MOVES or len(self._nodes) > _MOST_NODES

    def node_at(self, at: Position) -> Node | None:
        return self._nodes.get(at) or (None if self._full else self._node(at))

    def _node(self, at: Position) -> Node:
        if at not in self._nodes:
            self._nodes[at] = Node(at, self._rules.operations.get(self._character_at(*at[:2])))
        return self._nodes[at]

    def _character_at(self, row: int, column: int) -> str:
        """A cell's character. A stop gives "", so that it is left to the stepper as unknown."""
        return "" if (row, column) in self._stops else self._grid.cell(row, column) or " "

    def follow(self, node: Node, value: int) -> BasicBlock:
        """The block that a node runs for this accumulator or toss."""
        operation = HEADS[value] if node.tosses else node.operation
        if node.choose:
            operation = node.choose.outcome(value, node.at[2], node.at[0])
        block = next((each for each in node.blocks if each.operation == operation), None)
        if block is None:
            block = self._trace(node, operation, 0 if self._full else _LONGEST_BLOCK)
            self._segments += len(block.stretches)
            node.blocks.append(block)
        node.by_value[value] = block
        return block

    def _first_part(self, block: BasicBlock, steps: int) -> BasicBlock:
        return self._trace(block.start, block.operation, steps)

    def _trace(self, start: Node, operation: Operation | None, most_steps: int) -> BasicBlock:
        """Trace a new block. It has no steps if only the stepper can go on, or a toss is next."""
        block = BasicBlock(start, operation, self._rules.modulus)
        at = start.at
        if isinstance(operation, HeadAtRandom):
            block.end = Node(at, operation)
            return block
        if operation and is_foldable(operation, block.modulus):
            at = self._fold_cells(block, operation, most_steps)
        elif operation and not isinstance(operation, Choose) and most_steps:
            at = self._take_cell(block, operation, at) or at
            block.call = operation
        block.end = self._node(at) if block.steps else start
        return block

    def _fold_cells(self, block: BasicBlock, operation: Operation, most_steps: int) -> Position:
        """Returns the position at which the block ends."""
        at, reader = block.start.at, None
        seen, length = set(), 0
        while block.steps < most_steps and len(block.stretches) < _MOST_SEGMENTS and at not in seen:
            seen.add(at)
            row, column, heading = at
            left = most_steps - block.steps
            if self._stops:
                left = self._before_stop(at, left)
            length = reader.fold(block, self._grid, at, left, length) if reader else 0
            if length:
                then = row, column + heading[1] * length, heading
                block.stretches.append((at, then, length))
                block.steps += length
            elif after := self._take_cell(block, operation, at):
                then = after
                block.fold([operation])
            else:
                break
            at = row, column, heading = then
            character = self._character_at(row, column)
            following = self._rules.operations.get(character)
            if not (following and is_foldable(following, block.modulus)):
                break
            operation, reader = following, self._reader_for(heading, character)
        return at

    def _before_stop(self, at: Position, most: int) -> int:
        """How many cells, up to `most`, lie along the row from here before the next stop."""
        (row, column, (_, right)), stops = at, self._sorted_stops
        index = bisect_left(stops, (row, column)) - (right < 0)
        if 0 <= index < len(stops) and stops[index][0] == row:
            return min(most, abs(stops[index][1] - column))
        return most

    def _take_cell(self, block: BasicBlock, operation: Operation, at: Position) -> Position | None:
        """Count one cell's step, unless it halts or fails. Returns the next position."""
        try:
            then = operation.route(self._grid, at)
        except Exception:
            return None
        if then:
            block.stretches.append((at, then, 1))
            block.steps += 1
        return then

    def _reader_for(self, heading: Direction, character: str) -> RowReader | None:
        if not (self._straight_rows and heading in (LEFT, RIGHT)):
            return None
        reader = row_reader(self._rules, heading)
        return reader if character in reader.characters else None
