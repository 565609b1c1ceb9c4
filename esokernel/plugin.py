"""What another package needs in order to add a dialect. See docs/plugins.md."""

from .engine.dialect import Command
from .machines.tape.dialect import TapeDialect
from .machines.tape.geometry import DOWN, LEFT, RIGHT, UP, Bounded, Wrapping
from .machines.tape.operations import (
    Add,
    Choose,
    Halt,
    Head,
    HeadAtRandom,
    Nothing,
    Print,
    ReadByte,
    ReadLine,
    Set,
    Shift,
    Skip,
    TurnBack,
    when,
)

__all__ = [
    "DOWN",
    "LEFT",
    "RIGHT",
    "UP",
    "Add",
    "Bounded",
    "Choose",
    "Command",
    "Halt",
    "Head",
    "HeadAtRandom",
    "Nothing",
    "Print",
    "ReadByte",
    "ReadLine",
    "Set",
    "Shift",
    "Skip",
    "TapeDialect",
    "TurnBack",
    "Wrapping",
    "when",
]
