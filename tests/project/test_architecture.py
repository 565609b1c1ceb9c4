"""Imports run one way, and the docs name what the code has."""

import ast
import graphlib
import re
from collections import Counter
from importlib.util import resolve_name
from pathlib import Path

import pytest

from esokernel.cells.magics import MAGICS
from esokernel.cells.magics.check import OPTIONS

ROOT = Path(__file__).parents[2]
# Each part may import those that come after it.
LAYERS = [
    *["__main__", "cli", "jupyter", "lexers", "cells", "api", "recipe", "views", "advice"],
    *["languages", "plugin", "machines", "engine", "shipped", "version"],
]
JUPYTER = {"anywidget", "comm", "ipykernel", "ipywidgets", "IPython", "jupyter_client", "traitlets"}


def imports_of(path):
    package = ".".join(path.parent.relative_to(ROOT).parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield module
            yield from (f"{module}.{alias.name}" for alias in node.names)


SOURCES = [*(ROOT / "esokernel").rglob("*.py")]
IMPORTS = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): set(imports_of(path))
    for path in SOURCES
    if path != ROOT / "esokernel/__init__.py"
}
OURS = {module: imported & IMPORTS.keys() for module, imported in IMPORTS.items()}


def layer(module):
    return module.split(".")[1]


def test_imports_run_downward():
    upward = [
        (module, other)
        for module, imported in OURS.items()
        for other in imported
        if LAYERS.index(layer(other)) < LAYERS.index(layer(module))
        or (layer(module) == "views" and layer(other) in ("languages", "plugin", "machines"))
    ]
    assert upward == []


def test_imports_have_no_cycle():
    assert len(list(graphlib.TopologicalSorter(OURS).static_order())) == len(OURS)


def test_no_two_classes_share_a_name():
    classes = Counter(
        node.name.lstrip("_")
        for path in SOURCES
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ClassDef)
    )
    assert [name for name, count in classes.items() if count > 1] == []


@pytest.mark.parametrize("part", ["engine", "views", "advice"])
def test_the_shared_parts_name_no_language(part):
    names = re.compile(
        r"minotaur|labyrinth|befunge|\bfish\b|eso2d|plunge|plusorminus", re.IGNORECASE
    )
    files = [path for path in (ROOT / "esokernel" / part).rglob("*.*") if path.suffix != ".pyc"]
    assert files
    assert [path.name for path in files if names.search(path.read_text(encoding="utf-8"))] == []


def test_only_the_adapters_know_jupyter():
    knowing = {
        layer(module)
        for module, imported in IMPORTS.items()
        if JUPYTER & {name.partition(".")[0] for name in imported}
    }
    assert knowing == {"jupyter"}


def test_the_manual_has_every_magic_and_option():
    page = "".join((ROOT / "docs" / each).read_text("utf-8") for each in ("magics.md", "checks.md"))
    assert [name for name in [*(f"%{name}" for name in MAGICS), *OPTIONS] if name not in page] == []


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *ROOT.glob("docs/*.md")], ids=lambda p: p.name
)
def test_links_within_the_docs_resolve(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    links = re.findall(r"\]\((?!http)([^)#]+)", prose)
    assert [link for link in links if not (page.parent / link).exists()] == []
