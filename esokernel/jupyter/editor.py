"""The editor's link to the kernel: a comm that sends the catalogue, and then answers questions."""

import re
from collections.abc import Callable

import comm
from comm.base_comm import BaseComm

from ..cells.errors import BadMagic
from ..cells.eso_line import split_eso_line, variable_name
from ..cells.state import NotebookState, Settings
from ..views.text import visible
from .connection import Content, Message

TARGET = "esokernel.editor"

# The editor sends a Python notebook's `%%eso ARGUMENTS` as `%%lang ARGUMENTS`, with "eso" set.
_ESO_LINE = re.compile(r"%%lang(.*)")
_ESO_USAGE = "%%eso [LANG] [--out NAME]: Run the rest of the cell, and put its Result in NAME"


def register(workspace: NotebookState) -> None:
    """Call this before any cell has run, since previews start from these settings."""
    first = workspace.settings

    def on_open(link: BaseComm, message: Message) -> None:
        from ..cells.preview import catalogue  # the kernel starts sooner without it

        def on_message(message: Message) -> None:
            link.send(_guarded(lambda: _answer(message["content"]["data"], workspace, first)))

        link.on_msg(on_message)
        link.send(_guarded(lambda: catalogue(first.dialect)))

    comm.get_comm_manager().register_target(TARGET, on_open)


def _answer(question: Content, workspace: NotebookState, first: Settings) -> Content:
    from ..cells.preview import changed_names, preview

    read = _without_out if question.get("eso") else str
    if "named" in question:
        return {"changed": changed_names(map(read, question["named"]), workspace.programs)}
    text = question["text"]
    refusal = _refuse_out(text) if question.get("eso") else None
    return refusal or preview(read(text), [*map(read, question["above"])], first)


def _without_out(text: str) -> str:
    """A wrong `--out` is left in place, so that its cell is refused here as it is in a real run."""
    if _refuse_out(text):
        return text
    return _ESO_LINE.sub(lambda line: f"%%lang {split_eso_line(line[1])[0]}", text, count=1)


def _refuse_out(text: str) -> Content | None:
    line = _ESO_LINE.search(text)
    if line is None:
        return None
    out = split_eso_line(line[1])[1]
    try:
        if out is not None:
            variable_name(out)
        elif re.search(r"\s-(-(ou?)?)?$", line[1]):
            raise BadMagic("the option is --out NAME.")
    except BadMagic as error:
        half_typed = {"line": text.count("\n", 0, line.start()) + 1, "hint": _ESO_USAGE}
        return {"ending": str(error), "fails": True, "unfinished": None if out else half_typed}
    return None


def _guarded(work: Callable[[], Content]) -> Content:
    try:
        return work()
    except Exception as error:  # IPython would send its traceback to the notebook
        cause = visible(f"{type(error).__name__}: {error}")
        return {"ending": f"a fault of esokernel or a plug-in: {cause}", "fails": True}
