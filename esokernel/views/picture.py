"""The picture of a run, as HTML and as plain text."""

import json
from dataclasses import replace
from typing import Any

from ..engine.collector import collector_paused
from ..engine.run import Run
from .content import Options, Picture, compose
from .grid.hover import hover_elements, hover_texts
from .html import Bundle, render
from .plain import plain_picture
from .player import player_data
from .recording import PLAYER_STEPS, record
from .trace import StepTable, step_table
from .transcript import explain_unseen

_MOST_BYTES = 900_000
_SHORT_RUN, _SHORT_RUN_BYTES, _LEAST_ROW_BYTES = 70, 39_900, 75
_SHRINKS = 1, 2, 4, 8, 16, 64
_PLAYER_BYTES = 420_000
_LONG_OUTPUT_LINES, _LONG_OUTPUT = 50, 5_000


def picture(run: Run, **options: Any) -> Bundle:
    """A run's picture. The keyword arguments are the fields of `Options`."""
    # The garbage collector would search thousands of frames in vain, and add a fifth to the time.
    with collector_paused():
        return _small_enough(run, Options(**options))


def _small_enough(run: Run, options: Options) -> Bundle:
    """A picture that would be too large is made again with less in it."""
    recordings = record(run, options.steps)
    for shrink in _SHRINKS:
        shown = _bundle(run, compose(run, options, recordings, shrink), options, shrink)
        if sum(len(text.encode()) for text in shown.values()) <= _MOST_BYTES:
            break
    return shown


def _bundle(run: Run, content: Picture, options: Options, shrink: int) -> Bundle:
    trace, player = None, None
    if not options.grid_only:
        most_rows = max(1, PLAYER_STEPS // shrink) if options.steps else None
        trace = None if options.compact else step_table(run, content.recordings, most_rows)
        held: list[range] = []
        if content.recordings:
            player, held = player_data(run, content, _PLAYER_BYTES // shrink)
        if options.steps or not options.compact:
            content = replace(content, notes=content.notes + _steps_note(run, options.steps, held))
    shown = {
        "text/html": _html(run, content, options, trace, player),
        "text/plain": plain_picture(content, options, trace),
    }
    if trace and run.machine.steps <= _SHORT_RUN and not (options.steps or options.watches):
        # The player has every step of a short run, so its trace can do without the middle ones.
        excess = len(json.dumps(shown)) - _SHORT_RUN_BYTES
        if excess > 0:
            trace = trace.without_middle(excess // _LEAST_ROW_BYTES + 2)
            shown["text/html"] = _html(run, content, options, trace, player)
    return shown


def _html(
    run: Run, content: Picture, options: Options, trace: StepTable | None, player: object
) -> str:
    dialect, drawing = run.job.dialect, content.drawing
    is_long = len(run.output) > _LONG_OUTPUT or run.output.count("\n") > _LONG_OUTPUT_LINES
    return render(
        "picture.html",
        picture=content,
        dialect=dialect,
        options=options,
        hover=hover_elements(hover_texts(dialect, drawing), drawing.viewport.width),
        unseen_read="" if options.compact else explain_unseen(content.read),
        unseen_printed="" if options.compact else explain_unseen(content.printed),
        follows_long_output=is_long and not options.with_output,
        player=player,
        trace=trace,
    )


def _steps_note(run: Run, asked: range | None, held: list[range]) -> list[str]:
    total = run.machine.steps
    if asked and asked.start > total:
        return [f"The run ended before step {asked.start:,}, so the trace is empty."]
    if not held or sum(map(len, held)) == total:
        return []
    spans = " and ".join(f"{each.start:,} to {each.stop - 1:,}" for each in held)
    note = f"The values and the player cover steps {spans}"
    return [f"{note}." if asked else f"{note}; %trace FROM:TO chooses others."]
