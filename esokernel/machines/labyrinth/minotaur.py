"""A minotaur, and the ways in which it can turn."""

from collections.abc import Callable
from dataclasses import dataclass

from ...engine.grid import Direction
from ...engine.memory import Value
from ...engine.stops import Place

Turn = Callable[[Direction], Direction]


@dataclass(slots=True)
class Minotaur:
    place: Place
    velocity: Direction
    colour: int
    stack: list[Value]
    stood: Place  # the last cell that it ran; a jump moves `place` beyond it
    literal: int | list[int] | None = None  # an unfinished number or string
    sleep: int = 0
    number: int = 0

    def copy(self) -> "Minotaur":
        literal = self.literal[:] if isinstance(self.literal, list) else self.literal
        return Minotaur(
            self.place,
            self.velocity,
            self.colour,
            self.stack[:],
            self.stood,
            literal,
            self.sleep,
            self.number,
        )

    def child(self, turn: Turn) -> "Minotaur":
        colour = (self.colour + 3) % 256
        return Minotaur(self.place, turn(self.velocity), colour, self.stack[:], self.stood)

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


def moved(place: Place, velocity: Direction, times: int = 1) -> Place:
    return place[0] + velocity[0] * times, place[1] + velocity[1] * times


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
