"""The whole picture as one SVG."""

from dataclasses import replace

from ...engine.run import Run
from ..content import Options, Picture, compose
from ..transcript import explain_unseen, printed_pieces
from . import sections
from .blocks import Block, column, inset, paragraph, row
from .watches import watches

_MOST_PRINTED = 600  # characters, since an image cannot scroll
_MOST_LINES = 12  # of output; a longer one is shown without its line breaks
_NARROWEST, _WIDEST_BESIDE, _GAP, _SIDE = 280, 640, 20, 360  # pixels


def still_content(run: Run, options: Options) -> Picture:
    picture = compose(run, options)
    if options.with_output:
        picture = replace(picture, printed=printed_pieces(run, (), _MOST_PRINTED))
    if options.steps and picture.recordings:
        frames = picture.recordings[0].frames
        note = f"The values cover steps {frames[0].step:,} to {frames[-1].step:,}."
        picture = replace(picture, notes=[*picture.notes, note])
    return picture


def still(picture: Picture) -> Block:
    """The memory and the key stand beside a narrow grid, and under a wide one."""
    grid = inset(picture.drawing.svg()) if picture.drawing.viewport.places else Block()
    is_narrow = grid.width <= _WIDEST_BESIDE
    left_width = max(grid.width, _NARROWEST) if is_narrow else sections.text_width(grid.width)
    side_width = _SIDE if is_narrow else left_width
    left = column(grid, sections.legend(picture, left_width), gap=4)._replace(width=left_width)
    side = column(
        sections.memory(picture.memory, side_width),
        sections.key(picture, side_width),
        sections.notes(picture.notes, side_width),
        gap=7,
    )
    width = left_width + _GAP + side_width if is_narrow else left_width
    return sections.card(
        sections.heading(picture.title, picture.status, picture.headline, width, picture.size),
        sections.problems(picture, width),
        column(sections.inputs(picture, width), _printed(picture, width), gap=4),
        row(left, side, gap=_GAP) if is_narrow else column(left, side, gap=7),
        watches(picture.watches, width),
        width=max(width, grid.width),
    )


def still_svg(picture: Picture) -> str:
    return still(picture).svg(f"{picture.title}: {picture.headline}")


def _printed(picture: Picture, width: int) -> Block:
    rows = sections.rows_of(picture.printed, width, keep_lines=True)
    if len(rows) > _MOST_LINES:
        rows = sections.rows_of(picture.printed, width)
    unseen = explain_unseen([*picture.read, *picture.printed])
    remark = paragraph(unseen, width, "faint", sections.SMALL) if unseen else Block()
    return column(sections.transcript("Printed", rows), remark, gap=2)
