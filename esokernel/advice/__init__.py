"""The likely cause of a beginner's mistake, and its fix."""

from ..engine.run import Run


def advise(run: Run) -> list[str]:
    """Sentences about a finished run. A program that is right gets none."""
    return []
