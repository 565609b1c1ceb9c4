"""Ctrl-C, held back until the machine is between steps."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType


class Interrupts:
    def __init__(self) -> None:
        self.pending = False
        self._holding = False

    @contextmanager
    def held(self) -> Iterator[None]:
        """Set `pending` in place of raising KeyboardInterrupt. Other handlers are left alone."""
        ours = (
            threading.current_thread() is threading.main_thread()
            and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        )
        self._holding = True
        try:
            if ours:
                signal.signal(signal.SIGINT, self._handle)
            yield
        finally:
            self._holding = False
            if ours:
                signal.signal(signal.SIGINT, signal.default_int_handler)

    @contextmanager
    def allowed(self) -> Iterator[None]:
        """Let an interrupt end a wait."""
        holding, self._holding = self._holding, False
        try:
            if self.pending:
                raise KeyboardInterrupt
            yield
        finally:
            self._holding = holding

    def _handle(self, number: int, frame: FrameType | None) -> None:
        # A second interrupt gets through, in case a write is blocked.
        if self.pending or not self._holding:
            raise KeyboardInterrupt
        self.pending = True
