"""Decides when to compile, and drops code that a program has rewritten."""

from ....engine.steps import Number
from ....engine.stops import Place
from ..cursor import StackCursor
from ..playfield import Playfield
from ..stepper import StackRules
from ..values import Value
from .assumptions import Assumptions
from .compiler import LoopEntry, RegionCompiler
from .inline import INLINE
from .profile import Point, Profile, point_of
from .slots import is_within
from .trace import Knowledge, Tracer

# The heat counters keep every compiled function alive, so the functions' total size is bounded.
# Each counts as at least _LEAST_SIZE lines, which bounds their number too.
_MOST_SIZE, _LEAST_SIZE = 300_000, 100

_Key = tuple[Point, type[Tracer]]  # a lone cursor and a herd have different code


def _fits(stack: list[Value], kinds: tuple[type, ...]) -> bool:
    """Whether the stack has values of these kinds, from the top down."""
    index = len(stack)
    for kind in kinds:
        index -= 1
        if index < 0 or not (type(stack[index]) is kind or is_within(type(stack[index]), kind)):
            return False
    return True


class CodeCache:
    def __init__(self, rules: StackRules, compile_after: int, stops: frozenset[Place]) -> None:
        self.profile = Profile()
        self.assumptions = Assumptions()
        self.stops = stops  # the cells that compiled code must stop before
        self.drops = 0
        self.size = 0  # of all that was ever compiled, in lines
        self._knowledge = Knowledge(rules, self.profile, self.assumptions, INLINE, stops)
        self._compile_after = compile_after
        self._entries: dict[_Key, LoopEntry] = {}
        self._compiled_from: dict[_Key, int] = {}  # the profile's version when each was compiled
        self._debt = 0  # commands that the stepper must run, to balance the time spent compiling
        self._cuts: set[Point] = set()  # where a full function leaves, so another must begin
        self._playfield: Playfield | None = None

    def use(self, playfield: Playfield) -> None:
        """The code that `find` gives from now on will run on this playfield."""
        if playfield is not self._playfield:
            self._playfield = playfield
            if not self.assumptions.hold_for(playfield):
                self._drop()

    def distrust_playfield(self) -> None:
        self._playfield = None

    def before_write(self, playfield: Playfield, place: Place, number: Number) -> None:
        self.assumptions.note_write(place, number)
        if playfield is self._playfield and self.assumptions.broken_by(*place, number):
            self._drop()

    def _drop(self) -> None:
        self.drops += 1
        self.assumptions.clear()
        self._entries.clear()
        self._compiled_from.clear()
        for seen in self.profile.seen.values():
            seen.visits = 0

    def find(self, cursor: StackCursor, tracer: type[Tracer]) -> LoopEntry | None:
        """The code that fits a cursor's point and stack. If there is none, the stepper must run."""
        if not cursor.between_commands:
            return None
        point, stack = point_of(cursor), cursor.stack
        self.profile.arrive(point, cursor)
        entry = self._entries.get((point, tracer))
        if entry and _fits(stack, entry.kinds):
            return entry
        self.missed(cursor, tracer)
        return None

    def missed(self, cursor: StackCursor, tracer: type[Tracer]) -> None:
        """The stepper is about to run a command, since no compiled code could."""
        point = point_of(cursor)
        seen = self.profile.observe(point, cursor)
        self._debt -= 1
        if (
            seen.visits > self._compile_after // 4
            and (seen.visits > self._compile_after // 4 + 2 or self._follows_a_turn(cursor))
            and (self._debt < 0 or point in self._cuts)
            and self.size < _MOST_SIZE
            and self._compiled_from.get((point, tracer)) != self.profile.version
        ):
            self._compile(point, tracer)

    def _follows_a_turn(self, cursor: StackCursor) -> bool:
        """The best loop header does. One inside `05g` would hide that the place is a constant."""
        character = self.assumptions.playfield.character(*cursor.stood)
        operation = self._knowledge.rules.operations.get(character or "")
        return operation is not None and operation.category in ("steer", "branch")

    def _compile(self, start: Point, tracer: type[Tracer]) -> None:
        self._cuts.discard(start)
        entered = {point for point, kind in self._entries if kind is tracer}
        compiler = RegionCompiler(self._knowledge, tracer, entered)
        for point, entry in compiler.compile(start).items():
            if any(entry.loop.counters) or entry.rounds_vary:  # else the code does nothing but exit
                self._entries[point, tracer] = entry
            self._compiled_from[point, tracer] = self.profile.version
        self.size += max(compiler.code.size + compiler.code.cells // 4, _LEAST_SIZE)
        self._debt = compiler.code.size * self._compile_after // 16
        # The stepper still passes these points on its way to a header, so delay recompiling them.
        self._cuts |= compiler.cuts
        for point in compiler.covered - self._cuts:
            self.profile.seen[point].visits = -8 * self._compile_after
