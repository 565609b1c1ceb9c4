"""The cells' backgrounds, as SVG path data."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

from ...engine.stops import Place
from .layout import HALF_CELL, Layout
from .path import Path
from .viewport import Viewport

TINTS = (0.14, 0.22, 0.3, 0.39, 0.48)  # opacities, from a cell that ran once to the hottest


def tiles(viewport: Viewport, path: Path, layout: Layout) -> dict[float, str]:
    """Rectangles by their tint, which is 0 for cells that never ran."""
    counts, width = set(path.counts.values()), viewport.width
    scale = (len(TINTS) - 1) / math.log(max([8, *counts]))
    tint_of = {0: 0.0} | {count: TINTS[round(math.log(count) * scale)] for count in counts}
    tints = [
        None if cell is None else tint_of[count]
        for cell, count in zip(path.cells, path.counts_by_spot, strict=True)
    ]
    rectangles, xs, ys = defaultdict(list), layout.columns.edges, layout.rows.edges
    for row in range(viewport.height):
        end = 0
        for tint, run in groupby(tints[row * width : (row + 1) * width]):
            start, end = end, end + len(list(run))
            if tint is not None:
                rectangles[tint].append(
                    f"M{xs[start]} {ys[row]}H{xs[end]}V{ys[row + 1]}H{xs[start]}"
                )
    return {tint: "".join(each) for tint, each in rectangles.items()}


def bands(layout: Layout) -> str:
    """The band under each row that holds its values, and has a lighter tint."""
    left, right = layout.columns.edges[0], layout.columns.edges[-1]
    return "".join(
        f"M{left} {middle + HALF_CELL - 2}H{right}V{bottom}H{left}"
        for middle, bottom in zip(layout.rows.middles, layout.rows.edges[1:], strict=True)
        if bottom > middle + HALF_CELL
    )


def gaps(layout: Layout) -> str:
    """The lines between the cells."""
    xs, ys = layout.columns.edges, layout.rows.edges
    return "".join([f"M{x} {ys[0]}V{ys[-1]}" for x in xs] + [f"M{xs[0]} {y}H{xs[-1]}" for y in ys])


def backgrounds(labels: Iterable[tuple[int, int, str, int]]) -> str:
    return "".join([f"M{x - width // 2} {y - 9}h{width}v11h-{width}" for x, y, _, width in labels])


def chips(viewport: Viewport, layout: Layout, places: Iterable[Place]) -> str:
    """A rectangle behind the numbers in these cells."""
    return "".join(
        f"M{left + 1} {y - 11}H{right - 1}v22H{left + 1}"
        for left, right, y, _ in stretches(viewport, layout, dict.fromkeys(places, ""))
    )


def stretches(
    viewport: Viewport, layout: Layout, texts: dict[Place, str]
) -> Iterator[tuple[int, int, int, str]]:
    """Neighbours in a row with the same text: their left and right edges, their y, and the text."""
    cells = sorted(
        (*divmod(viewport.spots[at], viewport.width), text) for at, text in texts.items()
    )
    edges = layout.columns.edges
    # Along a stretch, the column and the index in `cells` rise together.
    for (row, _, text), run in groupby(
        enumerate(cells), lambda each: (each[1][0], each[1][1] - each[0], each[1][2])
    ):
        columns = [column for _, (_, column, _) in run]
        yield edges[columns[0]], edges[columns[-1] + 1], layout.rows.middles[row], text
