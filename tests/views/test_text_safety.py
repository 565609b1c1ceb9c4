"""A user's text stays text in messages. test_frontends.py tries it in a browser."""

import json

import pytest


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
    assert ("[2J" in error, "\x1b" in error) == (True, False)
