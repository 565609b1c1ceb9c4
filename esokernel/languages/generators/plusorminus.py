"""PlusOrMinus has no choices: only one sequence of commands is the shortest for a text."""

from ...engine.repertoire import code_points

_WIDTH = 80


def generate(text: str, modulus: int = 256, initial: int = 0) -> str:
    climbs, accumulator = [], initial
    for value in code_points(text, below=modulus):
        climbs.append("+" * ((value - accumulator) % modulus) + "-")
        accumulator = value - 1
    commands = "".join(climbs)
    return "\n".join(commands[at : at + _WIDTH] for at in range(0, len(commands), _WIDTH))
