"""The two outputs that show a debugger: a live widget, and a still picture below it.

A widget dies with its kernel, so the still picture is an output of its own. The widget's script
hides it for as long as the widget is live.
"""

from pathlib import Path
from string import Template

import anywidget
import ipywidgets
from traitlets import Bool, Int, Unicode

from ..views.html import Bundle

_STILL_NOTE = "This is a still picture. Run the cell to open the debugger."

# After a reload, JupyterLab asks this target for the widgets that are alive.
ipywidgets.register_comm_target()


def _static(name: str) -> str:
    return (Path(__file__).with_name("static") / name).read_text(encoding="utf-8")


class PanelWidget(anywidget.AnyWidget):
    """Only the kernel sets these traits, so a browser can never send an outdated value back."""

    _esm = _static("panel.js")
    _css = _static("panel.css")
    controls = Unicode(_static("controls.html")).tag(sync=True)
    still_name = Unicode().tag(sync=True)
    html = Unicode().tag(sync=True)
    announcement = Unicode().tag(sync=True)  # for a screen reader
    step = Int().tag(sync=True)
    furthest = Int().tag(sync=True)
    speed = Int(8).tag(sync=True)  # of playing, in steps a second
    motion = Unicode().tag(sync=True)  # "continue", "reverse", "play", or "" at rest
    finished = Bool().tag(sync=True)
    waiting = Bool().tag(sync=True)

    def as_output(self) -> Bundle:
        data, _ = self._repr_mimebundle_() or ({}, {})
        return {**data, "text/plain": "The debugger needs a notebook with a running kernel."}

    def close(self) -> None:
        self.layout.close()  # a widget too, with a comm of its own
        super().close()


def still_picture(picture: Bundle, name: str) -> Bundle:
    page = Template(_static("still.html"))
    return {
        "text/html": page.substitute(name=name, note=_STILL_NOTE, picture=picture["text/html"]),
        "text/plain": f"{picture['text/plain']}\n{_STILL_NOTE}",
    }
