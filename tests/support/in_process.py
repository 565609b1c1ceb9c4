"""Cells run in this process, for tests that need no kernel."""

from dataclasses import dataclass, field

from esokernel.cells.errors import CellError
from esokernel.cells.workspace import Workspace
from esokernel.languages.registry import find_dialect


@dataclass
class Shown:
    """A frontend that keeps what one cell showed."""

    output: str = ""
    displays: list = field(default_factory=list)
    error: str = ""
    kind: str = ""  # of the error
    result: float | None = None

    def write(self, text):
        self.output += text

    def ask(self):
        return None

    def display(self, bundle, name=None, *, update=False):
        self.displays.append(bundle)

    @property
    def table(self):
        return self.displays[0]["text/plain"]

    @property
    def everything(self):
        return "\n".join([self.error, *(text for each in self.displays for text in each.values())])


class Notebook:
    """It starts in Eso2D."""

    def __init__(self):
        self._workspace = Workspace(find_dialect("eso2d"))

    def run(self, text, cell_id=None):
        shown = Shown()
        try:
            shown.result = self._workspace.execute(text, shown, cell_id=cell_id)
        except CellError as error:
            shown.error, shown.kind = str(error), error.kind
        return shown


def run_cells(*texts):
    """What the last of them showed."""
    notebook = Notebook()
    return [notebook.run(text) for text in texts][-1]
