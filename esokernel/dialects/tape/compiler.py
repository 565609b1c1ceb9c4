"""Turns the paths that lead from a hot junction back to it into one Python function.

The tape cells that the loop touches live in local variables until it ends.
"""

from collections.abc import Container
from dataclasses import dataclass, field
from typing import NamedTuple

from ...engine.codegen import CompiledLoop, LoopWriter
from ...engine.heat import Trail
from .paths import Junction, Path

_MOST_PATHS = 40
_LARGEST_PATH = 24  # changes and prints; a larger path gains nothing from being compiled


class Exit(NamedTuple):
    junction: Junction
    shift: int


class TapeLoop(NamedTuple):
    code: CompiledLoop[Exit]
    lowest: int  # offsets from the pointer that must be on the tape
    highest: int
    most_output: int  # of one lap


@dataclass
class _Fork:
    """A junction as the loop reaches it. A path that leads to no fork leads back to the top."""

    junction: Junction
    shift: int
    counted: Path | None = None  # an inner loop with a closed form
    branches: list[tuple[Path, "_Fork | None"]] = field(default_factory=list)


def compile_loop(top: Junction, other_tops: Container[Junction]) -> TapeLoop | None:
    """None if no path that has run so far leads back to `top`."""
    budget = _MOST_PATHS

    def explore(junction: Junction, shift: int, passed: frozenset[Junction]) -> _Fork:
        nonlocal budget
        fork = _Fork(junction, shift)
        for path in junction.paths:
            if path is None or not path.steps or budget <= 0:
                continue
            if len(path.adds) + len(path.sets) + len(path.prints) > _LARGEST_PATH:
                continue
            budget -= 1
            if path.laps and fork.counted is None:
                fork.counted = path
            elif path.end is top:
                fork.branches.append((path, None))
            elif path.end not in passed and path.end not in other_tops:
                onward = explore(path.end, shift + path.shift, passed | {path.end})
                if onward.branches:
                    fork.branches.append((path, onward))
        return fork

    tree = explore(top, 0, frozenset())
    return _Emitter(tree).loop() if tree.branches else None


def _cell(offset: int) -> str:
    return f"c{offset}".replace("-", "_")


class _Emitter:
    def __init__(self, tree: _Fork) -> None:
        self._tree = tree
        self._writer = LoopWriter(Exit(tree.junction, 0))
        self._used: set[int] = set()
        self._changed: set[int] = set()
        self._lowest = self._highest = self._most_output = 0
        self._survey(tree)
        self._load = "; ".join(f"{_cell(at)} = tape[p + {at}]" for at in sorted(self._used))
        self._store = "; ".join(f"tape[p + {at}] = {_cell(at)}" for at in sorted(self._changed))

    def _survey(self, fork: _Fork) -> None:
        self._used.add(fork.shift)
        for path in filter(None, [fork.counted, *(path for path, _ in fork.branches)]):
            self._changed.update(fork.shift + offset for offset in (*path.adds, *path.sets))
            self._used.update(self._changed, (fork.shift + offset for offset, _ in path.prints))
            self._lowest = min(self._lowest, fork.shift + path.lowest)
            self._highest = max(self._highest, fork.shift + path.highest)
            self._most_output += path.most_output
        for _, onward in fork.branches:
            if onward:
                self._survey(onward)

    def loop(self) -> TapeLoop:
        self._fork(self._tree, [])
        before = [self._load, f"end = len(tape) - {self._highest}"]
        code = self._writer.finish("tape, p, write", before, [self._store], "p")
        return TapeLoop(code, self._lowest, self._highest, self._most_output)

    def _fork(self, fork: _Fork, trails: list[Trail]) -> None:
        choices, cell = fork.junction.choices, _cell(fork.shift)
        possible = set(range(len(fork.junction.paths)))
        if (path := fork.counted) and (laps := path.laps):
            self._count_laps(path, laps, fork.shift)
            if laps.count(0) + choices.count(path.choice) == len(choices):
                possible.remove(path.choice)
        for path, onward in fork.branches:
            possible.remove(path.choice)
            if not possible:
                self._branch(path, onward, fork.shift, trails)
                return
            with self._writer.when(self._test(choices, path.choice, cell)):
                self._branch(path, onward, fork.shift, trails)
        self._writer.leave(trails, Exit(fork.junction, fork.shift))

    def _test(self, choices: list[int], choice: int, cell: str) -> str:
        taken = choices.count(choice)
        if choices[0] == choice and taken == 1:
            return f"not {cell}"
        if choices[0] != choice and taken == len(choices) - 1:
            return cell
        return f"{self._writer.constant(choices)}[{cell}] == {choice}"

    def _count_laps(self, path: Path, laps: list[int], shift: int) -> None:
        writer = self._writer
        writer.line(f"times = {writer.constant(laps)}[{_cell(shift)}]")
        for offset, amount in path.adds.items():
            cell = _cell(shift + offset)
            term = {1: "+ times", path.modulus - 1: "- times"}.get(amount, f"+ times * {amount}")
            writer.line(f"{cell} = ({cell} {term}) % {path.modulus}")
        writer.repeat(path.trails, "times", max(laps))

    def _branch(self, path: Path, onward: _Fork | None, shift: int, trails: list[Trail]) -> None:
        writer, trails = self._writer, trails + path.trails
        for offset, printout in path.prints:
            writer.line(f"write({writer.constant(printout)}[{_cell(shift + offset)}])")
        for offset, amount in path.adds.items():
            cell = _cell(shift + offset)
            writer.line(f"{cell} = ({cell} + {amount}) % {path.modulus}")
        for offset, value in path.sets.items():
            writer.line(f"{_cell(shift + offset)} = {value}")
        if onward:
            self._fork(onward, trails)
            return
        if moved := shift + path.shift:
            off_tape = f"p >= end - {moved}" if moved > 0 else f"p < {-self._lowest - moved}"
            with writer.when(off_tape):
                writer.leave(trails, Exit(path.end, moved))
            for line in filter(None, [self._store, f"p += {moved}", self._load]):
                writer.line(line)
        writer.go_round(trails)
