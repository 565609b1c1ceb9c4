"""Writes a nest of hot loops as one Python function, for either machine's compiler.

A nest has one or more tops, each the root of a tree of paths. A lap runs from a top to a leaf,
which goes on to a top or leaves. The function counts the runs of each leaf, which gives the steps
and the heat. Callers put only numbers and names of their own making into the code, never a
program's text.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ...engine.heat import Segment

_Exit = TypeVar("_Exit")

STEPS_BEFORE_LAP = "<steps>"  # stands in a line of code for a sum that only `finish` can write


@dataclass(frozen=True, eq=False)
class CompiledLoop(Generic[_Exit]):
    # Takes the caller's parameters, then the top to start from, the most laps to run, and a list
    # in which to count each tally. Returns an exit, the steps taken and the caller's own result.
    run: Callable[..., tuple[int, int, Any]]
    counters: list[Sequence[Segment]]
    exits: dict[int, _Exit]
    longest_lap: int
    most_laps: int  # that take a millisecond or two


class Counters:
    """One machine's counts for the loops that it shares with its copies."""

    def __init__(self) -> None:
        self._counts: dict[CompiledLoop[Any], list[int]] = {}

    def of(self, loop: CompiledLoop[Any]) -> list[int]:
        counts = self._counts.get(loop)
        if counts is None:
            counts = self._counts[loop] = [0] * len(loop.counters)
        return counts

    def copy(self) -> "Counters":
        twin = Counters()
        twin._counts = {loop: counts[:] for loop, counts in self._counts.items()}
        return twin

    def heat(self) -> Iterator[tuple[Segment, int]]:
        for loop, counts in self._counts.items():
            for trails, count in zip(loop.counters, counts, strict=True):
                if count:
                    yield from ((trail, count) for trail in trails)


class LoopWriter(Generic[_Exit]):
    """In the code, `way` is the lap's top. A top is an exit too, which a bare `break` takes."""

    def __init__(self) -> None:
        self._trees: dict[int, list[str]] = {}
        self._top = 0
        self._indent = ""
        self._constants: dict[str, object] = {}
        self._counters: list[Sequence[Segment]] = []
        self._steps: list[int] = []
        self._exits: dict[int, _Exit] = {}
        self._rounds: list[int] = []
        self._repeats: list[int] = []
        self._longest_repeats = 0

    def add_header(self, exit: _Exit) -> int:
        top = self._tally(())
        self._exits[top], self._trees[top] = exit, []
        return top

    def begin(self, top: int) -> None:
        """The lines that follow are this top's tree."""
        self._top = top

    def line(self, code: str) -> None:
        self._trees[self._top].append(self._indent + code)

    @contextmanager
    def when(self, condition: str) -> Iterator[None]:
        self.line(f"if {condition}:")
        self._indent += " "
        yield
        self._indent = self._indent[1:]

    def constant(self, value: object) -> str:
        name = f"K{len(self._constants)}"
        self._constants[name] = value
        return name

    def repeat(self, trails: Sequence[Segment], times: str, most: int) -> None:
        """Count an inner loop that the caller has computed in closed form."""
        tally = self._tally(trails)
        self._repeats.append(tally)
        self._longest_repeats += most * self._steps[tally]
        self.line(f"n{tally} += {times}")

    def go_to(self, trails: Sequence[Segment], top: int) -> None:
        tally = self._tally(trails)
        # The first leaf needs no counter: it took the laps that no other leaf did.
        counting = f"n{tally} += 1; " if self._rounds else ""
        switching = f"way = {top}; " if top != self._top else ""
        self._rounds.append(tally)
        self.line(f"{counting}{switching}continue")

    def leave(self, trails: Sequence[Segment], exit: _Exit) -> None:
        tally = self._tally(trails)
        self._exits[tally] = exit
        self.line(f"way = {tally}; break")

    def _tally(self, trails: Sequence[Segment]) -> int:
        self._counters.append(trails)
        self._steps.append(sum([trail.length for trail in trails]))
        return len(self._counters) - 1

    def finish(
        self,
        parameters: str,
        before: Sequence[str],
        after: Sequence[str],
        result: str,
        functions: Mapping[str, object] | None = None,
    ) -> CompiledLoop[_Exit]:
        counters = [f"n{tally}" for tally in self._rounds[1:] + self._repeats]
        closing = [*after, "counts[way] += 1"]
        closing += [f"counts[{counter[1:]}] += {counter}" for counter in counters]
        if self._rounds:
            others = "".join(f" - n{tally}" for tally in self._rounds[1:])
            closing.append(f"counts[{self._rounds[0]}] += lap{others}")
        code = [
            f"def run({parameters}, way, laps, counts):",
            *(f" {line}" for line in before),
            " " + " = ".join([*counters, "0"]),
            " for lap in range(laps):",
            *self._dispatch([*self._trees], "  "),
            " else: lap = laps",
            *(f" {line}" for line in closing),
            f" return way, {self.constant(self._steps)}[way] + {STEPS_BEFORE_LAP}, {result}",
        ]
        text = "\n".join(code).replace(STEPS_BEFORE_LAP, self._steps_before_lap())
        namespace: dict[str, Any] = {**self._constants, **(functions or {})}
        exec(compile(text, "<compiled loop>", "exec"), namespace)
        return CompiledLoop(
            namespace.pop("run"),
            self._counters,
            self._exits,
            longest_lap=max(1, *self._steps) + self._longest_repeats,
            most_laps=max(16, 150_000 // (8 + max(map(len, self._trees.values())))),
        )

    def _dispatch(self, tops: list[int], indent: str) -> Iterator[str]:
        """The trees, found by bisection. No tree runs on past its end."""
        if len(tops) == 1:
            yield from (indent + line for line in self._trees[tops[0]])
            return
        half = len(tops) // 2
        yield f"{indent}if way < {tops[half]}:"
        yield from self._dispatch(tops[:half], indent + " ")
        yield from self._dispatch(tops[half:], indent)

    def _steps_before_lap(self) -> str:
        usual = self._steps[self._rounds[0]] if self._rounds else 0
        terms = [f"n{tally} * {self._steps[tally] - usual}" for tally in self._rounds[1:]]
        terms += [f"n{tally} * {self._steps[tally]}" for tally in self._repeats]
        return " + ".join([f"lap * {usual}", *terms])
