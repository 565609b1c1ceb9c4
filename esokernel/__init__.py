"""Run PlusOrMinus, PlusOrMinus 2, Eso2D, Plunge and sampersand's Labyrinth."""

from typing import Any

from .api import Result, run
from .engine.memory import Memory
from .version import VERSION

__version__ = VERSION
__all__ = ["Memory", "Result", "run"]


def load_ipython_extension(shell: Any) -> None:
    """Called by `%load_ext esokernel`. The import waits, so that this package needs no Jupyter."""
    from .jupyter.extension import register

    register(shell)
