"""Inline code for the two reads. It makes a loop that reads 2 to 8 times as fast as calls do.

The code handles only the usual case. If it raises, as when the input runs out, it has changed
nothing in the machine, and the compiled loop falls back on calling the operation.
"""

from collections.abc import Callable

from ..operations import Operation, ReadByte, ReadLine

READS = (ReadByte, ReadLine)  # known neither to print nor to move the pointer


def inline_read(
    operation: Operation, cell: str, modulus: int, constant: Callable[[object], str]
) -> list[str]:
    """The lines of code, or none if the operation has no inline form."""
    if type(operation) is ReadByte and modulus >= 256:
        return [f"{cell} = data[read]", "read += 1"]
    if type(operation) is ReadLine and _stores_one_number(operation):
        line = r'data[read:stop].decode().removesuffix("\r")'
        return [
            "stop = data.index(10, read)",
            f"[number] = {constant(operation.parse)}({line})",
            f"{cell} = number % {modulus}",
            "read = stop + 1",
        ]
    return []


def _stores_one_number(operation: ReadLine) -> bool:
    """A guess, from how one line is parsed. A wrong guess only makes the loop slower."""
    try:
        return len(operation.parse("12")) == 1
    except Exception:
        return False
