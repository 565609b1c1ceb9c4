"""A language read like prose finds each command where it was written."""

import random

import pytest

from esokernel.plugin import Prose, Source


@pytest.mark.parametrize("commands", ["+-", "]^\\-", "+→"])
def test_every_command_is_kept_and_located(commands):
    weights = [30, 30, 30, 1] + [10] * len(commands)
    text = "x" + "".join(random.Random(0).choices("a é\n" + commands, weights, k=50_000))
    written = [
        (character, (number, column))
        for number, line in enumerate(text.split("\n"), 1)
        for column, character in enumerate(line, 1)
        if character in commands
    ]
    grid = Prose(Source.from_text(text), commands)
    assert [(each, grid.locate((0, at))) for at, each in enumerate(grid.rows[0])] == written
