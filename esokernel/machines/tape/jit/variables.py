"""Where compiled code keeps the machine's state while it runs.

If every lap brings the pointer `p` back, cells live in local variables: `c2` is `tape[p + 2]`.
Otherwise the code works on the tape itself. The place in the input is `read`.
"""

from collections.abc import Iterable


def index(offset: int) -> str:
    return f"p + {offset}" if offset else "p"


class Variables:
    def __init__(self, local_cells: Iterable[int], reads: bool) -> None:
        self._cells = {offset: f"c{offset}".replace("-", "_") for offset in sorted(local_cells)}
        self._input = [("read", "console.position")] if reads else []

    def cell(self, offset: int) -> str:
        return self._cells.get(offset) or f"tape[{index(offset)}]"

    def loads(self, first: int | None = None) -> list[str]:
        """Lines that fill the variables, leaving out the cells before the first offset."""
        return [f"{variable} = {home}" for variable, home in self._homes(first)]

    def stores(self, first: int | None = None) -> list[str]:
        return [f"{home} = {variable}" for variable, home in self._homes(first)]

    def _homes(self, first: int | None) -> list[tuple[str, str]]:
        return self._input + [
            (variable, f"tape[{index(offset)}]")
            for offset, variable in self._cells.items()
            if first is None or offset >= first
        ]
