"""A scan: a loop of one block that works its way along the tape, run with slices.

Eso2D's  ,}  fills the tape with ones. A thousand laps of it are one operation:

    tape[p : p + 1000] = tape[p : p + 1000].translate(plus_one)

If the loop tests a cell on each lap, a search of the cells ahead first gives its number of laps.
Short scans gain little. But a pointer that drifts for ever, the commonest bug on a tape, reaches
the memory limit in a twentieth of a second, where compiled laps take seconds.
"""

from .blocks import BasicBlock
from .printing import rotation

_MOST_LAPS = 1 << 16


def is_scan(block: BasicBlock) -> bool:
    """Whether a block is a scan. A lap may change the next lap's tested cell, but no later one."""
    if not (block.shift and block.is_silent_loop and block.modulus == 256):
        return False
    tested_later = (at // block.shift > 1 for at in block.adds if at % block.shift == 0)
    return not (block.start.choose and any(tested_later))


def scan(block: BasicBlock, tape: bytearray, pointer: int, most: int) -> int:
    """Run the laps that fit on the tape, and return how many. The first is known to fit."""
    stride = block.shift
    spare = len(tape) - 1 - pointer - block.highest if stride > 0 else pointer + block.lowest
    most = min(most, spare // abs(stride) + 1, _MOST_LAPS)
    laps = _laps_taken(block, tape, pointer, most) if block.start.choose else most
    for offset, amount in block.adds.items():
        cells = _cells(pointer + offset, stride, laps)
        tape[cells] = tape[cells].translate(rotation(amount))
    return laps


def _laps_taken(block: BasicBlock, tape: bytearray, pointer: int, most: int) -> int:
    added = rotation(block.adds.get(block.shift, 0))  # what a lap adds to the next lap's cell
    laps = 1
    while laps < most:  # in growing stretches, so that a short scan costs little
        count = min(16 * laps, most - laps)
        tested = tape[_cells(pointer + laps * block.shift, block.shift, count)].translate(added)
        leaving = tested.translate(None, bytes(block.values))
        if leaving:
            return laps + tested.index(leaving[0])
        laps += count
    return laps


def _cells(first: int, stride: int, count: int) -> slice:
    end = first + stride * count
    return slice(first, end if end >= 0 else None, stride)
