"""Generates a path that snakes down the grid. A loop replaces each long run of '+' past 255."""

from esokernel.plugin import code_points

_MODULUS = 256
_WIDTHS = range(8, 81, 6)
# Adds 2 a lap, so an odd accumulator reaches 0 at the '|' and drops to the next row.
_TO_ZERO = ">+|<"
_MIRROR = str.maketrans("<>", "><")


def generate(text: str) -> str:
    values = code_points(text, below=_MODULUS)
    return min((_snake(values, width) for width in _WIDTHS), key=len)


def _snake(values: list[int], width: int) -> str:
    """Every row is written heading right, and every other one is mirrored at the end."""
    rows: list[str] = []
    row, accumulator = "", 0
    for value in values:
        # The loop costs the rest of this row and the start of the next.
        if value < accumulator and _MODULUS - accumulator > width - len(row) + len(_TO_ZERO):
            row = _fold(rows, row + "+" * (1 - accumulator % 2), width)
            if len(row) + len(_TO_ZERO) > width:
                rows.append(row.ljust(width - 1, ">") + "V")
                row = ">"
            rows.append(row.ljust(width - len(_TO_ZERO), ">") + _TO_ZERO)
            row, accumulator = ">>", 0
        row = _fold(rows, row + "+" * ((value - accumulator) % _MODULUS) + "-", width)
        accumulator = (value - 1) % _MODULUS
    # A short last row would cut the grid down to its width.
    rows.append(row.ljust(width, ">") if rows else row)
    rows[1::2] = [each[::-1].translate(_MIRROR) for each in rows[1::2]]
    return "\n".join(rows)


def _fold(rows: list[str], row: str, width: int) -> str:
    """Move full rows into `rows`, and return the rest, which leaves room for a turn."""
    while len(row) >= width:
        rows.append(row[: width - 1] + "V")
        row = ">" + row[width - 1 :]
    return row
