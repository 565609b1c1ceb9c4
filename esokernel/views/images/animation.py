"""A run as a series of slides: the grid with its cursors, and under it what the step did."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...engine.run import Run
from ..content import Options, Picture, compose
from ..memory import MemoryView, hue_of
from ..narration import step_lines
from ..recording import Frame, Recording
from ..transcript import SHORT, Piece, split_unseen
from . import sections
from .blocks import Block, column, text
from .moving_grid import MovingGrid, frames_in_view

_MOST_STEPS = 200  # of a longer %trace range, evenly spaced ones are shown
_FEWEST_STEPS = 75  # to which a large grid cuts them
_TEXT_HEIGHT = 250  # roughly, of all but the grid
_OUTPUT_ROWS, _MEMORY_ROWS = 3, 4
_QUIET = ("steer", "nothing", "literal", "quoted", "asleep")
# In milliseconds. Steps go faster than this if the whole would take too long.
_QUIET_STEP, _BUSY_STEP, _ALL_STEPS, _PAUSE = 140, 420, 25_000, 2_500


class Slide(NamedTuple):
    block: Block
    milliseconds: float


class _Sections(NamedTuple):
    """Those that change."""

    heading: Block
    grid: Block
    narration: Block
    output: Block
    memory: Block


def animate(run: Run, options: Options, most_pixels: int) -> list[Slide]:
    """The last slide says how the run ended, unless a %trace range stops short of that.

    The slides are all of one size, and have about `most_pixels` together.
    """
    steps = options.steps or range(1, _MOST_STEPS + 1)
    picture = compose(run, replace(options, steps=steps, with_output=False))
    recording = picture.recordings[0] if picture.recordings else Recording(run.machine, [])
    frames = recording.frames
    if not options.steps:
        frames = frames[: max(_FEWEST_STEPS, frames_in_view(picture.drawing, frames))]
    grid = MovingGrid(picture.drawing, recording.start, frames)
    width = sections.text_width(grid.width)
    pixels = max(width, grid.width) * (grid.height + _TEXT_HEIGHT)
    most = min(_MOST_STEPS, grid.most_frames, max(_FEWEST_STEPS, most_pixels // pixels))
    chosen = _evenly_spaced(len(frames), most) if options.steps else range(len(frames))[:most]
    pages = [
        _Sections(
            sections.heading(picture.title, "running", _count(frames[at], run), width),
            grid.at(at),
            _narration(run, frames[at], width),
            _output(list(_printed_by(run, recording, at)), width),
            _memory(frames[at].memory, width),
        )
        for at in chosen
    ]
    times = _timing([frames[at] for at in chosen])
    stops_short = options.steps and frames and frames[-1].step < run.machine.steps
    if not stops_short:
        pages.append(_ending(picture, grid, width))
        times.append(0)
    times[-1] += _PAUSE
    return list(map(Slide, _cards(pages, picture, width), times))


def _evenly_spaced(count: int, most: int) -> list[int]:
    """Indexes, the first and the last among them."""
    stride = max(1, math.ceil((count - 1) / max(1, most - 1)))
    return [*range(0, count - 1, stride), count - 1] if count else []


def _count(frame: Frame, run: Run) -> str:
    return f"step {frame.step:,} of {run.machine.steps:,}"


def _narration(run: Run, frame: Frame, width: int) -> Block:
    lines = step_lines(run.job.dialect, frame, run.machine.grid)
    return sections.callout("\n".join(lines), hue_of(0), width)


def _timing(frames: Sequence[Frame]) -> list[float]:
    times = [
        _QUIET_STEP if all(visit.category in _QUIET for visit in frame.visits) else _BUSY_STEP
        for frame in frames
    ]
    return [time * min(1, _ALL_STEPS / sum(times)) for time in times]


def _printed_by(run: Run, recording: Recording, index: int) -> Iterator[Piece]:
    """The end of the output so far."""
    earlier = run.output[: recording.start.console.printed][-SHORT:]
    printed = earlier + "".join([frame.output for frame in recording.frames[: index + 1]])
    return split_unseen(Piece(printed[-SHORT:]))


def _ending(picture: Picture, grid: MovingGrid, width: int) -> _Sections:
    return _Sections(
        sections.heading(picture.title, picture.status, picture.headline, width),
        grid.finished(),
        sections.problems(picture, width),
        _output(picture.printed, width),
        _memory(picture.memory, width),
    )


def _output(pieces: Sequence[Piece], width: int) -> Block:
    rows = sections.rows_of(pieces, width, keep_lines=True)
    return sections.transcript("Printed", rows[-_OUTPUT_ROWS:])


def _memory(views: Sequence[MemoryView], width: int) -> Block:
    more = text("and more", "faint") if len(views) > _MEMORY_ROWS else Block()
    return column(sections.memory(views[:_MEMORY_ROWS], width), more)


def _cards(pages: Sequence[_Sections], picture: Picture, width: int) -> Iterator[Block]:
    """Each section has the room that it needs at its largest, so that nothing jumps."""
    widest = max(section.width for page in pages for section in page)
    heights = [max(each.height for each in section) for section in zip(*pages, strict=True)]
    inputs = sections.inputs(picture, width)
    notes, legend = sections.notes(picture.notes, width), sections.legend(picture, width)
    for page in pages:
        heading, grid, narration, output, memory = (
            section._replace(height=height) for section, height in zip(page, heights, strict=True)
        )
        yield sections.card(
            *(heading, grid, narration, inputs, output, memory, notes, legend),
            width=max(width, widest),
        )
