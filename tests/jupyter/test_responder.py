"""The responder with no kernel around it, so that an interrupt can come at a chosen moment."""

import signal
import subprocess
import sys
from contextlib import nullcontext
from inspect import CO_GENERATOR

import pytest

import esokernel
from esokernel.cells.workspace import Workspace
from esokernel.engine.memory import Memory
from esokernel.jupyter.responder import Responder


class Connection:
    """Interrupts a cell as it makes its nth call of one of our functions."""

    def __init__(self):
        self.calls, self.nth = 0, None

    def publish(self, *message):
        pass

    def interruptible(self):
        return nullcontext()

    def count(self, frame, event, argument):
        in_cell = self.calls or frame.f_code is Workspace.execute.__code__
        if event == "return" and frame.f_code is Workspace.execute.__code__:
            sys.setprofile(None)
        elif event == "call" and in_cell and is_ours(frame.f_code):
            self.calls += 1
            if self.calls == self.nth:
                signal.raise_signal(signal.SIGINT)


def is_ours(code):
    # Python drops an exception that is raised as it discards an unfinished generator.
    return code.co_filename.startswith(esokernel.__path__[0]) and not code.co_flags & CO_GENERATOR


@pytest.mark.parametrize(
    "code",
    [
        "%%lang pom\n" + "+-" * 100 + " word",
        "%%limit steps=300\n%%lang lb\n0>Xv\n-^-<",
        "%%lang eso2d\n%check --output 5 --trim\n0*@",
    ],
    ids=["bytes", "labyrinth", "checks"],
)
def test_an_interrupt_at_any_moment_gets_a_reply_and_keeps_the_memory(code, monkeypatch):
    monkeypatch.setattr("comm.create_comm", None)
    connection, workspace = Connection(), Workspace()
    workspace.memory = kept = Memory(accumulator=10)
    responder = Responder(connection, workspace)

    def run(nth):
        connection.calls, connection.nth = 0, nth
        sys.setprofile(connection.count)
        try:
            return responder.answer({"header": {"msg_type": "execute_request"}, "content": content})
        finally:
            sys.setprofile(None)

    content = {"code": code}
    for _ in range(2):  # the first run also loads modules
        assert run(None)["status"] == "ok"
    calls = connection.calls
    for nth in range(1, calls, calls // 25):
        reply = run(nth)
        # How a run is sliced follows the clock, so it may make a few calls fewer this time.
        assert reply.get("ename") == ("KeyboardInterrupt" if connection.calls >= nth else None)
    assert run(None)["status"] == "ok"
    assert workspace.memory == kept


def test_the_responder_needs_neither_ipykernel_nor_ipython():
    code = "import sys, esokernel.jupyter.responder; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"ipykernel", "IPython", "jupyter_client", "zmq"}.isdisjoint(loaded)


def test_the_warm_up_leaves_a_first_cell_nothing_to_import():
    code = """if True:
        import sys
        from unittest.mock import Mock
        from esokernel.jupyter import app, kernel
        app._warm_up()
        before = set(sys.modules)
        kernel.Workspace().execute('%lang labyrinth\\n"Hello"PQ', Mock())
        print(*sys.modules.keys() - before)
    """
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert [name for name in loaded if not name.startswith("encodings.")] == []
