"""The picture of a run: its grid, memory, trace and player."""

from collections.abc import Sequence
from itertools import chain

from ..engine.run import Run
from ..engine.stops import Place
from .grid.board import build_board
from .grid.viewport import MOST_CELLS, choose_viewport
from .html import Bundle, render
from .memory import memory_views
from .plain import plain_picture
from .player import player_data
from .recording import PLAYER_STEPS, Recording, record
from .report import describe_loop, explanation, headline, seed_note, sentence
from .text import clipped, visible
from .trace import build_trace

_MOST_BYTES = 900_000
_PLAYER_BYTES = 420_000
_SHOWN_OUTPUT = 20_000


def picture(
    run: Run,
    *,
    grid_only: bool = False,
    steps: range | None = None,
    notes: Sequence[str] = (),
    advice: Sequence[str] = (),
    with_output: bool = False,
) -> Bundle:
    """`steps` chooses those of the trace and the player. `with_output` is for a picture that
    stands alone, with no output or error message beside it."""
    reels = record(run, range(run.machine.steps, run.machine.steps + 1) if grid_only else steps)
    shrink = 1
    while True:
        shown = _attempt(run, reels, grid_only, steps, notes, advice, with_output, shrink)
        if len(shown["text/html"].encode()) + len(shown["text/plain"].encode()) <= _MOST_BYTES:
            return shown
        shrink *= 2


def _attempt(
    run: Run,
    reels: list[Recording],
    grid_only: bool,
    steps: range | None,
    notes: Sequence[str],
    advice: Sequence[str],
    with_output: bool,
    shrink: int,
) -> Bundle:
    machine, ending, dialect = run.machine, run.ending, run.job.dialect
    frames = [frame for reel in reels for frame in reel.frames]
    ran = chain(
        (end for trail, count in machine.heat() if count for end in (trail.start, trail.last)),
        (place for frame in frames for place, _ in frame.writes),
    )
    window = choose_viewport(
        machine.grid, dialect.commands, _focus(run, reels, steps), ran, MOST_CELLS // shrink
    )
    visits = {(visit.place, visit.quoted) for frame in frames for visit in frame.visits}
    board = build_board(
        dialect,
        machine,
        window,
        machine.heat(),
        {"error": [ending.place]} if ending.place else {"last": _last_cells(run, reels)},
        ending.loop.lap_heat if ending.loop else (),
        {place for place, quoted in visits if quoted and (place, False) not in visits},
    )
    loop = [sentence(describe_loop(ending.loop))] if ending.loop else []
    notes = [*loop, *seed_note(run), *notes, *filter(None, [machine.grid.note, window.note])]
    lanes, trace, player = [], None, None
    if not grid_only:
        lanes = memory_views(machine)
        trace = build_trace(run, reels, max(1, PLAYER_STEPS // shrink) if steps else None)
        held: list[range] = []
        if reels:
            player, held = player_data(reels, machine, window, _PLAYER_BYTES // shrink)
        notes += _steps_note(run, steps, held)
    output = visible(clipped(run.output, _SHOWN_OUTPUT // shrink), keep_lines=True) * with_output
    error = explanation(run) if ending.error and with_output else ""
    title, summary = visible(clipped(dialect.title, 80)), headline(run)
    html = render(
        "picture.html",
        title=title,
        headline=summary,
        status=ending.status,
        output=output,
        error=error,
        advice=advice,
        board=board,
        player=player,
        lanes=lanes,
        notes=notes,
        trace=trace,
    )
    heading = "\n".join(filter(None, [output, error, f"{title}: {summary}", *advice]))
    text = plain_picture(heading, board, lanes, trace if steps else None, notes)
    return {"text/html": html, "text/plain": text}


def _focus(run: Run, reels: list[Recording], steps: range | None) -> Place:
    if steps and reels:
        return reels[0].frames[0].visits[0].place
    if run.ending.loop and run.ending.loop.lap_heat:
        return next((trail.start for trail, count in run.ending.loop.lap_heat if count), (0, 0))
    return run.ending.place or (0, 0)


def _last_cells(run: Run, reels: list[Recording]) -> list[Place]:
    steps = run.machine.steps
    if not (reels and reels[-1].frames[-1].step == steps):
        if run.ending.status == "interrupted":
            return []  # there was no time to replay it
        reels = record(run, range(steps, steps + 1))
    return [visit.place for reel in reels[-1:] for visit in reel.frames[-1].visits]


def _steps_note(run: Run, asked: range | None, held: list[range]) -> list[str]:
    total = run.machine.steps
    if asked and asked.start > total:
        return [f"The run ended before step {asked.start:,}, so the trace is empty."]
    if not held or sum(map(len, held)) == total:
        return []
    spans = " and ".join(f"{each.start:,} to {each.stop - 1:,}" for each in held)
    return [
        f"The player holds steps {spans}." + " Choose others with %trace FROM:TO." * (not asked)
    ]
