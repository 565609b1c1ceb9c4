"""A loop of one path that works its way along the tape, run with slices and not lap by lap."""

from .paths import Path

_MOST_LAPS = 1 << 16
_TWO_LAPS = bytes(range(256)) * 2


def sweeps(path: Path) -> bool:
    """Whether no lap changes a cell that is tested by any lap after the next."""
    if not (path.repeats and path.shift):
        return False
    later_tests = (at // path.shift > 1 for at in path.adds if at % path.shift == 0)
    return path.modulus == 256 and (len(path.start.paths) == 1 or not any(later_tests))


def sweep(path: Path, tape: bytearray, pointer: int, most: int) -> int:
    """Run the laps that surely fit on the tape, given that the first does. Returns how many."""
    stride = path.shift
    spare = len(tape) - 1 - pointer - path.highest if stride > 0 else pointer + path.lowest
    most = min(most, spare // abs(stride) + 1, _MOST_LAPS)
    laps = most if len(path.start.paths) == 1 else _laps_taken(path, tape, pointer, most)
    for offset, amount in path.adds.items():
        cells = _cells(pointer + offset, stride, laps)
        tape[cells] = tape[cells].translate(_TWO_LAPS[amount : amount + 256])
    return laps


def _laps_taken(path: Path, tape: bytearray, pointer: int, most: int) -> int:
    added = path.adds.get(path.shift, 0)  # by each lap, to the cell that the next one tests
    choices = bytes(path.start.choices)
    table = choices[added:] + choices[:added]
    laps = 1
    while laps < most:  # in growing stretches, so that a short sweep costs little
        count = min(16 * laps, most - laps)
        made = tape[_cells(pointer + laps * path.shift, path.shift, count)].translate(table)
        rest = made.lstrip(bytes([path.choice]))
        laps += count - len(rest)
        if rest:
            break
    return laps


def _cells(first: int, stride: int, count: int) -> slice:
    end = first + stride * count
    return slice(first, end if end >= 0 else None, stride)
