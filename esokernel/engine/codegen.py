"""Writes a hot loop as one Python function, for either machine's compiler.

The function runs up to `laps` laps of a tree of paths. Each leaf of the tree goes round again or
leaves. It counts the runs of each leaf, which gives the steps and the heat. Callers put only
numbers and names of their own making into the code, never a program's text.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from .heat import Trail

_Exit = TypeVar("_Exit")


@dataclass(frozen=True, eq=False)
class CompiledLoop(Generic[_Exit]):
    # Takes the caller's parameters, then `laps` and a list in which to count each tally.
    # Returns the index of an exit, the steps taken, and the caller's own result.
    run: Callable[..., tuple[int, int, Any]]
    tallies: list[Sequence[Trail]]
    exits: dict[int, _Exit]
    longest_lap: int
    goes_round: bool
    most_laps: int  # that take a millisecond or two


class Tallies:
    """One machine's counts for the loops that it shares with its copies."""

    def __init__(self) -> None:
        self._counts: dict[CompiledLoop[Any], list[int]] = {}

    def of(self, loop: CompiledLoop[Any]) -> list[int]:
        counts = self._counts.get(loop)
        if counts is None:
            counts = self._counts[loop] = [0] * len(loop.tallies)
        return counts

    def copy(self) -> "Tallies":
        twin = Tallies()
        twin._counts = {loop: counts[:] for loop, counts in self._counts.items()}
        return twin

    def heat(self) -> Iterator[tuple[Trail, int]]:
        for loop, counts in self._counts.items():
            for trails, count in zip(loop.tallies, counts, strict=True):
                if count:
                    yield from ((trail, count) for trail in trails)


class LoopWriter(Generic[_Exit]):
    """Exit 0 is the top of the loop, which a bare `break` in the body also takes."""

    def __init__(self, top: _Exit) -> None:
        self._body: list[str] = []
        self._depth = 2
        self._constants: dict[str, object] = {}
        self._tallies: list[Sequence[Trail]] = [()]
        self._steps = [0]
        self._exits = {0: top}
        self._rounds: list[int] = []
        self._repeats: list[int] = []
        self._longest_leaf = self._longest_repeats = 0

    def line(self, code: str) -> None:
        self._body.append(" " * self._depth + code)

    @contextmanager
    def when(self, condition: str) -> Iterator[None]:
        self.line(f"if {condition}:")
        self._depth += 1
        yield
        self._depth -= 1

    def constant(self, value: object) -> str:
        name = f"K{len(self._constants)}"
        self._constants[name] = value
        return name

    def repeat(self, trails: Sequence[Trail], times: str, most: int) -> None:
        """Count an inner loop that the caller has computed in closed form."""
        tally = self._tally(trails)
        self._repeats.append(tally)
        self._longest_repeats += most * self._steps[tally]
        self.line(f"n{tally} += {times}")

    def go_round(self, trails: Sequence[Trail]) -> None:
        tally = self._tally(trails)
        # The first leaf needs no counter: it took the laps that no other leaf did.
        if self._rounds:
            self.line(f"n{tally} += 1")
        self._rounds.append(tally)
        self.line("continue")

    def leave(self, trails: Sequence[Trail], exit: _Exit) -> None:
        tally = self._tally(trails)
        self._exits[tally] = exit
        self.line(f"way = {tally}; break")

    def _tally(self, trails: Sequence[Trail]) -> int:
        self._tallies.append(trails)
        self._steps.append(sum(trail.length for trail in trails))
        self._longest_leaf = max(self._longest_leaf, self._steps[-1])
        return len(self._tallies) - 1

    def finish(
        self,
        parameters: str,
        before: Sequence[str],
        after: Sequence[str],
        result: str,
        functions: Mapping[str, object] | None = None,
    ) -> CompiledLoop[_Exit]:
        counted = self._rounds + self._repeats
        total = "".join(f" + n{tally} * {self._steps[tally]}" for tally in counted)
        steps = self.constant(tuple(self._steps))
        opening = [*before, " = ".join(["way", *(f"n{tally}" for tally in counted), "0"])]
        closing = [*after, "counts[way] += 1"]
        if self._rounds:
            first, *others = (f"n{tally}" for tally in self._rounds)
            closing.append(" - ".join([f"{first} = lap", *others]))
        closing += [f"counts[{tally}] += n{tally}" for tally in counted]
        code = [
            f"def run({parameters}, laps, counts):",
            *(f" {line}" for line in opening),
            " for lap in range(laps):",
            *self._body,
            " else: lap = laps",
            *(f" {line}" for line in closing),
            f" return way, {steps}[way]{total}, {result}",
        ]
        namespace: dict[str, Any] = {**self._constants, **(functions or {})}
        exec(compile("\n".join(code), "<compiled loop>", "exec"), namespace)
        return CompiledLoop(
            namespace["run"],
            self._tallies,
            self._exits,
            longest_lap=max(1, self._longest_leaf + self._longest_repeats),
            goes_round=bool(self._rounds),
            most_laps=max(16, 300_000 // len(code)),
        )
