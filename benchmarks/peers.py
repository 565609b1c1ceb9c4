"""Another interpreter, given as a command that takes a program's file last."""

import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter

from esokernel.engine.console import Console, Input
from esokernel.languages.registry import find_dialect


class PeerFailed(Exception):
    """The peer did not run the program, or printed something else."""


@dataclass(frozen=True)
class Peer:
    lang: str
    command: Sequence[str]

    def seconds(self, path: Path, output: str) -> float:
        """With its start-up. Its output must hold ours, and may add prompts or banners."""
        began = perf_counter()
        try:
            done = subprocess.run(
                [*self.command, str(path)], stdin=subprocess.DEVNULL, capture_output=True
            )
        except OSError as error:
            raise PeerFailed(f"the peer did not start: {error}") from None
        seconds = perf_counter() - began
        if done.returncode:
            raise PeerFailed(f"the peer exited with status {done.returncode}")
        if output not in _decoded(done.stdout):
            raise PeerFailed("the peer's output differs")
        return seconds

    def start_up(self) -> float:
        """The time for a program of one step."""
        commands = find_dialect(self.lang).commands
        halts = (key for key, command in commands.items() if command.operation.category == "halt")
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "one-step")
            path.write_text(next(halts, next(iter(commands))), "utf-8")
            return self.seconds(path, "")


def _decoded(data: bytes) -> str:
    """By our own rule for bytes, since a native peer prints some that are not UTF-8."""
    console = Console(Input(), 0, None)
    console.prints_bytes = True
    console.write(data.decode("latin-1"))
    console.close()
    return console.take_output()
