"""What the picture of a run holds, whichever way it is then shown: HTML, plain text or an image."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from ..engine.machine import Machine
from ..engine.run import Run
from ..engine.size import program_size
from ..engine.steps import Step
from ..engine.stops import Place
from .grid.drawing import Drawing
from .grid.legend import Sign, legend
from .grid.path import follow
from .grid.values import values_on_path
from .grid.viewport import MOST_CELLS, choose_viewport
from .grid_cells import is_near, text_size
from .key import command_key, key_commands
from .memory import MemoryView, memory_views
from .recording import Frame, Recording, record
from .report import describe_loop, explanation, headline, seed_note, sentence
from .text import clipped, counted, visible
from .transcript import SHORT, Piece, printed_pieces, read_pieces
from .watch import Watch, WatchTable, watch_tables

_WHOLE_OUTPUT = 20_000
_LINES_IN_VIEW = 8


@dataclass(frozen=True, kw_only=True)
class Options:
    grid_only: bool = False
    compact: bool = False  # the small picture, for slides
    watches: tuple[Watch, ...] = ()
    steps: range | None = None  # the steps that the trace, the player and the values cover
    notes: Sequence[str] = ()
    advice: Sequence[str] = ()
    with_output: bool = False  # include the output and the error, when nothing else shows them


@dataclass(frozen=True, kw_only=True)
class Picture:
    """A picture's content. Control characters are already visible signs, except in a `Piece`."""

    title: str
    status: str
    headline: str
    size: str
    drawing: Drawing
    legend: list[Sign]
    notes: list[str]
    error: str = ""
    advice: Sequence[str] = ()
    start: str = ""  # the memory that the run started with, unless that was blank
    read: Sequence[Piece] = ()
    printed: Sequence[Piece] = ()
    keeps_lines: bool = False  # the printed text is broken at its newlines
    memory: Sequence[MemoryView] = ()
    summary: str = ""  # one sentence about the language
    key: Sequence[tuple[str, str]] = ()  # the commands that ran, and what they mean
    untaken: Sequence[tuple[str, str]] = ()  # those on the branches that were not taken
    help: str = ""  # the magic that lists the other commands
    watches: Sequence[WatchTable] = ()
    recordings: Sequence[Recording] = ()


def compose(
    run: Run, options: Options, recordings: list[Recording] | None = None, shrink: int = 1
) -> Picture:
    """The limits on the grid's cells and the output's length are divided by `shrink`."""
    if recordings is None:
        recordings = record(run, options.steps)
    dialect, machine, ending = run.job.dialect, run.machine, run.ending
    frames = [frame for recording in recordings for frame in recording.frames]
    drawing = _draw(run, recordings, options, MOST_CELLS // shrink)
    notes = [sentence(describe_loop(ending.loop))] if ending.loop else []
    notes += *seed_note(run), *options.notes, machine.note, drawing.viewport.note
    has_key = not (options.grid_only or options.compact)
    ran, untaken = key_commands(run, drawing, frames) if has_key else (set(), set())
    has_more = has_key and not (ran | untaken).issuperset(dialect.commands)
    most_printed = _WHOLE_OUTPUT // shrink if options.with_output else SHORT
    whole = not options.grid_only
    return Picture(
        title=visible(clipped(dialect.title, 80)),
        status=ending.status,
        headline=headline(run),
        size=counted(program_size(run.job.source), "character"),
        drawing=drawing,
        legend=[] if options.compact else legend(drawing),
        notes=[visible(note) for note in notes if note],
        error=_error(run, options),
        advice=[visible(each, keep_lines=True) for each in options.advice],
        start=_start(run) if whole else "",
        read=read_pieces(run, frames) if whole else (),
        printed=printed_pieces(run, frames, most_printed) if whole else (),
        keeps_lines=options.with_output and not _has_many_short_lines(run.output),
        memory=memory_views(machine) if whole else (),
        summary=visible(clipped(dialect.summary, 200)),
        key=command_key(dialect, ran),
        untaken=command_key(dialect, untaken),
        help=f"%help {visible(clipped(dialect.name, 80))}" if has_more else "",
        watches=watch_tables(run, options.watches),
        recordings=recordings,
    )


def _has_many_short_lines(output: str) -> bool:
    """A short output of many lines is shown without line breaks, so that it needs no scrolling."""
    return len(output) <= SHORT and output.count("\n") > _LINES_IN_VIEW


def _start(run: Run) -> str:
    machine = run.history.before(0)
    row = machine.memory_rows(1)[0]
    is_blank = not row.values if row.kind == "stack" else row.values == (0,)
    return "" if is_blank else f"{row.kind}: {memory_views(machine)[0].summary}"


def _error(run: Run, options: Options) -> str:
    if run.ending.error is None:
        return ""
    if options.with_output:
        return explanation(run)
    return visible(sentence(clipped(run.ending.error.message, 400)))


def _draw(run: Run, recordings: list[Recording], options: Options, most_cells: int) -> Drawing:
    frames = [frame for recording in recordings for frame in recording.frames]
    dialect, machine, ending = run.job.dialect, run.machine, run.ending
    # Only a stack machine has strings and written cells, for which the drawing reads the steps.
    steps = [step for frame in frames for step in frame.visits] if dialect.has_stack else []
    focus = _focus(run, frames if options.steps else [], most_cells)
    viewport = choose_viewport(
        machine.grid,
        dialect.commands,
        focus,
        _used(machine, steps),
        most_cells,
        machine.written_cells(),
    )
    path = follow(dialect, machine, viewport, ending.loop.lap_heat if ending.loop else (), steps)
    marks = {"error": [ending.place]} if ending.place else {"last": _last_cells(run, frames)}
    if options.compact:
        return Drawing(machine, viewport, path, marks)
    values = values_on_path(recordings, machine.grid, viewport, path)
    writes = [write for frame in frames for write in frame.writes] if steps else []
    return Drawing(machine, viewport, path, marks, values, labelled=True, writes=writes)


def _used(machine: Machine, steps: list[Step]) -> Iterator[Place]:
    for segment, count in machine.heat():
        if count:
            yield from (segment.start, segment.last)
    yield from (at for step in steps if (at := step.grid_cell) and is_near(machine.grid, at))


def _focus(run: Run, chosen: list[Frame], most_cells: int) -> Place:
    """The cell that must be in view: that of a chosen step, a loop, an error or hot code."""
    machine, ending = run.machine, run.ending
    height, width = text_size(machine.grid)
    places = chain(
        (frame.visits[0].cursor.place for frame in chosen),
        (
            segment.start
            for segment, count in (ending.loop.lap_heat if ending.loop else ())
            if count
        ),
    )
    focus = next((at for at in places if at[0] < height and at[1] < width), ending.place)
    if focus or height * width <= most_cells:
        return focus or (0, 0)
    # A large program often keeps its data at the top, and its loops far below.
    heat = ((count, segment.start) for segment, count in machine.heat() if count > 1)
    in_text = (each for each in heat if each[1][0] < height and each[1][1] < width)
    return max(in_text, default=(0, (0, 0)))[1]


def _last_cells(run: Run, frames: list[Frame]) -> list[Place]:
    steps = run.machine.steps
    if not (frames and frames[-1].step == steps):
        if run.ending.status == "interrupted":
            return []  # there was no time to replay the last step
        frames = [each.frames[-1] for each in record(run, range(steps, steps + 1))]
    return [visit.cursor.place for frame in frames[-1:] for visit in frame.visits]
