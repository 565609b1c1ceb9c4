"""A run as a series of slides: the grid with its cursors, and under it what the step did."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...engine.run import Run
from ..content import Options, Picture, compose
from ..memory import MemoryView, hue_of
from ..narration import step_lines
from ..transcript import Piece, split_unseen
from . import sections
from .blocks import Block, column, text
from .moving_grid import HEIGHT, WIDTH, MovingGrid
from .shots import Shot, choose_steps, take_shots
from .watches import watches

_MOST_FRAMES = 200
_FEWEST_FRAMES = 75  # a large grid gets fewer frames, but no fewer than this
_TEXT_HEIGHT = 250  # roughly, of all but the grid
_OUTPUT_ROWS, _MEMORY_ROWS = 6, 6
_QUIET = ("steer", "nothing", "literal", "quoted", "asleep")
_FAST_FORWARD = "Fast forward. The shaded cells have run since the last frame."
# In milliseconds. Steps go faster than this if the whole would take too long.
_QUIET_STEP, _BUSY_STEP, _ALL_STEPS, _PAUSE = 140, 420, 25_000, 2_500


class Slide(NamedTuple):
    block: Block
    milliseconds: float


class _Sections(NamedTuple):
    """The sections that change from one slide to the next."""

    heading: Block
    grid: Block
    narration: Block
    output: Block
    memory: Block


def animate(run: Run, options: Options, most_pixels: int) -> list[Slide]:
    """The last slide says how the run ended, unless a %trace range stops short of that.

    The slides are all of one size, and have about `most_pixels` together.
    """
    picture = compose(run, replace(options, compact=True, with_output=False))
    layout = picture.drawing.layout
    height = min(layout.height, HEIGHT.most) + _TEXT_HEIGHT
    pixels = height * max(sections.text_width(0), min(layout.width, WIDTH.most))
    most = min(_MOST_FRAMES, max(_FEWEST_FRAMES, most_pixels // pixels))
    steps = choose_steps(run.machine.steps, options.steps, most)
    shots = take_shots(run, steps, picture.drawing.viewport)
    grid = MovingGrid(picture.drawing, shots)
    width = sections.text_width(grid.width)
    pages = [
        _Sections(
            sections.heading(picture.title, "running", _count(shot, run), width),
            grid.at(index),
            _narration(run, shot, width),
            _output(list(split_unseen(Piece(shot.output))), width),
            _memory(shot.frame.memory, width),
        )
        for index, shot in enumerate(shots)
    ]
    times = _timing(shots)
    stops_short = options.steps and shots and shots[-1].frame.step < run.machine.steps
    if not stops_short:
        pages.append(_ending(picture, grid, width))
        times.append(0)
    times[-1] += _PAUSE
    return list(map(Slide, _cards(pages, picture, width), times))


def _count(shot: Shot, run: Run) -> str:
    return f"step {shot.frame.step:,} of {run.machine.steps:,}"


def _narration(run: Run, shot: Shot, width: int) -> Block:
    lines = step_lines(run.job.dialect, shot.frame, run.machine.grid)
    return sections.callout(_FAST_FORWARD if shot.trail else "\n".join(lines), hue_of(0), width)


def _timing(shots: Sequence[Shot]) -> list[float]:
    times = [_BUSY_STEP if _is_busy(shot) else _QUIET_STEP for shot in shots]
    return [time * min(1, _ALL_STEPS / sum(times)) for time in times]


def _is_busy(shot: Shot) -> bool:
    """Whether its line is worth the time that reading takes."""
    return not shot.trail and any(visit.category not in _QUIET for visit in shot.frame.visits)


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
    notes = sections.notes(picture.notes, width)
    tables = watches(picture.watches, width)
    for page in pages:
        heading, grid, narration, output, memory = (
            section._replace(height=height) for section, height in zip(page, heights, strict=True)
        )
        yield sections.card(
            *(heading, grid, narration, memory, inputs, output, tables, notes),
            width=max(width, widest),
        )
