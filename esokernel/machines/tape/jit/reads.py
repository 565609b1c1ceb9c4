"""Inline code for the two reads, which is twice as quick as a call.

It handles the usual case alone. If it raises, as where the input runs out, it has changed nothing
that matters, and the call is made after all.
"""

from collections.abc import Callable

from ..operations import Operation, ReadByte, ReadLine

READS = (ReadByte, ReadLine)  # known neither to print nor to move the pointer


def inline_read(
    operation: Operation, cell: str, modulus: int, constant: Callable[[object], str]
) -> list[str]:
    """No lines if the operation has no inline form."""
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
    """A guess from one line. A wrong one costs only time."""
    try:
        return len(operation.parse("12")) == 1
    except Exception:
        return False
