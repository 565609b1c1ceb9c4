"""Finds the commands that could ever change one cell of the tape, without running the program.

It follows every path through the grid, and works out where the pointer is at each position. In

    >,}0{v
    ^    <

the pointer is always 0 at the `,` and always 1 at the `0`, so only the `,` writes tape cell 0.
Where two paths arrive with different pointers, the pointer is unknown from there on, and every
command that writes is included.
"""

from collections.abc import Iterator

from ...engine.stops import Fault, Place
from .geometry import START, Geometry, Position
from .operations import (
    HEADS,
    Add,
    Choose,
    Fail,
    HeadAtRandom,
    Operation,
    Print,
    ReadByte,
    ReadLine,
    Set,
    Shift,
    outcomes,
)
from .rules import TapeRules

_MOST_POSITIONS = 10_000


def find_writers(
    rules: TapeRules, grid: Geometry, first_pointer: int, index: int
) -> frozenset[Place] | None:
    """The grid cells that may write tape cell `index`.

    None if the program is too large to search, or a plug-in's command fails in the search.
    """
    pointers: dict[Position, int | None] = {START: first_pointer}
    pending, writers = [START], set()
    while pending:
        if len(pointers) > _MOST_POSITIONS:
            return None
        at = pending.pop()
        for operation in _possible_operations(rules, grid, at):
            writes, pointer = _effect(operation, pointers[at], index)
            if writes:
                writers.add(at[:2])
            try:
                then = operation.route(grid, at)
            except Fault:
                continue
            except Exception:  # the run may never take this path
                return None
            if then and (then not in pointers or pointers[then] not in (pointer, None)):
                pointers[then] = None if then in pointers else pointer
                pending.append(then)
    return frozenset(writers)


def _possible_operations(rules: TapeRules, grid: Geometry, at: Position) -> Iterator[Operation]:
    row, column, heading = at
    operation = rules.operations.get(grid.cell(row, column) or " ")
    chosen = [operation] if operation else []
    if isinstance(operation, Choose):
        chosen = [each for each, _ in outcomes(operation, heading, row, rules.modulus)]
    for each in chosen:
        yield from HEADS if isinstance(each, HeadAtRandom) else [each]


def _effect(operation: Operation, pointer: int | None, index: int) -> tuple[bool, int | None]:
    """Whether the operation may write the tape cell, and where it leaves the pointer."""
    # Exact types, because a plug-in's subclass may do anything.
    if type(operation).execute in (Operation.execute, Fail.execute):
        return False, pointer
    if type(operation) is Shift:
        return False, None if pointer is None else pointer + operation.cells
    if type(operation) is Print and not operation.then_add:
        return False, pointer
    if type(operation) in (Add, Set, Print, ReadByte):
        return pointer in (index, None), pointer
    if type(operation) is ReadLine:
        return pointer is None or pointer <= index, pointer
    return True, None
