"""Finds the loops that a junction lies on, among the paths that have run."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from .paths import Junction, Path

_MOST_PATHS = 160
_DEEPEST_TREE = 24  # junctions; Python limits how deeply code can be indented


class Nest:
    """Loops that share junctions. Where paths merge is a top, and trees hang between the tops."""

    def __init__(self, paths: Sequence[Path]) -> None:
        self.paths = paths
        self.counted: dict[Junction, Path] = {}  # inner loops that have a closed form
        self.branches: defaultdict[Junction, list[Path]] = defaultdict(list)
        for path in paths:
            if path.laps and path.start not in self.counted:
                self.counted[path.start] = path
            else:
                self.branches[path.start].append(path)
        arrivals = Counter(path.end for branches in self.branches.values() for path in branches)
        self.tops = [end for end, count in arrivals.items() if count > 1] or [paths[0].start]
        for top in self.tops:  # which grows
            self._prune(top, 1)

    def _prune(self, junction: Junction, depth: int) -> None:
        for path in self.branches[junction]:
            if path.end not in self.tops:
                if depth < _DEEPEST_TREE:
                    self._prune(path.end, depth + 1)
                else:
                    self.tops.append(path.end)

    def fixed_shifts(self) -> dict[Junction, int] | None:
        """Where the pointer is at each junction, unless some lap moves it along the tape."""
        shifts = {self.paths[0].start: 0}
        for path in self.paths:
            shift = shifts[path.start] + path.shift
            if shifts.setdefault(path.end, shift) != shift:
                return None
        return shifts


def paths_around(start: Junction, largest: int) -> list[Path]:
    """The paths on some way from `start` back to it, nearest first.

    Those with more than `largest` changes and prints are left out.
    """
    found: list[Path] = []
    arriving: dict[Junction, list[Path]] = {start: []}
    queue = [start]
    for junction in queue:
        for path in junction.paths:
            if path and path.steps and path.size <= largest and len(found) < _MOST_PATHS:
                found.append(path)
                if path.end not in arriving:
                    queue.append(path.end)
                arriving.setdefault(path.end, []).append(path)
    leading_back, queue = {start}, [start]
    for junction in queue:
        sources = {path.start for path in arriving[junction]} - leading_back
        leading_back |= sources
        queue += sources
    return [path for path in found if path.end in leading_back]
