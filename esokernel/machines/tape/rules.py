"""What the tape machine needs to know of its dialect."""

from collections.abc import Callable, Mapping
from functools import cached_property
from itertools import chain

from ...engine.grid import HEADINGS
from .operations import Choose, Operation, Shift, outcomes


class TapeRules:
    def __init__(
        self,
        name: str,
        operations: Mapping[str, Operation],
        explain_unknown: Callable[[str], str],
        modulus: int,
        initial: int,
    ) -> None:
        self.name = name
        self.operations = operations
        self.explain_unknown = explain_unknown
        self.modulus = modulus
        self.initial = initial
        self.shares_tape = (modulus, initial) == (256, 0)

    @cached_property
    def moves_pointer(self) -> bool:
        """Whether any command moves the pointer, as far as the table alone can tell."""
        operations = self.operations.values()
        chosen = (
            outcome
            for operation in operations
            if isinstance(operation, Choose)
            for heading in HEADINGS
            for outcome, _ in outcomes(operation, heading, 0, self.modulus)
        )
        return any(isinstance(operation, Shift) for operation in chain(operations, chosen))
