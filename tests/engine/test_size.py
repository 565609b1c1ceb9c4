"""A program's size counts what its author had to type."""

import pytest

from esokernel.engine.size import program_size
from esokernel.engine.source import Source


@pytest.mark.parametrize(
    ("text", "size"),
    [
        ("", 0),
        ("\n\n+é😀\n\n", 3),
        ("ab  \r\n  c\t", 6),
        ("a\n\nb", 4),
        ("ab\n%# one\n\n  %# two", 2),
        ("a\n%#\nb", 6),
    ],
)
def test_it_counts_line_breaks_but_no_trailing_spaces_or_last_comments(text, size):
    assert program_size(Source.from_text(text)) == size
