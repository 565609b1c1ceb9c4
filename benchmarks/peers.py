"""Another interpreter, given as a command."""

import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from esokernel.engine.console import Console, Input
from esokernel.languages.registry import find_dialect

from .processes import CommandFailed, time_command
from .workloads import Workload


class Peer(NamedTuple):
    lang: str
    command: Sequence[str]
    title: str = "peer"

    @classmethod
    def of(cls, dialect: str, command: Sequence[str]) -> "Peer":
        return cls(find_dialect(dialect).name, command)

    def seconds(self, workload: Workload, output: str) -> float:
        """With its start-up. Its output must hold ours, and may add blank prompts or banners."""
        # Some authors' interpreters take a final newline for another row.
        source = workload.path.read_text("utf-8").removesuffix("\n")
        seconds, printed = self._run(source, workload.args, workload.input)
        if not workload.random and _without_spaces(output) not in _without_spaces(printed):
            raise CommandFailed("the peer's output differs")
        return seconds

    def start_up(self) -> float:
        """The time for a program of one step."""
        commands = find_dialect(self.lang).commands
        halts = (key for key, command in commands.items() if command.operation.category == "halt")
        return self._run(next(halts, next(iter(commands))), (), "")[0]

    def _run(self, source: str, args: Sequence[str], input: str) -> tuple[float, str]:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "program.txt")  # `bef` adds an extension to a name that has none
            path.write_text(source, "utf-8")
            fields = {"{file}": [str(path)], "{args}": args}
            template = [*self.command, *(field for field in fields if field not in self.command)]
            command = [word for each in template for word in fields.get(each, [each])]
            seconds, output = time_command(command, input)
        return seconds, _decoded(output)


def plain_peers() -> dict[str, Peer]:
    """Our own plain Python interpreters, for what an author's cannot run."""
    scripts = (Path(__file__).parent / "plain").glob("*.py")
    peers = (
        Peer(path.stem.replace("_", "-"), [sys.executable, str(path)], "plain") for path in scripts
    )
    return {f"plain {peer.lang}": peer for peer in peers}


def _without_spaces(text: str) -> str:
    return text.replace(" ", "")


def _decoded(data: bytes) -> str:
    """By our own rule for bytes, since a native peer prints some that are not UTF-8."""
    console = Console(Input(), 0, None)
    console.prints_bytes = True
    console.write(data.decode("latin-1"))
    console.close()
    return console.take_output()
