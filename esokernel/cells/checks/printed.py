"""All that a run prints, even if it prints for ever."""

from typing import NamedTuple

from ...engine.run import Run


class Printed(NamedTuple):
    """`start`, and then `lap` over and over.

    Both are as short as they can be, so two programs print the same exactly when their `Printed`s
    are equal: "ab" and then "abab" for ever is Printed("", "ab").
    """

    start: str
    lap: str = ""

    @classmethod
    def of(cls, run: Run, trim: bool) -> "Printed":
        loop = run.ending.loop
        return cls.shortest(run.output, loop.lap_output if loop else "", trim)

    @classmethod
    def shortest(cls, start: str, lap: str, trim: bool = False) -> "Printed":
        if not (lap.strip() if trim else lap):
            return cls(start.strip() if trim else start)
        if trim:
            start = (start + lap).lstrip()
        lap = lap[: (lap + lap).index(lap, 1)]
        repeated = 0  # how many characters at the end of `start` already follow the lap
        while repeated < len(start) and start[~repeated] == lap[~(repeated % len(lap))]:
            repeated += 1
        turn = -repeated % len(lap)
        return cls(start[: len(start) - repeated], lap[turn:] + lap[:turn])

    def unrolled(self, length: int) -> str:
        """The first `length` characters of an endless output, or the whole of a finite one."""
        if not self.lap:
            return self.start
        return (self.start + self.lap * (length // len(self.lap) + 1))[:length]


def unroll_together(first: Printed, second: Printed) -> tuple[str, str]:
    """Enough of both outputs to show any difference. If they agree this far, they always do."""
    length = max(len(first.start), len(second.start)) + len(first.lap) + len(second.lap) + 1
    return first.unrolled(length), second.unrolled(length)
