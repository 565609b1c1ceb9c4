"""The templates, and the scripts and styles that go into them."""

import re
from binascii import b2a_base64
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from jinja2 import Environment

Bundle = dict[str, str]  # one display, by MIME type

_HERE = Path(__file__).parent


def render(template: str, **values: object) -> str:
    return _environment().get_template(template).render(values)


def bundle(template: str, text: str, **values: object) -> Bundle:
    return {"text/html": render(template, **values), "text/plain": text}


def data_url(svg: str) -> str:
    return "data:image/svg+xml;base64," + b2a_base64(svg.encode(), newline=False).decode()


def load_templates() -> None:
    """Compile ahead of time what every picture needs."""
    for template in "shapes.svg", "drawing.svg", "sign.svg", "parts.html", "picture.html":
        _environment().get_template(template)


@cache
def assets(*names: str) -> str:
    """Files of `static` as one text, less comments and indentation, since every picture has it.

    Modules become one script, so list each after those that it imports.
    """
    text = "".join((_HERE / "static" / name).read_text(encoding="utf-8") for name in names)
    text = re.sub(r"(?s)/\*.*?\*/ ?", "", text)
    return re.sub(r"(?m)^\s*(//.*\n|import .*\n|export )?", "", text)


@cache
def _environment() -> "Environment":
    # Imported here so that neither the kernel's start nor the command pays for it.
    from jinja2 import Environment, FunctionLoader, StrictUndefined

    environment = Environment(
        loader=FunctionLoader(_template_source),
        autoescape=True,
        undefined=StrictUndefined,
        auto_reload=False,
    )
    environment.globals["assets"] = assets
    environment.filters["data_url"] = data_url
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    return environment


def _template_source(name: str) -> str:
    """Line breaks and indentation lay out a template's file, and are no part of its output."""
    return re.sub(r"\n *", "", (_HERE / "templates" / name).read_text(encoding="utf-8"))
