"""Decides when to compile, and drops code that a program has rewritten.

All copies of a machine share one cache, though their mazes may differ. So it knows the character
that its code expects in each cell, and checks any maze that it has not seen against those.
"""

from collections import Counter
from functools import partial

from ....engine.stops import Place
from ..maze import Maze, Row
from ..stepper import Rules
from ..values import Value
from .compiler import Compiler, Entry
from .profile import Position, Profile
from .trace import Context

# Heat keeps each function that was ever compiled, so their number and size are bounded.
_MOST_SIZE, _LEAST_SIZE = 300_000, 100
_MOST_REWRITES = 2  # of one cell, after which code no longer relies on it
_MOST_GUESSES = 10


class CodeCache:
    def __init__(self, rules: Rules, compile_after: int) -> None:
        # By position, and whether it is for a herd.
        self.entries: dict[tuple[Position, bool], Entry] = {}
        self.drops = 0
        self._rules = rules
        self._compile_after = compile_after
        self._profile = Profile()
        self._compiled_from: dict[tuple[Position, bool], int] = {}  # the profile's version
        self._size = 0
        self._debt = 0  # turns that the stepper must take, to balance the time spent compiling
        self._expected: dict[Place, str] = {}
        self._checked_rows: list[Row] = []
        self._rewrites: Counter[Place] = Counter()
        self._written: dict[Place, list[str]] = {}  # the first few characters, for those cells

    def check(self, maze: Maze) -> None:
        if maze.rows is not self._checked_rows:
            self._checked_rows = maze.rows
            if any(maze.cell(*place) != expected for place, expected in self._expected.items()):
                self._drop()

    def rewritten(self, place: Place, character: str) -> None:
        if self._expected.get(place, character) != character:
            self._rewrites[place] += 1
            self._drop()
        if place in self._rewrites:
            written = self._written.setdefault(place, [])
            if character not in written and len(written) < _MOST_GUESSES:
                written.append(character)

    def _guesses(self, place: Place) -> list[str]:
        return self._written.get(place, [])

    def _drop(self) -> None:
        self.drops += 1
        for known in self.entries, self._expected, self._compiled_from:
            known.clear()
        for seen in self._profile.seen.values():
            seen.visits = 0

    def missed(self, maze: Maze, position: Position, stack: list[Value], in_herd: bool) -> None:
        """The stepper is about to run a command, since no compiled code could."""
        seen = self._profile.observe(position, stack)
        self._debt -= 1
        if (
            seen.visits > self._compile_after // 4
            and self._debt < 0
            and self._size < _MOST_SIZE
            and self._compiled_from.get((position, in_herd)) != self._profile.version
        ):
            self._compile(maze, position, in_herd)

    def _compile(self, maze: Maze, start: Position, in_herd: bool) -> None:
        self._checked_rows = maze.rows
        context = Context(
            self._rules, self._profile, partial(self._read, maze), self._guesses, in_herd
        )
        compiler = Compiler(context)
        entries = compiler.compile(start, {"compiled_cells": self._expected})
        for position, entry in entries.items():
            if any(entry.loop.counters) or entry.rounds_vary:  # else it can only leave
                self.entries[position, in_herd] = entry
            self._compiled_from[position, in_herd] = self._profile.version
        self._size += max(compiler.code.size, _LEAST_SIZE)
        self._debt = compiler.code.size * self._compile_after // 16
        # The stepper will still pass these now and then, on its way to a header.
        for position in compiler.covered:
            self._profile.seen[position].visits = -8 * self._compile_after

    def _read(self, maze: Maze, place: Place) -> str | None:
        character = maze.cell(*place)
        if character is None or self._rewrites[place] >= _MOST_REWRITES:
            return None
        self._expected[place] = character
        return character
