"""%lang, %state, %view, %limit and %seed."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ...engine.memory import Memory
from ...languages.registry import all_dialects, find_dialect, plugins
from ...views.html import Bundle
from ...views.images.formats import require_image_view
from ...views.tables import kept_memory, notice, reference
from ...views.text import visible
from ..arguments import count, integer, one_of
from ..errors import BadMagic, quoted
from ..parser import MagicLine
from ..request import Context, Request
from ..state import NotebookState, Settings
from .table import Apply, Completions, Typing, magic, words

_STATES = ("keep", "fresh", "reset")
_VIEWS = ("full", "compact", "grid", "image", "none")
_LIMITS = ("steps", "seconds", "output")

Show = Callable[[Settings, NotebookState], Bundle]


def _setting(usage: str, help: str, completions: Completions, show: Show) -> Callable[..., Apply]:
    """Defines a setting: a magic that shows its current value when it has no argument."""

    def add(change: Apply) -> Apply:
        @magic(usage, help, completions=completions, is_setting=True)
        def change_or_show(line: MagicLine, request: Request) -> None:
            def display(context: Context) -> None:
                context.frontend.display(show(request.settings, context.state))

            if line.argument:
                change(line, request)
            else:
                request.effects.append(display)

        return change

    return add


def dialect_names(typing: Typing) -> list[str]:
    return [dialect.name for dialect in all_dialects()]


def _list_dialects(settings: Settings, state: NotebookState) -> Bundle:
    current = settings.dialect
    chosen = f"The dialect is {current.name}." if current else "None is chosen yet."
    rows = [(dialect.name, dialect.summary) for dialect in all_dialects()]
    notes = [visible(problem) for problem in plugins().problems]
    return reference("Dialects", f"{chosen} Choose one with %lang NAME.", rows, notes)


@_setting("%lang NAME", "Choose the dialect. Alone, it lists them", dialect_names, _list_dialects)
def choose_dialect(line: MagicLine, request: Request) -> None:
    request.set(line, dialect=find_dialect(line.argument))
    request.names_dialect = True


@_setting(
    f"%state {'|'.join(_STATES)}",
    "Start each program from the kept memory, or afresh; or empty the kept memory",
    words(*_STATES),
    lambda settings, state: kept_memory(f"%state {settings.state}. The kept memory:", state.memory),
)
def choose_state(line: MagicLine, request: Request) -> None:
    def reset(context: Context) -> None:
        context.state.memory = Memory()

    choice = one_of(line.argument, _STATES)
    if choice == "reset":
        request.effects.insert(0, reset)
    else:
        request.set(line, state=choice)


@_setting(
    f"%view {'|'.join(_VIEWS)}",
    "Show the whole picture of a run, a small one, its grid alone, a PNG, or nothing",
    words(*_VIEWS),
    lambda settings, state: notice(f"%view {settings.view}"),
)
def choose_view(line: MagicLine, request: Request) -> None:
    view = one_of(line.argument, _VIEWS)
    if view == "image":
        require_image_view()
    request.set(line, view=view)


def _show_limits(settings: Settings, state: NotebookState) -> Bundle:
    values = (f"{name}={_spelled(getattr(settings.limits, name))}" for name in _LIMITS)
    return notice(f"%limit {' '.join(values)}")


@_setting(
    "%limit steps=N seconds=N output=N",
    "Set any of the limits; none in place of N lifts one",
    words(*(f"{name}=" for name in _LIMITS)),
    _show_limits,
)
def choose_limits(line: MagicLine, request: Request) -> None:
    limits: dict[str, Any] = {}
    for word in "=".join(part.strip() for part in line.argument.split("=")).split():
        name, equals, value = word.partition("=")
        if not equals:
            raise BadMagic(f"{quoted(word)} needs the form NAME=N, such as steps=1000.")
        name = one_of(name, _LIMITS)
        if value.lower() == "none":
            limits[name] = None
        elif name == "seconds" and re.fullmatch(r"[0-9]{0,20}\.[0-9]+", value):
            limits[name] = float(value)
        else:
            limits[name] = count(value)
    request.change_settings(line, lambda old: replace(old, limits=replace(old.limits, **limits)))


@_setting(
    "%seed N|none",
    "Make random programs repeatable",
    words("none"),
    lambda settings, state: notice(f"%seed {_spelled(settings.seed)}"),
)
def choose_seed(line: MagicLine, request: Request) -> None:
    request.set(line, seed=None if line.argument.lower() == "none" else integer(line.argument))


def _spelled(value: float | None) -> str:
    return "none" if value is None else str(value).removesuffix(".0")
