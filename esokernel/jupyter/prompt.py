"""Jupyter's input box."""

from collections.abc import Callable


def read_line(ask: Callable[[str], str]) -> str | None:
    """None where the client has no input box, or the user ends the input with Ctrl-D."""
    try:
        return ask("Input: ")
    except (NotImplementedError, EOFError):
        return None
