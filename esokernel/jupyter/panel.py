"""The debugger's panel: what each of its controls does, and when it is drawn.

Continuing and playing go on in short slices on the kernel's event loop, so that it can answer
other messages between them.
"""

import asyncio
import os
from collections.abc import Callable
from functools import partial
from time import perf_counter
from typing import Any

from ..cells.errors import CellError
from ..cells.frontend import Frontend
from ..engine.debugger import Debugger
from ..engine.interrupts import Interrupts
from ..views.debugger import DebuggerView
from ..views.text import visible
from .prompt import as_input
from .scene import scene_of
from .widget import PanelWidget, still_picture

_SLICE_SECONDS = 0.03
_GAP_SECONDS = 0.002  # between slices
_PLAY_FRAME_SECONDS = 0.03
_CONTINUE_FRAME_SECONDS = 0.15
_DRAWING_SHARE = 0.1  # of the time, while continuing
_STILL_SECONDS = 0.2  # the longest that the still picture lags behind a panel at rest
_MOVING_STILL_SECONDS = 1.0
_LARGEST_STEP = 2**53 - 1  # the largest that a JavaScript number holds exactly


class Panel:
    def __init__(self, debugger: Debugger, frontend: Frontend) -> None:
        self.debugger = debugger
        self._frontend = frontend
        self._view = DebuggerView(debugger.job.dialect)
        self._widget = PanelWidget(still_name=f"eso-still-{os.urandom(8).hex()}")
        self._widget.on_msg(lambda _, message, __: self._guarded(partial(self._heard, message)))
        self._motion = ""
        self._after_input = "step"  # the action to take up again once a read has its input
        self._typed_step = 0  # in the box beside the slider
        self._acting_page: str | None = None  # the browser page that sent the latest action
        self._wanted_step: int | None = None  # the step to which the slider was dragged
        self._interrupts = Interrupts()
        self._problem = ""
        self._still_is_stale = False
        self._frame_due = 0.0
        self._timers: dict[str, asyncio.TimerHandle] = {}

    def show(self) -> None:
        """Display the panel. If the cell has a %break, also run to the first stop."""
        debugger = self.debugger
        self._draw()
        self._frontend.display(self._widget.as_output())
        try:
            if debugger.breakpoints.declared and not debugger.at_breakpoint:
                self._run_to_first_stop()
        except KeyboardInterrupt:
            message = f"The debugger was interrupted at step {debugger.machine.steps:,}."
            raise CellError(message, "KeyboardInterrupt") from None
        finally:
            self._pause()
            self._draw()
            self._show_still(update=False)

    def interrupt(self) -> None:
        """Ask the next slice to pause. A signal handler may call this in the middle of a step."""
        self._interrupts.pending = True

    def close(self, *, outputs_remain: bool) -> None:
        if self._motion:
            self._act("pause")
        if outputs_remain:
            self._show_still()
        for name in list(self._timers):
            self._cancel(name)
        self._widget.close()

    def _run_to_first_stop(self) -> None:
        debugger, interrupts = self.debugger, self._interrupts
        self._motion = "continue"
        debugger.resume()
        with interrupts.held():
            while debugger.running:
                self._work()
                with interrupts.allowed():
                    if debugger.waiting:
                        debugger.give_input(self._frontend.ask())
                        debugger.resume()

    def _heard(self, message: dict[str, Any]) -> None:
        self._problem, self._interrupts.pending = "", False
        action, self._acting_page = message["action"], message.get("page")
        if action == "go_to":
            # A drag sends steps faster than they can be reached, and only the newest matters.
            self._pause()
            self._wanted_step = int(message["step"])
            self._later("slider", _GAP_SECONDS, self._follow_slider)
            return
        self._follow_slider()
        if action == "speed":
            self._widget.speed = message["speed"]
        elif action == "breakpoint":
            row, column = message["place"]
            self.debugger.toggle_breakpoint((row, column))
            self._act(self._motion or "pause")
        elif action == "run_to":
            self._typed_step = int(message["step"])
            self._act(action)
        elif action != "input":
            self._act(action)
        elif self.debugger.waiting:
            self.debugger.give_input(as_input(message["line"]))
            self._act(self._after_input)

    def _follow_slider(self) -> None:
        step, self._wanted_step = self._wanted_step, None
        if step is not None:
            self.debugger.go_to(step)
            self._draw()

    def _act(self, action: str) -> None:
        debugger = self.debugger
        self._pause()
        actions: dict[str, Callable[[], None]] = {
            "restart": partial(debugger.go_to, 0),
            "reverse": debugger.reverse,
            "back": debugger.step_back,
            "step": debugger.step,
            "continue": debugger.resume,
            "run_to": partial(debugger.run_to, self._typed_step),
            "play": debugger.step,
            "pause": debugger.pause,
        }
        actions[action]()
        if action != "pause":
            self._after_input = action
        if debugger.running:
            self._motion = action
            self._frame_due = perf_counter() + _CONTINUE_FRAME_SECONDS
            self._continue()
        elif action == "play":
            self._motion = action
            self._play(perf_counter())
        else:
            self._draw()

    def _pause(self) -> None:
        self._motion = ""
        self.debugger.pause()
        self._cancel("motion")

    def _continue(self) -> None:
        self._work()
        if self.debugger.running and not self._interrupts.pending:
            self._later("motion", _GAP_SECONDS, self._continue)
        else:
            self._act("pause")

    def _work(self) -> None:
        self.debugger.work(_SLICE_SECONDS)
        if self.debugger.running and (began := perf_counter()) > self._frame_due:
            self._draw()
            cost = perf_counter() - began
            self._frame_due = began + max(_CONTINUE_FRAME_SECONDS, cost / _DRAWING_SHARE)

    def _play(self, stepped_at: float) -> None:
        """Take the steps that have fallen due since the time of the last one."""
        debugger, pace, now = self.debugger, 1 / self._widget.speed, perf_counter()
        # After another cell has held up the kernel, do not rush through the missed steps.
        stepped_at = max(stepped_at, now - pace - 3 * _PLAY_FRAME_SECONDS)
        while not (self._interrupts.pending or debugger.ending or debugger.at_breakpoint):
            if stepped_at + pace > now:
                if (self._widget.step, self._widget.motion) != (debugger.machine.steps, "play"):
                    self._draw()
                self._later("motion", _PLAY_FRAME_SECONDS, partial(self._play, stepped_at))
                return
            debugger.step()
            stepped_at += pace
        self._act("pause")

    def _later(self, name: str, seconds: float, action: Callable[[], None]) -> None:
        """Schedule the action, in place of any that was scheduled under this name."""
        self._cancel(name)
        self._timers[name] = asyncio.get_running_loop().call_later(seconds, self._guarded, action)

    def _cancel(self, name: str) -> None:
        if timer := self._timers.pop(name, None):
            timer.cancel()

    def _guarded(self, action: Callable[[], None]) -> None:
        """Show an exception in the panel. From a callback it would reach only the server's log."""
        try:
            with self._interrupts.held():  # or IPython's kernel could interrupt in mid-step
                action()
        except Exception as error:
            self._problem = visible(f"The debugger failed: {type(error).__name__}: {error}")
            self._act("pause")
        if self._still_is_stale and not (self._motion and "still" in self._timers):
            delay = _MOVING_STILL_SECONDS if self._motion else _STILL_SECONDS
            self._later("still", delay, self._show_still)

    def _draw(self) -> None:
        debugger, widget = self.debugger, self._widget
        scene = scene_of(debugger, moving=bool(self._motion), problem=self._problem)
        html = self._view.show(scene)["text/html"]
        self._still_is_stale = True
        with widget.hold_sync():
            widget.html, widget.announcement = html, self._view.announcement
            widget.motion = "continue" if self._motion == "run_to" else self._motion
            widget.step = min(debugger.machine.steps, _LARGEST_STEP)
            widget.furthest = min(debugger.furthest, _LARGEST_STEP)
            widget.finished, widget.waiting = debugger.finished, debugger.waiting

    def _show_still(self, *, update: bool = True) -> None:
        self._cancel("still")
        if self._still_is_stale:
            self._still_is_stale, name = False, self._widget.still_name
            still = still_picture(self._view.show(scene_of(self.debugger), live=False), name)
            # Exactly one page may rewrite the output. In a shared notebook, each page's version
            # would be kept. An update reaches only the page that ran the cell, and only until it
            # is reloaded, so the page that is working the panel does the writing if it can.
            if self._acting_page:
                self._widget.send({"page": self._acting_page, "still": still})
            else:
                self._frontend.display(still, name, update=update)
