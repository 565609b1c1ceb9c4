"""What another package needs in order to add a dialect. See docs/plugins.md."""

from .engine.dialect import Command, Unprintable
from .engine.evidence import Evidence
from .engine.grid import Direction
from .engine.repertoire import code_points
from .engine.source import Source
from .engine.stops import Fault, Place
from .machines.tape.dialect import TapeDialect
from .machines.tape.generator import StraightLine
from .machines.tape.geometry import DOWN, LEFT, RIGHT, UP, Bounded, Geometry, Position, Wrapping
from .machines.tape.operations import (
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
from .machines.tape.prose import Prose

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
    "when",
]
