"""The editor's link to the kernel: a comm that sends the catalogue, and then previews."""

from collections.abc import Callable

import comm
from comm.base_comm import BaseComm

from ..cells.state import NotebookState
from ..views.text import visible
from .connection import Content, Message

TARGET = "esokernel.editor"


def register(workspace: NotebookState) -> None:
    """Call this before any cell has run, since previews start from these settings."""
    first = workspace.settings

    def on_open(link: BaseComm, message: Message) -> None:
        from ..cells.preview import catalogue, preview  # the kernel starts sooner without it

        def on_message(message: Message) -> None:
            cell = message["content"]["data"]
            link.send(_answer(lambda: preview(cell["text"], cell["above"], first)))

        link.on_msg(on_message)
        link.send(_answer(lambda: catalogue(first.dialect)))

    comm.get_comm_manager().register_target(TARGET, on_open)


def _answer(work: Callable[[], Content]) -> Content:
    try:
        return work()
    except Exception as error:  # IPython would send its traceback to the notebook
        cause = visible(f"{type(error).__name__}: {error}")
        return {"ending": f"a fault of esokernel or a plug-in: {cause}", "fails": True}
