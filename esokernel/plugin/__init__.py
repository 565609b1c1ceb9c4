"""What another package needs in order to add a dialect. See docs/plugins.md."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ..engine.dialect import Command, Unprintable
from ..engine.evidence import Evidence
from ..engine.grid import DOWN, LEFT, RIGHT, UP, Direction
from ..engine.repertoire import code_points
from ..engine.source import Source
from ..engine.stops import Fault, Place

if TYPE_CHECKING:
    from ..machines.tape.dialect import TapeDialect
    from ..machines.tape.generator import StraightLine
    from ..machines.tape.geometry import Bounded, Geometry, Position, Wrapping
    from ..machines.tape.operations import (
        Add,
        Choose,
        Fail,
        GoTo,
        Halt,
        Head,
        HeadAtRandom,
        Nothing,
        Operation,
        Print,
        ReadByte,
        ReadLine,
        Set,
        Shift,
        Skip,
        TurnBack,
        when,
    )
    from ..machines.tape.prose import Prose
    from . import stack

__all__ = [
    "DOWN",
    "LEFT",
    "RIGHT",
    "UP",
    "Add",
    "Bounded",
    "Choose",
    "Command",
    "Direction",
    "Evidence",
    "Fail",
    "Fault",
    "Geometry",
    "GoTo",
    "Halt",
    "Head",
    "HeadAtRandom",
    "Nothing",
    "Operation",
    "Place",
    "Position",
    "Print",
    "Prose",
    "ReadByte",
    "ReadLine",
    "Set",
    "Shift",
    "Skip",
    "Source",
    "StraightLine",
    "TapeDialect",
    "TurnBack",
    "Unprintable",
    "Wrapping",
    "code_points",
    "stack",
    "when",
]

_TAPE_MODULES = ("dialect", "operations", "geometry", "generator", "prose")


def __getattr__(name: str) -> Any:
    """Import a machine on first use, so that a run does not load the other machine too."""
    if name == "stack":
        return import_module(".stack", __name__)
    for module in _TAPE_MODULES if name in __all__ else ():
        if found := getattr(import_module(f"..machines.tape.{module}", __name__), name, None):
            return found
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
