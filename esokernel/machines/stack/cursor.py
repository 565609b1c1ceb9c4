"""A cursor with its stack, and the ways in which it can turn."""

from collections.abc import Callable
from copy import copy
from typing import Any

from ...engine.grid import Direction
from ...engine.stops import Place
from .values import Value

Turn = Callable[[Direction], Direction]


class StackCursor:
    def __init__(
        self, place: Place, velocity: Direction, stack: list[Value], variables: dict[str, Any]
    ) -> None:
        self.place = place  # the cell that it runs next, or is running
        self.velocity = velocity
        self.stack = stack
        self.variables = variables  # the dialect's own state
        self.sleep = 0  # rounds
        self.digits: int | None = None  # the value so far of a number literal that it is reading
        self.quote = ""  # the character that will end the string that it is in
        self.collected: list[int] | None = None  # that string so far, if it will be one value
        # What follows is no part of the program's state.
        self.number = 0
        self.stood = place  # the last cell that it ran
        self.idled = False  # whether that cell did nothing
        self.quoted = False  # whether that cell was between quotes
        self.uncounted = 0  # cells of its current straight stretch, not yet in the heat

    @property
    def between_commands(self) -> bool:
        """False while the cursor is in a literal, asleep, or crossing cells that do nothing."""
        return not (self.idled or self.quote or self.sleep or self.digits is not None)

    def child(self, turn: Direction | Turn) -> "StackCursor":
        """A new cursor on the same cell, with copies of the stack and the variables."""
        variables = self.variables.copy()
        for name, value in variables.items():
            if type(value) is not int:
                variables[name] = copy(value)
        velocity = turn(self.velocity) if callable(turn) else turn
        return StackCursor(self.place, velocity, self.stack[:], variables)

    def copy(self) -> "StackCursor":
        twin = self.child(self.velocity)
        twin.sleep, twin.digits, twin.quote = self.sleep, self.digits, self.quote
        twin.collected = None if self.collected is None else self.collected[:]
        twin.number, twin.stood, twin.idled = self.number, self.stood, self.idled
        twin.quoted, twin.uncounted = self.quoted, self.uncounted
        return twin

    def same_state(self, other: "StackCursor") -> bool:
        return (
            self.place == other.place
            and self.velocity == other.velocity
            and self.sleep == other.sleep
            and self.digits == other.digits
            and self.quote == other.quote
            and self.collected == other.collected
            and self.stack[-4:] == other.stack[-4:]  # the top differs soonest
            and self.stack == other.stack
            and self.variables == other.variables
        )


def heading_of(velocity: Direction) -> Direction:
    down, right = velocity
    return (down > 0) - (down < 0), (right > 0) - (right < 0)


def left(velocity: Direction) -> Direction:
    return -velocity[1], velocity[0]


def right(velocity: Direction) -> Direction:
    return velocity[1], -velocity[0]


def back(velocity: Direction) -> Direction:
    return -velocity[0], -velocity[1]


def rising_mirror(velocity: Direction) -> Direction:
    return -velocity[1], -velocity[0]


def falling_mirror(velocity: Direction) -> Direction:
    return velocity[1], velocity[0]
