"""Run PlusOrMinus, PlusOrMinus 2, Eso2D, Plunge, sampersand's Labyrinth, Befunge-93 and ><>."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .version import VERSION

if TYPE_CHECKING:
    from .api import Memory, Result, run

__version__ = VERSION
__all__ = ["Memory", "Result", "run"]


def __getattr__(name: str) -> Any:
    """The engine loads on first use, so that the kernel can answer its client before that."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(".api", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__", "load_ipython_extension"]


def load_ipython_extension(shell: Any) -> None:
    """Called by `%load_ext esokernel`. The import waits, so that this package needs no Jupyter."""
    from .jupyter.extension import register

    register(shell)
