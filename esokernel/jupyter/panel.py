"""The debugger's panel."""

import asyncio
import uuid
from collections.abc import Callable
from typing import Any, Protocol

import anywidget
import ipywidgets as widgets
import traitlets

from ..engine.debugger import Debugger
from ..views.debugger import DebuggerView
from ..views.html import Bundle, asset, render
from ..views.report import explanation, headline
from ..views.text import visible

_SLICE_SECONDS = 0.04  # of continuing, between which the kernel answers other messages
_SLICES_IN_A_FRAME = 4
_BREATH_SECONDS = 0.004
_FRAME_SECONDS = 0.05
_STILL_AFTER_SECONDS = 0.5
_SLIDER_END = 2**53 - 1  # the largest whole number in JavaScript
_SPEEDS = (1, 3, 8, 20, 60, 200)
_BUTTONS = {
    "restart": ("Restart", "undo", "Go back to step 0 (Home)"),
    "reverse": ("Continue back", "backward", "Go back to a breakpoint, or to the start"),
    "back": ("Step back", "step-backward", "Undo one step (Left arrow)"),
    "step": ("Step", "step-forward", "Take one step (Right arrow)"),
    "continue": ("Continue", "forward", "Run to a breakpoint, or to the end (Enter)"),
    "play": ("Play", "play", "Step at the chosen speed (Space)"),
}


class Display(Protocol):
    def __call__(
        self, bundle: Bundle, name: str | None = None, *, update: bool = False
    ) -> None: ...


class LiveStage(anywidget.AnyWidget):
    _esm = asset("stage.js")
    _css = asset("cursor.css") + asset("stage.css")
    html = traitlets.Unicode().tag(sync=True)
    waiting = traitlets.Bool().tag(sync=True)
    still = traitlets.Unicode().tag(sync=True)


def open_panel(debugger: Debugger, display: Display) -> None:
    panel = _Panel(debugger, display)
    note = "The debugger is live in a notebook, while its kernel runs."
    display({**panel.box._repr_mimebundle_(), "text/plain": note})
    # A widget is gone after a restart, so the still picture is an output of its own.
    panel.show_still(update=False)


class _Panel:
    def __init__(self, debugger: Debugger, display: Display) -> None:
        self._debugger = debugger
        self._display = display
        self._stage = DebuggerView(debugger.job.dialect)
        self._mode = ""  # or the action that goes on by itself: "continue" or "play"
        self._after_input = "step"  # the action to take up again
        self._problem = ""
        self._drawing = False
        self._picture: Bundle = {}
        self._timers: dict[str, asyncio.TimerHandle] = {}
        self.box = self._lay_out()
        self._draw()

    def _lay_out(self) -> Any:
        self._buttons = {
            action: _button(*face, self._guarded(self._act, action))
            for action, face in _BUTTONS.items()
        }
        speeds = [(f"{speed} steps/s", speed) for speed in _SPEEDS]
        self._speed = widgets.Dropdown(options=speeds, value=8, layout={"width": "110px"})
        self._slider = widgets.IntSlider(description="Step", layout={"width": "98%"})
        self._slider.style.description_width = "initial"
        self._slider.observe(self._slid, "value")
        self._live = LiveStage(still=f"eso-still-{uuid.uuid4().hex}")
        self._live.on_msg(lambda _, content, __: self._guarded(self._heard, content)())
        row = [*self._buttons.values(), self._speed]
        controls = widgets.HBox(row, layout={"flex_flow": "row wrap"})
        return widgets.VBox([controls, self._slider, self._live])

    def _guarded(self, action: Callable[..., None], *arguments: object) -> Callable[..., None]:
        """An exception in a callback would reach only the server's log."""

        def call(*_: object) -> None:
            try:
                self._problem = ""
                action(*arguments)
            except Exception as error:
                self._stop()
                self._problem = visible(f"The debugger failed: {type(error).__name__}: {error}")
                self._draw()

        return call

    def _later(self, name: str, seconds: float, action: Callable[..., None], *args: object) -> None:
        """This replaces what was planned under the name, so that only the newest is done."""
        if name in self._timers:
            self._timers[name].cancel()
        loop = asyncio.get_event_loop()
        self._timers[name] = loop.call_later(seconds, self._guarded(action, *args))

    def _stop(self) -> None:
        self._mode = ""
        self._debugger.pause()
        if "motion" in self._timers:
            self._timers.pop("motion").cancel()

    def _heard(self, message: dict[str, Any]) -> None:
        if message.get("action") in _BUTTONS:
            self._act(message["action"])
        elif "line" in message:
            self._give(message["line"])
        elif place := self._stage.place_at(message["spot"]):
            self._debugger.toggle_breakpoint(place)
            self._draw()

    def _act(self, action: str) -> None:
        debugger, pauses = self._debugger, action == self._mode
        self._stop()
        self._after_input = action if action in ("continue", "play") else "step"
        if pauses:
            self._draw()
        elif action == "continue":
            self._mode = action
            debugger.resume()
            self._continue(0)
        elif action == "play":
            self._mode = action
            self._play()
        else:
            moves = {
                "restart": lambda: debugger.go_to(0),
                "reverse": debugger.reverse,
                "back": debugger.step_back,
                "step": debugger.step,
            }
            moves[action]()
            self._draw()

    def _continue(self, slices: int) -> None:
        self._debugger.work(_SLICE_SECONDS)
        if self._debugger.running:
            self._later("motion", _BREATH_SECONDS, self._continue, slices + 1)
        else:
            self._mode = ""
        if not self._mode or slices % _SLICES_IN_A_FRAME == 0:
            self._draw()

    def _play(self) -> None:
        debugger, speed = self._debugger, self._speed.value
        steps = max(1, round(speed * _FRAME_SECONDS))
        for _ in range(steps):
            debugger.step()
            if debugger.ending or debugger.at_breakpoint:
                self._mode = ""
                break
        self._draw()
        if self._mode:
            self._later("motion", steps / speed, self._play)

    def _slid(self, change: dict[str, Any]) -> None:
        if not self._drawing:
            self._stop()
            self._later("motion", _BREATH_SECONDS, self._go_to, change["new"])

    def _go_to(self, step: int) -> None:
        self._debugger.go_to(step)
        self._draw()

    def _give(self, line: str | None) -> None:
        if self._debugger.waiting:
            self._debugger.give_input(line)
            self._act(self._after_input)

    def _draw(self) -> None:
        debugger, machine = self._debugger, self._debugger.machine
        self._picture = self._stage.draw(
            machine, debugger.ending, *self._words(), debugger.output, debugger.breakpoints
        )
        self._drawing = True
        try:
            with self._slider.hold_sync():
                self._slider.max = min(debugger.furthest, _SLIDER_END)
                self._slider.value = min(machine.steps, _SLIDER_END)
        finally:
            self._drawing = False
        for action, button in self._buttons.items():
            face = ("Pause", "pause") if action == self._mode else _BUTTONS[action][:2]
            button.description, button.icon = face
            forward = action in ("step", "continue", "play")
            button.disabled = debugger.finished if forward else machine.steps == 0
        self._live.waiting = debugger.waiting
        if self._live.html:
            self._later("still", _STILL_AFTER_SECONDS, self.show_still)
        self._live.html = self._picture["text/html"]

    def _words(self) -> tuple[str, str, str]:
        """The status, the headline and the detail."""
        debugger, step = self._debugger, f"step {self._debugger.machine.steps:,}"
        if self._problem:
            return "error", f"at {step}", self._problem
        if run := debugger.as_run():
            detail = explanation(run) if run.ending.error or run.ending.loop else ""
            return run.ending.status, headline(run), detail
        if self._mode:
            return "running", f"running, at {step}", ""
        if debugger.at_breakpoint:
            return "breakpoint", f"at a breakpoint, after {step}", ""
        hint = ". Click a cell to set a breakpoint" * (not debugger.breakpoints)
        return "paused", f"paused at {step}{hint}", ""

    def show_still(self, *, update: bool = True) -> None:
        name = self._live.still
        html = render("still.html", name=name, stage=self._picture["text/html"])
        self._display({**self._picture, "text/html": html}, name, update=update)


def _button(label: str, icon: str, tooltip: str, on_click: Callable[..., None]) -> Any:
    layout = {"width": "auto", "min_width": "84px"}
    button = widgets.Button(description=label, icon=icon, tooltip=tooltip, layout=layout)
    button.on_click(on_click)
    return button
