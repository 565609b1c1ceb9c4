"""A clicked breakpoint follows its command through an edit."""

import pytest

from esokernel.engine.edits import follow_edit
from esokernel.engine.run import Job
from esokernel.engine.source import Source
from esokernel.languages.registry import find_dialect


def grid_of(source, lang):
    return Job(find_dialect(lang), Source.from_text(source)).start().grid


@pytest.mark.parametrize(
    ("lang", "old", "place", "new", "expected"),
    [
        ("eso2d", ",*@", (0, 1), "\n\n,*@", (0, 1)),
        ("eso2d", ">,*@", (0, 2), "v\n>,*@", (1, 2)),
        ("eso2d", "v\nv\n>,*@", (2, 2), "v\n>,*@\nmore", (1, 2)),
        ("eso2d", ",*@", (0, 1), ",,,*@", (0, 3)),
        ("eso2d", ",*@", (0, 1), "v\n>,*,@", (1, 2)),
        ("eso2d", ",*@", (0, 1), ",#@", (0, 1)),
        ("eso2d", ",,,*  @", (0, 3), ",,,*,,@", (0, 3)),
        ("eso2d", ",*@", (0, 1), ",@", None),
        ("eso2d", "v\n>*@", (1, 1), "v", None),
        ("eso2d", ">  v\n@\n^  <", (1, 3), "v\n>  v\n@\n^  <", (2, 3)),  # in the padding
        ("pom", "+++-", (0, 1), "++ more\n+++-", (0, 3)),
        ("pom", "add +, print -", (0, 1), "add + and +, print -", (0, 2)),
        ("plunge", ")v :x", (1, 0), "v )v :x", (2, 0)),
        ("labyrinth", "1NQ", (0, 1), "#!shebang\nv\n>1NQ", (1, 2)),
        ("eso2d", "," * 9000 + "*@", (0, 9000), "v\n>" + "," * 9000 + "*@", (1, 9001)),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_cell_is_followed(lang, old, place, new, expected):
    followed = follow_edit([place], grid_of(old, lang), grid_of(new, lang))
    assert followed == ({expected} if expected else set())
