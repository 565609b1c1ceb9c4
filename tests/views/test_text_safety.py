"""A user's text stays text: in the browser, in messages and in the saved notebook."""

import json

import nbformat
import pytest
from playwright.sync_api import expect

MARKUP = "</script><img src=x onerror=window.broken=1><!--<script>$x^2$ \\(y\\)&amp;{{7*7}}"
STRANGE = "\x1b[31m\0\u202eשלום日本\u0301\U0001f600\ufdfd\u2028"


def test_hostile_text_breaks_neither_the_page_nor_the_drawing(lab, page):
    text = MARKUP + STRANGE
    program = f'"{text}".Pv\n{" " * (len(text) + 4)}U\n{" " * (len(text) + 4)}>.PQ'
    name = MARKUP.replace(" ", "")
    cells = lab.run(
        page,
        f"%lang labyrinth\n%name {name}\n%input {text}\n{program}",
        f"%debug\n%input {text}\n{program}",
        f"%check '{name}' --input '{text}' --output '{text}!'",
    )
    picture = cells.nth(0).locator(".eso-picture")
    picture.locator(".eso-grid").click()
    page.keyboard.press("End")
    expect(picture.locator(".eso-output")).to_contain_text(f"{MARKUP}‹27›[31m‹0›‹U+202E›שלום")
    cells.nth(1).get_by_role("button").filter(has_text="Continue").last.click()
    expect(cells.nth(1).locator(".eso-live .eso-output")).to_contain_text(MARKUP)
    expect(cells.nth(2).locator(".eso-checks")).to_contain_text(MARKUP)
    assert picture.locator(".eso-drawing img").evaluate("image => image.naturalWidth") > 0
    assert page.evaluate("window.broken") is None
    assert page.locator(".jp-OutputArea mjx-container, img[src=x]").count() == 0
    page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    saved = nbformat.read(lab.path, 4)
    nbformat.validate(saved)
    assert saved.cells[0].outputs[0].text == f"{text}\n" * 2


@pytest.mark.parametrize(
    ("code", "ok"),
    [
        ("\ud800", False),
        ("%lang \udc80", False),
        ("%input \udfff\n&*@", True),
        ("%%lang lb\n1fQ\ud800", True),
        ("%check \ud800", False),
        ("%debug\n@\udcff", True),
        ("%run \ud800", False),
    ],
)
def test_lone_surrogates_get_a_reply_that_can_be_saved(kernel, monkeypatch, code, ok):
    # As a browser sends them: escaped.
    monkeypatch.setattr(
        kernel.client.session, "pack", lambda m: json.dumps(m, default=str).encode()
    )
    answer = kernel.run(code)
    assert (answer.ok, answer.reply.get("ename") == "InternalError") == (ok, False)
    json.dumps([each["content"] for each in answer.messages], ensure_ascii=False).encode()


@pytest.mark.parametrize("code", ["\x1b[2J", "%lang \x1b[2J", "%run \x1b[2J", "%seed \x1b[2J"])
def test_an_error_passes_on_no_terminal_escape(kernel, code):
    error = kernel.run(code).error
    assert ("‹27›" in error or "␛" in error, "\x1b" in error) == (True, False)
