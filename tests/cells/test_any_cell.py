"""Any text as a cell, or as a file, gives a result or a clear error."""

import io
import json
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from esokernel.cells import assist
from esokernel.cells.errors import CellError
from esokernel.cells.magics import MAGICS
from esokernel.cells.magics.check import OPTIONS
from esokernel.cells.state import Settings
from esokernel.cells.workspace import Workspace
from esokernel.engine.files import UnreadableFile, read_stream
from esokernel.engine.limits import Limits
from esokernel.languages.registry import built_in
from esokernel.views.debugger import DebuggerView, Scene

quick = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=300,
    suppress_health_check=list(HealthCheck),
)
WORDS = [
    *OPTIONS,
    *["keep", "fresh", "reset", "full", "grid", "none", "steps=", "seconds=", "output=", "-a"],
    *(dialect.name for dialect in built_in()),
    *["0", "1", "-1", "2:9", ":", "9" * 30, "1e3", "0.5", "=", "'", '"', "\\", " ", "  ", "a.e2d"],
]
# No slashes or tildes, so that %%writefile stays in the test's folder.
characters = st.characters(exclude_characters="/~")
arguments = st.lists(st.sampled_from(WORDS) | st.text(characters, max_size=4), max_size=4)
magics = st.builds(
    lambda sign, name, words, joint: f"{sign}{name} {joint.join(words)}",
    st.sampled_from(["%", "%%"]),
    st.sampled_from(list(MAGICS)),
    arguments,
    st.sampled_from(["", " "]),
)


@st.composite
def cells(draw):
    dialect = draw(st.sampled_from(built_in()))
    rows = st.text(st.sampled_from(list(dialect.commands)), max_size=9) | st.text(characters)
    lines = draw(st.lists(magics, max_size=2)) + draw(st.lists(rows, max_size=4))
    return dialect, "\n".join(lines)


class Recorder:
    def __init__(self):
        self.shown = []

    def write(self, text):
        pass

    def ask(self):
        return None

    def display(self, bundle, name=None, update=False):
        self.shown.append(bundle)

    def offer_cell(self, text, replace):
        pass

    def debug(self, debugger):
        stage = DebuggerView(debugger.job.dialect)
        for move in debugger.step, debugger.resume, lambda: debugger.work(1), debugger.step_back:
            move()
            machine, ending = debugger.machine, debugger.ending
            self.display(stage.show(Scene(machine, ending, "paused", "", "", debugger.output)))


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@quick
@given(cells(), st.integers(0, 200))
@example((built_in()[5], "%args 99999999999999999999\n%debug\nQ"), 0)
@example((built_in()[0], "%debug\nno commands"), 0)
@example((built_in()[2], "%debug\n + \n+ +"), 0)
@example((built_in()[0], "%trace 99999999999999999999999:\nprose alone"), 0)
@example((built_in()[6], "%debug\n#!only a first line"), 0)
def test_any_cell(cell, cursor):
    dialect, text = cell
    workspace, frontend = Workspace(), Recorder()
    workspace.settings = Settings(dialect, limits=Limits(steps=300, seconds=1))
    try:
        workspace.execute(text, frontend)
    except CellError as error:
        assert str(error).replace("\n", "").replace("\u200e", "").isprintable()
    json.dumps(frontend.shown, ensure_ascii=False).encode()  # raises at a lone surrogate
    cursor %= len(text) + 1
    assert assist.complete(workspace, text, cursor).start <= cursor
    assist.inspect(workspace, text, cursor, detailed=True)
    assist.is_complete(text)


@quick
@given(st.sampled_from([b"", b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf"]), st.binary(max_size=12))
def test_any_bytes_are_text_or_refused(mark, data):
    with suppress(UnreadableFile):
        text = read_stream(io.BytesIO(mark + data), "file")
        assert text.encode().decode() == text
