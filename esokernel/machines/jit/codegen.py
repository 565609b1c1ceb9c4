"""Writes a nest of hot loops as one Python function, for either machine's compiler.

Each loop header is the root of a tree of traces. A lap runs from a header to a leaf of its tree,
which either goes on to a header or takes a side exit. A loop that counts a cell down to 0 comes
out as:

    def run(tape, label, laps, counts):
     c = tape[0]
     for lap in range(laps):
      if c:
       c = c - 1
       continue                   # go_to: the next lap starts at this header again
      label = 2; break            # leave: side exit 2
     else: lap = laps
     tape[0] = c
     counts[label] += 1
     counts[1] += lap
     return label, K0[label] + lap * 6, None

Python has no goto. So in a nest each header has a `for` loop of its own, and a `while` around them
picks one by `label`. The loops share one iterator, so they take at most `laps` laps together.

Each leaf has a counter, and those give the steps and the heat. Callers put only numbers and names
of their own making into the code, never a program's text.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ...engine.heat import Segment

_Exit = TypeVar("_Exit")


@dataclass(frozen=True, eq=False)
class CompiledLoop(Generic[_Exit]):
    # Takes the caller's parameters, then the header to start from, the most laps to run, and a
    # list of counters. Returns the label of an exit, the steps taken and the caller's own result.
    run: Callable[..., tuple[int, int, Any]]
    counters: list[Sequence[Segment]]  # for each counter, the cells that one count stands for
    exits: dict[int, _Exit]
    longest_lap: int
    most_laps: int  # for one call, so that the call takes a millisecond or two
    source: str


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
            for segments, count in zip(loop.counters, counts, strict=True):
                if count:
                    yield from ((segment, count) for segment in segments)


class LoopWriter(Generic[_Exit]):
    """Writes the function. Headers, exits and counters share one numbering.

    So when the laps run out, `label` names the exit at the next lap's header.
    """

    def __init__(self) -> None:
        self._trees: dict[int, list[str]] = {}
        self._header = 0
        self._indent = ""
        self._constants: dict[str, object] = {}
        self._counters: list[Sequence[Segment]] = []
        self._steps: list[int] = []
        self._exits: dict[int, _Exit] = {}
        self._back_edges: list[int] = []
        self._repeats: list[int] = []
        self._longest_repeats = 0

    def add_header(self, exit: _Exit) -> int:
        header = self._add_counter(())
        self._exits[header], self._trees[header] = exit, []
        return header

    def begin(self, header: int) -> None:
        """The lines that follow are this header's tree."""
        self._header = header

    def line(self, code: str) -> None:
        self._trees[self._header].append(self._indent + code)

    @contextmanager
    def suite(self, clause: str) -> Iterator[None]:
        self.line(f"{clause}:")
        self._indent += " "
        yield
        self._indent = self._indent[1:]

    def when(self, condition: str) -> AbstractContextManager[None]:
        return self.suite(f"if {condition}")

    def constant(self, value: object) -> str:
        name = f"K{len(self._constants)}"
        self._constants[name] = value
        return name

    def repeat(self, segments: Sequence[Segment], times: str, most: int) -> None:
        """Count an inner loop that the caller has computed in closed form."""
        counter = self._add_counter(segments)
        self._repeats.append(counter)
        self._longest_repeats += most * self._steps[counter]
        self.line(f"n{counter} += {times}")

    def go_to(self, segments: Sequence[Segment], header: int) -> None:
        """End a lap that ran these cells, and start the next at a header."""
        counter = self._add_counter(segments)
        # The first leaf needs no counting: it took the laps that no other leaf did.
        counting = f"n{counter} += 1; " if self._back_edges else ""
        self._back_edges.append(counter)
        self.line(counting + ("continue" if header == self._header else f"label = {header}; break"))

    def leave(self, segments: Sequence[Segment], exit: _Exit) -> None:
        """Take a side exit, having run these cells."""
        counter = self._add_counter(segments)
        self._exits[counter] = exit
        self.line(f"label = {counter}; break")

    def _add_counter(self, segments: Sequence[Segment]) -> int:
        self._counters.append(segments)
        self._steps.append(sum([segment.length for segment in segments]))
        return len(self._counters) - 1

    def finish(
        self,
        parameters: str,
        before: Sequence[str],
        after: Sequence[str],
        result: str,
        functions: Mapping[str, object] | None = None,
    ) -> CompiledLoop[_Exit]:
        counted = self._back_edges[1:] + self._repeats
        closing = [*after, "counts[label] += 1"]
        closing += [f"counts[{counter}] += n{counter}" for counter in counted]
        if self._back_edges:
            others = "".join(f" - n{counter}" for counter in self._back_edges[1:])
            closing.append(f"counts[{self._back_edges[0]}] += lap{others}")
        code = [
            f"def run({parameters}, label, laps, counts):",
            *(f" {line}" for line in before),
            *(f" n{counter} = 0" for counter in counted),
            *self._loops(),
            *(f" {line}" for line in closing),
            f" return label, {self.constant(self._steps)}[label] + {self._steps_taken()}, {result}",
        ]
        source = "\n".join(code)
        namespace: dict[str, Any] = {**self._constants, **(functions or {})}
        exec(compile(source, "<compiled loop>", "exec"), namespace)
        return CompiledLoop(
            namespace.pop("run"),
            self._counters,
            self._exits,
            longest_lap=max(1, *self._steps) + self._longest_repeats,
            most_laps=max(16, 150_000 // (8 + max(map(len, self._trees.values())))),
            source=source,
        )

    def _loops(self) -> list[str]:
        headers = [*self._trees]
        if len(headers) == 1:
            tree = (f"  {line}" for line in self._trees[headers[0]])
            return [" for lap in range(laps):", *tree, " else: lap = laps"]
        return [
            " remaining = iter(range(laps))",
            f" while label in {set(headers)}:",
            *self._dispatch(headers, "  "),
        ]

    def _dispatch(self, headers: list[int], indent: str) -> Iterator[str]:
        """The code that finds a label's loop by bisection."""
        if len(headers) == 1:
            yield f"{indent}for lap in remaining:"
            yield from (f"{indent} {line}" for line in self._trees[headers[0]])
            yield f"{indent}else: lap = laps; break"
            return
        half = len(headers) // 2
        yield f"{indent}if label < {headers[half]}:"
        yield from self._dispatch(headers[:half], indent + " ")
        yield f"{indent}else:"
        yield from self._dispatch(headers[half:], indent + " ")

    def _steps_taken(self) -> str:
        usual = self._steps[self._back_edges[0]] if self._back_edges else 0
        terms = [f"n{edge} * {self._steps[edge] - usual}" for edge in self._back_edges[1:]]
        terms += [f"n{counter} * {self._steps[counter]}" for counter in self._repeats]
        return " + ".join([f"lap * {usual}", *terms])
