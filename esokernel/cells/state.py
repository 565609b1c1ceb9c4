"""What lasts from cell to cell."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..engine.dialect import Dialect
from ..engine.limits import Limits
from ..engine.memory import Memory
from ..engine.source import Source


@dataclass(frozen=True)
class Settings:
    dialect: Dialect[Any] | None = None
    state: str = "fresh"
    view: str = "full"
    limits: Limits = field(default_factory=Limits)
    seed: int | None = None


class Program(NamedTuple):
    dialect: Dialect[Any]
    source: Source


class NotebookState:
    def __init__(self, dialect: Dialect[Any] | None = None, *, files: bool = True) -> None:
        """Without `files`, no magic may read or write one."""
        self.files = files
        self.settings = Settings(dialect)
        self.memory = Memory()
        self.programs: dict[str, Program] = {}
        self.hidden_names: set[str] = set()  # given in a cell of checks, so %run refuses them
        self.secret_names: set[str] = set()  # those of them that are models, and are never drawn
        self.models: dict[str, dict[object, Program]] = {}  # by name, and by the cell of checks
        self.generated: set[object] = set()  # so that %generate adds each cell only once
