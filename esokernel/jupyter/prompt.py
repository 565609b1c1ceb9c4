"""Jupyter's input box."""

from collections.abc import Callable

END_OF_INPUT = "^D"  # JupyterLab's box never sends Ctrl-D itself


def read_line(ask: Callable[[str], str]) -> str | None:
    """None where the client has no input box, or the user ends the input."""
    try:
        line = ask(f"Input ({END_OF_INPUT} ends it): ")
    except (NotImplementedError, EOFError):
        return None
    return None if line == END_OF_INPUT else line
