"""The whole picture as one SVG."""

from dataclasses import replace

from ...engine.run import Run
from ..content import Options, Picture, compose
from ..transcript import explain_unseen, printed_pieces
from . import sections
from .blocks import Block, column, inset, paragraph
from .watches import watches

_MOST_PRINTED = 600  # characters, since an image cannot scroll
_MOST_LINES = 12  # of output; any more run on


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
    drawing = picture.drawing
    width = sections.text_width(drawing.layout.width)
    return sections.card(
        sections.heading(picture.title, picture.status, picture.headline, width),
        sections.problems(picture, width),
        column(sections.inputs(picture, width), _printed(picture, width), gap=4),
        inset(drawing.svg()) if drawing.viewport.places else Block(),
        sections.legend(picture, width),
        sections.memory(picture.memory, width),
        watches(picture.watches, width),
        sections.notes(picture.notes, width),
        sections.key(picture, width),
        width=width,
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
