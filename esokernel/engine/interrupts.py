"""Ctrl-C, held back until the machine is between steps.

A KeyboardInterrupt in the middle of a step would leave a state that no run can reach. So while a
run goes on, the signal only sets `pending`, which the runner looks at between steps.
"""

import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import FrameType

# These modules handle Ctrl-C by cancelling a task at its next `await`, which a run never reaches.
_EVENT_LOOPS = ("asyncio.runners", "ipykernel.ipkernel")


def _means_stop(handler: object) -> bool:
    """Whether this is Python's own handler, or an event loop's stand-in for it."""
    module = getattr(getattr(handler, "func", handler), "__module__", None)
    return handler is signal.default_int_handler or module in _EVENT_LOOPS


class Interrupts:
    def __init__(self) -> None:
        self.pending = False
        self._holding = False

    @contextmanager
    def held(self) -> Iterator[None]:
        """Set `pending` in place of raising KeyboardInterrupt. A user's handler is left alone."""
        replaced = None
        self._holding = True
        try:
            # Only the main thread may set a handler, and a browser may have no signals.
            with suppress(ValueError, OSError):
                if _means_stop(signal.getsignal(signal.SIGINT)):
                    replaced = signal.signal(signal.SIGINT, self._handle)
            yield
        finally:
            self._holding = False
            if replaced:
                signal.signal(signal.SIGINT, replaced)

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
