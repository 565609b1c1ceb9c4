"""What the editor asks of a dialect, so that typing can follow the arrows."""

import pytest

from esokernel.languages.registry import find_dialect
from esokernel.plugin import DOWN, LEFT, RIGHT, UP


@pytest.mark.parametrize(
    ("lang", "character", "heading", "step"),
    [
        ("eso2d", "v", DOWN, DOWN),
        ("eso2d", "X", LEFT, LEFT),
        ("eso2d", "`", RIGHT, RIGHT),
        ("labyrinth-zig", "/", UP, UP),
        ("plunge", "v", RIGHT, DOWN),
        ("plunge", "^", RIGHT, UP),
        ("plunge", "<", RIGHT, RIGHT),
    ],
)
def test_the_heading_and_the_next_cell_after_a_command(lang, character, heading, step):
    dialect = find_dialect(lang)
    assert dialect.heading_after(character, RIGHT) == heading
    assert dialect.step_after(character, RIGHT) == step
