"""How a run ended, in words."""

from ..engine.loops import Loop
from ..engine.run import Run
from .text import clipped, columns_taken, counted, in_columns, visible

_CONTEXT = 60  # characters of a long line on each side of the caret


def headline(run: Run) -> str:
    ending, steps = run.ending, counted(run.machine.steps, "step")
    if ending.status == "halted":
        code = run.machine.exit_code
        return f"halted after {steps}" + (f", with exit status {code}" if code else "")
    if ending.loop:
        return f"looping with period {ending.loop.period:,}, proven after {steps}"
    if ending.error:
        return f"error at line {ending.error.line}, column {ending.error.column}, after {steps}"
    if ending.limit == "steps":
        return f"reached the step limit after {steps}"
    if ending.status == "limit":
        return f"{ending.reason}, after {steps}"
    if ending.status == "waiting":
        return f"stopped to wait for input after {steps}"
    return f"interrupted after {steps}"


def explanation(run: Run) -> str:
    """The ending in full sentences. An error comes with its line and a caret."""
    ending, title = run.ending, run.job.dialect.title
    if ending.error:
        source, error = run.job.source, ending.error
        where = f"{source.file_name}, " if source.file_name else ""
        message = f"{title}, {where}line {error.line}, column {error.column}: {error.message}"
        if error.line not in source.numbers:  # the program wrote that row itself
            return visible(message)
        return f"{visible(message)}\n{pointing_at(source.line(error.line), error.column)}"
    if ending.loop:
        return f"{title}: {describe_loop(ending.loop)}"
    was = "was " if ending.status == "interrupted" else ""
    return f"{title}: the program {was}{headline(run)}."


def describe_loop(loop: Loop) -> str:
    prints = f'"{visible(clipped(loop.lap_output, 80))}"' if loop.lap_output else "nothing"
    return (
        f"the program never halts. It is looping with a period of {counted(loop.period, 'step')}, "
        f"and each lap prints {prints}."
    )


def seed_note(run: Run) -> list[str]:
    if run.job.seed is not None or run.seed is None:
        return []
    return [f"This run drew the seed {run.seed}. Repeat it with %seed {run.seed}."]


def pointing_at(line: str, column: int) -> str:
    """The line, and under it a caret at this column, counted from 1."""
    first = max(0, column - 1 - _CONTEXT)
    before = ("…" if first else "") + line[first : column - 1].ljust(column - 1 - first)
    after = clipped(line[column - 1 : column + _CONTEXT], _CONTEXT)
    return f"  {in_columns(before + after)}\n  {' ' * columns_taken(before)}^"


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]
