"""A minotaur, and the ways in which it can turn."""

from collections.abc import Callable

from ...engine.grid import Direction, moved
from ...engine.stops import Place
from .values import Value

Turn = Callable[[Direction], Direction]


class Minotaur:
    def __init__(self, place: Place, velocity: Direction, colour: int, stack: list[Value]) -> None:
        self.place = place
        self.velocity = velocity
        self.colour = colour
        self.stack = stack
        self.literal: int | list[int] | None = None  # an unfinished number or string
        self.sleep = 0
        self.number = 0
        self.stood = place  # the last cell that it ran; a jump moves `place` beyond it
        self.uncounted = 0  # cells in a line up to that one, which the heat has yet to count

    def copy(self) -> "Minotaur":
        twin = Minotaur(self.place, self.velocity, self.colour, self.stack[:])
        twin.literal = self.literal[:] if isinstance(self.literal, list) else self.literal
        twin.sleep, twin.number = self.sleep, self.number
        twin.stood, twin.uncounted = self.stood, self.uncounted
        return twin

    def child(self, turn: Turn) -> "Minotaur":
        return Minotaur(self.place, turn(self.velocity), (self.colour + 3) % 256, self.stack[:])

    def same_state(self, other: "Minotaur") -> bool:
        return (
            self.place == other.place
            and self.velocity == other.velocity
            and self.colour == other.colour
            and self.sleep == other.sleep
            and self.literal == other.literal
            and self.stack[-4:] == other.stack[-4:]  # the top differs soonest
            and self.stack == other.stack
        )


def heading_of(velocity: Direction) -> Direction:
    down, right = velocity
    return (down > 0) - (down < 0), (right > 0) - (right < 0)


def straight(velocity: Direction) -> Direction:
    return velocity


def left(velocity: Direction) -> Direction:
    return -velocity[1], velocity[0]


def right(velocity: Direction) -> Direction:
    return velocity[1], -velocity[0]


def toward(down: int, across: int) -> Turn:
    return lambda velocity: (down, across)


def faster(velocity: Direction) -> Direction:
    return moved(velocity, heading_of(velocity))


def slower(velocity: Direction) -> Direction:
    heading = heading_of(velocity)
    return moved(velocity, heading, -2 if velocity == heading else -1)


def rising_mirror(velocity: Direction) -> Direction:
    return -velocity[1], -velocity[0]


def falling_mirror(velocity: Direction) -> Direction:
    return velocity[1], velocity[0]
