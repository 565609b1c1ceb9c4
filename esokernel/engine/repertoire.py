"""Which characters a dialect can print."""

from .characters import describe
from .dialect import Unprintable


def code_points(text: str, below: int = 0x110000) -> list[int]:
    """The text as numbers, for a dialect that prints the code points under `below`."""
    numbers = list(map(ord, text))
    for position, number in enumerate(numbers, 1):
        if 0xD800 <= number <= 0xDFFF:
            reason = "it is half of a surrogate pair, which is no character by itself"
        elif number >= below:
            reason = f"this dialect prints only code points 0 to {below - 1}"
        else:
            continue
        raise Unprintable(f"Cannot print {describe(chr(number))} at position {position}: {reason}.")
    return numbers
