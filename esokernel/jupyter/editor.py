"""The editor's link to the kernel: a comm for each question, which the editor then closes.

Nothing is kept between questions, so a restart or a second browser tab needs no care.
"""

import comm
from comm.base_comm import BaseComm

from ..cells.state import NotebookState
from ..views.text import visible
from .connection import Content, Message

TARGET = "esokernel.editor"


def register(workspace: NotebookState) -> None:
    """Call this before any cell has run, since previews start from these settings."""
    first = workspace.settings

    def answer(question: Content) -> Content:
        from ..cells.preview import catalogue, preview  # the kernel starts sooner without it

        if question["kind"] == "catalogue":
            return catalogue(first.dialect)
        return preview(question["text"], question["above"], first)

    def on_open(link: BaseComm, message: Message) -> None:
        try:
            reply = answer(message["content"]["data"])
        except Exception as error:  # in IPython, a traceback would be printed in the notebook
            cause = visible(f"{type(error).__name__}: {error}")
            reply = {"ending": f"a fault of esokernel or a plug-in: {cause}", "fails": True}
        link.send(reply)

    comm.get_comm_manager().register_target(TARGET, on_open)
