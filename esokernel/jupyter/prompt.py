"""Jupyter's input box."""

from collections.abc import Callable

_END_OF_INPUT = "^D"  # JupyterLab's box never sends Ctrl-D itself


def read_line(ask: Callable[[str], str]) -> str | None:
    """None where the client has no input box, or the user ends the input."""
    try:
        return as_input(ask(f"Input ({_END_OF_INPUT} ends it): "))
    except (NotImplementedError, EOFError):
        return None


def as_input(typed: str | None) -> str | None:
    return None if typed == _END_OF_INPUT else typed
